"""The Mozc lexicon, and what is known of its words: classes, shapes and mixed spellings."""
