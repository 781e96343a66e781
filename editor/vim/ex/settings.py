"""`:set`."""

import re
from collections.abc import Callable
from dataclasses import fields
from typing import Any, NamedTuple

from editor import files
from editor.files.document import Document
from editor.text.errors import CommandError
from editor.vim.base.options import Options
from editor.vim.base.state import Vim
from editor.vim.ex.table import Call, Takes, ex
from userdata.language import tr
from userdata.settings import Settings

_ITEM = re.compile(r"([a-z]+)(?:([?!&])|([-+^]?)[=:](.*))?", re.DOTALL)
_LARGEST = 10_000
_SHORT = {
    "ai": "autoindent", "ambw": "ambiwidth", "bg": "background", "cb": "clipboard", "et": "expandtab",
    "fenc": "fileencoding", "ff": "fileformat", "fo": "formatoptions", "gd": "gdefault", "hls": "hlsearch",
    "ic": "ignorecase", "is": "incsearch", "js": "joinspaces", "nf": "nrformats", "nu": "number", "ro": "readonly",
    "scr": "scroll", "scs": "smartcase", "sol": "startofline", "sr": "shiftround", "sta": "smarttab",
    "sts": "softtabstop", "sw": "shiftwidth", "top": "tildeop", "ts": "tabstop", "tw": "textwidth", "ws": "wrapscan",
    "ww": "whichwrap",
}  # fmt: skip


class _Option(NamedTuple):
    get: Callable[[Vim], Any]
    set: Callable[[Vim, Any], object]
    default: Any


def _own(name: str) -> _Option:
    return _Option(
        lambda vim: getattr(vim.options, name),
        lambda vim, value: setattr(vim.options, name, value),
        getattr(Options(), name),
    )


def _shared(name: str, allowed: dict[Any, Any] | None = None) -> _Option:
    """One of the editor's settings. `allowed` gives its value for each of the option's."""

    def get(settings: Settings) -> Any:
        value = getattr(settings, name)
        return next(key for key in allowed if allowed[key] == value) if allowed else value

    def assign(vim: Vim, value: Any) -> None:
        if allowed and value not in allowed:
            raise ValueError(value)
        setattr(vim.editor.settings, name, allowed[value] if allowed else value)
        vim.editor.resize(*vim.editor.size)

    return _Option(lambda vim: get(vim.editor.settings), assign, get(Settings()))


_OPTIONS = {field.name: _own(field.name) for field in fields(Options)} | {
    "number": _shared("line_numbers"),
    "wrap": _shared("wrap"),
    "migemo": _shared("romaji_search"),
    "tabstop": _shared("tab_width", {width: width for width in range(1, 33)}),
    "background": _shared("theme", {"dark": "dark", "light": "light"}),
    "ambiwidth": _shared("ambiguous_width", {"single": 1, "double": 2}),
    "readonly": _Option(lambda vim: vim.buffer.read_only, lambda vim, on: setattr(vim.buffer, "read_only", on), False),
    "fileencoding": _Option(
        lambda vim: Document.of(vim.buffer).form.encoding.name,
        lambda vim, name: files.set_encoding(vim.buffer, name),
        "utf-8",
    ),
    "fileformat": _Option(
        lambda vim: {"\n": "unix", "\r\n": "dos", "\r": "mac"}[Document.of(vim.buffer).form.newline],
        lambda vim, name: files.set_line_ending(vim.buffer, name),
        "unix",
    ),
    # Pasted text is never converted or indented, so there is nothing for it to do.
    "paste": _Option(lambda vim: False, lambda vim, on: None, False),
}


def option_names() -> list[str]:
    return sorted(_OPTIONS)


def _shown(name: str, value: Any) -> str:
    return ("" if value else "no") + name if isinstance(value, bool) else f"{name}={value}"


def _changed(old: int | str, sign: str, text: str, commas: bool) -> int | str:
    if isinstance(old, int):
        new = {"": int(text), "+": old + int(text), "-": old - int(text), "^": old * int(text)}[sign]
        if not 0 <= new <= _LARGEST:
            raise ValueError(text)
        return new
    items, given = (old.split(","), text.split(",")) if commas else (list(old), list(text))
    kept = [item for item in items if item and item not in given] if sign else []
    return ("," if commas else "").join(kept if sign == "-" else kept + given)


def _set(vim: Vim, item: str) -> str:
    """Carry out one item, and return what it asks to see."""
    found = _ITEM.fullmatch(item)
    word, suffix, sign, text = found.groups() if found else (item, None, None, None)
    prefix = "" if _SHORT.get(word, word) in _OPTIONS else next((p for p in ("no", "inv") if word.startswith(p)), "")
    name = _SHORT.get(word.removeprefix(prefix), word.removeprefix(prefix))
    if not (option := _OPTIONS.get(name)):
        from userdata.settings_file import did_you_mean

        hint = did_you_mean(name, option_names())
        raise CommandError(tr(f"Unknown option: {word}{hint}", f"{word} というオプションはありません{hint}"))
    old, flag = option.get(vim), isinstance(option.default, bool)
    try:
        if (text is not None and flag) or (not flag and (prefix or suffix == "!")):
            raise ValueError(item)
        if suffix == "&":
            option.set(vim, option.default)
        elif text is not None:
            option.set(vim, _changed(old, sign or "", text, name != "formatoptions"))
        elif flag and suffix != "?":
            option.set(vim, not old if suffix or prefix == "inv" else not prefix)
        else:
            return _shown(name, old)
    except ValueError:
        raise CommandError(tr(f"Invalid value: {item}", f"値が正しくありません: {item}")) from None
    vim.search.highlighted |= name == "hlsearch"
    return ""


@ex("se[t] setl[ocal] setg[lobal]", Takes.ARGUMENT, completes="option")
def set_options(vim: Vim, call: Call) -> None:
    if call.argument in ("", "all"):
        values = {name: _OPTIONS[name].get(vim) for name in option_names()}
        shown = [
            _shown(name, value) for name, value in values.items() if call.argument or value != _OPTIONS[name].default
        ]
        vim.editor.panel = ["".join(f"{each:26}" for each in shown[at : at + 3]) for at in range(0, len(shown), 3)]
    else:
        vim.editor.message("  ".join(filter(None, [_set(vim, item) for item in call.argument.split()])))
