"""The keys behind a reading, which may be read otherwise."""

import re
from collections.abc import Iterable
from itertools import accumulate

from conversion.composing.mending.records import Proposal
from conversion.composing.mending.sounds import HISTORY, collapse, kana_costs
from conversion.composing.reading import Cell
from conversion.script.kana import to_narrow

KANA = re.compile("[ぁ-ゖー]*")
FIXED = "\0"  # in place of the keys of a character that must stay
_LONGEST_COLLAPSED = 12
_KEPT_BY_RULE = re.compile(r"(?<=[0-9])[-.,:/](?=[0-9])|w+(?=っ|w)")


class Typed:
    """`text` is the reading with narrow letters, and `offsets` says where in `keys` each of its characters starts."""

    def __init__(self, cells: tuple[Cell, ...]) -> None:
        self.cells = cells
        self.reading = "".join([cell.char for cell in cells])
        self.text = to_narrow(self.reading)
        # A document's markup keeps _ as it is typed, and it may still be part of a name: user_id.
        keys = [
            FIXED if not keys.isascii() or (char == keys != "_" and not (stray or guessed)) else keys
            for char, (_, keys, stray, guessed) in zip(self.text, cells, strict=True)
        ]
        # These stand for themselves by a rule, and not because the writer said so.
        for found in _KEPT_BY_RULE.finditer(self.text):
            if keys[found.end()] != FIXED:
                keys[found.start() : found.end()] = found[0]
        self.keys = "".join(keys)
        self.offsets = list(accumulate(map(len, keys), initial=0))

    def is_boundary(self, at: int) -> bool:
        """Whether keys can be parted before this character, as they cannot inside きゃ."""
        return at == len(self.cells) or bool(self.cells[at].keys)

    def after(self, at: int) -> int:
        """The next boundary."""
        at += 1
        while not self.is_boundary(at):
            at += 1
        return at

    def keys_of(self, start: int, end: int) -> str:
        return self.keys[self.offsets[start] : self.offsets[end]]

    def is_letter(self, at: int) -> bool:
        return 0 <= at < len(self.text) and self.text[at].isascii() and self.text[at].isalpha()

    def is_changed_by(self, proposal: Proposal) -> bool:
        """Widths do not count, but for those of brackets, which are narrow in print()."""
        return proposal.text != self.text[proposal.start : proposal.end] or "(" in proposal.text

    def around(self, start: int, end: int) -> tuple[str, str]:
        """What the sounds of a stretch are weighed between."""
        before = collapse(self.text[max(0, start - _LONGEST_COLLAPSED) : start])[-HISTORY:].rjust(HISTORY)
        return before, self.text[end : end + HISTORY].ljust(min(HISTORY, len(self.text) - end + 1))

    def gains(self, proposals: Iterable[Proposal]) -> list[float]:
        spans: dict[tuple[int, int], tuple[str, str, int]] = {}
        stretches: list[str] = []
        pairs = []
        for start, end, text, _, slip, _, _ in proposals:
            if (start, end) not in spans:
                before, after = self.around(start, end)
                spans[start, end] = before, collapse(after), len(stretches)
                stretches.append(before + collapse(self.text[start:end] + after))
            before, after, as_typed = spans[start, end]
            pairs.append((as_typed, len(stretches)))
            stretches.append(before + (text + after if slip else collapse(text + after)))
        costs = kana_costs(stretches)
        return [costs[as_typed] - costs[proposed] for as_typed, proposed in pairs]
