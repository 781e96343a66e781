"""The format of built models: named arrays in one file, mapped rather than loaded.

A first line names the format and its version, a second lists each array's type, shape and offset in JSON, and the
arrays follow, aligned. A file of weights also has the array `features`, with their names.
"""

import json
import math
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from conversion.storage.mapping import map_file
from conversion.types import ConversionError

Array = NDArray[Any]

_MAGIC = b"kakite-model 1\n"
_ALIGNMENT = 64


def read_archive(path: Path, releasable: bool = True) -> dict[str, Array]:
    data = map_file(path, releasable)
    try:
        if data.readline() != _MAGIC:
            raise ValueError("not a model in format 1")
        table = json.loads(data.readline())
        start = _aligned(data.tell())
        return {
            name: np.frombuffer(data, kind, math.prod(shape), start + offset).reshape(shape)
            for name, (kind, shape, offset) in table.items()
        }
    except ValueError as error:
        raise ConversionError(f"{path} is damaged ({error}); reinstall kakite") from error


def read_weights(path: Path, features: Sequence[str], releasable: bool = True) -> dict[str, Array]:
    """A file of fitted weights. It is refused unless they were fitted for just these features, in this order."""
    arrays = read_archive(path, releasable)
    fitted = unpack_lines(arrays.pop("features")) if "features" in arrays else []
    for theirs, ours in zip_longest(fitted, features, fillvalue="none"):
        if theirs != ours:
            raise ConversionError(
                f"{path} was fitted for other features ({theirs} where {ours} is expected); reinstall kakite"
            )
    return arrays


def pack_weights(arrays: Mapping[str, Array], features: Sequence[str]) -> bytes:
    return pack_archive({"features": pack_lines(list(features)), **arrays})


def pack_archive(arrays: Mapping[str, Array]) -> bytes:
    table, body = {}, bytearray()
    for name, array in arrays.items():
        table[name] = (array.dtype.str, array.shape, len(body))
        body += array.tobytes().ljust(_aligned(array.nbytes), b"\0")
    head = _MAGIC + json.dumps(table).encode() + b"\n"
    return head.ljust(_aligned(len(head)), b"\0") + body


def pack_lines(lines: list[str]) -> Array:
    return np.frombuffer("\n".join(lines).encode(), np.uint8)


def unpack_lines(array: Array) -> list[str]:
    return array.tobytes().decode().split("\n")


def _aligned(size: int) -> int:
    return -(-size // _ALIGNMENT) * _ALIGNMENT
