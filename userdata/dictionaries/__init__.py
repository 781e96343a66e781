"""Dictionaries on disk: each directory's own, the personal one, and other programs' formats."""
