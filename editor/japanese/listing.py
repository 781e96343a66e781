"""Drawing a composition: its text, and the rows of its list with their shapes, usage and marks."""

from collections.abc import Sequence

from conversion.composing import notes
from conversion.composing.display import Look, Page, Row
from conversion.learning.learner import Learner
from conversion.types import ConversionError
from editor.core.editor import Editor
from editor.core.input_method import Fragment, Popup, Preedit
from editor.files.content import Form
from editor.files.document import Document
from editor.ime.composition import Composition
from editor.ime.wording import mark_text, shapes_text
from editor.text.width import text_width
from userdata.language import tr

_STYLES = {
    Look.READING: "preedit",
    Look.CODE: "preedit.code",
    Look.CONVERTED: "preedit.converted",
    Look.CURRENT: "preedit.current",
    Look.MENDED: "preedit.converted preedit.mended",
    Look.CURRENT_MENDED: "preedit.current preedit.mended",
}
_WIDEST_USAGE = 28  # cells
_WIDEST_ALIGNED = 24  # a longer candidate, such as an address, does not push the others' notes away
_FRAME = 4  # cells of a row's margins and number


def preedit_of(composition: Composition) -> Preedit:
    parts, cursor, _ = composition.inline()
    fragments = [(_STYLES[look], text) for look, text in parts]
    fragments += [("offer", text) for text in composition.beyond()[:1]]
    return Preedit(fragments, cursor, len(composition.covered))


def popup_of(editor: Editor, composition: Composition) -> Popup | None:
    if not (page := composition.page()):
        return None
    if page.selected is None:  # the first offer is drawn after the cursor, and the others line up under it
        others = [[("popup.note", text)] for text in composition.beyond()[1:]]
        return Popup(others, anchor=composition.inline().cursor) if others else None
    rows = numbered(editor, page, composition.composer.source.learner)
    footer = f"{page.position}/{page.total} {shapes_text(page.shapes)}".rstrip()
    return Popup(rows, page.selected, composition.inline().anchor, footer)


def numbered(editor: Editor, page: Page, learner: Learner) -> list[list[Fragment]]:
    """On a narrow screen a row keeps, in this order, its text, its marks, its first phrase and its shapes."""
    widths = [text_width(row.text) for row in page.rows]
    text_cells = max((width for width in widths if width <= _WIDEST_ALIGNED), default=0)
    shapes = [shapes_text(row.shapes, editor.tables["japanese-on"]) for row in page.rows]
    shape_cells = max(map(text_width, shapes))
    found = [_notes(editor, row, learner) for row in page.rows]
    room = editor.size[0] - _FRAME
    first_phrase = max((text_width(phrases[0]) + 1 for phrases, _ in found if phrases), default=0)
    if text_cells + 1 + shape_cells + first_phrase > room:
        shape_cells = 0
    rows = []
    for number, (row, width, shape, (phrases, marks)) in enumerate(
        zip(page.rows, widths, shapes, found, strict=True), 1
    ):
        free = room - width - sum(text_width(text) for _, text in marks)
        note = " " * max(0, text_cells - width)
        if shape_cells:
            note += " " + shape + " " * (shape_cells - text_width(shape))
        note = note if text_width(note) <= free else ""
        note += _fitting(phrases, min(free - text_width(note), _WIDEST_USAGE))
        rows.append([("popup.key", f"{number} "), ("", row.text), ("popup.note", note if marks else note.rstrip())])
        rows[-1] += marks
    return rows


def _notes(editor: Editor, row: Row, learner: Learner) -> tuple[Sequence[str], list[Fragment]]:
    """A row's phrases and marks. A damaged table is reported, and must not stop the drawing."""
    marks: list[Fragment] = []
    form = Document.of(editor.buffer).form
    if _is_unwritable(row.text, form):
        marks.append(("error", tr(f" [not in {form.encoding.label}]", f" [{form.encoding.label} 不可]")))
    if not row.bunsetsu:
        return (), marks
    try:
        marks += [("popup.key", f" [{mark_text(mark)}]") for mark in notes.marks_of(row.bunsetsu, learner)]
        return notes.usage_of(row.bunsetsu[0]), marks
    except ConversionError as error:
        editor.error(str(error))
        return (), marks


def _fitting(phrases: Sequence[str], cells: int) -> str:
    joined = (" " + "、".join(phrases[:count]) for count in range(len(phrases), 0, -1))
    return next((text for text in joined if text_width(text) <= cells), "")


def _is_unwritable(text: str, form: Form) -> bool:
    refused = {char for char in text if not form.encoding.can_encode(char)}
    return bool(refused - form.original.own_characters(form.encoding) if refused and form.original else refused)
