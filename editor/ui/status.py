"""The status line under each window."""

from functools import lru_cache

from editor.core.editor import Editor
from editor.core.window import Window
from editor.text.annotations import size_between
from editor.text.width import ambiguous_width, printable, text_width
from editor.ui import ruby
from editor.ui.frame import Row, elide, fit
from userdata.language import tr

_COUNTED_SELECTION = 2000  # lines; counting more at each key would be felt
_GAP = "  "

# When the window is narrow, the item of the lowest rank goes first.
_Item = tuple[int, str]


def draw_status(editor: Editor, window: Window) -> Row:
    buffer, focused = window.buffer, window is editor.document_window
    flags = " [+]" * buffer.modified + tr(" [RO]", " [読取専用]") * (buffer.read_only and not buffer.scratch)
    left: list[_Item] = [(7, f"{window.cursor.line + 1}:{window.cursor.col + 1}"), (4, _count(editor, window))]
    left.append((5, buffer.file_status))
    right: list[_Item] = []
    badge = ""
    if focused:
        keymap = editor.keymap
        left += [(3, keymap.name), (8, keymap.mode), *((6, item()) for item in editor.status_items)]
        left += [(9, warning()) for warning in editor.warnings]
        right = [(2, _hint(editor, "toggle-japanese", "日本語")), (1, _hint(editor, "show-help", tr("Help", "ヘルプ")))]
        badge = editor.input_method.label()
    style = "status" if focused else "status.inactive"
    return _lay_out(badge, buffer.title, flags, tuple(left), tuple(right), window.width, style, ambiguous_width())


def _count(editor: Editor, window: Window) -> str:
    window = window.inner
    buffer = window.buffer
    count = f"{buffer.char_count - ruby.uncounted(editor, buffer):,}"
    selection = editor.selection() if window is editor.window else None
    if selection and selection.end.line - selection.start.line < _COUNTED_SELECTION:
        ranges = list(selection.ranges(buffer, editor.settings.tab_width))
        selected = sum(len(text) - text.count("\n") for text in (buffer.text(*pair) for pair in ranges))
        selected -= sum(size_between(buffer, *pair) for pair in ranges)
        count = f"{selected:,}/{count}"
    return tr(f"{count} ch", f"{count}字")


def _hint(editor: Editor, command: str, words: str) -> str:
    keys = editor.keys_of(command)
    return keys and f"{keys} {words}"


@lru_cache(maxsize=16)
def _lay_out(
    badge: str, name: str, flags: str, left: tuple[_Item, ...], right: tuple[_Item, ...], width: int, style: str, _: int
) -> Row:
    badge = f" {printable(badge)} " if badge else ""
    name = printable(name)
    room = width - text_width(badge + flags) - 1
    least = min(text_width(name), max(12, width * 2 // 5))
    items = sorted((item for item in left + right if item[1]), reverse=True)
    while items and least + sum(len(_GAP) + text_width(text) for _, text in items) > room:
        items.pop()
    before, after = (
        "".join(_GAP + printable(text) for rank, text in side if (rank, text) in items) for side in (left, right)
    )
    room -= text_width(before + after)
    name = elide(name, max(2, room))
    spare = " " * (room - text_width(name))
    row = (
        (f"{style} status.mode", badge),
        (f"{style} status.name", f" {name}{flags}"),
        (style, before + spare + after),
    )
    return fit(row, width, style)
