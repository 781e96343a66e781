"""A lattice's nodes spelled out in the units of the language models: tokens and characters."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from conversion.lattice.graph import NO_ENTRY, SUPPLEMENT, Lattice, Piece, ranges
from conversion.lattice.numerals import FIGURES
from conversion.lexicon.classes import class_id
from conversion.lexicon.supplement import open_supplement
from conversion.ranking import characters
from conversion.ranking.tokens import BOUNDARY, DIGITS, LATIN, UNKNOWN, UNKNOWN_KATAKANA, Tokens
from conversion.script.kana import KANJI_CLASS, is_katakana, to_katakana, to_narrow
from conversion.storage.archive import Array
from conversion.types import Word

# The corpus has nothing to say of a user's entry for an address or a symbol, so it is scored as a katakana word.
_ABBREVIATED = re.compile(f"[^ぁ-ヺー{KANJI_CLASS}]|.{{12}}")
_FIGURES, _NUMBER_PART = re.compile("[0-9]{1,4}(?:[万億兆][0-9]{0,4})*"), re.compile("[0-9]+|.")
_STAND_IN_LENGTH = 3
_FULL_STOPS = "。．！？"


class Runs(NamedTuple):
    """Sequences of unequal length, laid end to end. None is empty."""

    items: Array  # [item]
    starts: Array  # [run]: where it begins in `items`
    counts: Array  # [run]: its length

    @staticmethod
    def of(items: Array, counts: Array) -> "Runs":
        return Runs(items, counts.cumsum() - counts, counts)

    def firsts(self) -> Array:
        return self.items.take(self.starts)

    def lasts(self) -> Array:
        lasts: Array = self.items.take(self.starts + self.counts - 1)
        return lasts

    def owners(self) -> Array:
        """[item]: the run that it is in."""
        return np.arange(len(self.counts)).repeat(self.counts)

    def spell(self, groups: "Runs") -> "Runs":
        """For each group of run numbers, those runs joined into one."""
        sizes = self.counts[groups.items]
        return Runs.of(self.items[ranges(self.starts[groups.items], sizes)], np.add.reduceat(sizes, groups.starts))


class Spelled(NamedTuple):
    """`tokens` and `characters` have a run for each node, then one for a sentence's end and one for its opening."""

    entries: Array  # [node]: the lexicon entry that speaks for it, or NO_ENTRY, GUESSED or SUPPLEMENT
    tokens: Runs
    characters: Runs
    scripts: Array  # [node + 2, script]: how many of its characters are in that script

    def is_written(self) -> Array:
        """[node]: whether it has kanji or katakana."""
        scripts = self.scripts[: len(self.entries)]
        written: Array = scripts[:, characters.KANJI] + scripts[:, characters.KATAKANA] > 0
        return written


def tokens_of(table: Tokens, word: Word, entry: int) -> list[int]:
    if entry >= 0:
        return table.of_entry(entry)
    if entry == SUPPLEMENT:
        return open_supplement().facts(word).tokens
    if _FIGURES.fullmatch(word.text):
        return [token for part in _NUMBER_PART.findall(word.text) for token in table.of_text(part) or [DIGITS]]
    first = to_narrow(word.text[:1])
    if first.isascii() and first.isalnum():
        return [DIGITS if first.isdigit() else LATIN]
    return table.of_text(word.text) or [UNKNOWN_KATAKANA if is_katakana(first) else UNKNOWN]


def tokens_in(table: Tokens, pieces: Iterable[Piece]) -> list[int]:
    return [token for _, _, word, entry in pieces for token in tokens_of(table, word, entry)]


def _is_figures(word: Word) -> bool:
    return word.left_id == class_id(FIGURES)


def spell(table: Tokens, lattice: Lattice, texts: list[str], opening: str, opening_tokens: Sequence[int]) -> Spelled:
    """`texts` are the nodes' own. `opening` is the unfinished sentence that the reading goes on from."""
    entries = lattice.source.copy()
    counts, starts = table.counts[entries].astype(np.int64), table.starts[entries]
    texts = [*texts, "\n", "\n" + opening]
    # The table has the tokens of the lexicon's nodes. Those of the others are gathered in `loose`.
    others = (entries < 0).nonzero()[0]
    loose: list[int] = []
    for node in others.tolist():
        extra, before = lattice.extras[~lattice.source[node]], len(loose)
        for word, entry in zip(extra.words, extra.entries, strict=True):
            loose += tokens_of(table, word, entry)
        if extra.entries == (NO_ENTRY,) and _ABBREVIATED.search(texts[node]) and not _is_figures(extra.words[0]):
            texts[node] = to_katakana(extra.words[0].reading[:_STAND_IN_LENGTH])
        if texts[node] in _FULL_STOPS and lattice.end[node] < len(lattice.reading):
            loose.append(BOUNDARY)
            texts[node] += "\n"
        entries[node], counts[node] = extra.entries[0], len(loose) - before
    loose += [BOUNDARY, BOUNDARY, *opening_tokens]
    starts[others] = 0
    counts = np.concatenate((counts, (1, 1 + len(opening_tokens))))
    tokens = Runs.of(table.sequence[ranges(np.concatenate((starts, (0, 0))), counts)].astype(np.int64), counts)
    others = np.concatenate((others, (len(lattice), len(lattice) + 1)))
    tokens.items[ranges(tokens.starts[others], counts[others])] = loose

    letters = Runs.of(characters.encode("".join(texts)).astype(np.int64), np.array([len(text) for text in texts]))
    cells = letters.owners() * characters.SCRIPTS + characters.scripts().take(letters.items)
    scripts = np.bincount(cells, minlength=characters.SCRIPTS * len(texts)).reshape(-1, characters.SCRIPTS)
    return Spelled(entries, tokens, letters, scripts)
