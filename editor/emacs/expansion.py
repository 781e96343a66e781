"""Completing a word from the words that the buffers already hold."""

import re
from collections.abc import Iterator

from editor.emacs.context import Context, emacs_command
from editor.emacs.scan.expressions import is_symbol
from editor.emacs.scan.words import is_word, joins
from editor.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr


class _Expansion:
    def __init__(self) -> None:
        self.start = Pos(0, 0)
        self.typed = ""
        self.others: Iterator[str] = iter(())


def _continues(line: str, col: int) -> bool:
    """Whether the characters on both sides of a column are in one word or symbol."""
    if not 0 < col < len(line):
        return False
    before, after = line[col - 1], line[col]
    return joins(before, after) if is_word(before) and is_word(after) else is_symbol(before) and is_symbol(after)


def _words_in(line: str, typed: re.Pattern[str]) -> list[str]:
    words = []
    for found in typed.finditer(line):
        end = found.end()
        while _continues(line, end):
            end += 1
        if end > found.end() and not _continues(line, found.start()):
            words.append(line[found.start() : end])
    return words


def _expansions(c: Context, start: Pos, typed: str) -> Iterator[str]:
    """The nearest before point first, then those after it, then those of other buffers."""
    pattern = re.compile(re.escape(typed), re.IGNORECASE if typed == typed.lower() else 0)
    lines = c.text.lines
    before = [*lines[: start.line], c.line[: start.col]]
    after = [c.line[c.point.col :], *lines[start.line + 1 :]]
    after += [line for buffer in c.editor.buffers if buffer is not c.buffer for line in buffer.lines]
    seen = set()
    for direction, stretch in ((-1, before), (1, after)):
        for line in stretch[::direction]:
            for word in _words_in(line, pattern)[::direction]:
                if word.lower() not in seen:
                    seen.add(word.lower())
                    is_plain = word[1:] in (word[1:].lower(), word[1:].upper()) and typed == typed.lower()
                    yield word.lower() if is_plain else word


@emacs_command(
    "expand-word",
    "Complete the word from others in the text; again, the next",
    "入力中の語を文書中の語で補完する（続けて押すと次の候補）",
)
def expand_word(c: Context) -> None:
    expansion = c.editor.state(_Expansion)
    if not (c.is_repeated and expansion.typed):
        line, col = c.line, c.point.col - 1
        expansion.typed = ""
        if col < 0 or not is_symbol(line[col]):
            raise CommandError(tr("There is no word before the cursor", "カーソルの前に語がありません"))
        while _continues(line, col):
            col -= 1
        expansion.start, expansion.typed = Pos(c.point.line, col), line[col : c.point.col]
        expansion.others = _expansions(c, expansion.start, expansion.typed)
    typed = expansion.typed
    word = next(expansion.others, typed)
    if word != c.buffer.text(expansion.start, c.point):
        c.point = c.buffer.replace(expansion.start, c.point, word)
    if word == typed:
        expansion.typed = ""
        raise CommandError(tr(f"No further expansion of {typed}", f"{typed} の補完候補はもうありません"))
