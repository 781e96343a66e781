"""Lets the models choose among readings: each proposal is a side branch of one small lattice, entered at its price."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

import numpy as np

from conversion.composing.mending import prices
from conversion.composing.mending.records import Proposal
from conversion.composing.mending.sounds import collapse
from conversion.lattice.building import build
from conversion.lattice.graph import Extra, Lattice
from conversion.lattice.taught import teach
from conversion.learning.learned import Learned
from conversion.learning.prices import MOST_BONUS_IN_MENDING
from conversion.ranking.context import context_of
from conversion.ranking.decoder import Decoding
from conversion.ranking.models import Models

_SHORTEST_OWN_WORD = 3
_WORD_REACH = 9  # kana that a word may have on either side of a proposal


def choose(
    models: Models, text: str, proposals: Sequence[Proposal], learned: Learned, context: str, opens: bool
) -> list[int]:
    """The indexes of the proposals on the best path through `text`. If it `opens`, it directly follows `context`."""
    plain = collapse(text)
    whole = _lattice(models, plain, learned)
    own = (whole.bonus > 0) & (whole.end - whole.start >= _SHORTEST_OWN_WORD)
    branches = {}
    for index, proposal in enumerate(proposals):
        start, end, middle = _collapsed(text, proposal)
        if not (own & (whole.start <= start) & (whole.end >= end)).any():  # a word that the writer registered or uses
            branches[index] = start, end, middle
    if not branches:
        return []

    # The inner positions of a branch come just after that of its start.
    room = [1] * len(plain)
    inner = {}
    for index, (start, _, middle) in branches.items():
        inner[index] = room[start]
        room[start] += len(middle) - 1
    places = np.array(list(accumulate(room, initial=0)))
    parts = [replace(whole, start=places[whole.start], end=places[whole.end])]
    owners = [np.full(len(whole), -1)]
    for index, (start, end, middle) in branches.items():
        before, after = plain[max(0, start - _WORD_REACH) : start], plain[end : end + _WORD_REACH]
        side = _lattice(models, before + middle + after, learned)
        side = side.select((side.end > len(before)) & (side.start < len(before) + len(middle)))
        between = places[start] + inner[index] + np.arange(len(middle) - 1)
        place = np.concatenate((places[start - len(before) : start + 1], between, places[end : end + len(after) + 1]))
        enters, proposal = side.start <= len(before), proposals[index]
        price = round(prices.SCALE * (proposal.price - prices.SOUND_SHARE * proposal.gain))
        parts.append(replace(side, start=place[side.start], end=place[side.end]).constrained(price * enters))
        owners.append(np.where(enters, index, -1))
    reading = "".join(char * size for char, size in zip(plain, room, strict=True))
    lattice, owner = _joined(reading, parts), np.concatenate(owners)

    left = context_of(models, context)
    left = left if opens else left.without_sentence()
    decoding = Decoding(models, lattice.select(lattice.start.argsort(kind="stable")), left)
    path = decoding.nodes(decoding.path)
    same = (path.start[:, None] == lattice.start) & (path.end[:, None] == lattice.end)
    same &= (path.source[:, None] == lattice.source) & (path.bias[:, None] == lattice.bias)
    return [index for index in owner[same.argmax(1)].tolist() if index >= 0]


def _lattice(models: Models, reading: str, learned: Learned) -> Lattice:
    lattice = teach(build(reading), learned, models.parts_of)
    return replace(lattice, bonus=np.minimum(lattice.bonus, MOST_BONUS_IN_MENDING))


def _collapsed(text: str, proposal: Proposal) -> tuple[int, int, str]:
    """A proposal's place in the collapsed text and what it puts there, which is never nothing nor part of a word."""
    start, end = proposal.start, proposal.end
    if not proposal.text:
        start, end = (start, end + 1) if end < len(text) else (start - 1, end)
    while start and _is_alphanumeric(text[start - 1]):
        start -= 1
    while end < len(text) and _is_alphanumeric(text[end]):
        end += 1
    middle = text[start : proposal.start] + proposal.text + text[proposal.end : end]
    return len(collapse(text[:start])), len(collapse(text[:end])), collapse(middle)


def _is_alphanumeric(char: str) -> bool:
    return char.isascii() and char.isalnum()


def _joined(reading: str, parts: list[Lattice]) -> Lattice:
    """The nodes of all the parts, in their order."""
    extras: list[Extra] = []
    columns = []
    for part in parts:
        source = np.where(part.source < 0, part.source - len(extras), part.source)
        columns.append(np.array(replace(part, source=source).columns()))
        extras += part.extras
    return replace(parts[0], reading=reading).with_columns(np.concatenate(columns, axis=1), tuple(extras))
