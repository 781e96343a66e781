"""Key tables and key grammars: keys in, named commands out. It has no public API."""

__all__: list[str] = []
