"""The text objects of prose: words, bunsetsu, sentences and paragraphs."""

import re
from dataclasses import dataclass

from editor.ime.bunsetsu import BunsetsuFinder
from editor.text.graphemes import previous_boundary
from editor.text.position import Pos
from editor.vim.scan import prose, words
from editor.vim.scan.classes import BLANK
from editor.vim.scan.walker import BLANKS, Step, Walker

_MOST_PIECES = 20_000  # a count beyond the end of the text does not fail, so something else must end it
_PUNCTUATION = re.compile("[、。，．！？]*")


@dataclass
class Reach:
    """What a text object is given, and changes. It covers from `start` to the cursor.

    In Visual mode `start` is the selection's other end, and a selection of some size grows instead of starting anew.
    """

    cursor: Walker
    start: Pos
    visual: str  # the Visual mode's key, or empty after an operator
    count: int
    around: bool
    inclusive: bool = False
    linewise: bool = False

    @property
    def grows(self) -> bool:
        return self.start != self.cursor.position

    def select(self, start: Pos, inclusive: bool) -> None:
        self.start, self.inclusive = start, inclusive
        self.visual = self.visual and "v"


def word(reach: Reach, big: bool) -> bool:
    at, around, count = reach.cursor, reach.around, reach.count
    inclusive, wants_blanks, first = True, False, None
    if not reach.grows:
        words.to_run_start(at, big)
        first = at.position
        if (words.kind(at, big) == BLANK) == around:
            if not words.next_end(at, 1, big, stay=True, stop_at_empty=True):
                return False
        else:
            words.next_start(at, 1, big, stop_at_line_end=True)
            at.previous_char()
            wants_blanks = around
        reach.start = first
        count -= 1
    for remaining in range(count, 0, -1):
        inclusive = True
        if reach.visual and at.position < reach.start:
            if not _word_backward(at, big, around):
                return False
        elif at.next_char() is Step.STUCK:
            return False
        elif (words.kind(at, big) == BLANK) != around:
            if not words.next_start(at, 1, big, stop_at_line_end=True) and remaining > 1:
                return False
            inclusive = at.col > 0
            if inclusive:
                at.back()
        elif not words.next_end(at, 1, big, stay=True, stop_at_empty=True):
            return False
    if wants_blanks and first and (words.kind(at, big) != BLANK or (at.col == 0 and not inclusive)) and first.col:
        # With no blanks after the word, take those before it, but never the indent.
        before = Walker(at.lines, first)
        before.back()
        words.to_run_start(before, big)
        if words.kind(before, big) == BLANK and before.col:
            reach.start = before.position
    reach.inclusive = inclusive
    reach.visual = reach.visual.replace("V", "v")
    return True


def bunsetsu(reach: Reach) -> bool:
    """`ij` is the word with its endings. `aj` has its particles too, and the punctuation after them.

    Outside Japanese text they are `iw` and `aw`.
    """
    at, finder = reach.cursor, BunsetsuFinder()
    backward, col = at.position < reach.start, at.col
    while col and _PUNCTUATION.fullmatch(at.line, col, col + 1) and at.char:  # it belongs to what comes before it
        col -= 1
    if not (found := finder.at(at.line, col)):
        return word(reach, big=False)
    start = reach.start if reach.grows else Pos(at.row, found.start)
    for step in range(min(reach.count, _MOST_PIECES)):
        if step or reach.grows:
            beyond = at.copy()
            while (moved := beyond.previous_char() if backward else beyond.next_char()) is not Step.STUCK:
                if (following := finder.at(beyond.line, beyond.col)) and (beyond.row, following) != (at.row, found):
                    break
            if moved is Step.STUCK or not following:
                return False
            at.row, found = beyond.row, following
        marks = _PUNCTUATION.match(at.line, found.end)
        end = marks.end() if reach.around and marks else found.word_end
        at.col = found.start if backward else previous_boundary(at.line, end)
    reach.select(start, inclusive=True)
    return True


def _word_backward(at: Walker, big: bool, around: bool) -> bool:
    if at.previous_char() is Step.STUCK:
        return False
    if around != (words.kind(at, big) != BLANK):
        return words.to_start_before(at, big)
    if not words.previous_end(at, 1, big, stop_at_line_end=True):
        return False
    at.next_char()
    return True


def _to_first_blank(at: Walker) -> None:
    while at.previous_char() is not Step.STUCK:
        if not at.on(prose.SPACES):
            at.next_char()
            return


def _over_sentences(at: Walker, count: int, at_start: bool) -> None:
    """Go to the end of `count` pieces, where a sentence and the blanks after it are a piece each."""
    for remaining in range(min(count, _MOST_PIECES), 0, -1):
        prose.sentence(at, 1, True)
        if at_start:
            _to_first_blank(at)
        if remaining == 1 or at_start:
            at.previous_char()
        at_start = not at_start


def _only_blanks(start: Walker, end: Pos) -> bool:
    at = start.copy()
    while at.position < end:
        if not at.on(prose.SPACES) or at.next_char() is Step.STUCK:
            return False
    return True


def sentence(reach: Reach) -> bool:
    at = reach.cursor
    start, grows = at.copy(), reach.grows
    prose.sentence(at, 1, True)
    if grows:
        return _more_sentences(reach, start, reach.count)
    after_blanks = start.copy()
    while after_blanks.on(prose.SPACES) and after_blanks.next_char() is not Step.STUCK:
        pass
    on_blanks = after_blanks.position == at.position
    if on_blanks:
        _to_first_blank(start)
    else:
        prose.sentence(at, 1, False)
        start = at.copy()
    if pieces := reach.count * 2 if reach.around else reach.count - on_blanks:
        _over_sentences(at, pieces, True)
    else:
        at.previous_char()
    if reach.around and on_blanks:
        _to_first_blank(at)
        if at.on(prose.SPACES):
            at.previous_char()
    elif reach.around and not at.on(prose.SPACES):
        _to_first_blank(start)
    if reach.visual and start.position == at.position:
        return _more_sentences(reach, start, reach.count)
    reach.select(start.position, bool(reach.visual) or at.next_char() is Step.STUCK)
    return True


def _more_sentences(reach: Reach, origin: Walker, count: int) -> bool:
    """Grow a selection from `origin`. The cursor stands at the start of the sentence after it."""
    at, edge = reach.cursor, origin.copy()
    count *= 1 + reach.around
    if origin.position >= reach.start:
        edge.next_char()
        at_start = edge.position == at.position or not _only_blanks(edge, at.position)
        if edge.position != at.position:
            if at_start:
                prose.sentence(at, 1, False)
            else:
                at.position = origin.position
        _over_sentences(at, count, at_start)
        return True
    edge.previous_char()
    at_start = _only_blanks(edge, at.position)
    if not at_start:
        prose.sentence(at, 1, False)
        at_start = at.position == origin.position
        if not at_start:
            prose.sentence(at, 1, True)
    for _ in range(min(count, _MOST_PIECES)):
        if at_start:
            _to_first_blank(at)
        if not at_start or not (reach.around or at.on(prose.SPACES)):
            prose.sentence(at, 1, False)
        at_start = not at_start
    return True


def paragraph(reach: Reach) -> bool:
    at = reach.cursor
    lines, last = at.lines, len(at.lines) - 1

    def blank(row: int) -> bool:
        return not lines[row].strip(BLANKS)

    def run_end(row: int, direction: int) -> int:
        """The last line, that way, of the blank lines or the paragraph that `row` is in."""
        while 0 <= row + direction <= last and blank(row + direction) == blank(row):
            if not blank(row) and prose.starts_paragraph(lines[row + (direction > 0)]):
                break
            row += direction
        return row

    def grow(row: int) -> bool:
        direction = -1 if row < reach.start.line else 1
        edge = last if direction > 0 else 0
        for _ in range(reach.count):
            if row == edge:
                at.position = row, 0
                return False
            row = run_end(row + direction, direction)
            if reach.around and row != edge and blank(row + direction) != blank(row):
                row = run_end(row + direction, direction)
        at.position = row, 0
        return True

    if reach.visual and at.row != reach.start.line:
        return grow(at.row)
    first, on_blanks = run_end(at.row, -1), blank(at.row)
    end = run_end(first, 1) if on_blanks else first - 1
    for remaining in range(reach.count - (on_blanks and not reach.around), 0, -1):
        if end == last:
            return False
        takes_blanks = not reach.around and blank(end + 1)
        if not takes_blanks:
            end = run_end(end + 1, 1)
        if remaining == 1 and on_blanks and reach.around:
            break
        if (reach.around or takes_blanks) and end < last and blank(end + 1):
            end = run_end(end + 1, 1)
    if reach.around and not on_blanks and not blank(end) and first and blank(first - 1):
        first = run_end(first - 1, -1)
    if reach.visual == "V" and first == at.row:
        return grow(first)
    if not reach.visual or reach.start.line != first:
        reach.start = Pos(first, 0)
    reach.visual, reach.linewise = reach.visual and "V", True
    at.position = end, 0
    return True
