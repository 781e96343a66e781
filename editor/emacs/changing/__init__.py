"""Emacs's commands that change text."""
