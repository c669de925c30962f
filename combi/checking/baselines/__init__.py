"""Hold a map against a table of its values: another program's, or our own baseline."""
