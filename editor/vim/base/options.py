"""The options that only Vim's commands read. `:set` changes them for the rest of the run."""

from collections.abc import MutableMapping
from dataclasses import dataclass
from typing import Any


@dataclass(slots=True)
class Options:
    autoindent: bool = False
    clipboard: str = ""
    comments: str = "s1:/*,mb:*,ex:*/,://,b:#,:%,:XCOMM,n:>,fb:-"
    equalprg: str = ""
    expandtab: bool = True
    formatlistpat: str = r"^\s*\d\+[\]:.)}\t ]\s*"
    formatoptions: str = "tcq"
    formatprg: str = ""
    gdefault: bool = False
    hlsearch: bool = True
    ignorecase: bool = False
    incsearch: bool = True
    joinspaces: bool = False
    nrformats: str = "bin,octal,hex"
    paste: bool = False
    scroll: int = 0
    shiftround: bool = False
    shiftwidth: int = 4
    smartcase: bool = False
    smarttab: bool = False
    softtabstop: int = 0
    startofline: bool = True
    textwidth: int = 0
    tildeop: bool = False
    timeout: bool = True
    timeoutlen: int = 1000
    whichwrap: str = "b,s"
    wrapscan: bool = True

    def formats(self, flag: str) -> bool:
        return flag in self.formatoptions and not self.paste


# The options that a buffer can have its own value of.
LOCAL = (
    *("autoindent", "comments", "equalprg", "expandtab", "formatlistpat", "formatoptions", "formatprg"),
    *("nrformats", "shiftwidth", "softtabstop", "textwidth"),
)
WHILE_PASTING = {"autoindent": False, "expandtab": False, "smarttab": False, "softtabstop": 0, "textwidth": 0}


class LocalOptions(dict[str, Any]):
    """What `:setlocal` has given a buffer."""


class Overlay:
    """Options of which some are read from, and written to, a mapping in front of them."""

    formats = Options.formats

    def __init__(self, options: Options, front: MutableMapping[str, Any]) -> None:
        vars(self).update(_options=options, _front=front)

    def __getattr__(self, name: str) -> Any:
        return self._front[name] if name in self._front else getattr(self._options, name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self._front:
            self._front[name] = value
        else:
            setattr(self._options, name, value)
