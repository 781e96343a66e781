"""Builders of the files in conversion/data. `python -m tools.models` runs them."""
