"""Files that another program changes while they are open: an unmodified buffer follows, and an edited one warns."""

from collections.abc import Iterable
from functools import partial
from itertools import takewhile
from operator import eq

from editor.core.editor import Editor
from editor.files import disk, loading
from editor.files.content import Content
from editor.files.document import Document, start_journal, title_of
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.interrupt import shielded
from editor.text.position import Change, Pos
from userdata.language import tr
from userdata.textfile import ENCODINGS

_POLL_SECONDS = 0.5
_FOLLOWED_SIZE = 32 << 20  # reading a larger file would stop the keys, so that is left to the user
_MOST_COMPARED_LINES = 2000


class _Seen:
    """What is known of a buffer's file, as `disk.identity_of` gives it."""

    def __init__(self) -> None:
        self.polled: tuple[int, ...] = ()
        self.handled: tuple[int, ...] = ()  # found to be unchanged, or else warned of
        self.edited: tuple[int, ...] = ()  # at the last edit
        self.is_stale = self.is_following = False


def install(editor: Editor) -> None:
    edited: list[Buffer] = []

    def note_edit(buffer: Buffer, change: Change) -> None:
        if buffer.path is not None and buffer not in edited and not buffer.state(_Seen).is_following:
            edited.append(buffer)

    def after_key() -> None:
        while edited:
            _warn_at_edit(editor, edited.pop())

    def poll() -> None:
        editor.scheduler.call_later(_POLL_SECONDS, poll, unseen=True)
        for buffer in {window.buffer for window in editor.windows.all()}:
            if buffer.path is not None:
                seen = buffer.state(_Seen)
                earlier, seen.polled = seen.polled, disk.identity_of(buffer.path)
                # Twice the same, so that a file is not read while it is being written.
                if seen.polled == earlier and seen.polled != seen.handled and not _is_busy(editor):
                    editor.scheduler.call_later(0, partial(look, buffer))

    def look(buffer: Buffer) -> None:
        if buffer in editor.buffers and not _is_busy(editor):
            version = buffer.version
            catch_up(editor, buffer)
            if buffer.version != version:  # the key map puts its cursor right, as after any edit
                editor.hooks.fire(editor.hooks.after_key)

    def status() -> str:
        buffer = editor.document_window.buffer
        return tr("Changed on disk", "外部で変更") if buffer.state(_Seen).is_stale else ""

    def forget(buffer: Buffer) -> None:
        buffer.state(_Seen).is_stale = False

    def watch(buffer: Buffer) -> None:
        buffer.listeners.append(note_edit)
        buffer.reset_listeners.append(forget)

    editor.hooks.buffer_added.append(watch)
    editor.hooks.buffer_saved.append(forget)
    editor.hooks.after_key.append(after_key)
    editor.hooks.started.append(poll)
    editor.hooks.resumed.append(lambda: look(editor.document_window.buffer))
    editor.warnings.append(status)


def catch_up(editor: Editor, buffer: Buffer) -> None:
    """If a buffer's file has changed, read it again, or else say so if that would drop edits."""
    if buffer.path is None:
        return
    seen = buffer.state(_Seen)
    seen.handled = disk.identity_of(buffer.path)
    seen.is_stale = disk.has_changed(buffer.path, Document.of(buffer).stamp)
    if not seen.is_stale:
        return
    if buffer.modified or not _follow(editor, buffer):
        editor.error(_changed_on_disk(buffer))
    else:
        seen.is_stale, name = False, title_of(buffer)
        editor.message(
            tr(
                f"{name} changed on disk and was read again; undo brings back the old text",
                f"{name} がディスク上で変更されたので読み直しました (元に戻せます)",
            )
        )


def _is_busy(editor: Editor) -> bool:
    """Whether something under way holds places in the text."""
    is_half_typed = editor.keymap.pending or editor.keymap.mode == "OPERATOR" or editor.input_method.preedit()
    return bool(editor.active_prompt or editor.reader or is_half_typed or editor.selection())


def _warn_at_edit(editor: Editor, buffer: Buffer) -> None:
    seen, stamp = buffer.state(_Seen), Document.of(buffer).stamp
    if buffer.path is None or (identity := disk.identity_of(buffer.path)) == seen.edited:
        return
    seen.edited = seen.handled = identity
    seen.is_stale = not (stamp and stamp.identity == identity) and disk.has_changed(buffer.path, stamp)
    if seen.is_stale:
        editor.error(_changed_on_disk(buffer))


def _changed_on_disk(buffer: Buffer) -> str:
    name = title_of(buffer)
    return tr(
        f"{name} has changed on disk; revert-buffer reads it again",
        f"{name} はディスク上で変更されています (revert-buffer で読み直せます)",
    )


def _follow(editor: Editor, buffer: Buffer) -> bool:
    """Turn the text into the file's by one step that can be undone. False if the file cannot be read now."""
    try:
        content, stamp = _read_again(buffer)
    except (CommandError, OSError):
        return False
    if stamp is None:
        return False
    new, seen = Buffer(content.lines), buffer.state(_Seen)
    if editor.hide_final_newline:
        new.hide_final_newline()
    was_read_only, cursors = (
        buffer.read_only,
        [(each, each.cursor) for each in editor.windows.all() if each.buffer is buffer],
    )
    with shielded():
        buffer.read_only, seen.is_following = False, True
        try:
            buffer.boundary(cursors[0][1] if cursors else None)
            for start, end, text in _differences(buffer.lines, new.lines):
                inside = [(window, window.cursor) for window, _ in cursors if start <= window.cursor < end]
                new_end = buffer.replace(start, end, text)
                for window, cursor in inside:  # it keeps its line, rather than go to the end of the new text
                    window.cursor = min(cursor, new_end)
        finally:
            buffer.read_only, seen.is_following = was_read_only, False
        buffer.final_newline, buffer.lone_newline = new.final_newline, new.lone_newline
        loading.attach(buffer, content, stamp)
        buffer.mark_saved()
        start_journal(buffer)
    return True


def _read_again(buffer: Buffer) -> tuple[Content, disk.Stamp | None]:
    """In the encoding that is detected, unless that is in doubt and the buffer's own still fits."""
    assert buffer.path is not None
    if buffer.path.stat().st_size > _FOLLOWED_SIZE:
        raise CommandError()
    content, stamp = loading.read(buffer.path)
    own = Document.of(buffer).form.encoding
    is_doubtful = content.form.rivals or content.first_invalid_line is not None
    was_named = own.name not in ENCODINGS and not content.form.encoding.is_unicode  # it is never detected
    if own.name != content.form.encoding.name and (is_doubtful or was_named):
        again = loading.read(buffer.path, own.name)
        if again[0].first_invalid_line is None:
            return again
    return content, stamp


def _count_alike(one: Iterable[str], other: Iterable[str]) -> int:
    return sum(takewhile(bool, map(eq, one, other)))


def _differences(old: list[str], new: list[str]) -> list[tuple[Pos, Pos, str]]:
    """Replacements that make `old` into `new`, from the bottom up. Lines that stay are left alone, with their marks."""
    head = _count_alike(old, new)
    tail = _count_alike(reversed(old[head:]), reversed(new[head:]))
    gone, come = old[head : len(old) - tail], new[head : len(new) - tail]
    if len(gone) == len(come) and 2 * sum(map(eq, gone, come)) > len(gone) > _MOST_COMPARED_LINES:
        spans = [(row, row + 1, row, row + 1) for row, line in enumerate(gone) if line != come[row]]
    elif max(len(gone), len(come)) <= _MOST_COMPARED_LINES:
        from difflib import SequenceMatcher

        spans = [each[1:] for each in SequenceMatcher(None, gone, come).get_opcodes() if each[0] != "equal"]
    else:
        spans = [(0, len(gone), 0, len(come))]
    count, last = len(old), Pos(len(old) - 1, len(old[-1]))
    edits = []
    for first, stop, new_first, new_stop in reversed(spans):
        first, stop, lines = head + first, head + stop, come[new_first:new_stop]
        if first < stop and lines:
            edits.append((Pos(first, 0), Pos(stop - 1, len(old[stop - 1])), "\n".join(lines)))
        elif stop < count:
            edits.append((Pos(first, 0), Pos(stop, 0), "".join(line + "\n" for line in lines)))
        else:
            edits.append((Pos(first - 1, len(old[first - 1])), last, "".join("\n" + line for line in lines)))
    return edits
