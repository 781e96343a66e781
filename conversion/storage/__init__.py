"""How the lexicon and the built models are stored, and mapped into memory."""
