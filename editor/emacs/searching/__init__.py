"""Emacs's patterns, and the commands that use them."""
