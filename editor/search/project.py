"""Searching the files of a project, as they are in the editor or else on the disk."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from conversion.types import ConversionError
from editor.core.editor import Editor
from editor.core.migemo import romaji_pattern
from editor.core.narrowing import Item, Narrowing
from editor.core.picker import pick
from editor.core.registry import command
from editor.files import loading
from editor.files.document import buffer_of
from editor.files.project import project_files, project_root
from editor.search.finding import previewing
from editor.search.results import Result, results_of
from editor.text.errors import CommandError, Interrupted
from editor.text.lookalikes import literal
from editor.text.position import Mark, Pos
from keymaps.command import Command
from userdata.language import tr

MOST_RESULTS = 10_000
_MOST_SHOWN = 500  # while the query is typed
_MOST_BYTES = 200 << 20  # of all the files, since they are held in memory
_LARGEST_FILE = 20 << 20
_SHORTEST_ROMAJI = 3  # fewer letters begin so many words that every line would match


class Searched(NamedTuple):
    path: Path
    name: str
    text: str


def read_files(editor: Editor, root: Path, names: Iterable[str]) -> tuple[list[Searched], str]:
    """The files that hold text, and a remark if any of them was left out for its size."""
    found, room, too_large = [], _MOST_BYTES, 0
    for name in names:
        with suppress(OSError, CommandError):  # gone, unreadable or not text
            if buffer := buffer_of(editor, path := root / name):
                found.append(Searched(path, name, "\n".join(buffer.lines)))
            elif (size := os.stat(path).st_size) > min(room, _LARGEST_FILE):
                too_large += 1
            else:
                found.append(Searched(path, name, "\n".join(loading.read(path)[0].lines)))
                room -= size
    remark = tr(f"Files too large to search: {too_large}", f"大きすぎて検索しなかったファイル: {too_large} 件")
    return found, remark if too_large else ""


def read_project(editor: Editor) -> tuple[list[Searched], str]:
    root = project_root(editor)
    with editor.interruptible():
        return read_files(editor, root, sorted(project_files(root), key=_in_natural_order))


def _in_natural_order(name: str) -> list[tuple[str, int]]:
    """ch2 comes before ch10."""
    return [(text, int(digits or 0)) for text, digits in re.findall("([^0-9]*)([0-9]{0,18})", name)]


def matching_lines(files: list[Searched], regex: re.Pattern[str]) -> Iterator[Result]:
    """The first match of each line."""
    for path, name, text in files:
        line = start = 0
        while start <= len(text) and (match := regex.search(text, start)):
            line += text.count("\n", start, match.start())
            first, end = text.rfind("\n", 0, match.start()) + 1, text.find("\n", match.start())
            end = len(text) if end < 0 else end
            yield Result(path, Mark(Pos(line, match.start() - first)), text[first:end], name)
            line, start = line + 1, end + 1


def keep_results(editor: Editor, query: str, found: Iterable[Result]) -> None:
    """Make them the list of results."""
    with editor.interruptible():
        items = list(islice(found, MOST_RESULTS + 1))
    if not items:
        raise CommandError(tr(f"No file has {query}", f"{query} を含むファイルはありません"))
    count = (
        f"{len(items):,}" if len(items) <= MOST_RESULTS else tr("the first {:,}", "最初の {:,}").format(MOST_RESULTS)
    )
    results_of(editor).replace(editor, tr(f"Matches of {query}: {count}", f"{query}: {count} 件"), items[:MOST_RESULTS])


class _Lines(Narrowing):
    """The lines of the files that have what is typed, as it stands or as romaji. A capital makes case count."""

    def __init__(self, editor: Editor, files: list[Searched]) -> None:
        super().__init__(editor, [])
        self._files = files

    def matching(self, query: str) -> Iterator[Result]:
        patterns = [literal(query)]
        if len(query) >= _SHORTEST_ROMAJI and query == query.lower():
            with suppress(ConversionError):  # without a lexicon the letters are still found
                patterns += filter(None, [romaji_pattern(self._editor, query)])
        flags = re.IGNORECASE if query == query.lower() != query.upper() else 0
        return matching_lines(self._files, re.compile("|".join(patterns), flags))

    def find(self, query: str) -> tuple[list[Item], list[Item]]:
        found, items = self.matching(query) if query.strip() else iter(()), list[Item]()
        with suppress(Interrupted), previewing():
            for each in islice(found, _MOST_SHOWN):
                items.append(Item(each.excerpt, f"{each.name}:{each.mark.pos.line + 1}", (query, len(items))))
        return items, []


@command("search-project", "Search the files of this project", "プロジェクト内のファイルを検索する")
def search_project(editor: Editor, command: Command) -> None:
    files, remark = read_project(editor)
    lines = _Lines(editor, files)

    def go(query: str, index: int = 0) -> None:
        if query.strip():
            keep_results(editor, query, lines.matching(query))
            results_of(editor).visit(editor, index)

    pick(editor, tr("Search the project: ", "プロジェクト内を検索: "), lines, lambda item: go(*item.value), on_text=go)
    editor.message(remark)
