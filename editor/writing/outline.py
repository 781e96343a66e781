"""The outline of a document: picking a section, and moving by headings."""

from bisect import bisect_right

from editor.core.editor import Editor
from editor.core.picker import Item, pick
from editor.core.registry import command
from editor.text.errors import CommandError
from editor.text.headings import Section, section_beyond, sections_in
from editor.text.position import Pos
from keymaps.command import Command
from userdata.language import tr


def _sections(editor: Editor) -> list[Section]:
    with editor.interruptible():
        found = sections_in(editor.document_window.buffer)
    if not found:
        raise CommandError(tr("No headings in this document", "この文書には見出しがありません"))
    return found


def _go(editor: Editor, section: Section) -> None:
    editor.hooks.fire(editor.hooks.jumping)
    editor.document_window.cursor = Pos(section.line, 0)


@command("show-outline", "Pick a section from the document's outline", "文書のアウトラインから見出しを選ぶ")
def show_outline(editor: Editor, command: Command) -> None:
    found = _sections(editor)
    digits = len(f"{max(section.characters for section in found):,}")
    counted = tr("{} characters", "{} 字")
    items = [
        Item("  " * each.depth + each.title, counted.format(f"{each.characters:{digits},}"), each) for each in found
    ]
    here = bisect_right([section.line for section in found], editor.document_window.cursor.line) - 1
    pick(editor, tr("Section: ", "見出し: "), items, lambda item: _go(editor, item.value), start=max(0, here))


def _move(editor: Editor, count: int) -> None:
    if not (section := section_beyond(_sections(editor), editor.document_window.cursor, count)):
        raise CommandError(tr("No more headings", "これ以上見出しはありません"))
    _go(editor, section)


@command("next-heading", "Move to the next heading", "次の見出しへ移動する")
def next_heading(editor: Editor, command: Command) -> None:
    _move(editor, command.n)


@command("previous-heading", "Move to the previous heading", "前の見出しへ移動する")
def previous_heading(editor: Editor, command: Command) -> None:
    _move(editor, -command.n)
