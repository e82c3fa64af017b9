"""Scripts for other systems."""
