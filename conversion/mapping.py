"""Read-only memory maps of the lexicon and of the built models."""

import mmap
import weakref
from pathlib import Path

from conversion.types import ConversionError

DATA = Path(__file__).parent / "data"


# Linux counts 64 KB around each byte that is read as resident, so the lexicon would soon count whole.
_RESIDENT_BUDGET = 78 << 20
_releasable: "weakref.WeakSet[mmap.mmap]" = weakref.WeakSet()


def map_file(path: Path, releasable: bool = True) -> mmap.mmap:
    """A file of which every conversion reads all parts is not worth releasing."""
    try:
        with path.open("rb") as file:
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except (OSError, ValueError) as error:
        raise ConversionError(f"cannot read {path}: {getattr(error, 'strerror', None) or error}") from error
    if releasable:
        _releasable.add(mapped)
    return mapped


def release_pages() -> None:
    """Unmap the pages that were read, if they have piled up. They stay in the system's cache."""
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            resident = int(file.read(256).split()[2]) * mmap.PAGESIZE
    except OSError:
        return
    if resident > _RESIDENT_BUDGET:
        for mapped in list(_releasable):
            mapped.madvise(mmap.MADV_DONTNEED)
