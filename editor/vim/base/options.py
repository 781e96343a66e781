"""The options that only Vim's commands read. `:set` changes them for the rest of the run."""

from dataclasses import dataclass


@dataclass(slots=True)
class Options:
    autoindent: bool = False
    clipboard: str = ""
    expandtab: bool = True
    formatoptions: str = "tcq"
    gdefault: bool = False
    hlsearch: bool = True
    ignorecase: bool = False
    incsearch: bool = True
    joinspaces: bool = False
    nrformats: str = "bin,octal,hex"
    scroll: int = 0
    shiftround: bool = False
    shiftwidth: int = 4
    smartcase: bool = False
    smarttab: bool = False
    softtabstop: int = 0
    startofline: bool = True
    textwidth: int = 0
    tildeop: bool = False
    whichwrap: str = "b,s"
    wrapscan: bool = True
