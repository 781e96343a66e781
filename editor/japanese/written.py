"""The commands that go back to written text: which stretch of the buffer each of them takes."""

from functools import partial

from conversion.lexicon.shapes import CODE
from editor.core.editor import Editor
from editor.core.registry import command
from editor.ime import written
from editor.ime.bunsetsu import BunsetsuFinder
from editor.ime.profile import table_for
from editor.ime.state import Step
from editor.japanese.field import WindowField
from editor.japanese.layer import layer_of
from editor.text.errors import CommandError
from editor.text.graphemes import next_boundary
from editor.text.position import Pos
from keymaps.command import Command
from userdata.language import tr

_LONGEST_SELECTION = 1000


@command(
    "reconvert", "Reconvert the selection or the bunsetsu at the cursor", "選択範囲かカーソル位置の文節を再変換する"
)
def reconvert(editor: Editor, command: Command) -> None:
    layer_of(editor).flush()
    selected, (row, col) = editor.selection() is not None, editor.cursor
    line = editor.buffer.lines[row]
    if not selected and _is_inside_text(editor) and (found := BunsetsuFinder().at(line, col)):
        editor.buffer.check_writable()
        text, editor.cursor = line[found.start : found.end], Pos(row, found.end)
        _take_up(editor, text, partial(written.reconvert, text=text, words=found.words))
    else:
        text = _cover(editor)
        _take_up(editor, text, partial(written.reconvert, text=text, at_end=not selected))


def _is_inside_text(editor: Editor) -> bool:
    """Straight after a commit and at the end of a line, it is the text before the cursor that the writer means."""
    (row, col), last = editor.cursor, layer_of(editor).session.last_commit
    if last and isinstance(field := last.composition.field, WindowField) and field.is_after_commit:
        return False
    line = editor.buffer.lines[row]
    return col < len(line) and (editor.accepts_text or next_boundary(line, col) < len(line))


@command(
    "convert-text",
    "Convert the kana in the selection or before the cursor, keeping its kanji",
    "選択範囲か直前の語句のかなを、漢字はそのままで変換する",
)
def convert_text(editor: Editor, command: Command) -> None:
    text = _cover(editor, romaji=True)
    _take_up(editor, text, partial(written.convert, text=text))


@command(
    "resume-composing",
    "Carry on composing from the selection or the text before the cursor",
    "選択範囲か直前の語句を読みに取り込んで、続きを入力する",
)
def resume_composing(editor: Editor, command: Command) -> None:
    text = _cover(editor, romaji=True)
    _take_up(editor, text, partial(written.resume, text=text))


def _take_up(editor: Editor, text: str, start: Step) -> None:
    layer = layer_of(editor)
    layer.apply(layer.session.take_up(layer.field, text, start))


def selection_in_line(editor: Editor) -> tuple[Pos, Pos] | None:
    """None if nothing is selected. A selection of several lines is refused."""
    buffer, selection = editor.buffer, editor.selection()
    if not selection or selection.start == selection.end:
        return None
    start, end = next(selection.ranges(buffer, editor.settings.tab_width))
    if selection.end == Pos(start.line + 1, 0):  # a whole line
        return start, Pos(start.line, len(buffer.lines[start.line]))
    if selection.end.line != start.line:
        raise CommandError(tr("Select within one line", "選択範囲は一行の中に収めてください"))
    return start, end


def _cover(editor: Editor, romaji: bool = False) -> str:
    """The selection, or else the clause that ends at the cursor. The cursor is left at its end."""
    layer_of(editor).flush()
    buffer = editor.buffer
    buffer.check_writable()
    if selected := selection_in_line(editor):
        start, end = selected
        if end.col - start.col > _LONGEST_SELECTION:
            raise CommandError(
                tr(f"Select {_LONGEST_SELECTION} characters at most", f"選択範囲は {_LONGEST_SELECTION} 字までです")
            )
        text = buffer.text(start, end)
    else:
        end = editor.cursor
        if not editor.accepts_text:  # the cursor is on a character, not between two
            end = buffer.clamp(Pos(end.line, end.col + 1))
        before = buffer.lines[end.line][max(0, end.col - written.LOOK_BACK) : end.col]
        text = written.clause_at_end(before, table_for(editor) if romaji else None)
    if not text or CODE.search(text):  # a code would not come through conversion
        raise CommandError(tr("There is no Japanese text here to convert", "ここには変換できる文字列がありません"))
    editor.clear_selection()
    editor.cursor = end
    return text
