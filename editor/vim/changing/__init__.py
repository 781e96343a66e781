"""Vim's commands that change text."""
