"""The bookkeeping of a certification: workers, ledgers, checkpoints and certificates."""
