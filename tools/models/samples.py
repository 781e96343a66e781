"""The first lines of a source as they were written, for the tools that need spelling and spacing untouched."""

import lzma
from pathlib import Path


def opening_lines(path: Path, characters: int) -> list[str]:
    """An empty line ends a document."""
    with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8-sig") as file:
        return file.read(characters).split("\n")[:-1]
