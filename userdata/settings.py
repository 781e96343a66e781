"""What the user can set. A field's name is its name in settings.toml; `settings_file` reads that file."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

FORMAT_VERSION = 1

Width = Literal["half", "full"]


class Rebinding(NamedTuple):
    """One line of a `[keys.TABLE]` section, unchecked: only the editor knows its tables, keys and commands."""

    table: str
    keys: str
    command: str  # empty to unbind
    line: int = 0


@dataclass(slots=True)
class Settings:
    """Mutable, because toggles such as `:set number` change a setting for the rest of the run."""

    keymap: Literal["emacs", "vim"] = "emacs"

    # Japanese input
    start_in_japanese: bool = False
    comma: Literal["、", "，"] = "、"
    full_stop: Literal["。", "．"] = "。"
    space_width: Width = "full"
    digit_width: Width = "half"
    latin_width: Width = "half"
    half_width_marks: str = ""  # by their keys, such as "%()"
    full_width_marks: str = ""
    romaji_table: str = ""  # an absolute path once loaded; empty for the built-in table
    correct_slips: bool = True
    live_conversion: bool = False
    idiom_style: Literal["optional", "strict"] = "optional"
    idiom_codes: Literal[2, 3] = 3

    # Learning
    suggestions: bool = True
    shorthand_limit: int = 3000  # terms that a directory keeps
    private: bool = False
    learning_location: Literal["directory", "data-folder"] = "directory"

    # Proofreading
    proofread_as_you_type: bool = False
    proofread_style: bool = False

    # Display
    theme: Literal["dark", "light"] = "dark"
    ambiguous_width: Literal[1, 2] = 1
    show_full_width_space: bool = True
    line_numbers: bool = False
    relative_line_numbers: bool = False
    wrap: bool = True
    wrap_at_words: bool = False
    scroll_margin: int = 0  # rows kept in sight above and below the cursor
    show_whitespace: bool = False
    whitespace_marks: str = "eol:$"
    color_columns: str = ""

    # Editing
    tab_width: int = 8
    fill_column: int = 70
    mouse: bool = True
    clipboard: bool = True  # whether copied text also goes to the system clipboard
    romaji_search: bool = False
    bunsetsu_motion: bool = False  # whether the motions by word take a bunsetsu for one

    vimrc: str = ""  # lines of :map, :abbreviate and :set, for the Vim key map

    keys: tuple[Rebinding, ...] = ()
    abbreviations: tuple[tuple[str, str], ...] = ()  # each with its text


RANGES = {
    "shorthand_limit": range(1, 100_001),
    "tab_width": range(1, 33),
    "fill_column": range(2, 10_001),
    "scroll_margin": range(10_001),
}

MARK_SETTINGS = ("half_width_marks", "full_width_marks")
MARK_KEYS = "!\"#$%&'()*+,./:;<=>?@[\\]^_`{|}~"  # every sign but -, which types ー

WHITESPACE_MARK = re.compile(r"(eol|tab|space|trail|nbsp):((?<=tab:)..[^,]?|(?<!tab:).)")
# The settings that are lists between commas: what an item is like, and an example.
LISTS = {
    "whitespace_marks": (WHITESPACE_MARK.pattern, "tab:>-,trail:-,eol:$"),
    "color_columns": ("[-+]?[0-9]{1,4}", "72,+1"),
}


def is_list_for(name: str, value: object) -> bool:
    item = LISTS[name][0]
    return isinstance(value, str) and bool(re.fullmatch(f"(?:{item}(?:,{item})*)?", value))
