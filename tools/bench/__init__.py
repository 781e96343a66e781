"""Scorers that drive the installed commands, and any peer, from outside. Start at `__main__`."""
