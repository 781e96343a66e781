"""A compact read-only map from 64-bit keys to small values (an xor filter that carries a value).

The keys are not stored: a key's three slots xor to its value and a check, so about one absent key in a thousand
finds a value that is not its own. It takes 2.5 bytes a key.
"""

from functools import cache

import numpy as np

from conversion.storage.archive import Array

VALUE_BITS = 6
# Arrays of no dimension, which NumPy takes up faster than scalars.
_MULTIPLIER, _ONE, _HALF, _CHECK = (np.array(value, np.uint64) for value in (0x9E3779B97F4A7C15, 1, 32, 48))
_ABSENT = np.array(1 << VALUE_BITS, np.uint16)
_LANES = np.array([[0xBF58476D1CE4E5B9], [0x94D049BB133111EB], [0xD6E8FEB86659FD93]], np.uint64)
_THIRDS = np.arange(3, dtype=np.uint64)[:, None]


def combine(key: Array, item: Array) -> Array:
    """The key of a sequence, from the key of all but its last item. Both are uint64."""
    mixed: Array = key + item
    mixed += _ONE
    mixed *= _MULTIPLIER
    mixed ^= mixed >> _HALF
    return mixed


@cache
def _thirds(size: int) -> tuple[Array, Array]:
    return np.array(size // 3, np.uint64), _THIRDS * np.uint64(size // 3)


def slots(keys: Array, size: int) -> Array:
    third, offsets = _thirds(size)
    places: Array = keys * _LANES
    places >>= _HALF
    places *= third
    places >>= _HALF
    places += offsets
    return places.view(np.int64)


def checks(keys: Array) -> Array:
    return (keys >> _CHECK).astype(np.uint16)


def look_up(table: Array, keys: Array) -> Array:
    """Each key's value, or 2 ** VALUE_BITS where it is absent. `keys` may have any shape."""
    flat = keys.reshape(-1)
    values = table.take(slots(flat, len(table)))
    found: Array = checks(flat)
    for lane in range(len(_LANES)):
        found ^= values[lane]
    return np.minimum(found, _ABSENT, out=found).reshape(keys.shape)
