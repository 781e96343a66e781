"""Read-only memory maps of the lexicon and of the built models."""

import mmap
from pathlib import Path

from conversion.types import ConversionError

DATA = Path(__file__).parent / "data"


def map_file(path: Path) -> mmap.mmap:
    try:
        with path.open("rb") as file:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except (OSError, ValueError) as error:
        raise ConversionError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from error
