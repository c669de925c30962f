"""Second definitions of the maps, written apart from the ones that users call."""
