"""What conversion learns from a writer: terms and their shorthands, choices, re-cuts and user words."""
