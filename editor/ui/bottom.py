"""The rows under the windows: messages, questions, prompts and lists."""

import re

from editor.core.editor import Editor
from editor.core.input_method import Preedit
from editor.core.picker import picker_of
from editor.core.prompt import KeyReader, Prompt
from editor.text.width import printable, text_width, truncate
from editor.ui.area import Caret, CursorLine
from editor.ui.frame import Row, elide, fit
from editor.ui.lines import Span
from keymaps.keys import format_keys
from userdata.language import tr

_LONGEST_MESSAGE = 2000
_PANEL_LINE_ROWS = 8
_KEY_LEGEND = re.compile(r"\s?\([^()]*\)$")


def draw_bottom(editor: Editor, preedit: Preedit | None, anchor: int) -> tuple[list[Row], Caret | None]:
    """One row or more, and the cursor if it belongs there."""
    width, height = editor.size
    room = max(1, height - 2)
    limit = max(1, min(room, max(3, height // 2)))
    prompt, reader = editor.active_prompt, editor.reader
    hint = editor.input_method.hint()
    above = _panel(editor, room - 1)
    caret = None
    if reader and reader.label:
        rows, caret = _question(editor, reader)
        if editor.message_text:
            above += _message(editor, limit)
    elif prompt:
        rows, caret = _prompt_line(editor, prompt, preedit, anchor).draw(width, limit, editor.settings)
        above += [] if picker_of(editor) else _completions(prompt, width, limit - 1)
        if preedit and hint:
            above.append((("hint", truncate(hint, width)),))
            caret = caret._replace(first_y=-1)  # keeps a popup off the hint
    elif editor.message_text:
        rows = _message(editor, limit)
    else:
        pending = (
            *editor.keymap.pending,
            *(editor.key_filter.held if editor.key_filter else ()),
            *["Esc"] * editor.meta_pending,
        )
        rows = [(("hint", truncate(format_keys(pending) or hint, width)),)]
    if len(above) > (spare := room - len(rows)):
        more = len(above) - spare + 1
        note = truncate(tr(f"({more} more lines)", f"（ほか {more} 行）"), width)
        above = [*above[: spare - 1], (("hint", note),)] if spare > 0 else []
    return above + rows, caret and caret.moved(0, len(above))


def _question(editor: Editor, reader: KeyReader) -> tuple[list[Row], Caret]:
    """A question may take the whole screen. If that is too small, it keeps its two ends and its keys."""
    width, height = editor.size
    label = reader.label.replace("\n", " ").rstrip()

    def draw(text: str, limit: int) -> tuple[list[Row], Caret]:
        line = CursorLine(text + " ", [(0, len(text), "prompt")], len(text) + 1, None, 0)
        return line.draw(width, limit, editor.settings)

    if len(draw(label, height + 1)[0]) <= height:
        return draw(label, height)
    keys = "/".join(key for key in reader.answers if len(key) == 1)
    question, keys = (_KEY_LEGEND.sub("", label), f" ({keys})") if keys else (label, "")
    shorter = (elide(question, cells) + keys for cells in range(min(text_width(question), width * height), 2, -1))
    return draw(next((text for text in shorter if len(draw(text, height + 1)[0]) <= height), keys.strip()), height)


def _wrap(editor: Editor, lines: list[str], style: str, limit: int) -> list[Row]:
    rows: list[Row] = []
    for text in lines:
        drawn, _ = CursorLine(text, [(0, len(text), style)], 0, None, 0).draw(editor.size[0], limit, editor.settings)
        rows += [row for row in drawn if row] or [()]
    return rows


def _message(editor: Editor, limit: int) -> list[Row]:
    lines = editor.message_text[:_LONGEST_MESSAGE].split("\n")
    return _wrap(editor, lines, "error" if editor.message_is_error else "", limit)[:limit]


def _panel(editor: Editor, room: int) -> list[Row]:
    """Long lines wrap if there is room for that. Lines that cannot be seen are only counted."""
    lines = editor.panel[: room + 1]
    rows = _wrap(editor, lines, "", _PANEL_LINE_ROWS)
    return rows if len(rows) <= room else _wrap(editor, lines, "", 1) + [()] * len(editor.panel[room + 1 :])


def _prompt_line(editor: Editor, prompt: Prompt, preedit: Preedit | None, anchor: int) -> CursorLine:
    lines, cursor = prompt.buffer.lines, prompt.window.cursor
    col = len(prompt.label) + sum(len(line) + 1 for line in lines[: cursor.line]) + cursor.col
    text = prompt.label + prompt.text
    spans: list[Span] = [(0, len(prompt.label), "prompt")]
    if editor.message_text:
        note = f"  [{editor.message_text[:_LONGEST_MESSAGE]}]"
        spans.append((len(text), len(text) + len(note), "error" if editor.message_is_error else "hint"))
        text += note
    return CursorLine(text, spans, col, preedit, anchor)


def _completions(prompt: Prompt, width: int, height: int) -> list[Row]:
    """The page of completions that holds the chosen one, in columns, without the folder or words that all share."""
    if not prompt.completions or height < 1:
        return []
    first = prompt.completions[0]
    cuts = [index + 1 for index, char in enumerate(first[:-1]) if char in "/ "]
    cut = next(
        (cut for cut in reversed(cuts) if all(len(c) > cut and c[:cut] == first[:cut] for c in prompt.completions)), 0
    )
    size = min(width, 2 + max(text_width(text[cut:]) for text in prompt.completions))
    columns = width // size
    start = (prompt.completion_index or 0) // (columns * height) * (columns * height)
    cells = [
        fit([("selection" if index == prompt.completion_index else "", printable(text[cut:]))], size)
        for index, text in enumerate(prompt.completions[start : start + columns * height], start)
    ]
    return [sum(cells[index : index + columns], ()) for index in range(0, len(cells), columns)]
