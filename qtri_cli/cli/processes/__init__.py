"""Running jobs in child processes: one input alone, or many in a pool."""
