"""The public functions. The commands run the same operations."""
