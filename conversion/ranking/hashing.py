"""A compact read-only map from 64-bit keys to small values (an xor filter that carries a value).

The keys are not stored: a key's three slots xor to its value and a check, so about one absent key in a thousand
finds a value that is not its own. It takes 2.5 bytes a key.
"""

import numpy as np

from conversion.archive import Array

VALUE_BITS = 6
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_LANES = np.array([[0xBF58476D1CE4E5B9], [0x94D049BB133111EB], [0xD6E8FEB86659FD93]], np.uint64)
_THIRDS = np.arange(3, dtype=np.uint64)[:, None]
_HALF, _CHECK = np.uint64(32), np.uint64(48)


def combine(key: Array, item: Array) -> Array:
    """The key of a sequence, from the key of all but its last item. Both are uint64."""
    mixed = (key + item + np.uint64(1)) * _MULTIPLIER
    mixed ^= mixed >> _HALF
    return mixed  # type: ignore[no-any-return]


def slots(keys: Array, size: int) -> Array:
    third = np.uint64(size // 3)
    places: Array = keys * _LANES
    places >>= _HALF
    places *= third
    places >>= _HALF
    places += _THIRDS * third
    return places.view(np.int64)


def checks(keys: Array) -> Array:
    return (keys >> _CHECK).astype(np.uint16)


def look_up(table: Array, keys: Array) -> Array:
    """Each key's value, or 2 ** VALUE_BITS where it is absent. `keys` may have any shape."""
    flat = keys.reshape(-1)
    a, b, c = table.take(slots(flat, len(table)))
    found: Array = np.minimum(a ^ b ^ c ^ checks(flat), 1 << VALUE_BITS)
    return found.reshape(keys.shape)
