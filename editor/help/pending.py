"""The keys that may follow a prefix, shown in columns after a pause."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path

from editor.core.editor import Editor
from editor.core.registry import command
from editor.help.listing import by_command, description_of
from editor.text.width import printable, text_width, truncate
from keymaps.command import Command
from keymaps.emacs.compose import COMPOSED
from keymaps.emacs.grammar import EmacsKeymap
from keymaps.keys import format_keys
from keymaps.table import Keys, KeyTable
from keymaps.vim.grammar import VimKeymap
from userdata.language import tr

Cell = tuple[str, str]  # keys, and what they do

_GAP = 2  # cells between columns
_KEPT_ROWS = 4  # of the screen: two of text, the status line and the keys typed so far
_SHORTEST_LABEL = 6  # cells
_SHORT_NAMES = {"Backspace": "BS", "Space": "SPC"}
# What may follow Vim's i and a. These keys are an argument, as a register's name is, and so are in no table.
TEXT_OBJECTS = (
    ("j", "Japanese word, bunsetsu", "日本語の語・文節"),
    ("w", "word", "単語"),
    ("W", "word up to a space", "空白までの語"),
    ("s", "sentence", "文"),
    ("p", "paragraph", "段落"),
    ("t", "tag", "タグ"),
    ("( b", "( ) （ ）", "( ) （ ）"),
    ("[", "[ ] 「 」", "[ ] 「 」"),
    ("{ B", "{ }", "{ }"),
    ("<", "< > 《 》", "< > 《 》"),
    ("\" ' `", "quotes", "引用符"),
)


def followers(tables: Iterable[KeyTable], prefix: Keys) -> list[tuple[Keys, str]]:
    """The rest of each key sequence that starts with `prefix`, and its command. The first table wins."""
    found: dict[Keys, str] = {}
    for table in tables:
        for keys, name in table.continuations(prefix):
            found.setdefault(keys, name)
    return list(found.items())


@command("describe-pending-keys", "Hint at what can follow the keys so far", "次に押せるキーを表示する", internal=True)
def describe_pending_keys(editor: Editor, command: Command) -> None:
    method, keymap = editor.input_method, editor.active_keymap
    if isinstance(keymap, VimKeymap) and keymap.awaits_object:
        objects = [(keys, tr(english, japanese)) for keys, english, japanese in TEXT_OBJECTS]
        editor.panel = next(_in_columns(objects, editor.size[0], editor.size[1] - _KEPT_ROWS), [])
        return
    if not (prefix := method.prefix or keymap.prefix):
        return
    bound = followers((*(method.tables() if method.prefix else ()), *keymap.tables), prefix)
    if isinstance(keymap, EmacsKeymap):  # C-x 8 types characters, which stand for themselves here
        bound += [(keys[len(prefix) :], char) for keys, char in COMPOSED.items() if keys[: len(prefix)] == prefix]
    # A further prefix goes by its keys, which no command has for a name.
    steps = dict.fromkeys(
        (keys[:1], name if len(keys) == 1 else format_keys((*prefix, keys[0]))) for keys, name in bound
    )
    groups = {name: [keys[0] for keys in each] for name, each in by_command(steps).items()}
    further = {format_keys((*prefix, keys[0])) for keys, _ in bound if len(keys) > 1}
    editor.panel = _laid_out(groups, further, *editor.size) if groups else []


def _laid_out(groups: dict[str, list[str]], further: set[str], width: int, height: int) -> list[str]:
    """In full if that takes half of the screen at most. Otherwise in fewer words, and at last with fewer keys."""

    def cells(short: bool, most_keys: int | None = None) -> list[Cell]:
        return [
            (
                " ".join(_short_key(key) if short else key for key in keys[:most_keys]),
                "+" + tr(*_labels().get(name, ("more", "続き"))) if name in further else _words(name, short),
            )
            for name, keys in groups.items()
        ]

    room = max(1, height - _KEPT_ROWS)
    tries = [(cells(False), height // 2), (cells(True), room), (first := cells(True, 1), room)]
    widest = max(text_width(words) for _, words in first)
    tries += [
        ([(key, _cut(words, size)) for key, words in first], room) for size in range(widest, _SHORTEST_LABEL - 1, -1)
    ]
    for each, rows in tries:
        if lines := next(_in_columns(each, width, min(rows, room)), None):
            return lines
    last = tries[-1][0]
    shorter = ([*last[:count], ("…", tr("more", "ほか"))] for count in range(len(last) - 1, 0, -1))
    return next((lines for each in shorter for lines in _in_columns(each, width, room)), [])


def _short_key(key: str) -> str:
    modifiers, dash, name = key.rpartition("-")
    return modifiers + dash + _SHORT_NAMES.get(name, name)


def _words(name: str, short: bool) -> str:
    if len(name) == 1:
        return printable(name)
    return tr(*_labels()[name]) if short and name in _labels() else description_of(name)


@cache
def _labels() -> dict[str, tuple[str, str]]:
    lines = Path(__file__).with_name("labels.tsv").read_text(encoding="utf-8").splitlines()
    return {name: (english, japanese) for name, english, japanese in (line.split("\t") for line in lines[1:])}


def _cut(words: str, cells: int) -> str:
    return words if text_width(words) <= cells else truncate(words, cells - text_width("…")) + "…"


def _in_columns(cells: Sequence[Cell], width: int, most_rows: int) -> Iterator[list[str]]:
    """The ways to fit them, to be read down the columns, with the fewest rows first."""
    for height in range(1, most_rows + 1):
        columns = [cells[start : start + height] for start in range(0, len(cells), height)]
        sizes = [[max(map(text_width, part)) for part in zip(*column, strict=True)] for column in columns]
        if sum(keys + 1 + words + _GAP for keys, words in sizes) - _GAP < width:
            lines = [""] * height
            for column, (key_cells, word_cells) in zip(columns, sizes, strict=True):
                for row, (keys, words) in enumerate(column):
                    before, after = key_cells - text_width(keys), word_cells - text_width(words) + _GAP
                    lines[row] += f"{' ' * before}{keys} {words}{' ' * after}"
            yield [line.rstrip() for line in lines]
