"""What is too large to open, judged before the memory is spent."""

import contextlib
import re
import resource
from pathlib import Path

from userdata.textfile.reading import out_of_memory

FILE_LIMIT = 256 << 20
_ALWAYS_FITS = 4 << 20
_BYTES_PER_LINE = 90  # a string's header and its place in the list


def check_memory(data: bytes, name: str, keeps_bytes: bool) -> None:
    """Refuse a file that would leave no room to save it. Under a container's cap, trying would get us killed."""
    if len(data) > _ALWAYS_FITS:
        lines = data.count(b"\n") or data.count(b"\r")
        check_room((2 * len(data) + _BYTES_PER_LINE * lines) * (2 if keeps_bytes else 1), name)


def check_room(size: int, name: str) -> None:
    if size > _ALWAYS_FITS and (room := _available_memory()) is not None and size > room:
        raise out_of_memory(name)


def _available_memory() -> int | None:
    """The least that the system, the control group and the process's limits leave, where Linux tells."""
    rooms = []
    if (free := _figure("/proc/meminfo", r"MemAvailable:\s+(\d+)")) is not None:
        rooms.append(1024 * (free + (_figure("/proc/meminfo", r"SwapFree:\s+(\d+)") or 0)))
    if cap := _figure("/sys/fs/cgroup/memory.max", r"(\d+)"):
        rooms.append(cap - (_figure("/sys/fs/cgroup/memory.stat", r"anon (\d+)") or 0))
    for limit, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        if (cap := resource.getrlimit(limit)[0]) != resource.RLIM_INFINITY:
            rooms.append(cap - 1024 * (_figure("/proc/self/status", field + r":\s+(\d+)") or 0))
    return min(rooms, default=None)


def _figure(path: str, pattern: str) -> int | None:
    with contextlib.suppress(OSError):
        if match := re.search(f"^{pattern}", Path(path).read_text(errors="replace"), re.MULTILINE):
            return int(match[1])
    return None
