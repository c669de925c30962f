"""Results as exact text, for files and for other programs."""
