"""Which claims are made of what, and which engine examines each."""
