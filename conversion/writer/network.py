"""The small networks that turn a writer's counts into cost. `tools.models.writer` fits them."""

from functools import cache
from typing import NamedTuple

import numpy as np

from conversion.storage.archive import Array, read_weights
from conversion.storage.mapping import DATA
from conversion.writer.columns import COLUMNS, FEATURES

FILE = DATA / "writer.bin"
QUICK, FULL = range(2)  # the pass that a cost is for


class Rows(NamedTuple):
    """Both are [row, column]. See `Columns`."""

    counted: Array
    given: Array


class Network(NamedTuple):
    """A weighted sum of the counted features, whose weights a hidden layer sets. So no text means no cost."""

    hidden: Array  # [counted and given, unit]
    hidden_bias: Array
    weights: Array  # [pass, unit, counted]
    weights_bias: Array  # [pass, counted]

    def costs(self, rows: Rows) -> Array:
        """[pass, row]"""
        units = np.maximum(np.hstack(rows) @ self.hidden + self.hidden_bias, 0)
        costs: Array = ((units @ self.weights + self.weights_bias[:, None]) * rows.counted).sum(2)
        return costs


@cache
def open_networks() -> dict[str, Network]:
    arrays = read_weights(FILE, FEATURES, releasable=False)
    return {kind: Network(*(arrays[f"{kind}.{name}"] for name in Network._fields)) for kind in COLUMNS}
