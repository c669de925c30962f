"""`check` and `orbits`: any map of any finite set, through the claims and workers of `certify`."""
