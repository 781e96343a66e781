"""Completing a word from the words that the buffers already hold."""

from collections.abc import Iterator

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.expressions import is_symbol
from editor.emacs.scan.words import is_word, joins
from editor.text.buffer import Buffer
from editor.text.complete import completions, word_end, word_start
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr


class _Expansion:
    def __init__(self) -> None:
        self.start = Pos(0, 0)
        self.typed = ""
        self.others: Iterator[tuple[str, str]] = iter(())
        self.rest = ""  # what followed the last expansion where it was found
        self.end: tuple[Buffer, Pos] | None = None


def _in_one_symbol(before: str, after: str) -> bool:
    return joins(before, after) if is_word(before) and is_word(after) else is_symbol(before) and is_symbol(after)


def _in_case_of(typed: str, word: str) -> str:
    """A name such as camelCase keeps its own case. Any other word follows what was typed."""
    if word[1:] not in (word[1:].lower(), word[1:].upper()):
        return word
    rest = word[len(typed) :]
    return typed + (rest.upper() if typed.isupper() and (len(typed) > 1 or word.isupper()) else rest.lower())


def _expansions(c: Context, start: Pos, typed: str) -> Iterator[tuple[str, str]]:
    """The nearest before point first, then those after it, then those of other buffers."""
    lines = c.text.lines
    before = [*lines[: start.line], c.line[: start.col]]
    after = [c.line[c.point.col :], *lines[start.line + 1 :]]
    after += [line for buffer in c.editor.buffers if buffer is not c.buffer for line in buffer.lines]
    seen = set()
    for backward, stretch in ((True, before[::-1]), (False, after)):
        for word, rest in completions(stretch, typed, _in_one_symbol, ignore_case=True, backward=backward):
            if word.lower() not in seen:
                seen.add(word.lower())
                yield _in_case_of(typed, word), rest


def _copy_next_word(c: Context, expansion: _Expansion) -> bool:
    """A space typed after an expansion asks for the word that followed it in its place."""
    rest = expansion.rest
    start = next((col for col, char in enumerate(rest) if is_symbol(char)), None)
    if start is None or c.text.before(c.point) != " " or expansion.end != (c.buffer, c.text.shift(c.point, -1)):
        return False
    end = word_end(rest, start + 1, _in_one_symbol)
    c.point = c.buffer.replace(c.text.shift(c.point, -1), c.point, rest[:end])
    expansion.rest, expansion.end = rest[end:], (c.buffer, c.point)
    return True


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
        if _copy_next_word(c, expansion):
            return
        if col < 0 or not is_symbol(line[col]):
            raise CommandError(tr("There is no word before the cursor", "カーソルの前に語がありません"))
        col = word_start(line, col, _in_one_symbol)
        expansion.start, expansion.typed = Pos(c.point.line, col), line[col : c.point.col]
        expansion.others = _expansions(c, expansion.start, expansion.typed)
    typed = expansion.typed
    word, expansion.rest = next(expansion.others, (typed, ""))
    if word != c.buffer.text(expansion.start, c.point):
        c.point = c.buffer.replace(expansion.start, c.point, word)
    expansion.end = (c.buffer, c.point)
    if word == typed:
        expansion.typed = ""
        raise CommandError(tr(f"No further expansion of {typed}", f"{typed} の補完候補はもうありません"))
