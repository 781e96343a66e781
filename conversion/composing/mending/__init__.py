"""Other readings of the keys that were typed: slips mended, and Latin words left as they are."""
