"""Going back to text that is already written: undoing its commit, reconverting it, composing on from it."""

import re

from conversion.composing.composer import Composer
from conversion.composing.notices import Notice
from conversion.composing.spaced_romaji import is_romaji, romaji_before
from conversion.lexicon.shapes import CODE
from conversion.script.kana import KANJI_CLASS
from editor.core.editor import Editor
from editor.core.registry import command
from editor.ime.profile import table_for
from editor.japanese.commands import act
from editor.japanese.composition import Composition, erase
from editor.japanese.layer import layer_of
from editor.text.errors import CommandError
from editor.text.position import Pos
from keymaps.command import Command
from userdata.language import tr

_LONGEST_SELECTION = 1000
_LOOK_BACK, _LOOK_BACK_IN_ROMAJI = 80, 400
_JAPANESE = f"[ぁ-ゖ\u3099-ゞァ-ヺー-ヾｦ-ﾟ{KANJI_CLASS}]"
_CLOSING = "[、。，．！？」』）]*"
_CLAUSE = re.compile(f"(?:[0-9０-９]*{_JAPANESE})+{_CLOSING}$")


@command("undo-commit", "Take the last commit back to its candidates", "直前の確定を取り消して候補に戻す")
def undo_commit(editor: Editor, command: Command) -> None:
    layer = layer_of(editor)
    layer.flush()
    last = layer.last_commit
    if (
        not last
        or not last.composition.is_in_sight
        or (editor.buffer.version, editor.cursor) != (last.version, last.end)
        or not editor.accepts_text
        or not editor.buffer.lines[editor.cursor.line].endswith(last.record.text, 0, editor.cursor.col)
    ):
        raise CommandError(
            tr("There is no commit just before the cursor", "カーソルの直前に取り消せる確定がありません")
        )
    erase(editor, len(last.record.text))
    if last.taught:
        last.taught.take_back()
    layer.composition, layer.last_commit = last.composition, None


@command("reconvert", "Reconvert the selection or the clause before the cursor", "選択範囲か直前の語句を再変換する")
def reconvert(editor: Editor, command: Command) -> None:
    selected = editor.selection() is not None
    composition = _cover(editor)

    def start(composer: Composer) -> None:
        composer.reconvert(composition.covered)
        if not selected:
            composer.move_focus(len(composition.covered))
        composer.step_candidate(0)

    act(editor, composition, start)


@command(
    "convert-text",
    "Convert the kana in the selection or before the cursor, keeping its kanji",
    "選択範囲か直前の語句のかなを、漢字はそのままで変換する",
)
def convert_text(editor: Editor, command: Command) -> None:
    composition = _cover(editor, romaji=True)

    def start(composer: Composer) -> Notice | None:
        _take_up(composer, composition.covered)
        return composer.convert_written()

    act(editor, composition, start)


@command(
    "resume-composing",
    "Carry on composing from the selection or the text before the cursor",
    "選択範囲か直前の語句を読みに取り込んで、続きを入力する",
)
def resume_composing(editor: Editor, command: Command) -> None:
    composition = _cover(editor, romaji=True)
    act(editor, composition, lambda composer: _take_up(composer, composition.covered))


def _take_up(composer: Composer, text: str) -> None:
    if is_romaji(text):
        composer.take_up_romaji(text)
    else:
        composer.take_up(text)


def _cover(editor: Editor, romaji: bool = False) -> Composition:
    """A composition that stands in for the selection, or else for the clause that ends at the cursor."""
    layer_of(editor).flush()
    buffer, selection = editor.buffer, editor.selection()
    buffer.check_writable()
    if selection and selection.start != selection.end:
        start, end = next(selection.ranges(buffer, editor.settings.tab_width))
        if selection.end == Pos(start.line + 1, 0):  # a whole line
            end = Pos(start.line, len(buffer.lines[start.line]))
        elif selection.end.line != start.line:
            raise CommandError(tr("Select within one line", "選択範囲は一行の中に収めてください"))
        if end.col - start.col > _LONGEST_SELECTION:
            raise CommandError(
                tr(f"Select {_LONGEST_SELECTION} characters at most", f"選択範囲は {_LONGEST_SELECTION} 字までです")
            )
        text = buffer.text(start, end)
    else:
        end = editor.cursor
        if not editor.accepts_text:  # the cursor is on a character, not between two
            end = buffer.clamp(Pos(end.line, end.col + 1))
        before = buffer.lines[end.line][max(0, end.col - _LOOK_BACK_IN_ROMAJI) : end.col]
        found = _CLAUSE.search(before[-_LOOK_BACK:])
        text = found[0] if found else romaji_before(before, table_for(editor)) if romaji else ""
    if not text or CODE.search(text):  # a code would not come through conversion
        raise CommandError(tr("There is no Japanese text here to convert", "ここには変換できる文字列がありません"))
    editor.clear_selection()
    editor.cursor = end
    return Composition(editor, text)
