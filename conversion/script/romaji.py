"""Romaji to kana, by a table of rules."""

from collections.abc import Iterable
from functools import cache, cached_property
from pathlib import Path
from typing import NamedTuple


class Rule(NamedTuple):
    """`keys` give `text`, and leave `pending` to start the next rule: tt gives っ and leaves t."""

    keys: str
    text: str
    pending: str = ""


class Piece(NamedTuple):
    """Text with the keys that it used up. A key that no rule takes is a `stray`, and stands for itself."""

    text: str
    keys: str
    stray: bool = False


class RomajiTable:
    """The longest rule wins, so keys stay pending for as long as a longer rule could still match.

    The rules must not loop: pending keys have to come to an end.
    """

    def __init__(self, rules: Iterable[Rule]) -> None:
        self.rules = {rule.keys: rule for rule in rules}
        self._prefixes = {keys[:size] for keys in self.rules for size in range(1, len(keys))}

    def is_prefix(self, keys: str) -> bool:
        return keys in self._prefixes

    def starts_rule(self, key: str) -> bool:
        return key in self._prefixes or key in self.rules

    def parse(self, keys: str, *, final: bool = False) -> tuple[list[Piece], str]:
        """The finished pieces and the pending keys. With `final` no more keys will come, so a last n is ん."""
        pieces = []
        while keys and (final or keys not in self._prefixes):
            size = 1
            while size < len(keys) and keys[:size] in self._prefixes:
                size += 1
            while size and keys[:size] not in self.rules:
                size -= 1
            rule = self.rules.get(keys[:size])
            # The ww of www stays.
            if rule and not (keys in self._prefixes and rule.pending and rule.keys.endswith(rule.pending)):
                pieces.append(Piece(rule.text, rule.keys.removesuffix(rule.pending)))
                keys = rule.pending + keys[size:]
            else:
                pieces.append(Piece(keys[0], keys[0], stray=True))
                keys = keys[1:]
        return pieces, keys

    def to_kana(self, keys: str, *, final: bool = False) -> tuple[str, str]:
        """The text and the pending keys: kensak gives けんさ and k."""
        pieces, pending = self.parse(keys, final=final)
        return "".join(piece.text for piece in pieces), pending

    def completions(self, pending: str) -> list[str]:
        """Every text that pending keys can still become: k gives か, き, きゃ, っ and so on."""
        return list(dict.fromkeys(rule.text for keys, rule in self.rules.items() if keys.startswith(pending)))

    def spell(self, char: str) -> str:
        """Keys that type a character, or the character itself if there are none."""
        return self._spellings.get(char, char)

    @cached_property
    def _spellings(self) -> dict[str, str]:
        whole = (rule for rule in self.rules.values() if not rule.pending and rule.keys not in self._prefixes)
        return {rule.text: rule.keys for rule in reversed(list(whole))}


@cache
def default_table() -> RomajiTable:
    lines = Path(__file__).with_name("romaji.tsv").read_text(encoding="utf-8").splitlines()
    return RomajiTable(Rule(*line.split("\t")) for line in lines if not line.startswith("#"))
