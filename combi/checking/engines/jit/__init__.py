"""A plain function on arrays, compiled by Numba."""
