"""A composition in the fields of Mozc's `Output`, as far as mozc.el reads them."""

from conversion.composing import notes
from conversion.composing.display import Look, Page, Row
from conversion.composing.states import PAGE_SIZE, Composing, Converting, Suggesting, Trial
from conversion.lexicon.shapes import show_codes
from editor.cli.emacs_helper.lisp import Symbol, Value
from editor.ime.composition import Composition
from editor.ime.wording import mark_text, shapes_text

Fields = dict[str, Value]

_HIGHLIGHT, _UNDERLINE = Symbol("highlight"), Symbol("underline")


def preedit_of(composition: Composition | None) -> Fields:
    """With no composition it is empty, which still gives mozc.el a place to show a notice."""
    if not composition:
        return {"cursor": 0, "segment": [_segment("", "")]}
    parts, cursor, _ = composition.inline()
    state = composition.composer.state
    state = state.result if isinstance(state, Trial) else state
    if isinstance(state, Composing):
        reading = show_codes(composition.composer.typist.finish(state.reading).text)
        return {"cursor": cursor, "segment": [_segment(reading, "".join([part.text for part in parts]))]}
    readings = [part.text for part in parts]  # as a re-cut shows them
    if isinstance(state, Converting | Suggesting):
        readings = [show_codes(each.reading) for each in state.bunsetsu]
    segments = [
        _segment(reading, part.text, part.look in (Look.CURRENT, Look.CURRENT_MENDED))
        for reading, part in zip(readings, parts, strict=True)
    ]
    return {"cursor": cursor, "segment": segments}


def _segment(reading: str, text: str, is_current: bool = False) -> Fields:
    annotation = _HIGHLIGHT if is_current else _UNDERLINE
    return {"annotation": annotation, "value": text, "value-length": len(text), "key": reading}


def window_of(composition: Composition | None, notice: str) -> Fields | None:
    """The candidates or the suggestions. mozc.el shows no other text, so a notice stands beside the first row."""
    page = composition.page() if composition else None
    if not (composition and page):
        row: Fields = {"index": 0, "value": "", "annotation": {"description": notice}}
        return {"size": 1, "candidate": [row], "position": 0, "category": Symbol("usage")} if notice else None
    is_open = page.selected is not None
    first, rows = page.position - 1 - page.selected if page.selected is not None else 0, list[Fields]()
    for number, each in enumerate(page.rows):
        said = notice if notice and not number else _description(each, composition)
        annotation = {"description": said or None, "shortcut": str(number + 1) if is_open else None}
        rows.append({"index": first + number, "value": each.text, "annotation": annotation, "id": first + number})
    return {
        "focused-index": page.position - 1 if is_open else None,
        "size": page.total if is_open else len(rows),
        "candidate": rows,
        "position": composition.inline().anchor if is_open else 0,
        "category": _category(composition, page),
        "footer": {"index-visible": is_open},
        "page-size": PAGE_SIZE,
    }


def _category(composition: Composition, page: Page) -> Symbol:
    if page.selected is None:
        return Symbol("suggestion")
    return Symbol("prediction" if isinstance(composition.composer.state, Suggesting) else "conversion")


def _description(row: Row, composition: Composition) -> str:
    if not row.bunsetsu:
        return ""
    marks = [f"[{mark_text(mark)}]" for mark in notes.marks_of(row.bunsetsu, composition.composer.source.learner)]
    shapes = shapes_text(row.shapes, composition.key_tables["japanese-on"])
    return " ".join(filter(None, (shapes, *notes.usage_of(row.bunsetsu[0])[:1], *marks)))
