"""Balanced expressions: a symbol, a string in double quotes, or anything in brackets, 「」 included."""

import re
from unicodedata import category

from editor.emacs.scan.text import Lines
from editor.emacs.scan.words import is_word
from editor.text.errors import CommandError
from editor.text.interrupt import interruptible
from editor.text.position import Pos
from editor.text.words import BRACKETS
from userdata.language import tr

_OPENERS = frozenset(BRACKETS) - set("“‘")
_CLOSERS = frozenset(BRACKETS[opener] for opener in _OPENERS)
_STRUCTURE = re.compile(f'["{re.escape("".join(_OPENERS | _CLOSERS))}]')


def is_symbol(char: str) -> bool:
    if char.isascii():
        return bool(char) and (is_word(char) or char in "_-+*/&|<>=\\")
    return is_word(char) or char in "〜＿＼" or category(char)[0] in "SN"


def is_filler(char: str) -> bool:
    """Space and punctuation, which lie between expressions."""
    return not (is_symbol(char) or char == '"' or char in _OPENERS or char in _CLOSERS)


def _unbalanced() -> CommandError:
    return CommandError(tr("There is no balanced expression there", "対応する括弧がありません"))


def _step(text: Lines, pos: Pos, direction: int) -> tuple[str, Pos]:
    """The next character and the position past it. An escaped character reads as its backslash."""
    char, past = text.beside(pos, direction), text.shift(pos, direction)
    if direction > 0:
        return char, text.shift(past, 1) if char == "\\" else past
    head = text[past.line][: past.col]
    if char and (len(head) - len(head.rstrip("\\"))) % 2:
        return "\\", text.shift(past, -1)
    return char, past


def _skip_plain_lines(text: Lines, pos: Pos, direction: int) -> Pos:
    """From a line's edge, pass the lines that hold no bracket or quote."""
    number = pos.line
    if pos != (Pos(number, 0) if direction > 0 else text.line_end(number)):
        return pos
    while 0 <= number + direction < len(text) and not _STRUCTURE.search(text[number]):
        number += direction
    return Pos(number, 0) if direction > 0 else text.line_end(number)


def _scan(text: Lines, pos: Pos, direction: int, depth: int, atoms: bool) -> Pos:
    """Go on until `depth` comes to 0. With `atoms`, a symbol or a string at depth 0 is an expression too."""
    deeper, shallower = (_OPENERS, _CLOSERS) if direction > 0 else (_CLOSERS, _OPENERS)
    floor = min(depth, 0)
    while True:
        if depth or not atoms:
            pos = _skip_plain_lines(text, pos, direction)
        char, pos = _step(text, pos, direction)
        if not char:
            if depth:
                raise _unbalanced()
            return pos
        if char in deeper or char in shallower:
            depth += 1 if char in deeper else -1
            if depth < floor:
                raise _unbalanced()
            if not depth:
                return pos
        elif char == '"':
            char = ""
            while char != '"':
                char, pos = _step(text, pos, direction)
                if not char:
                    raise _unbalanced()
            if atoms and not depth:
                return pos
        elif atoms and not depth and is_symbol(char):
            while is_symbol((following := _step(text, pos, direction))[0]):
                pos = following[1]
            return pos


def expression_edge(text: Lines, pos: Pos, count: int, atoms: bool = True) -> Pos:
    for _ in range(abs(count)):
        with interruptible():
            before, pos = pos, _scan(text, pos, 1 if count > 0 else -1, 0, atoms)
        if pos == before:
            break
    return pos


def change_depth(text: Lines, pos: Pos, direction: int, inward: bool) -> Pos:
    with interruptible():
        return _scan(text, pos, direction, -1 if inward else 1, False)
