"""The solver for the three families: sums of the weight q over the hidden bottom row."""
