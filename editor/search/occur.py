"""The lines of a buffer that match, as a list through which they can also be edited."""

import re
from itertools import takewhile
from operator import eq

from editor.core.editor import Editor
from editor.core.registry import command
from editor.search.results import Result, Results, results_of
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Change, Mark, Pos
from keymaps.command import Command
from userdata.language import tr

NAME = "*Occur*"
_NUMBER = re.compile(r" *\d+: ")


def list_matching(editor: Editor, regex: re.Pattern[str], rows: range | None = None) -> None:
    _list(editor, editor.buffer, regex, rows)


def _list(editor: Editor, buffer: Buffer, regex: re.Pattern[str], rows: range | None = None) -> None:
    with editor.interruptible():
        matches = ((number, regex.search(buffer.lines[number])) for number in rows or range(len(buffer.lines)))
        places = [buffer.outward(Pos(number, match.start())) for number, match in matches if match]
        items = [Result(buffer.whole, Mark(pos), buffer.whole.lines[pos.line]) for pos in places]
    if not items:
        raise CommandError(tr("No line matches", "一致する行はありません"))
    title = tr(f"Matching lines in {buffer.title}: {len(items)}", f"{buffer.title} で一致した行: {len(items)} 件")
    results_of(editor).replace(editor, title, items, NAME)
    results_of(editor).again = lambda: _list(editor, buffer.whole, regex)
    results_of(editor).show(editor)


class _Editing:
    """After each key, carries the listing's changed rows to their lines, or takes back what cannot go there."""

    def __init__(self, editor: Editor, results: Results, listing: Buffer) -> None:
        self._editor, self._results, self._listing = editor, results, listing
        self._rows, self._changes = listing.lines.copy(), list[Change]()
        listing.read_only = False
        listing.listeners.append(self._note)
        editor.hooks.after_key.append(self._carry)

    def _note(self, buffer: Buffer, change: Change) -> None:
        self._changes.append(change)

    def stop(self) -> None:
        self._editor.hooks.after_key.remove(self._carry)
        self._listing.listeners.remove(self._note)
        self._listing.read_only = True
        self._listing.mark_saved()
        self._editor.state(_Slot).editing = None

    def _carry(self) -> None:
        if self._listing is not self._results.listing or self._listing not in self._editor.buffers:
            self.stop()
        elif changes := self._changes.copy():
            try:
                edits = self._edits()
            except CommandError:
                for change in reversed(changes):
                    self._listing.replace(change.start, change.new_end, change.removed)
                raise
            finally:
                self._changes.clear()
            for source, item, text in edits:
                line = item.mark.pos.line
                same = len(list(takewhile(bool, map(eq, item.text, text))))
                source.replace(Pos(line, same), Pos(line, len(item.text)), text[same:])
                item.text = text
            for source in {source for source, _, _ in edits}:
                source.boundary()
            self._rows = self._listing.lines.copy()

    def _edits(self) -> list[tuple[Buffer, Result, str]]:
        only_text = tr("Only the text of a listed line can be edited", "編集できるのは、一覧の各行の本文だけです")
        if len(self._listing.lines) != len(self._rows):
            raise CommandError(only_text)
        edits = []
        for line, (old, new) in enumerate(zip(self._rows, self._listing.lines, strict=True)):
            if old == new:
                continue
            index, number = self._results.item_at(line), _NUMBER.match(old)
            if index is None or not number or not new.startswith(number[0]):
                raise CommandError(only_text)
            item = self._results.items[index]
            source = item.source
            is_open = isinstance(source, Buffer) and source in self._editor.buffers
            if not (isinstance(source, Buffer) and is_open and source.lines[item.mark.pos.line] == item.text):
                raise CommandError(
                    tr("That line has changed; list it again", "元の行が変わりました。一覧を作り直してください")
                )
            source.check_writable()
            edits.append((source, item, new[number.end() :]))
        return edits


class _Slot:
    editing: _Editing | None = None


@command("edit-listed-lines", "Edit the document through occur's list", "occur の一覧の上で、元の文書を編集する")
def edit_listed_lines(editor: Editor, command: Command) -> None:
    results, slot = results_of(editor), editor.state(_Slot)
    if editor.buffer is not results.listing or results.name != NAME:
        raise CommandError(tr("Only occur's list can be edited", "編集できるのは occur の一覧だけです"))
    slot.editing = slot.editing or _Editing(editor, results, editor.buffer)
    keys = editor.keys_of("finish-editing-list") or "finish-editing-list"
    editor.message(tr(f"Edits go to the document; {keys} ends", f"編集は元の文書に反映されます。{keys} で終了します"))


@command("finish-editing-list", "Stop editing through occur's list", "occur の一覧での編集を終える")
def finish_editing_list(editor: Editor, command: Command) -> None:
    if not (editing := editor.state(_Slot).editing):
        raise CommandError(tr("No list is being edited", "編集中の一覧はありません"))
    editing.stop()
