"""Completing from what the buffers already hold: a word, or with hippie-expand also a line or a file's name."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from editor.commands.completion import complete_path
from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.kill_ring import KillRing
from editor.emacs.changing.abbrevs import abbrevs_in_force
from editor.emacs.scan.expressions import change_depth, expression_edge, is_symbol
from editor.emacs.scan.words import is_word, joins
from editor.text.buffer import Buffer
from editor.text.complete import common_start, completions, word_end, word_start
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr

_FILE_NAME = re.compile(r"[-\w/.,~^#$+=:]*")
_MOST_GUESSES = 2000  # of each kind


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


def _words_like(c: Context, start: Pos, typed: str) -> Iterator[tuple[str, str]]:
    """The nearest before point first, then those after it, then those of other buffers."""
    lines = c.text.lines
    before = [*lines[: start.line], c.line[: start.col]]
    after = [c.line[c.point.col :], *lines[start.line + 1 :]]
    after += [line for buffer in c.editor.buffers if buffer is not c.buffer.whole for line in buffer.lines]
    return chain(
        completions(before[::-1], typed, _in_one_symbol, ignore_case=True, backward=True),
        completions(after, typed, _in_one_symbol, ignore_case=True),
    )


def _expansions(c: Context, start: Pos, typed: str) -> Iterator[tuple[str, str]]:
    seen = set()
    for word, rest in _words_like(c, start, typed):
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


class _Guessing:
    """One run of hippie-expand. Each guess stands in place of the line's text from some column up to point."""

    before = ""  # the line up to point, as it was typed
    start = Pos(0, 0)  # of the guess that is shown
    guesses: Iterator[tuple[int, str]] | None = None


def _like(typed: str, found: str) -> str:
    """Text in an ordinary case follows the case that was typed."""
    if found.startswith(typed) or found not in (found.lower(), found.upper(), found.title(), found.capitalize()):
        return found
    if typed.islower():
        return found.lower()
    return found.capitalize() if typed.istitle() else found.upper() if typed.isupper() else found


def _file_names(c: Context, typed: str) -> list[str]:
    folder = f"{c.buffer.path.parent}/" if c.buffer.path and not typed.startswith(("/", "~")) else ""
    names = [name.removeprefix(folder) for name in complete_path(folder + typed)] if typed else []
    return [max(typed, common_start(names), key=len), *names] if names else []


def _lists_like(c: Context, rows: list[int]) -> Iterator[tuple[int, str]]:
    """What stands in other brackets that start like the open ones."""
    with suppress(CommandError):
        start = change_depth(c.text, c.point, -1, inward=False)
        typed = c.buffer.text(start, c.point)
        for row in rows if start.line == c.point.line else ():
            for found in re.finditer(re.escape(typed), c.text[row], re.IGNORECASE):
                with suppress(CommandError):
                    at = Pos(row, found.start())
                    yield start.col, _like(typed, c.buffer.text(at, expression_edge(c.text, at, 1)))


def _guesses(c: Context) -> list[tuple[int, str]]:
    """File names, an abbrev, lists, lines, words, and words of the kill ring, in Emacs's order."""
    (row, col), before = c.point, c.line[: c.point.col]
    name = _FILE_NAME.findall(before[::-1])[0][::-1]
    found = [(col - len(name), each) for each in _file_names(c, name)]
    start = word_start(before, col - 1, _in_one_symbol) if is_symbol(before[-1:]) else col
    word, typed = before[start:], before.lstrip(" \t")
    if text := abbrevs_in_force(c).get(word.lower()):
        found.append((start, _like(word, text)))
    rows = [*range(row - 1, -1, -1), *range(row + 1, len(c.text))]
    found += islice(_lists_like(c, rows), _MOST_GUESSES)
    lines = (line for other in rows if (line := c.text[other].strip(" \t")).lower().startswith(typed.lower()))
    found += [(col - len(typed), _like(typed, line)) for line in islice(lines, _MOST_GUESSES * bool(typed))]
    kills = [line for entry in c.editor.state(KillRing).entries for line in entry.split("\n")]
    words = chain(_words_like(c, Pos(row, start), word), completions(kills, word, _in_one_symbol, ignore_case=True))
    found += [(start, _like(word, each)) for each, _ in islice(words, _MOST_GUESSES * bool(word))]
    results = {(before[:at] + text).lower(): (at, text) for at, text in reversed(found)}
    return list(
        dict.fromkeys(results[key] for at, text in found if (key := (before[:at] + text).lower()) != before.lower())
    )


@emacs_command(
    "hippie-expand",
    "Complete a file's name, an abbrev, a line or a word; again, the next",
    "ファイル名・略語・行・語を補完する（続けて押すと次の候補）",
)
def hippie_expand(c: Context) -> None:
    state = c.editor.state(_Guessing)
    c.buffer.check_writable()
    if c.is_repeated and state.guesses and state.start <= c.point:
        c.point = c.buffer.replace(state.start, c.point, state.before[state.start.col :])
    else:
        with c.editor.interruptible():
            state.before, state.guesses = c.line[: c.point.col], iter(_guesses(c))
    if c.universal or c.n <= 0:
        state.guesses = None
    elif guess := next(state.guesses, None):
        state.start = Pos(c.point.line, guess[0])
        c.point = c.buffer.replace(state.start, c.point, guess[1])
    else:
        state.guesses = None
        c.editor.message(tr("No further expansion", "補完候補はもうありません"))
