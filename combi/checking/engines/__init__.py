"""The ways to examine a claim: in plain Python, compiled, or for every n."""
