"""Finding every match of a regular expression, and replacing them, for both key maps."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from editor.text.bulk import Edit, Rewrite
from editor.text.errors import CommandError
from editor.text.graphemes import is_boundary, is_simple, next_boundary
from userdata.language import tr

Hit = tuple[int, int, re.Match[str]]  # the offsets of what is to be replaced, and the match
Writer = str | Callable[[str, re.Match[str]], str]  # a replacement, or what makes it from the text that it replaces
Narrower = Callable[[re.Match[str]], tuple[int, int] | None]

_MOST_WRITTEN = 80_000_000  # characters


def find_all(
    text: str,
    regex: re.Pattern[str],
    start: int,
    end: int,
    *,
    by_line: bool = False,
    once: bool = False,
    touching: bool = False,
    narrow: Narrower | None = None,
    horizon: int | None = None,
) -> Iterator[Hit]:
    """The matches from `start` to `end`. An empty one right after another counts only if `touching`.

    As in Emacs, a match must lie within the range. `by_line` is Vim's way: it need only start there, must hold whole
    characters, and is the line's only one if `once`. `narrow` picks a part of a match, or refuses it. The expression
    sees nothing beyond `horizon`.
    """
    horizon = len(text) if horizon is None else horizon
    any_edges = not by_line or is_simple(text[start : horizon + 1])
    usual_end = -1 if once or narrow else end
    previous = empty_at = -2  # where the last match ended, and the last empty one
    while start < end + by_line:
        for match in regex.finditer(text, start, horizon):
            first, last = match.span()
            if not (first < last <= usual_end and (any_edges or _is_whole(text, first, last))):
                break
            yield first, last, match
            previous = last
        else:
            return
        if first > end:
            return
        start = first + 1  # unless this match is taken
        if last > end and not by_line:
            if not (shorter := regex.match(text, first, end)):
                continue
            match, last = shorter, shorter.end()
        if narrow:
            if not (span := narrow(match)):
                continue
            first, last = span
        if not (any_edges or _is_whole(text, match.start(), last)):
            continue
        if last == empty_at or (last == previous and not touching and not (by_line and text[last - 1] == "\n")):
            start = next_boundary(text, last) if by_line and last < len(text) else last + 1
            if by_line and text[last : last + 1] != "\n" and text[start : start + 1] in "\n":
                start += 1  # Vim does not step to the end of a line to look there
        elif (
            by_line or first < end or max(previous - touching, empty_at) < end - 1
        ):  # nor Emacs to the end of the range
            yield first, last, match
            start = previous = last
            empty_at = last if first == last else empty_at
            if once and text.find("\n", match.start(), last) < 0:
                start = text.find("\n", last) + 1 or len(text) + 1


def _is_whole(text: str, first: int, last: int) -> bool:
    """か is not the start of が, even where that is written with U+3099."""
    return is_boundary(text, first) and is_boundary(text, last)


def template(pieces: list[str | int]) -> Writer:
    """A replacement made of texts and of the numbers of groups, in which 0 is all that is replaced."""
    if all(isinstance(piece, str) for piece in pieces):
        return "".join(map(str, pieces))
    fields = (f"{{{p}}}" if isinstance(p, int) else p.replace("{", "{{").replace("}", "}}") for p in pieces)
    fill_in = "".join(fields).format
    return lambda whole, match: fill_in(whole, *match.groups(""))


def written(writer: Writer, whole: str, match: re.Match[str]) -> str:
    return writer if isinstance(writer, str) else writer(whole, match)


def _too_long() -> CommandError:
    return CommandError(tr("The resulting text would be too long", "結果のテキストが長くなりすぎます"))


class Replacing:
    """Replaces matches in a stretch, and counts them and their lines."""

    def __init__(self, rewrite: Rewrite, writer: Writer) -> None:
        self.rewrite, self._writer = rewrite, writer
        self.count = self.lines = 0
        self._line_end = -1

    def replace(self, hits: Iterable[Hit]) -> None:
        self.rewrite.edit_all(self.edits(hits))

    def replace_plain(self, regex: re.Pattern[str], start: int, end: int, respell: Callable[[str], str]) -> None:
        """Much quicker, for an expression with no groups whose matches hold some text of one line. It counts no lines.

        `respell` gives what the writer would, from the matched text alone.
        """
        rewrite, split, respell = self.rewrite, re.compile(f"({regex.pattern})", regex.flags).split, cache(respell)

        def edits(indexes: range) -> Iterator[Edit]:
            first, stop = max(start, rewrite.starts[indexes[0]]), min(end, rewrite.starts[indexes[-1] + 1] - 1)
            return self.edits(find_all(rewrite.text, regex, first, stop, horizon=rewrite.starts[indexes[-1] + 1]))

        def merged(index: int, stop_index: int) -> Edit:
            first, stop = rewrite.starts[index], rewrite.starts[stop_index] - 1
            parts = split(rewrite.text[first:stop])
            parts[1::2] = map(respell, parts[1::2])
            self.count += len(parts) // 2
            if sum(map(len, parts)) - (stop - first) > _MOST_WRITTEN:
                raise _too_long()
            return first + len(parts[0]), stop - len(parts[-1]), "".join(parts[1:-1])

        first, last = (rewrite.position(offset).line - rewrite.first for offset in (start, end))
        rewrite.edit_all(edit for edit in rewrite.by_runs(range(first, last + 1), edits, merged) if edit[0] < edit[1])

    def edits(self, hits: Iterable[Hit]) -> Iterator[Edit]:
        source, writer, room, line_end = self.rewrite.text, self._writer, _MOST_WRITTEN, self._line_end
        count, lines = self.count, self.lines
        text, write = (writer, None) if isinstance(writer, str) else ("", writer)
        for count, (first, last, match) in enumerate(hits, self.count + 1):  # noqa: B007
            if write:
                text = write(source[first:last], match)
            if (room := room - len(text)) < 0:
                raise _too_long()
            if first > line_end:
                lines, line_end = lines + 1, source.find("\n", first) % (len(source) + 1)
            yield first, last, text
        self.count, self.lines, self._line_end = count, lines, line_end
