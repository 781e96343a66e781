"""The input method, with no editor and no terminal. Start at `session`."""
