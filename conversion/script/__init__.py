"""Scripts, widths and romaji: what is known of Japanese text without a lexicon."""
