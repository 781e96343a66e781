"""The cloze model: given the text on both sides of a gap, how likely is each thing that could fill it?

One LSTM reads a sentence forwards and one backwards. A gap may be empty or hold one of `FILLERS`, so one pass prices
every missing, extra and wrong kana: the ratio of two fillers' chances is that of the two whole sentences.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from conversion.pacing.pause import Pause, carry_on
from conversion.ranking import characters
from conversion.ranking.hashing import combine
from conversion.storage.archive import Array

ORDERS = (2, 3, 4)  # of the character n-grams that have vectors of their own
PAIRS = (
    "する",
    "して",
    "した",
    "され",
    "から",
    "こと",
    "では",
    "には",
    "とは",
    "ない",
    "いる",
    "ある",
    "です",
    "ます",
    "よう",
    "もの",
)
_KANA = (*map(chr, range(ord("ぁ"), ord("ん") + 1)), *map(chr, range(ord("ァ"), ord("ヶ") + 1)), "ー")
FILLERS = ("", "<kanji>", "<other>", "a", "0", "、", "。", *_KANA, *PAIRS)
EMPTY, ANY_KANJI, ANY_OTHER = range(3)
_UNIT = re.compile(
    r"[A-Za-zＡ-Ｚａ-ｚ\ufffc](?:[ -'*-~Ａ-Ｚａ-ｚ０-９\ufffc]*[A-Za-z0-9Ａ-Ｚａ-ｚ０-９\ufffc+#])?|\d+(?:[.,]\d+)*"
)
_PAIR = re.compile(f"(?={'|'.join(PAIRS)})")
NIBBLE_ZERO = 7.5  # a byte of an n-gram's vector holds two numbers, each from 0 to 15 with this for its zero
_NIBBLES = np.column_stack(np.divmod(np.arange(256, dtype=np.float32), 16)) - np.float32(NIBBLE_ZERO)
_GAPS_AT_ONCE = 256  # about a millisecond of work
_SPACE = re.compile(r"[^\S\n]+")


def _stand_in(found: re.Match[str]) -> str:
    return "0" if found[0][0].isdigit() else "a"


def simplify(text: str) -> str:
    """The text as the model reads it: no spaces, `a` for a stretch of Latin or code, and `0` for a number."""
    return _SPACE.sub("", _UNIT.sub(_stand_in, text)).replace("．", "。")


def origins(text: str) -> list[int]:
    """Where in a text each character of its `simplify` begins, and then its end."""
    inside = {at for found in _UNIT.finditer(text) for at in range(found.start() + 1, found.end())}
    return [*(at for at, char in enumerate(text) if at not in inside and not char.isspace()), len(text)]


def filler_table() -> Array:
    """[character, as `characters.encode` gives it]: its index in `FILLERS`."""
    table = np.where(characters.scripts() == characters.KANJI, ANY_KANJI, ANY_OTHER).astype(np.int16)
    for index, filler in enumerate(FILLERS):
        if len(filler) == 1:
            table[ord(filler)] = index
    return table


def ngram_keys(codes: Array) -> list[Array]:
    """For each of `ORDERS`, a key for the n-gram that starts at each position. The text wraps round at its end."""
    wide = codes.astype(np.uint64)
    key, keys = combine(wide, wide << np.uint64(20)), []
    for order in ORDERS:
        key = combine(key, np.roll(wide, 1 - order, -1))
        keys.append((key >> np.uint64(32)).astype(np.uint32))
    return keys


def rows_of(known: Array, keys: Array) -> Array:
    """Each key's place among the sorted `known` ones, from 1, or 0 if it is not there."""
    places = np.minimum(known.searchsorted(keys), len(known) - 1)
    return np.where(known[places] == keys, places + 1, 0)


class Gaps(NamedTuple):
    """Texts end to end, with a boundary before and after each. Scores are log chances, but for a constant."""

    text: str
    firsts: list[int]  # where each text begins, and where one more would
    held: Array  # [position]: the filler that its character is
    before: Array  # [position, filler]: for the empty gap before it
    instead: Array  # [position, filler]: for the gap that it would leave
    pairs: Array  # [pair]: the positions at which one of `PAIRS` starts
    instead_of_pair: Array  # [pair, filler]


class Cloze:
    def __init__(self, arrays: dict[str, Array]) -> None:
        self._arrays, self._fillers = arrays, filler_table()
        self._firsts = np.cumsum([0, *(len(arrays[f"keys{order}"]) + 1 for order in ORDERS)])
        self._characters = self._floats("characters.weight")
        self._readers = [self._reader(f"readers.{side}") for side in range(2)]
        self._sides = [self._layer(f"sides.{side}") for side in range(2)]
        self._mix, self._out = self._layer("mix"), self._layer("out")

    def _floats(self, name: str) -> Array:
        return self._arrays[name].astype(np.float32)

    def _layer(self, name: str) -> tuple[Array, Array]:
        return self._floats(f"{name}.weight").T.copy(), self._floats(f"{name}.bias")

    def _reader(self, name: str) -> tuple[Array, Array]:
        """Weights as [gate, input and unit, unit]. sigmoid(x) is (tanh(x / 2) + 1) / 2, so one tanh serves all."""
        weights = np.hstack((self._floats(f"{name}.weight_ih_l0"), self._floats(f"{name}.weight_hh_l0")))
        bias = self._floats(f"{name}.bias_ih_l0") + self._floats(f"{name}.bias_hh_l0")
        halves = np.array([0.5, 0.5, 1, 0.5], np.float32)[:, None, None]  # input, forget, candidate, output
        by_gate = weights.reshape(4, -1, weights.shape[1]).transpose(0, 2, 1)
        return np.ascontiguousarray(by_gate * halves), bias.reshape(4, 1, -1) * halves

    def read(self, texts: Sequence[str], pause: Pause = carry_on) -> Gaps:
        """The texts have been through `simplify`."""
        joined = "\n" + "\n".join(texts) + "\n"
        codes = characters.encode(joined)
        sizes = np.array([len(text) + 1 for text in texts])
        firsts, order = sizes.cumsum() - sizes, (-sizes).argsort()
        ending, starting = self._inputs(codes)
        left = self._run(0, ending, firsts[order], sizes[order], pause)
        right = self._run(1, starting, (firsts + sizes)[order], sizes[order], pause)
        places = np.arange(len(codes))
        pairs = np.array([found.start() for found in _PAIR.finditer(joined)], np.int64)
        before = self._fill(left, right, places - 1, places, pause)
        instead = self._fill(left, right, places - 1, (places + 1) % len(codes), pause)
        starts = [*(firsts + 1).tolist(), len(joined)]
        return Gaps(
            joined,
            starts,
            self._fillers[codes],
            before,
            instead,
            pairs,
            self._fill(left, right, pairs - 1, pairs + 2, pause),
        )

    def _inputs(self, codes: Array) -> tuple[Array, Array]:
        """[position, width]: its character's vector, and those of the n-grams that end there, or that start there."""
        own = self._characters[self._arrays["rows"][codes]]
        ending, starting = [], []
        boundaries = np.append(0, (codes == 0).cumsum())
        places = np.arange(len(codes))
        for order, first, keys in zip(ORDERS, self._firsts, ngram_keys(codes), strict=False):
            # What a sentence's neighbours in the batch are must not matter.
            is_inside = boundaries.take(places + order - 1, mode="clip") == boundaries[places + 1]
            rows = first + rows_of(self._arrays[f"keys{order}"], keys) * (is_inside & (places + order <= len(codes)))
            starting.append(self._vectors(rows))
            ending.append(np.roll(starting[-1], order - 1, 0))
        return np.hstack((own, sum(ending))), np.hstack((own, sum(starting)))

    def _vectors(self, rows: Array) -> Array:
        numbers = _NIBBLES.take(self._arrays["vectors"][rows], axis=0).reshape(len(rows), -1)
        vectors: Array = numbers * self._arrays["scales"][rows, None].astype(np.float32)
        return vectors

    def _run(self, side: int, inputs: Array, firsts: Array, sizes: Array, pause: Pause) -> Array:
        """[position, width]: what one reader knows once it has read that character. The longest texts come first."""
        (weights, bias), (projection, shift), width = self._readers[side], self._sides[side], inputs.shape[1]
        both = np.zeros((len(firsts), weights.shape[1]), np.float32)  # each text's input, then its hidden values
        cells = np.zeros((len(firsts), weights.shape[2]), np.float32)
        known = np.zeros((len(inputs), len(shift)), np.float32)
        for step, alive in enumerate((sizes > np.arange(sizes[0])[:, None]).sum(1).tolist()):
            pause()
            at, cell, hidden = firsts[:alive] + (-step if side else step), cells[:alive], both[:alive, width:]
            both[:alive, :width] = inputs[at]
            gates = both[:alive] @ weights
            gates += bias
            np.tanh(gates, out=gates)
            gates[:2] += 1
            gates[3] += 1
            cell *= gates[1]
            cell += gates[0] * gates[2]
            cell *= 0.5
            np.multiply(np.tanh(cell), gates[3] * 0.5, out=hidden)
            known[at] = hidden @ projection + shift
        return known

    def _fill(self, left: Array, right: Array, lefts: Array, rights: Array, pause: Pause) -> Array:
        scores = np.empty((len(lefts), len(FILLERS)), np.float32)
        for first in range(0, len(lefts), _GAPS_AT_ONCE):
            pause()
            some = slice(first, first + _GAPS_AT_ONCE)
            before, after = left[lefts[some]], right[rights[some]]
            both = before * after + before + after
            both += np.maximum(np.maximum(both, 0) @ self._mix[0] + self._mix[1], 0)
            scores[some] = both @ self._out[0] + self._out[1]
        return scores
