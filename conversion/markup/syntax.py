"""The terms in which a format is described: how its lines are read, and what markup stands inside them.

Each module of `formats` makes one `Syntax` of these. Every pattern must take time linear in its text.
"""

import re
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, cached_property
from importlib import import_module
from pathlib import PurePath
from typing import NamedTuple

from conversion.markup.naming import format_of

NEVER = re.compile("(?!)")
BLANK = re.compile(r"\s*$")
PROSE_KINDS = frozenset(("text", "heading", "item", "cell", "quote", "note"))


class Block(NamedTuple):
    """Lines that are not prose, from the line that opens them."""

    kind: str  # code, math, comment or settings
    mark: str  # what opened it, to name it if nothing closes it; empty if it needs no closing
    close: re.Pattern[str] = NEVER
    stop: re.Pattern[str] = NEVER  # a line that cannot be inside, and so ends it
    lapse: re.Pattern[str] = NEVER  # a line which suggests that it was left open by mistake
    late_stop: re.Pattern[str] = NEVER  # as `stop`, once it has lapsed
    lenient: bool = False  # if nothing closes it, its lines are read as though it had not opened
    nest: re.Pattern[str] = NEVER  # uses up one `close`
    depth: int = 0
    lapsed: bool = False


class State(NamedTuple):
    """All that a line needs to know of the lines above it."""

    context: Hashable = None  # the format's own, such as the lists that are open
    block: Block | None = None


class Line(NamedTuple):
    """What one line is. If it has prose, that lies from `start` to `end`."""

    kind: str  # one of PROSE_KINDS or a block's kind; or underline, or markup, which a blank line is too
    start: int = 0
    end: int = 0
    fresh: bool = False  # it begins a paragraph even straight after another
    level: int | str = 0  # of a heading: a number, or a style whose rank is set by its first use
    opens: str = ""  # the mark of a block of prose that begins here and must be closed
    closes: bool = False
    ends_block: bool = False  # the block above it is over
    cuts_short: bool = False  # and was not closed


NO_PROSE = Line("markup")


class Leaves(Enum):
    """What markup leaves in the running prose."""

    NOTHING = auto()  # emphasis, a footnote's mark
    GAP = auto()  # something that is read as a word, but is not prose: code, a formula
    BREAK = auto()  # the paragraph ends
    ASIDE = auto()  # nothing, and its content is a paragraph of its own
    BASE = auto()  # nothing, and the text that gets a ruby begins
    READING = auto()  # nothing, and its group `text` is a ruby's reading
    NOTE = auto()  # nothing, and it is no more counted than a ruby is
    ITSELF = auto()  # it is no markup after all


@dataclass(frozen=True, slots=True)
class Region:
    """A piece of markup inside a paragraph. A group `text` in its opening stays in the prose."""

    first: str  # the characters at which `open` is tried
    open: str
    leaves: Leaves = Leaves.NOTHING
    kind: str = ""  # code, math, link, command or comment, if it takes direct input
    close: str = ""  # may use the opening's first group as \1
    pair: str = ""  # instead of `close`: brackets that nest, of which the opening holds the first
    tail: str = ""  # what may follow the closing, and belongs to it
    back: str = ""  # what belongs to it before the opening
    after_base: bool = False  # it exists only while a ruby's base waits for its reading
    paragraph: str = ""  # the kind of the paragraph that an aside is, or that a break begins
    accepts: Callable[[str, int, int], bool] | None = None  # given the text, and where the content starts and ends
    block: Callable[[re.Match[str]], Block | None] | None = None  # what it opens if its line does not close it


@dataclass(frozen=True)
class Keys:
    """Which keys are markup, and so stay narrow with Japanese input on."""

    marks: str = ""  # anywhere
    indents: bool = False  # whether a space at the start of a line is one
    lead: re.Pattern[str] = NEVER  # the start of a line, in full or as far as it has been typed
    late_lead: re.Pattern[str] = NEVER  # a lead that is ordinary text until its last key, as 1. is until a space
    label: re.Pattern[str] = NEVER  # a late lead only if it is no good romaji
    late: re.Pattern[str] = NEVER  # keys that are ordinary text until the last of them, anywhere in a line
    direct: re.Pattern[str] = NEVER  # markup that is half typed, up to the end of the text
    row: re.Pattern[str] = NEVER  # the start of a line in which spaces are narrow, as in a table's row
    spaced: re.Pattern[str] = NEVER  # keys which show that the wide space before them was meant as a narrow one
    direct_comments: bool = False  # whether a comment takes direct input
    links: bool = False  # whether 「text」（ before an address becomes [text](


@dataclass(frozen=True, eq=False)
class Syntax:
    name: str
    read: Callable[["Syntax", Hashable, str], tuple[Line, State]]  # a line that starts in no block
    regions: Sequence[Region]  # of those that open at one place, the first wins
    keys: Keys | None = None  # None where keys are read as in plain text
    margin: Callable[[Hashable, str], str | None] | None = None  # a block's line less its margin; None if it has left
    wraps: Callable[[Sequence[str]], Sequence[bool]] | None = None  # which lines go on in the next, if not all do
    cells: re.Pattern[str] = NEVER  # what parts the cells of a table's row
    sections: re.Pattern[str] = NEVER  # where a heading may stand inside a paragraph
    levels: tuple[str, ...] = ()  # of those headings, the highest first
    ruby: tuple[str, str, str] = ("｜", "《", "》")  # what stands before a base, before its reading, and after

    def __reduce__(self) -> tuple[Callable[[str], "Syntax"], tuple[str]]:
        return syntax_named, (self.name,)

    @cached_property
    def openings(self) -> dict[str, list[tuple[re.Pattern[str], Region]]]:
        found: dict[str, list[tuple[re.Pattern[str], Region]]] = {}
        for region in self.regions:
            for char in region.first:
                found.setdefault(char, []).append((re.compile(region.open), region))
        return found

    @cached_property
    def trigger(self) -> re.Pattern[str]:
        return re.compile(f"[{re.escape(''.join(self.openings))}]")


@cache
def syntax_named(name: str) -> Syntax:
    """By the name that `format_of` gives. A format's module is loaded when a file first needs it."""
    syntax: Syntax = import_module(f"conversion.markup.formats.{name}").SYNTAX
    return syntax


def syntax_of(filename: str | PurePath) -> Syntax:
    return syntax_named(format_of(filename))
