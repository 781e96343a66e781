"""Reading finished text for wrong homophones, and for words that are spelled in two ways."""
