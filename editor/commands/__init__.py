"""The commands that both key maps share."""
