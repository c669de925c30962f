"""Checking: `certify`, `check`, `prove`, `verify`, `orbits`, `regress` and `compare`."""
