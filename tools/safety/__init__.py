"""Long, seeded checks that kakite loses no text. docs/files.md lists them."""
