"""The expression language: its words, its grammar and their values."""
