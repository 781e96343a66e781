"""`:set`."""

import re
from collections.abc import Callable
from dataclasses import fields
from typing import Any, NamedTuple

from editor import files
from editor.files.document import Document
from editor.text.errors import CommandError
from editor.text.filetypes import choose_type, chosen_type
from editor.ui.highlight import lexer_class_for
from editor.vim.base.options import LOCAL, WHILE_PASTING, LocalOptions, Options
from editor.vim.base.state import Vim
from editor.vim.changing.leaders import comment_parts
from editor.vim.ex.table import Call, Takes, ex
from editor.vim.searching.regexp import compile_pattern
from userdata.language import tr
from userdata.settings import LISTS, Settings, is_list_for

_ITEM = re.compile(r"([a-z]+)(?:([?!&])|([-+^]?)[=:](.*))?", re.DOTALL)
_LARGEST = 10_000
_SHORT = {
    "ai": "autoindent", "ambw": "ambiwidth", "bg": "background", "cb": "clipboard", "et": "expandtab",
    "fenc": "fileencoding", "ff": "fileformat", "fo": "formatoptions", "gd": "gdefault", "hls": "hlsearch",
    "ic": "ignorecase", "is": "incsearch", "js": "joinspaces", "nf": "nrformats", "nu": "number", "ro": "readonly",
    "scr": "scroll", "scs": "smartcase", "sol": "startofline", "sr": "shiftround", "sta": "smarttab",
    "sts": "softtabstop", "sw": "shiftwidth", "top": "tildeop", "ts": "tabstop", "tw": "textwidth", "ws": "wrapscan",
    "ww": "whichwrap", "ep": "equalprg", "fp": "formatprg", "tm": "timeoutlen", "to": "timeout",
    "cc": "colorcolumn", "ft": "filetype", "lbr": "linebreak", "lcs": "listchars", "rnu": "relativenumber",
    "so": "scrolloff", "bs": "backspace", "cp": "compatible", "enc": "encoding", "hid": "hidden", "ls": "laststatus",
    "ru": "ruler", "sc": "showcmd", "smd": "showmode", "bk": "backup", "eb": "errorbells", "vb": "visualbell",
    "ml": "modeline", "ex": "exrc", "fen": "foldenable", "com": "comments", "flp": "formatlistpat",
}  # fmt: skip
# Each flag that is obeyed, with what separates them. Japanese always breaks between characters, as `m` asks.
_FLAGS = {
    "formatoptions": ("", "t c q n r o j l 2 m M B"),
    "whichwrap": (",", "b s h l < > ~ [ ]"),
    "nrformats": (",", "alpha bin octal hex unsigned"),
    "clipboard": (",", "unnamed unnamedplus"),
}
_COMMA_LISTS = ("colorcolumn", "listchars", "backspace", "comments")
_OF_A_FILE = ("readonly", "fileencoding", "fileformat", "filetype")
# Options that have one value, because kakite always works so. Asking for that value is no mistake.
_FIXED: dict[str, Any] = {
    **dict.fromkeys(("hidden", "ruler", "showcmd", "showmode", "magic"), True),
    **dict.fromkeys(("compatible", "backup", "errorbells", "visualbell", "modeline", "exrc", "foldenable"), False),
    **{"backspace": "indent,eol,start", "encoding": "utf-8", "laststatus": 2, "spell": False},
}
_SAME_VALUES = {"backspace": ("2", "eol,indent,start", "start,eol,indent"), "encoding": ("utf8", "UTF-8")}


class _Option(NamedTuple):
    get: Callable[[Vim], Any]
    set: Callable[[Vim, Any], object]
    default: Any


def _own(name: str) -> _Option:
    def assign(vim: Vim, value: Any) -> None:
        _check_flags(name, value)
        if name in vim.paste_options:
            vim.paste_options[name] = value
        else:
            vim.buffer.state(LocalOptions).pop(name, None)
            setattr(vim.global_options, name, value)
        if name == "paste":
            vim.paste_options = dict(WHILE_PASTING) if value else {}

    return _Option(lambda vim: getattr(vim.options, name), assign, getattr(Options(), name))


def _check_flags(name: str, value: Any) -> None:
    if name == "comments":
        comment_parts(value)
    elif name == "formatlistpat":
        compile_pattern(value)
    elif name in _FLAGS:
        separator, known = _FLAGS[name]
        for flag in value.split(separator) if separator else value.replace(",", ""):
            if flag and flag not in known.split():
                raise CommandError(
                    tr(
                        f"{name} cannot have {flag}. It takes {known}",
                        f"{name} に {flag} は指定できません。使えるのは {known} です",
                    )
                )


def _in_scope(name: str, scope: str) -> _Option:
    """The option as `:setlocal` or `:setglobal` sees it."""
    option = _OPTIONS[name]

    def set_local(vim: Vim, value: Any) -> None:
        _check_flags(name, value)
        (vim.paste_options if name in vim.paste_options else vim.buffer.state(LocalOptions))[name] = value

    def set_global(vim: Vim, value: Any) -> None:
        _check_flags(name, value)
        vim.buffer.state(LocalOptions).setdefault(name, getattr(vim.global_options, name))
        setattr(vim.global_options, name, value)

    if name not in LOCAL or scope == "set":
        return option
    if scope == "setlocal":
        return option._replace(set=set_local)
    return _Option(lambda vim: getattr(vim.global_options, name), set_global, option.default)


def _shared(name: str, allowed: dict[Any, Any] | None = None) -> _Option:
    """One of the editor's settings. `allowed` gives its value for each of the option's."""

    def get(settings: Settings) -> Any:
        value = getattr(settings, name)
        return next(key for key in allowed if allowed[key] == value) if allowed else value

    def assign(vim: Vim, value: Any) -> None:
        if (allowed and value not in allowed) or (name in LISTS and not is_list_for(name, value)):
            raise ValueError(value)
        setattr(vim.editor.settings, name, allowed[value] if allowed else value)
        vim.editor.resize(*vim.editor.size)

    return _Option(lambda vim: get(vim.editor.settings), assign, get(Settings()))


def _fixed(name: str, value: Any) -> _Option:
    def assign(vim: Vim, wanted: Any) -> None:
        if wanted != value and wanted not in _SAME_VALUES.get(name, ()):
            shown = _shown(name, value)
            raise CommandError(tr(f"kakite always has {shown}", f"kakite は常に {shown} で動作します"))

    return _Option(lambda vim: value, assign, value)


def _file_type(vim: Vim) -> str:
    if kind := chosen_type(vim.buffer):
        return kind.name
    lexer = lexer_class_for(vim.buffer.name)
    return lexer.aliases[0] if lexer and lexer.aliases else ""


_OPTIONS = {
    **{field.name: _own(field.name) for field in fields(Options)},
    **{name: _fixed(name, value) for name, value in _FIXED.items()},
    "relativenumber": _shared("relative_line_numbers"),
    "linebreak": _shared("wrap_at_words"),
    "scrolloff": _shared("scroll_margin"),
    "list": _shared("show_whitespace"),
    "listchars": _shared("whitespace_marks"),
    "colorcolumn": _shared("color_columns"),
    "filetype": _Option(_file_type, lambda vim, name: choose_type(vim.buffer, name), ""),
    "number": _shared("line_numbers"),
    "wrap": _shared("wrap"),
    "bunsetsu": _shared("bunsetsu_motion"),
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
}


def option_names() -> list[str]:
    return sorted(_OPTIONS)


def _shown(name: str, value: Any) -> str:
    return ("" if value else "no") + name if isinstance(value, bool) else f"{name}={value}"


def _changed(old: int | str, sign: str, text: str, name: str) -> int | str:
    if isinstance(old, int):
        new = {"": int(text), "+": old + int(text), "-": old - int(text), "^": old * int(text)}[sign]
        if not 0 <= new <= _LARGEST:
            raise ValueError(text)
        return new
    if not sign:
        return text
    if name not in _FLAGS and name not in _COMMA_LISTS:
        return {"+": old + text, "-": old.replace(text, "", 1), "^": text + old}[sign]
    commas = name in _COMMA_LISTS or bool(_FLAGS[name][0])
    items, given = (old.split(","), text.split(",")) if commas else (list(old), list(text))
    kept = [item for item in items if item and item not in given]
    return ("," if commas else "").join({"-": kept, "+": kept + given, "^": given + kept}[sign])


def _set(vim: Vim, item: str, scope: str) -> str:
    """Carry out one item, and return what it asks to see."""
    found = _ITEM.fullmatch(item)
    word, suffix, sign, text = found.groups() if found else (item, None, None, None)
    prefix = "" if _SHORT.get(word, word) in _OPTIONS else next((p for p in ("no", "inv") if word.startswith(p)), "")
    name = _SHORT.get(word.removeprefix(prefix), word.removeprefix(prefix))
    if name not in _OPTIONS:
        from userdata.settings_file import did_you_mean

        hint = did_you_mean(name, option_names())
        raise CommandError(tr(f"Unknown option: {word}.{hint}", f"{word} というオプションはありません。{hint}"))
    if vim.is_starting and (name in _OF_A_FILE or scope == "setlocal"):
        raise CommandError(tr("That can be set only for an open file", "開いているファイルにだけ設定できます"))
    option = _in_scope(name, "set" if vim.is_starting else scope)
    old, flag = option.get(vim), isinstance(option.default, bool)
    try:
        if (text is not None and flag) or (not flag and (prefix or suffix == "!")):
            raise ValueError(item)
        if suffix == "&":
            option.set(vim, option.default)
        elif text is not None:
            option.set(vim, _changed(old, sign or "", text, name))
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
        items = [re.sub(r"\\(.)", r"\1", item) for item in re.findall(r"(?:\\.|[^ \t])+", call.argument)]
        vim.editor.message("  ".join(filter(None, [_set(vim, item, call.name) for item in items])))


@ex("sy[ntax]", Takes.ARGUMENT)
def keep_syntax_on(vim: Vim, call: Call) -> None:
    if call.argument not in ("on", "enable"):
        raise CommandError(
            tr(
                "Colours follow the file type; set ft=text has none",
                "色はファイル形式で決まります（set ft=text で無色）",
            )
        )


@ex("setf[iletype]", Takes.ARGUMENT)
def set_file_type(vim: Vim, call: Call) -> None:
    vim.editor.message(_set(vim, f"filetype={call.argument}" if call.argument else "filetype", "set"))


@ex("filet[ype]", Takes.ARGUMENT)
def detect_file_type(vim: Vim, call: Call) -> None:
    if call.argument == "detect":
        choose_type(vim.buffer, None)
    elif call.argument not in ("", "on"):
        raise CommandError(
            tr(
                "File types are always detected, and have no plug-ins or indent rules",
                "ファイル形式は常に自動で判別します。形式ごとのプラグインや字下げはありません",
            )
        )
