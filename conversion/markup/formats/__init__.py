"""A module for each format, which describes it in the terms of `syntax.py`."""
