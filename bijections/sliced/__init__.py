"""The maps once more, bit-sliced and written apart from the reference ones."""
