"""What a rule is handed, and what it gives."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple

from conversion.lattice.graph import Piece
from conversion.lexicon.classes import Role, class_name, roles
from conversion.pacing.pause import Pause
from conversion.proofreading.findings import Reason
from conversion.proofreading.manuscript import Manuscript

_INFLECTED = (Role.VERB, Role.ADJECTIVE, Role.AUXILIARY)
_JOINING = ("て", "で", "ば", "たり", "だり", "ながら")


class Parsed(NamedTuple):
    number: int  # among the manuscript's sentences
    text: str
    cost: int
    path: list[Piece]


class Batch(NamedTuple):
    """Some sentences that are read together."""

    manuscript: Manuscript
    sentences: Sequence[Parsed]
    pause: Pause


class Note(NamedTuple):
    """A doubt about a stretch of a sentence, or a use of something that is to be compared with its other uses."""

    sentence: int
    start: int
    end: int
    proposals: tuple[str, ...]
    reason: Reason = Reason.NONE
    reading: str = ""
    ending: str = ""  # what follows the stretch, and is shown with it and with each proposal to make whole words
    weight: float = 0  # the rule's own measure
    group: Hashable = None  # the uses that are compared
    variant: str = ""  # which of the group's ways this use takes
    uses: tuple[int, int] = (0, 0)


def as_noted(_: Manuscript, notes: list[Note]) -> Iterable[Note]:
    return notes


def nothing(_: Batch) -> Iterable[Note]:
    return ()


class Rule(NamedTuple):
    """`read` sees a few sentences at a time, perhaps in another process. `settle` sees all of its notes, in order."""

    kind: str
    wrong: Mapping[str, str]  # examples, each with what taking the proposals makes of it
    right: Sequence[str]  # examples that draw no finding of its kind
    read: Callable[[Batch], Iterable[Note]] = nothing
    settle: Callable[[Manuscript, list[Note]], Iterable[Note]] = as_noted
    margin: int = 0  # characters that must lie between its finding and one of an earlier rule
    compares: bool = False  # whether it must read every sentence to judge one


def ending_of(path: Sequence[Piece], index: int) -> str:
    """What completes an inflected word, as た does 行っ."""
    ending = ""
    for at in range(index, len(path) - 1):
        last, following = path[at].word, path[at + 1].word
        if roles()[last.right_id] not in _INFLECTED or "基本形" in class_name(last.right_id):
            break
        if roles()[following.left_id] != Role.AUXILIARY and following.text not in _JOINING:
            break
        ending += following.text
    return ending


def by_group(notes: Iterable[Note]) -> Iterable[list[Note]]:
    groups = defaultdict(list)
    for note in notes:
        groups[note.group].append(note)
    return groups.values()
