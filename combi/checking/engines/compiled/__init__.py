"""The compiled engine: a program in rows as a circuit, run on many objects at a time."""
