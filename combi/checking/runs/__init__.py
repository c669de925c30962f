"""Running tasks: workers, the ledgers of their work, and the results drawn from these."""
