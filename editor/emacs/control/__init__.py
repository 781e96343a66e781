"""Emacs's commands that run other commands or ask for input."""
