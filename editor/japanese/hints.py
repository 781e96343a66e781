"""The line that tells which keys of Japanese input apply now."""

from collections.abc import Iterable

from conversion.composing.composer import Composer
from conversion.composing.states import Composing, Converting, Recutting, Suggesting, Trial
from editor.text.width import text_width
from keymaps.keys import format_keys
from keymaps.table import Keys, KeyTable
from userdata.language import is_japanese

# Commands that share a hint, and its words. The most useful come first, since a narrow screen drops the last.
_Hint = tuple[str, str, str]
_COMMIT = ("commit", "commit", "確定")
_FORGET = ("forget-candidate", "forget", "学習を消す")
_RETURN = ("return-to-reading", "reading", "読みに戻す")
_SHAPES = ("mark-left-right mark-top-bottom mark-other", "shape", "字形")
_KATAKANA = ("spell-in-katakana", "katakana", "カタカナ")
_MOVE_CUT = ("move-cut-left move-cut-right", "move the cut", "区切りを動かす")
_RESTORE = ("cancel-recut", "restore", "元に戻す")
_ONE_BUNSETSU = ("take-next-bunsetsu", "one bunsetsu", "一文節")
_NEXT = ("next-candidate", "next", "次候補")

_COMPOSING = (
    ("convert", "convert", "変換"),
    _COMMIT,
    ("select-suggestion", "suggest", "予測"),
    ("drop-reading", "drop", "取消"),
    _KATAKANA,
    _SHAPES,
    _ONE_BUNSETSU,
)
_LIVE = (
    _COMMIT,
    ("convert", "candidates", "候補"),
    ("previous-bunsetsu next-bunsetsu", "mend", "手直し"),
    ("select-suggestion", "suggest", "予測"),
    _RETURN,
    _SHAPES,
)
_LATIN = (
    *_COMPOSING[:2],
    ("end-latin-word", "Latin so far", "ここまで英字"),
    ("insert-other-space", "space", "空白"),
    *_COMPOSING[2:],
)
_SUGGESTING = (_NEXT, _COMMIT, ("previous-bunsetsu next-bunsetsu", "mend", "手直し"), _RETURN, _FORGET)
_CONVERTING = (
    _NEXT,
    _COMMIT,
    ("previous-bunsetsu next-bunsetsu", "move", "文節"),
    ("shorten-bunsetsu lengthen-bunsetsu", "resize", "伸縮"),
    ("take-next-cut", "other cut", "別の区切り"),
    ("start-recut", "re-cut", "切り直し"),
    _RETURN,
    _SHAPES,
)
_AFTER_RECUT = (("undo-recut", "undo", "戻す"), *_CONVERTING)
_LISTING = (_NEXT, ("pick-candidate-1 pick-candidate-9", "pick", "選択"), _COMMIT, _SHAPES, _FORGET, _RETURN)
_RECUTTING = (_MOVE_CUT, ("try-cut", "try", "試す"), ("convert", "convert", "変換"), _RESTORE)
_TRIAL = (_MOVE_CUT, ("convert", "accept", "これにする"), _COMMIT, _RESTORE)
# C-i is Tab to a terminal, but it is as C-i that people know it beside C-o.
_KNOWN_AS: dict[tuple[str, Keys], str] = {("shorten-bunsetsu", ("Tab",)): "C-i"}


def key_name(command: str, keys: Keys) -> str:
    return _KNOWN_AS.get((command, keys), format_keys(keys))


def hint(composer: Composer, tables: list[KeyTable], width: int) -> str:
    """As many hints as fit on the line, with the keys that the live tables give."""
    line, in_japanese = "", is_japanese()
    for commands, english, japanese in _hints(composer):
        keys = [name for command in commands.split() if (name := _key_for(command, tables))]
        joined = ("-" if commands.startswith("pick") else "/").join(keys)
        longer = f"{line}  {joined} {japanese if in_japanese else english}".lstrip()
        if keys and text_width(longer) <= width:
            line = longer
    return line


def _key_for(command: str, tables: list[KeyTable]) -> str:
    return next((key_name(command, keys) for table in tables for keys in table.keys_for(command)), "")


def _hints(composer: Composer) -> Iterable[_Hint]:
    match composer.state:
        case Composing(reading, live):
            return _LATIN if reading.in_latin_word else _LIVE if live else _COMPOSING
        case Suggesting(rest=rest) if rest:
            return (_ONE_BUNSETSU, ("next-candidate", "all", "全部"), *_SUGGESTING[1:])
        case Suggesting():
            return _SUGGESTING
        case Converting() as state:
            return _LISTING if state.menu and state.menu.shown else _AFTER_RECUT if state.before_recut else _CONVERTING
        case Recutting():
            return _RECUTTING
        case Trial():
            return _TRIAL
