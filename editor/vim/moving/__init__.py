"""Vim's commands that move, scroll and select."""
