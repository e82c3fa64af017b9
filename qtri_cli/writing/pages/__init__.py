"""Pages for people: the terminal, LaTeX and notebooks."""
