"""The keys of a document: from a parsed file to a record."""
