"""Data for programs: JSON, TOML, arrays and SymPy."""
