"""Where words, sentences, paragraphs and brackets begin and end. These modules only read lines."""
