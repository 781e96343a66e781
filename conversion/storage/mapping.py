"""Read-only memory maps of the lexicon and of the built models."""

import itertools
import mmap
import weakref
from pathlib import Path

from conversion.types import ConversionError

DATA = Path(__file__).parent.parent / "data"


# Linux counts 64 KB around each byte that is read as resident, so the lexicon would soon count whole.
_RESIDENT_HIGH, _RESIDENT_LOW, _OTHER_MEMORY = 172 << 20, 156 << 20, 125 << 20
_LEAST_WORTH_RELEASING = 70 << 20  # less would be read in again at once
_CALLS_A_LOOK, _calls = 4, itertools.count()
_WORTH_TRIMMING, _trimmed_to = 6 << 20, 0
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
    """If the process has grown large, unmap what was read of the largest files. It stays in the system's cache.

    This acts on the whole process, so it is for a program to call between pieces of work. Converting never does.
    """
    if next(_calls) % _CALLS_A_LOOK == 0 and _is_over(_RESIDENT_HIGH):
        _trim_heap()
        for mapped in sorted(_releasable, key=len, reverse=True):
            if not _is_over(_RESIDENT_LOW):
                break
            mapped.madvise(mmap.MADV_DONTNEED)


def keep_below(limit: int) -> None:
    """For long work that reads all over the files: unmap what was read of them, if the process takes more bytes."""
    mapped, other = _resident()
    if mapped > max(limit - other, _LEAST_WORTH_RELEASING):
        _trim_heap()
        for each in list(_releasable):
            each.madvise(mmap.MADV_DONTNEED)


def _trim_heap() -> None:
    """glibc keeps what each thread has freed, unless it is asked. That takes a while, so only after some growth."""
    global _trimmed_to
    if _resident()[1] > _trimmed_to + _WORTH_TRIMMING:
        import ctypes

        if trim := getattr(ctypes.CDLL(None), "malloc_trim", None):
            trim(0)
        _trimmed_to = _resident()[1]


def _is_over(limit: int) -> bool:
    """A large document is no reason to release pages, so only so much other memory counts."""
    mapped, other = _resident()
    return mapped + min(other, _OTHER_MEMORY) > limit


def _resident() -> tuple[int, int]:
    """Bytes of mapped files, and of other memory. Both are 0 where the system does not tell."""
    try:
        with open("/proc/self/statm", "rb", buffering=0) as file:
            resident, mapped = (int(pages) * mmap.PAGESIZE for pages in file.read(256).split()[1:3])
    except OSError:
        return 0, 0
    return mapped, resident - mapped
