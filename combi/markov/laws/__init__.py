"""Exact stationary laws, as sums of the weight q over the hidden bottom row."""
