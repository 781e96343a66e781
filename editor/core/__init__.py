"""The editor's state and the way of a key: windows, prompts, the selection, the command registry and hooks."""
