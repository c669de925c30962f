"""The maps of the paper, each with its inverse. Internal: the public API is `import combi`."""
