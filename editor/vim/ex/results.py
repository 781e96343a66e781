"""`:vimgrep` and the commands of Vim's quickfix and location lists, which are both the editor's list of results."""

import glob
import os
import re
from collections.abc import Iterator
from itertools import chain, islice
from unicodedata import normalize

from editor.files.opening import path_from
from editor.search.project import Searched, keep_results, read_files, read_project
from editor.search.results import Result, results_of
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Mark
from editor.vim.base.state import Vim
from editor.vim.ex.names import file_name
from editor.vim.ex.run import execute
from editor.vim.ex.syntax import number, split_at_bar
from editor.vim.ex.table import Call, Takes, ex
from editor.vim.searching.finding import Matcher, last_pattern
from editor.vim.searching.regexp import split_at
from userdata.language import tr
from userdata.names import as_on_disk

_COUNTED = Takes.NUMBER | Takes.BANG | Takes.ARGUMENT


def _count(call: Call) -> int | None:
    if call.argument and not call.argument.strip().isdecimal():
        raise CommandError(tr(f"{call.name} takes only a number", f"{call.name} に指定できるのは数だけです"))
    return number(call.argument.strip()) if call.argument else call.last + 1 if call.addresses else None


def _files(vim: Vim, text: str) -> tuple[list[Searched], str]:
    """Those that some names with wildcards match, or without a name the project's."""
    if not (patterns := re.findall(r"(?:\\.|\S)+", text)):
        return read_project(vim.editor)
    here, names = path_from("."), list[str]()
    with vim.editor.interruptible():
        for pattern in (os.path.expanduser(file_name(vim, each)) for each in patterns):
            pattern = re.sub(r"(?<![^/])\*\*(?=[^/])", "**/*", pattern)  # Vim's **.md
            is_literal = os.path.lexists(pattern) or not glob.has_magic(pattern)
            names += [as_on_disk(pattern)] if is_literal else _expand(pattern)
        return read_files(vim.editor, here, dict.fromkeys(name.removeprefix(os.path.join(here, "")) for name in names))


def _expand(pattern: str) -> list[str]:
    """Names from macOS are decomposed."""
    forms = {pattern, normalize("NFC", pattern), normalize("NFD", pattern)}
    return sorted({name for form in forms for name in glob.iglob(form, recursive=True)})


def _matches(vim: Vim, pattern: str, files: list[Searched], every: bool) -> Iterator[Result]:
    for path, name, text in files:
        lines = text.removesuffix("\n").split("\n")
        matcher = Matcher(vim, pattern, vim.options.ignorecase, Buffer(lines))
        for row in matcher.rows(range(len(lines)), True):
            for found in islice(matcher.on_line(row), None if every else 1):
                yield Result(path, Mark(found.start), lines[found.start.line], name)


@ex("vim[grep] lv[imgrep] vimgrepa[dd]", Takes.NUMBER | Takes.BANG | Takes.REST, completes="file")
def vimgrep(vim: Vim, call: Call) -> str:
    text, flags = call.argument, ""
    if not text:
        raise CommandError(tr("Usage: vimgrep /pattern/ files", "使い方: vimgrep /パターン/ ファイル"))
    if text[0].isalnum() or text[0] == "_":
        pattern, _, text = text.partition(" ")
    else:
        pattern, after = split_at(text[1:], text[0])
        text = (after or "").lstrip("gj")
        flags = (after or "").removesuffix(text)
    pattern, (text, rest) = last_pattern(vim, pattern), split_at_bar(text, comments=False)
    files, remark = _files(vim, text)
    found = _matches(vim, pattern, files, "g" in flags)
    results, adds = results_of(vim.editor), call.name == "vimgrepadd"
    earlier, index = (results.items, max(0, results.index)) if adds else ([], 0)
    keep_results(vim.editor, pattern, chain(earlier, islice(found, max(1, call.last + 1) if call.addresses else None)))
    if "j" in flags:
        results.index = index
        vim.editor.message(results.title)
    else:
        results.visit(vim.editor, index)
    if remark:
        vim.editor.error(remark)
    return rest


@ex("cn[ext] cp[revious] cN[ext] lne[xt] lp[revious] lN[ext]", _COUNTED)
def step(vim: Vim, call: Call) -> None:
    results_of(vim.editor).step(vim.editor, (_count(call) or 1) * (1 if call.name[1:] == "next" else -1))


@ex("cc cfir[st] cr[ewind] cla[st] ll lfir[st] lr[ewind] lla[st]", _COUNTED)
def visit(vim: Vim, call: Call) -> None:
    results = results_of(vim.editor)
    default = results.index + 1 if call.name in ("cc", "ll") else len(results.items) if "last" in call.name else 1
    results.visit(vim.editor, (_count(call) or default) - 1)


@ex("cope[n] cw[indow] cl[ist] lop[en] lw[indow]", _COUNTED)
def show(vim: Vim, call: Call) -> None:
    results_of(vim.editor).show(vim.editor, focus=True)


@ex("ccl[ose] lcl[ose]")
def close(vim: Vim, call: Call) -> None:
    results_of(vim.editor).close(vim.editor)


@ex("cdo cfd[o] ld[o] lfd[o]", Takes.BANG | Takes.REST)
def run_at_each(vim: Vim, call: Call) -> None:
    """At each result, or with `f` at the first of each file. The first failure ends it."""
    results, seen = results_of(vim.editor), set[object]()
    items = results.items
    results.check()
    with vim.editor.interruptible():
        for index, item in enumerate(items):
            if results.items is not items or not vim.editor.running:
                break
            if call.name[1] != "f" or item.source not in seen:
                results.visit(vim.editor, index)
                if item.source not in seen:
                    vim.end_undo_step()
                seen.add(item.source)
                execute(vim, call.argument)


@ex("gr[ep] lgr[ep] mak[e]", Takes.BANG | Takes.REST)
def refuse_grep(vim: Vim, call: Call) -> None:
    raise CommandError(
        tr(
            f"kakite has no :{call.name}. :vimgrep searches files, and :! runs a command",
            f":{call.name} はありません。ファイルの検索には :vimgrep、コマンドの実行には :! を使います",
        )
    )
