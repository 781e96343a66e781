"""Sentence, paragraph and section motions."""

from collections.abc import Sequence

from editor.text.words import SENTENCE_ENDS
from editor.vim.scan.walker import Step, Walker

SPACES = " \t\u3000"
_STOPS = ".!?" + SENTENCE_ENDS
_CLOSERS = ")]\"'」』）】〕〉》”’"
_SECTION_MACROS = ("SH", "NH", "H ", "HU", "nh", "sh")
_PARAGRAPH_MACROS = ("IP", "LP", "PP", "QP", "P ", "TP", "HP", "LI", "Pp", "Lp", "It", "pp", "lp", "ip", "bp")


def starts_paragraph(line: str, brace: str = "") -> bool:
    """Whether a paragraph starts here or, given a brace, a section."""
    if line[:1] in (brace, "\f"):
        return True
    macro = line[1:3].ljust(2) if line[:1] == "." else ""
    return macro in _SECTION_MACROS or (not brace and macro in _PARAGRAPH_MACROS)


def paragraph_row(lines: Sequence[str], row: int, count: int, direction: int, brace: str = "") -> int | None:
    """The line of the count'th boundary from `row`. The text's first or last line serves as the final one."""
    for remaining in range(count, 0, -1):
        seen_text = bool(lines[row])
        while True:
            if not 0 <= row + direction < len(lines):
                return row if remaining == 1 else None
            row += direction
            seen_text = seen_text or bool(lines[row])
            if seen_text and starts_paragraph(lines[row], brace):
                break
    return row


def _back_over_sentence_end(at: Walker, forward: bool) -> None:
    """Back off the stop, closers and spaces between two sentences."""
    seen_stop = False
    while at.on(SPACES + _STOPS + _CLOSERS):
        before = at.copy()
        if before.previous_char() is Step.STUCK or (forward and not before.line):
            return
        if seen_stop and not (at.on(SENTENCE_ENDS) and not forward):
            return
        seen_stop = seen_stop or at.on(_STOPS)
        if at.on(_CLOSERS) and not before.on(_STOPS + _CLOSERS):
            return
        at.position = before.position


def _sentence_after(at: Walker) -> Walker | None:
    """If a sentence's stop is under the walker, the place after it and its closers. 。 needs no space after it."""
    if not at.on(_STOPS):
        return None
    after, japanese = at.copy(), at.on(SENTENCE_ENDS)
    after.forward()
    if at.char == "．" and after.char.isdigit():
        return None
    while after.on(_CLOSERS + SENTENCE_ENDS if japanese else _CLOSERS):
        after.forward()
    if not after.char:
        after.forward()
        return after
    return after if japanese or after.on(SPACES) else None


def _to_boundary(at: Walker, forward: bool) -> bool:
    """Walk to where a sentence or paragraph ends; False at the edge of the text."""
    start_row = at.row
    while at.char and not (at.col == 0 and starts_paragraph(at.line)):
        if after := _sentence_after(at):
            at.position = after.position
            return True
        if (at.next_char() if forward else at.previous_char()) is Step.STUCK:
            return False
    if not forward and at.row != start_row:
        at.row += 1
    return True


def sentence(walker: Walker, count: int, forward: bool) -> bool:
    """`)` and `(`. The walker stays where it was if there are too few sentences."""
    at = walker.copy()
    step = at.next_char if forward else at.previous_char
    while count:
        count -= 1
        origin, arrived, at_edge = at.position, False, False
        if not at.char:
            while step() is not Step.STUCK and not at.char:
                pass
            arrived = forward
        elif forward and at.col == 0 and starts_paragraph(at.line):
            if at.on_last_line:
                return False
            at.row += 1
            arrived = True
        elif not forward:
            step()
        if not arrived:
            _back_over_sentence_end(at, forward)
            at_edge = not _to_boundary(at, forward)
            if at_edge and count:
                return False
        while not at_edge and at.on(SPACES) and at.next_char() is not Step.STUCK:
            pass
        if at.position == origin:
            if step() is Step.STUCK:
                if count:
                    return False
                break
            count += 1
    walker.position = at.position
    return True
