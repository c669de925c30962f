"""The ways to examine a claim: in plain Python, and as a compiled circuit."""
