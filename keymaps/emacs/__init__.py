"""Emacs's key tables, and its grammar of prefix keys and numeric arguments."""
