"""The prover: a claim in rows as a circuit with a clock, and a search for its invariant."""
