"""Placing the candidate list so that it stays on screen and leaves the preedit in sight."""

from editor.core.input_method import Popup
from editor.text.width import printable
from editor.ui.area import Caret
from editor.ui.frame import Box, Row, fit, row_width


def draw_popup(popup: Popup, caret: Caret, width: int, bottom: int) -> Box | None:
    """It lies above the row `bottom`: under the preedit, or over it if there is more room there."""
    items: list[Row] = []
    for index, item in enumerate(popup.rows):
        over = " popup.selected" if index == popup.selected else ""
        items.append(tuple((f"popup {style}{over}", printable(text)) for style, text in (("", " "), *item, ("", " "))))
    footer: list[Row] = [(("popup popup.note", f" {printable(popup.footer)} "),)] if popup.footer else []
    if not items:
        return None
    wanted = len(items) + len(footer)
    first_y, last_y = caret.first_y, caret.last_y
    if max(first_y, bottom - last_y - 1) < min(wanted, 3):  # a preedit that fills the screen: cover some of it
        first_y = last_y = caret.y
    above, below = first_y, bottom - last_y - 1
    goes_below = below >= wanted or below >= above
    room = below if goes_below else above
    if room < 1:
        return None
    if room < wanted:
        footer = footer if room > 2 else []
        count = room - len(footer)
        start = max(0, (popup.selected or 0) - count + 1)
        items = items[start : start + count]
    items += footer
    size = min(width, max(map(row_width, items)))
    x = max(0, min(caret.anchor_x - _indent(popup), width - size))
    y = last_y + 1 if goes_below else first_y - len(items)
    return Box(x, y, size, [fit(item, size, item[-1][0]) for item in items])


def _indent(popup: Popup) -> int:
    """The cells before a candidate's text, which then lines up with the preedit."""
    first = popup.rows[0]
    return 1 + (row_width(first[:1]) if first and first[0][0] == "popup.key" else 0)
