"""Algebraic generating functions in exact arithmetic: what counting and proving both need."""
