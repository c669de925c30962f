"""The chains in motion: perfect samples, simulation, and transition graphs."""
