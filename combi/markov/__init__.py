"""Markov chains: exclusion processes, their exact laws, samples, simulation and graphs."""
