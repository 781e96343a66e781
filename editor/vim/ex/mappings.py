"""The `:map` and `:abbreviate` families."""

import re
from typing import NamedTuple

from editor.text.abbreviations import is_abbreviation
from editor.text.errors import CommandError
from editor.vim.base.mappings import Definitions, Leaders, Mapping
from editor.vim.base.state import Vim
from editor.vim.control.mapper import start_mapping
from editor.vim.ex.table import Call, Takes, ex
from editor.vim.scan.classes import is_keyword
from keymaps.table import Keys
from keymaps.vim.notation import read_keys, write_keys
from userdata.language import tr

_FLAG = re.compile(r"<(buffer|nowait|silent|special|script|expr|unique)>[ \t]*")
_BEFORE_BAR = re.compile(r"((?:[\\\x16]\||\x16.|[^|\n])*)[|\n]?(.*)", re.DOTALL)
_SIDES = re.compile(r"((?:\x16.|[^ \t])*)[ \t]*(.*)", re.DOTALL)
_MODES = {"x": "v", **{mode: mode for mode in "nvoic"}}


class _Request(NamedTuple):
    tables: dict[str, dict[Keys, Mapping]]  # by mode
    abbreviations: bool
    flags: set[str]
    keys: Keys
    right: str
    rest: str  # the commands after a `|`


def _request(vim: Vim, call: Call) -> _Request:
    text, rest = _BEFORE_BAR.findall(call.argument)[0]
    text, flags = text.replace("\\|", "|"), set()
    while found := _FLAG.match(text):
        flags.add(found[1])
        text = text[found.end() :]
    left, right = _SIDES.findall(text)[0]
    abbreviations = "ab" in call.name
    if call.name[0] in _MODES and not call.name.startswith("nore"):
        modes = _MODES[call.name[0]]
    else:
        modes = "ic" if abbreviations or call.bang else "nvo"
    definitions = vim.buffer.state(Definitions) if "buffer" in flags else vim.editor.state(Definitions)
    tables = {mode: definitions.table(mode, abbreviations) for mode in modes}
    return _Request(tables, abbreviations, flags, read_keys(left, vim.editor.state(Leaders)), right, rest)


def _none(request: _Request) -> str:
    if request.abbreviations:
        return tr("There is no such abbreviation", "該当する短縮入力はありません")
    return tr("There is no such mapping", "該当するマッピングはありません")


def _list(vim: Vim, request: _Request) -> None:
    """As in Vim, `*` marks what is not mapped again, and `@` what belongs to this buffer."""
    rows: dict[tuple[Keys, Mapping, str], str] = {}
    for definitions, sign in ((vim.buffer.state(Definitions), "@"), (vim.editor.state(Definitions), " ")):
        for mode in request.tables if sign == "@" or "buffer" not in request.flags else ():
            for keys, mapping in definitions.table(mode, request.abbreviations).items():
                if keys[: len(request.keys)] == request.keys:
                    rows[keys, mapping, sign] = rows.get((keys, mapping, sign), "") + mode
    for (keys, mapping, sign), modes in rows.items():
        right = mapping.expression or write_keys(mapping.keys)
        vim.editor.panel.append(f"{modes:3} {write_keys(keys):12} {' ' if mapping.remaps else '*'}{sign}{right}")
    if not rows:
        vim.editor.message(_none(request))


@ex("map no[remap]", Takes.BANG | Takes.REST)
@ex("nm[ap] vm[ap] xm[ap] om[ap] im[ap] cm[ap]", Takes.REST)
@ex("nn[oremap] vn[oremap] xn[oremap] ono[remap] ino[remap] cno[remap]", Takes.REST)
@ex("ab[breviate] ia[bbrev] ca[bbrev] norea[bbrev] inorea[bbrev] cnorea[bbrev]", Takes.REST)
def define(vim: Vim, call: Call) -> str:
    request = _request(vim, call)
    keys, flags, written = request.keys, request.flags, write_keys(request.keys)
    if not (keys and request.right):
        _list(vim, request)
        return request.rest
    if request.abbreviations and not (len("".join(keys)) == len(keys) and is_abbreviation("".join(keys), is_keyword)):
        raise CommandError(
            tr(
                f"{written} cannot be an abbreviation: use a word, or something that ends in a sign",
                f"{written} は短縮入力に使えません。単語か、記号で終わる文字列にしてください",
            )
        )
    if "unique" in flags and any(keys in table for table in request.tables.values()):
        raise CommandError(tr(f"{written} is already defined", f"{written} はすでに定義されています"))
    mapping = Mapping(
        read_keys(request.right, vim.editor.state(Leaders)),
        remaps="nore" not in call.name and "script" not in flags,
        waits="nowait" not in flags,
        silent="silent" in flags,
        expression=request.right if "expr" in flags else "",
    )
    for table in request.tables.values():
        table[keys] = mapping
    start_mapping(vim)
    return request.rest


@ex("unm[ap]", Takes.BANG | Takes.REST)
@ex("nun[map] vu[nmap] xu[nmap] ou[nmap] iu[nmap] cu[nmap] una[bbreviate] iuna[bbrev] cuna[bbrev]", Takes.REST)
def remove(vim: Vim, call: Call) -> str:
    """What it stands for names it too, since an abbreviation expands while `:unabbreviate` is being typed."""
    request = _request(vim, call)
    wanted = (*request.keys, *("Space",) * bool(request.right), *read_keys(request.right, {}))
    defined = [(table, keys) for table in request.tables.values() for keys in table]
    found = [(table, keys) for table, keys in defined if keys == wanted]
    found = found or [(table, keys) for table, keys in defined if wanted and table[keys].keys == wanted]
    if not found:
        raise CommandError(_none(request))
    for table, keys in found:
        del table[keys]
    return request.rest


@ex("mapc[lear]", Takes.BANG | Takes.REST)
@ex("nmapc[lear] vmapc[lear] xmapc[lear] omapc[lear] imapc[lear] cmapc[lear]", Takes.REST)
@ex("abc[lear] iabc[lear] cabc[lear]", Takes.REST)
def clear(vim: Vim, call: Call) -> str:
    request = _request(vim, call)
    for table in request.tables.values():
        table.clear()
    return request.rest
