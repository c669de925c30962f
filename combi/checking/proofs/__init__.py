"""Proofs for every n: what is proved, the files that hold it, and their check."""
