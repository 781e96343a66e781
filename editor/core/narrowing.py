"""Which of a list's items a query finds, and in what order."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple
from unicodedata import normalize

from conversion.script import kana
from editor.core.editor import Editor

_SHORTEST_ROMAJI = 2  # one letter begins too many words to tell anything


class Item(NamedTuple):
    label: str
    note: str = ""  # shown beside the label
    value: Any = None  # whatever the item stands for
    search: str = ""  # found like the label, but not shown: a term's reading, say


class _Text(NamedTuple):
    plain: str  # without differences of width
    folded: str  # nor of case, nor between hiragana and katakana

    @classmethod
    def of(cls, text: str) -> "_Text":
        if text.isascii():
            return cls(text, text.lower())
        plain = normalize("NFKC", text)
        return cls(plain, kana.to_hiragana(plain.casefold()))


class Narrowing:
    def __init__(self, editor: Editor, items: Sequence[Item]) -> None:
        self._editor, self.items = editor, items
        self._names = [_Text.of(f"{item.label}\n{item.search}") for item in items]
        self._notes = [_Text.of(item.note) for item in items]
        self._has_japanese = not all(text.plain.isascii() for text in (*self._names, *self._notes))

    def find(self, query: str) -> tuple[list[Item], list[Item]]:
        """The items that have every word of the query in their name, best first, and those that are found loosely.

        Loosely means with the help of the note, or failing all else by letters in order, as `ch3` is in chapter3.
        """
        words = _Text.of(query).folded.split()
        if not words:
            return list(self.items), []
        names, notes = self._names, self._notes
        named, noted = list(range(len(names))), list[int]()
        for is_in in map(self._test, words):
            kept, missed = list[int](), list[int]()
            for index in named:
                (kept if is_in(names[index]) else missed).append(index)
            noted = [i for i in noted if is_in(names[i]) or is_in(notes[i])] + [i for i in missed if is_in(notes[i])]
            named = kept
        if not named and not noted:
            in_order = re.compile("".join(f"[^{char}]*+{char}" for char in map(re.escape, "".join(words))))
            noted = [index for index, name in enumerate(names) if in_order.match(name.folded)]
        named.sort(key=lambda index: _rank(" ".join(words), names[index].folded.partition("\n")[0]))
        return [self.items[index] for index in named], [self.items[index] for index in sorted(noted)]

    def _test(self, word: str) -> Callable[[_Text], bool]:
        if not (spellings := self._spellings(word)):
            return lambda text: word in text.folded
        return lambda text: word in text.folded or (not text.plain.isascii() and bool(spellings.search(text.plain)))

    def _spellings(self, word: str) -> re.Pattern[str] | None:
        """The Japanese that a word spells as romaji."""
        if self._has_japanese and len(word) >= _SHORTEST_ROMAJI:
            from conversion.types import ConversionError
            from editor.core.migemo import romaji_pattern

            with suppress(ConversionError):  # without a lexicon the list still narrows by letters
                if pattern := romaji_pattern(self._editor, word):
                    return re.compile(pattern)
        return None


def _rank(query: str, label: str) -> tuple[bool, bool, bool]:
    """The whole label first, then its start or that of a path's last part, then the very letters before romaji."""
    return (
        label != query,
        not (label.startswith(query) or label.rpartition("/")[2].startswith(query)),
        query not in label,
    )
