"""Writing outcomes to streams, files and reports."""
