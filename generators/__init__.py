"""Objects and the finite sets they form. Internal: the public API is `import combi`."""
