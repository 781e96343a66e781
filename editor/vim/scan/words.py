"""Word motions. Each moves a walker, and says False if it met the edge of the text too early."""

from collections.abc import Sequence

from editor.ime.bunsetsu import BunsetsuFinder
from editor.vim.scan.classes import BLANK, PUNCTUATION, char_class
from editor.vim.scan.walker import Step, Walker


class BunsetsuWalker(Walker):
    """Under it each bunsetsu is a word. Other text has Vim's own words."""

    __slots__ = ("finder",)

    def __init__(self, lines: Sequence[str], position: tuple[int, int]) -> None:
        super().__init__(lines, position)
        self.finder = BunsetsuFinder()


def kind(at: Walker, big: bool) -> int:
    """The class under the walker; for WORDs all that is not blank is one class."""
    if isinstance(at, BunsetsuWalker) and (bunsetsu := at.finder.at(at.line, at.col)):
        return ~bunsetsu.start  # a class of its own
    found = char_class(at.char)
    return PUNCTUATION if big and found != BLANK else found


def _skip(at: Walker, skipped: int, big: bool, backward: bool = False) -> bool:
    while kind(at, big) == skipped:
        if (at.back() if backward else at.forward()) is Step.STUCK:
            return False
    return True


def next_start(at: Walker, count: int, big: bool, stop_at_line_end: bool = False) -> bool:
    """`w`. An operator's last word stops at the end of its line."""
    for remaining in range(count, 0, -1):
        stops = {Step.STUCK, Step.LINE_END, Step.OTHER_LINE} if stop_at_line_end and remaining == 1 else {Step.STUCK}
        start, on_last_line = kind(at, big), at.on_last_line
        step = at.forward()
        if on_last_line and step is not Step.WITHIN:
            return False
        if step in stops:
            return True
        while start != BLANK and kind(at, big) == start:
            if at.forward() in stops:
                return True
        while kind(at, big) == BLANK and at.line:
            if at.forward() in stops:
                return True
    return True


def previous_start(at: Walker, count: int, big: bool) -> bool:
    """`b`."""
    for _ in range(count):
        if at.back() is Step.STUCK:
            return False
        while kind(at, big) == BLANK and at.line:
            if at.back() is Step.STUCK:
                return True
        if at.line:
            if not _skip(at, kind(at, big), big, backward=True):
                return True
            at.forward()
    return True


def next_end(at: Walker, count: int, big: bool, stay: bool = False, stop_at_empty: bool = False) -> bool:
    """`e`. With `stay`, the end of a word that the walker already stands on counts as the first."""
    for _ in range(count):
        start = kind(at, big)
        if at.forward() is Step.STUCK:
            return False
        inside = start != BLANK and kind(at, big) == start
        if inside or not stay or start == BLANK:
            while kind(at, big) == BLANK and not (stop_at_empty and not at.line):
                if at.forward() is Step.STUCK:
                    return False
            if not at.line:
                stay = False
                continue
            if not _skip(at, kind(at, big), big):
                return False
        at.back()
        stay = False
    return True


def previous_end(at: Walker, count: int, big: bool, stop_at_line_end: bool = False) -> bool:
    """`ge`."""
    stops = {Step.STUCK, Step.OTHER_LINE} if stop_at_line_end else {Step.STUCK}
    for _ in range(count):
        start = kind(at, big)
        step = at.back()
        if step in stops:
            return step is not Step.STUCK
        while start != BLANK and kind(at, big) == start:
            if at.back() in stops:
                return True
        while kind(at, big) == BLANK and at.line:
            if at.back() in stops:
                return True
    return True


def to_run_start(at: Walker, big: bool) -> None:
    """Go to the start of the word or the blanks under the walker, within its line."""
    start = kind(at, big)
    while at.col:
        at.back()
        if kind(at, big) != start:
            at.forward()
            return


def to_start_before(at: Walker, big: bool) -> bool:
    """Like `b`, but a walker already on a word's first character stays there."""
    start = kind(at, big)
    if at.back() is Step.STUCK:
        return False
    inside = start in (BLANK, kind(at, big))
    at.forward()
    return previous_start(at, 1, big) if inside else True
