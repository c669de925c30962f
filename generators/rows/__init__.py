"""A small vocabulary of rows, in which the maps, the weight and the claims are written once.

`vocabulary` and `automaton` have the words. Running a function on rows records a `Program`, which
knows nothing of n, and which is then read in three ways: on `one` object, on a `batch` of objects
of one size, and as a `stream` of columns of any length.
"""
