"""Perfect samples of the complete chain."""
