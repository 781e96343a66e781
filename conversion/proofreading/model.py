"""The proofreader's own built data, which `tools.models.proofreading` makes."""

import zlib
from functools import cache, cached_property

import numpy as np

from conversion.proofreading.cloze import Cloze
from conversion.storage.archive import Array, read_archive
from conversion.storage.mapping import DATA

FILE = "proofreading.bin"


class Model:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self._arrays = arrays
        self.cloze = Cloze(arrays)
        # [filler that is written, filler that was meant]: the log chance of that typo, against a dropped particle's.
        self.chances = arrays["chances"]

    def judge(self, features: Array) -> Array:
        """From [suspect, feature], the log odds that each is a typo."""
        first, second = self._arrays["judge"], self._arrays["verdict"]  # each layer's bias, then its weights
        odds: Array = np.logaddexp(0, features @ first[1:] + first[0]) @ second[1:] + second[0]
        return odds

    @cached_property
    def loanwords(self) -> dict[str, str]:
        """The usual spelling of each katakana word that has another: リポジトリ for レポジトリ."""
        lines = zlib.decompress(self._arrays["loanwords"].data).decode().split("\n")
        return {other: usual for usual, *others in map(str.split, lines) for other in others}


@cache
def open_model() -> Model:
    return Model(read_archive(DATA / FILE))
