"""The words for the composer's notices, the marks beside a candidate, and private mode."""

from collections.abc import Iterable

from conversion.composing.notes import Mark
from conversion.composing.notices import Notice
from conversion.lexicon import shapes
from conversion.types import MAX_READING
from keymaps.keys import format_keys
from keymaps.table import KeyTable
from userdata.language import tr

_NOTICES = {
    Notice.READING_TOO_LONG: (
        f"A reading holds about {MAX_READING:,} characters; convert or commit it",
        f"読みは {MAX_READING:,} 字ほどが上限です。変換するか確定してください",
    ),
    Notice.NO_SUGGESTIONS: ("No suggestions", "予測候補はありません"),
    Notice.NO_SUCH_CANDIDATE: ("No candidate has that number", "その番号の候補はありません"),
    Notice.NO_OTHER_CUT: ("There is no other cut", "ほかの区切り方はありません"),
    Notice.NO_RECUT_TO_UNDO: ("There is no re-cut to undo", "取り消せる切り直しはありません"),
    Notice.NOTHING_FITS_SHAPES: (
        "Nothing fits that shape; showing all candidates",
        "その字形に合う候補がないため、すべての候補を表示します",
    ),
    Notice.CODES_IGNORED: (
        "Nothing fits the shape codes; converted without them",
        "字形符号に合う語がないため、符号なしで変換しました",
    ),
    Notice.FORGOTTEN: ("Forgotten", "この候補の学習を消しました"),
    Notice.NOTHING_TO_FORGET: ("Nothing was learned about this candidate", "この候補について学習したことはありません"),
}

_MARKS = {
    Mark.LEARNED: ("learned", "学習済み"),
    Mark.REGISTERED: ("registered", "登録語"),
    Mark.PERSON: ("name", "人名"),
    Mark.PLACE: ("place", "地名"),
    Mark.OUTSIDE_JOYO: ("non-Joyo", "常用外"),
}

# For each shape, the command that gives it and its picture.
_SHAPES = {
    shapes.LEFT_RIGHT: ("mark-left-right", "⿰"),
    shapes.TOP_BOTTOM: ("mark-top-bottom", "⿱"),
    shapes.OTHER: ("mark-other", "□"),
    shapes.DUMMY: ("mark-dummy", "一字"),
    shapes.NAME: ("mark-name", "人名"),
}


def shapes_text(given: Iterable[int], table: KeyTable | None = None) -> str:
    """Their pictures, each with its key in `table`."""
    parts = []
    for command, picture in map(_SHAPES.__getitem__, given):
        keys = table.keys_for(command) if table else []
        parts.append(picture + (format_keys(keys[0]) if keys else ""))
    return " ".join(parts)


def notice_text(notice: Notice) -> str:
    return tr(*_NOTICES[notice])


def mark_text(mark: Mark) -> str:
    return tr(*_MARKS[mark])


def private_mode_text(is_private: bool) -> str:
    if is_private:
        return tr("Private mode: nothing is learned or recorded", "非学習モード: 学習も記録もしません")
    return tr("Learning again", "学習を再開しました")
