"""The editor: text model, files, commands, windows, drawing and command line. It has no public API."""

__all__: list[str] = []
