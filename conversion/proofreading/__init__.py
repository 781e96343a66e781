"""Reading finished text for typos, wrong homophones, mixed spellings and mixed style. Start at `proofreader`."""
