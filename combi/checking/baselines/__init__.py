"""Hold a map against its values as they were written down: by another program, or in a baseline."""
