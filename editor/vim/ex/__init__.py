"""The `:` line: its syntax, its registry of commands, and the commands."""
