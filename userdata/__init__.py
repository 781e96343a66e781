"""Settings, dictionaries, history and recovery files on disk. It has no public API."""

__all__: list[str] = []
