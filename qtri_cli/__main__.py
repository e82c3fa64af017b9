"""``python -m qtri_cli`` is the ``qtri`` command."""

from .cli import program

if __name__ == "__main__":
    program()
