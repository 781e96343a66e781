"""Drawing the picker's list, above the prompt."""

from editor.core.editor import Editor
from editor.core.picker import Item, Picker, picker_of
from editor.text.width import text_width, truncate
from editor.ui.frame import Box, Row, elide, fit
from keymaps.keys import format_keys
from userdata.language import tr

_MOST_ROWS = 15
_LONGEST_LABEL = 1000  # characters; no screen shows more
_GAP = 2


def draw_picker(editor: Editor, room: int) -> Box | None:
    """`room` is the rows above the prompt. The status line stays in sight if they are enough, for the input mode."""
    if not (picker := picker_of(editor)) or room < 1:
        return None
    width, bottom = editor.size[0], room - (room > 5)
    has_footer = bottom > 2
    matches, index = picker.matches, picker.index
    wanted = max(len(picker.items), len(matches))
    height = max(1, min(wanted, _MOST_ROWS, max(3, editor.size[1] // 2 - 1), bottom - has_footer))
    if index is not None:
        picker.top = min(index, max(picker.top, index - height + 1))
    picker.top = max(0, min(picker.top, len(matches) - height))
    shown = matches[picker.top : picker.top + height]

    column = max((text_width(item.label[:_LONGEST_LABEL]) for item in shown), default=0)
    column = min(column, width * 3 // 5 if any(item.note for item in shown) else width - _GAP)
    rows = [_row(item, column, width, at == index) for at, item in enumerate(shown, picker.top)]
    rows += [fit((), width, "popup")] * (height - len(rows))
    if has_footer:
        rows.append(fit([("popup popup.note", _footer(editor, picker))], width, "popup"))
    picker.screen_rows = range(bottom - len(rows), bottom - has_footer)
    return Box(0, picker.screen_rows.start, width, rows)


def _row(item: Item, column: int, width: int, selected: bool) -> Row:
    over = " popup.selected" * selected
    label = fit([(f"popup{over}", " " + elide(item.label[:_LONGEST_LABEL], column))], 1 + column + _GAP, f"popup{over}")
    return fit([*label, (f"popup popup.note{over}", truncate(item.note, width))], width, f"popup{over}")


def _footer(editor: Editor, picker: Picker) -> str:
    hints = {"choose-item": tr("choose", "決定")}
    hints |= {name: action.hint for name, action in picker.actions.items()}
    hints |= {"accept-typed-text": tr("as typed", "入力のまま")} if picker.takes_text else {}
    table = editor.tables["picker"]
    keys = [f"{format_keys(bound[0])} {hint}" for name, hint in hints.items() if (bound := table.keys_for(name))]
    place = "" if picker.index is None else f"{picker.index + 1}/"
    return truncate("  ".join([f" {place}{len(picker.matches)}", *keys]), editor.size[0])
