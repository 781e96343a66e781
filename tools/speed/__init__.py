"""Speed and memory of kakite beside Vim, Emacs and Mozc, through real pseudo-terminals."""
