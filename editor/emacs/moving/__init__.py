"""Emacs's commands that move, scroll and select."""
