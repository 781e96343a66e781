"""Tokens: the units that the corpus was counted in.

A lexicon entry is one token or several (図書館 is 図書 and 館), so that a text scores the same however a path cuts it.
A word too rare for a token of its own shares one with the words of its meaning, or else of its class.
"""

from pathlib import Path

import numpy as np

from conversion.storage.archive import Array, read_archive

BOUNDARY, UNKNOWN, UNKNOWN_KATAKANA, DIGITS, LATIN = range(5)
RESERVED = 5
TOKEN_BITS = 16


class Tokens:
    def __init__(self, path: Path) -> None:
        arrays = read_archive(path)
        self.counts = arrays["counts"]  # [entry]: how many tokens it has
        self.sequence = arrays["sequence"]  # the tokens of all entries, end to end
        self.starts = self.counts.astype(np.int32)  # [entry]: its place in `sequence`, worked out in place
        self.starts.cumsum(out=self.starts)
        self.starts -= self.counts
        self.first_shared = int(arrays["first_shared"][0])
        self.roles = arrays["roles"]  # [token]: its commonest role
        self.meanings = arrays["meanings"]  # [token]: its chiVe row plus one, or 0
        self.texts: Array = arrays["texts"]  # a line for each token before `first_shared`, in UTF-8
        texts = self.texts.tobytes()
        self._line_ends = np.r_[-1, np.flatnonzero(self.texts == ord("\n")), len(texts)].astype(np.int32)
        places = {char: texts.find(f"\n{char}\n".encode()) for char in "一二三四五六七八九十百千万億兆"}
        self._numerals = {char: texts.count(b"\n", 0, place + 1) for char, place in places.items() if place >= 0}

    def of_entry(self, entry: int) -> list[int]:
        start = int(self.starts[entry])
        tokens: list[int] = self.sequence[start : start + int(self.counts[entry])].tolist()
        return tokens

    def text_of(self, token: int) -> str:
        """A shared token has none."""
        if token >= self.first_shared:
            return ""
        start, end = self._line_ends[token : token + 2]
        return self.texts[start + 1 : end].tobytes().decode()

    def of_text(self, text: str) -> list[int]:
        """The tokens of a number in kanji, which the lexicon has only in parts. Other text has none."""
        return [self._numerals[char] for char in text] if all(char in self._numerals for char in text) else []
