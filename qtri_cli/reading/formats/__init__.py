"""File formats: from bytes or Python values to keys and arrays."""
