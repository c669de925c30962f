"""Checks that users run on maps: their own, another program's, or ours against a baseline."""
