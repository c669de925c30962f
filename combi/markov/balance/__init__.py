"""The solver for any rules: the balance equations, in integers or in polynomials."""
