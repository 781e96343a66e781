"""Putting a ruby on a word."""

from conversion.markup import Document, Syntax
from conversion.markup.rubying import Target, existing_ruby, likeliest_reading, ruby_markup, word_at
from conversion.types import Word
from editor.core.editor import Editor
from editor.core.registry import command
from editor.ime import warmup
from editor.ime.profile import table_for
from editor.japanese.layer import layer_of
from editor.japanese.written import selection_in_line
from editor.text.blocks import syntax_in
from editor.text.errors import CommandError
from editor.text.position import Pos
from keymaps.command import Command
from userdata.language import tr
from userdata.textfile import printable

_LOOK_BACK = 2000  # lines searched for a ruby that the same word has already


@command(
    "add-ruby", "Put a ruby on the word at the cursor, or on the selection", "カーソル位置の語か選択範囲にルビを振る"
)
def add_ruby(editor: Editor, command: Command) -> None:
    layer_of(editor).flush()
    if editor.active_prompt:
        raise CommandError(tr("A ruby belongs in a document", "ルビは文書の中で振ってください"))
    window, buffer = editor.window, editor.buffer
    buffer.check_writable()
    syntax = syntax_in(buffer)
    row, target = _target(editor, syntax)
    line = buffer.lines[row]

    def accept(answer: str) -> None:
        if buffer.lines[row : row + 1] != [line]:
            raise CommandError(tr("The line has changed meanwhile", "この行は変更されました"))
        if (reading := answer.strip()).isascii() and reading.islower():  # typed with Japanese input off
            kana = table_for(editor).to_kana(reading, final=True)[0]
            reading = reading if any(char.isascii() and char.isalpha() for char in kana) else kana
        if not reading:
            raise CommandError(tr("No reading was given", "読みが入力されていません"))
        if not (edits := ruby_markup(syntax, target, reading, buffer.lines)):
            raise CommandError(tr("A ruby cannot hold these marks", "ルビに使えない記号があります"))
        cursor = buffer.mark(window.cursor)
        is_at_end = window.cursor == Pos(row, target.end) and editor.accepts_text
        buffer.boundary(window.cursor)
        for column, end, text in reversed(edits):
            buffer.replace(Pos(row, column), Pos(row, end), text)
        grown = len(buffer.lines[row]) - len(line)
        window.cursor = Pos(row, target.end + grown) if is_at_end else cursor.pos
        buffer.boundary(window.cursor)

    editor.clear_selection()
    if command.args:  # as in :add-ruby あおば
        accept(str(command.args[0]))
        return
    shown = printable(target.base, limit=20)
    proposal = target.reading or _proposal(editor, syntax, row, target)
    editor.prompt(tr(f"Ruby for {shown}: ", f"「{shown}」のルビ: "), accept, initial=proposal)


def _target(editor: Editor, syntax: Syntax) -> tuple[int, Target]:
    buffer, (row, column) = editor.buffer, editor.cursor
    if selected := selection_in_line(editor):
        start, end = selected
        line = buffer.lines[start.line]
        known = existing_ruby(syntax, line, start.col) or existing_ruby(syntax, line, end.col - 1)
        return start.line, known or Target(start.col, end.col, line[start.col : end.col])
    line = buffer.lines[row]
    # Where text is typed, the cursor stands after the character that is meant.
    found = word_at(syntax, line, column, editor.accepts_text, _read)
    if not found:
        raise CommandError(tr("There is no word here to put a ruby on", "ここにはルビを振る語がありません"))
    return row, found


def _read(text: str) -> list[Word]:
    warmup.wait()
    from conversion.converter import Converter

    return Converter().read(text)


def _proposal(editor: Editor, syntax: Syntax, row: int, target: Target) -> str:
    """What was just typed for the word; or its ruby earlier in the document; or else the likeliest reading."""
    last, lines = layer_of(editor).session.last_commit, editor.buffer.lines
    typed = (
        [word for each in last.record.bunsetsu for word in each.words or (Word(each.reading, each.text, 0, 0),)]
        if last
        else []
    )
    if reading := likeliest_reading(typed, target.base):
        return reading
    above = [line for line in lines[max(0, row - _LOOK_BACK) : row + 1] if target.base in line]
    for line in reversed(above):
        for paragraph in Document([line.lstrip()], syntax):
            if earlier := [ruby.reading for ruby in paragraph.rubies if ruby.base == target.base]:
                return earlier[-1]
    return likeliest_reading(_read(lines[row][target.start : target.end + 10]), target.base, at_start=True)
