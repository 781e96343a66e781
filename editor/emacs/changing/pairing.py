"""Electric pairs: an opening bracket or quote brings its closing one, unless the text is better balanced without."""

import re

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.lifecycle import SharedModes
from editor.text.position import Pos
from editor.text.words import BRACKETS

PAIRS = {**BRACKETS, '"': '"'}
_OPENER_OF = {closer: opener for opener, closer in BRACKETS.items()}
_SIGNS = re.compile(f'["{re.escape("".join((*BRACKETS, *_OPENER_OF)))}]')
_REACH = 200  # lines either way, in which the balance is judged


def pairs_as_typed(c: Context) -> bool:
    own = c.modes.pairs
    return c.editor.state(SharedModes).pairs if own is None else own


def _around(c: Context, start: Pos, end: Pos) -> tuple[str, str]:
    """The brackets and quotes before a stretch, and those after it."""
    text = c.text
    before = c.buffer.text(text.line_start(start.line - _REACH), start)
    after = c.buffer.text(end, text.line_end(end.line + _REACH))
    return "".join(_SIGNS.findall(before)), "".join(_SIGNS.findall(after))


def _unmatched(signs: str) -> tuple[list[str], list[str]]:
    """The closers that nothing here opens, and the openers that nothing closes."""
    closers: list[str] = []
    openers: list[str] = []
    for sign in signs:
        if sign in BRACKETS:
            openers.append(sign)
        elif sign in _OPENER_OF and not (openers and openers.pop()):
            closers.append(sign)
    return closers, openers


def _brings_closer(opener: str, before: str, after: str) -> bool:
    if opener == '"':
        return (before + after).count('"') % 2 == 0
    waiting, closers = _unmatched(before)[1], _unmatched(after)[0]
    stray = (closer for closer in closers if not (waiting and BRACKETS[waiting.pop()] == closer))
    return next(stray, "") != BRACKETS[opener]


def _passes_closer(closer: str, before: str, after: str) -> bool:
    """Whether to move over the closer that is there, and not to add another."""
    if closer == '"':
        return before.count('"') % 2 == 1
    waiting, closers = _unmatched(before)[1][::-1], _unmatched(after)[0]
    open_ones = [opener for at, opener in enumerate(waiting) if closers[at : at + 1] != [BRACKETS[opener]]]
    return waiting[:1] == [_OPENER_OF[closer]] and open_ones[:1] != [_OPENER_OF[closer]]


def pair_typed(c: Context, start: Pos) -> None:
    """Text has just been typed from `start` to point: one character, or a whole phrase from Japanese input."""
    typed = c.buffer.text(start, c.point)
    if typed[-1:] not in (*PAIRS, *_OPENER_OF) and not any(_unmatched(typed)):
        return
    if (start.col - len(c.text[start.line][: start.col].rstrip("\\"))) % 2 and len(typed) == 1:  # as in LaTeX's \(
        return
    if c.region.active and c.mark != start and (typed in PAIRS or typed in _OPENER_OF):
        _wrap_region(c, start, typed)
        return
    before, after = _around(c, start, c.point)
    closers, openers = ([typed], [typed]) if typed == '"' else _unmatched(typed)
    for closer in closers:
        ahead = c.text.skip(c.point, " \t\n")
        if c.text.after(ahead) == closer and _passes_closer(closer, before, after):
            if typed == closer:
                c.delete(start, c.point)
                c.point = c.text.shift(c.text.skip(c.point, " \t\n"), 1)
                return
            if ahead == c.point:
                c.delete(ahead, c.text.shift(ahead, 1))
                before, after = before + closer, after[1:]
    with c.excursion():
        c.insert("".join(PAIRS[opener] for opener in reversed(openers) if _brings_closer(opener, before, after)))


def _wrap_region(c: Context, start: Pos, typed: str) -> None:
    """Point ends after an opener that was typed, or after a closer."""
    opener = typed if typed in PAIRS else _OPENER_OF[typed]
    at_end = c.mark < start
    c.delete(start, c.point)
    first, last = c.bounds
    end = c.buffer.mark(c.buffer.insert(last, PAIRS[opener]))
    inside = c.buffer.insert(first, opener)
    c.point = end.pos if typed != opener or (typed == '"' and at_end) else inside


def is_between_pair(c: Context) -> bool:
    return pairs_as_typed(c) and PAIRS.get(c.text.before(c.point), "none") == c.text.after(c.point)


@emacs_command("toggle-pairs", "Type brackets and quotes in pairs, or stop that", "括弧と引用符の自動補完を切り替える")
def toggle_pairs(c: Context) -> None:
    shared = c.editor.state(SharedModes)
    shared.pairs = c.switched(shared.pairs)
    c.report_mode("electric-pair-mode", shared.pairs)


@emacs_command(
    "toggle-pairs-here", "Type brackets in pairs in this buffer", "このバッファだけ括弧の自動補完を切り替える"
)
def toggle_pairs_here(c: Context) -> None:
    c.modes.pairs = c.switched(pairs_as_typed(c))
    c.report_mode("electric-pair-local-mode", c.modes.pairs)
