"""The operations on records, shared by the commands and the Python functions.

Each takes a record, a function to call with its notes, and its own settings as keywords.
"""

METHODS = ("smallest", "paper")  # of choosing the diagonal blocks
