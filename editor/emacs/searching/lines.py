"""Commands on whole lines: sorting them, and listing, counting, keeping or deleting those that match."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.prose import separates
from editor.emacs.searching.regexp import Query
from editor.search.occur import list_matching
from editor.text.bulk import Rewrite, Stretch
from editor.text.errors import CommandError
from editor.text.lines import deletions, sorted_lines
from editor.text.position import Pos
from editor.text.replace import Hit, find_all
from userdata.language import tr


def _matches(source: Stretch, regex: re.Pattern[str], start: Pos, end: Pos) -> Iterator[Hit]:
    return find_all(source.text, regex, source.offset(start), source.offset(end), touching=True)


def _ask(c: Context, label: str, then: Callable[[re.Pattern[str], Pos, Pos], None]) -> None:
    """These work on the region if it is active, and otherwise from point on."""
    scope = c.bounds if c.has_region else (c.point, c.text.end)
    c.ask_line(label, lambda text: then(Query(text, "regexp").compile(c.editor), *scope), history="regexp")


@emacs_command(
    "list-matching-lines", "List the lines that match a regular expression", "正規表現に一致する行を一覧する"
)
def occur(c: Context) -> None:
    in_region = c.has_region

    def list_lines(regex: re.Pattern[str], start: Pos, end: Pos) -> None:
        list_matching(c.editor, regex, range(start.line, end.line + bool(end.col)) if in_region else None)
        c.region.deactivate()

    _ask(c, tr("List lines matching: ", "一覧する行（正規表現）: "), list_lines)


@emacs_command("count-matches", "Count the matches of a regular expression", "正規表現に一致する箇所を数える")
def count_matches(c: Context) -> None:
    def count(regex: re.Pattern[str], start: Pos, end: Pos) -> None:
        total = sum(1 for _ in _matches(Stretch(c.text.lines), regex, start, end))
        c.editor.message(tr(f"Matches: {total}", f"{total} か所が一致しました"))

    _ask(c, tr("Count matches of: ", "数える正規表現: "), count)


def _matching_lines(c: Context, regex: re.Pattern[str], start: Pos, end: Pos) -> set[int]:
    source, numbers, line_end = Stretch(c.text.lines), set[int](), -1
    for first, last, _ in _matches(source, regex, start, end):
        if last > line_end:
            number = source.position(last).line
            numbers.update(range(number - source.text.count("\n", first, last), number + 1))
            line_end = source.span(number)[1]
    return numbers


def _delete_lines(c: Context, numbers: set[int]) -> None:
    source = Rewrite(c.buffer)
    source.edit_all(deletions(source, sorted(numbers)))
    c.editor.message(tr(f"Lines deleted: {len(numbers)}", f"{len(numbers)} 行を削除しました"))


@emacs_command(
    "delete-matching-lines", "Delete the lines that match a regular expression", "正規表現に一致する行を削除する"
)
def flush_lines(c: Context) -> None:
    def delete(regex: re.Pattern[str], start: Pos, end: Pos) -> None:
        c.point = start
        _delete_lines(c, _matching_lines(c, regex, start, end) - ({end.line} if not end.col else set()))

    _ask(c, tr("Delete lines matching: ", "削除する行（正規表現）: "), delete)


@emacs_command("keep-matching-lines", "Delete the lines that do not match", "正規表現に一致しない行を削除する")
def keep_lines(c: Context) -> None:
    def keep(regex: re.Pattern[str], start: Pos, end: Pos) -> None:
        lines = range(start.line + bool(start.col), end.line + (end == c.text.end and bool(end.col)))
        c.point = start
        _delete_lines(c, set(lines) - _matching_lines(c, regex, start, end))

    _ask(c, tr("Keep lines matching: ", "残す行（正規表現）: "), keep)


def _rewrite_lines(c: Context, start: Pos, end: Pos, rewrite: Callable[[list[str]], list[str]]) -> None:
    text = c.buffer.text(start, end)
    body = text.removesuffix("\n")
    c.overwrite(start, end, "\n".join(rewrite(body.split("\n"))) + text[len(body) :])


@emacs_command(
    "sort-region-lines", "Sort the region's lines; with C-u, in reverse", "選択範囲の行を並べ替える（C-u で逆順）"
)
def sort_lines(c: Context) -> None:
    _rewrite_lines(c, *c.bounds, lambda lines: sorted_lines(lines, lines, reverse=c.count is not None))


@emacs_command("reverse-region", "Reverse the order of the region's lines", "選択範囲の行の順序を逆にする")
def reverse_region(c: Context) -> None:
    text, (start, end) = c.text, c.bounds
    first = start.line + bool(start.col)
    last = end.line - (not end.col or end != text.line_end(end.line))
    if first > last:
        raise CommandError(tr("There are no whole lines in the region", "選択範囲に完全な行がありません"))
    _rewrite_lines(c, Pos(first, 0), text.line_start(last + 1), lambda lines: lines[::-1])
    if first <= c.point.line <= last:
        c.point = Pos(first, 0)


@emacs_command(
    "delete-duplicate-lines", "Keep only the first of equal lines in the region", "選択範囲の重複した行を削除する"
)
def delete_duplicate_lines(c: Context) -> None:
    start, end = c.bounds
    numbers = range(start.line, end.line + bool(end.col))
    firsts = {c.text[number]: number for number in reversed(numbers)}
    _delete_lines(c, set(numbers) - set(firsts.values()))


@emacs_command(
    "sort-paragraphs", "Sort the region's paragraphs; with C-u, in reverse", "選択範囲の段落を並べ替える（C-u で逆順）"
)
def sort_paragraphs(c: Context) -> None:
    def rewrite(lines: list[str]) -> list[str]:
        runs = [(is_gap, "\n".join(run)) for is_gap, run in groupby(lines, separates)]
        if len(runs) > 1 and runs[0][0]:  # in Emacs, blank lines at the start belong to the first paragraph
            runs[:2] = [(False, f"{runs[0][1]}\n{runs[1][1]}")]
        texts = [text for is_gap, text in runs if not is_gap]
        ordered = iter(sorted_lines(texts, [text + "\n" for text in texts], reverse=c.count is not None))
        return [text if is_gap else next(ordered) for is_gap, text in runs]

    start, end = c.bounds
    if end.col and start != end:  # or the last paragraph would run into the one that comes to follow it
        c.buffer.replace(end, end, "\n")
        end = Pos(end.line + 1, 0)
    _rewrite_lines(c, start, end, rewrite)
    c.point = start


def _sort_by_field(c: Context, key: Callable[[str], str | float]) -> None:
    """The argument says which of a line's blank-separated fields, from the right if it is negative."""
    index = (c.n or 1) - (c.n >= 0)

    def rewrite(lines: list[str]) -> list[str]:
        try:
            return sorted_lines(lines, [key(re.findall(r"[^ \t]+", line)[index]) for line in lines])
        except IndexError:
            raise CommandError(tr("A line has too few fields", "項目の足りない行があります")) from None

    _rewrite_lines(c, *c.bounds, rewrite)


@emacs_command("sort-fields", "Sort the region's lines by a field", "選択範囲の行を、指定した番号の項目で並べ替える")
def sort_fields(c: Context) -> None:
    _sort_by_field(c, str)


@emacs_command("sort-numeric-fields", "Sort the region's lines by a number", "選択範囲の行を、項目の数値で並べ替える")
def sort_numeric_fields(c: Context) -> None:
    _sort_by_field(c, lambda field: float(found[0]) if (found := re.match(r"[-+]?(?:\d*\.)?\d+", field)) else 0.0)
