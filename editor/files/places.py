"""Taking up where the last run left off: each file's cursor and marks, recent files, and the prompts' histories."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from editor.core.editor import Editor
from editor.core.window import last_cursor
from editor.files import disk
from editor.text.buffer import Buffer
from editor.text.graphemes import previous_boundary
from editor.text.position import Pos
from userdata import places
from userdata.dictionaries.location import is_handed_over
from userdata.language import tr
from userdata.places import MarkKey, Place, Places, Saved, Visit
from userdata.textfile import explain

_PAUSE_SECONDS = 2  # without a key, before what has changed is written


class MarkKind(NamedTuple):
    """Marks that a feature wants kept. `put` is called once for a buffer, just after its file is opened."""

    name: str
    get: Callable[[Buffer], Mapping[str, Pos]]
    put: Callable[[Buffer, dict[str, Pos]], object]
    across_files: bool = False  # a name belongs to one file at a time, as a bookmark's does


@dataclass
class _Seen:
    """A buffer as it was last noted, so that only what this editor changed is stored."""

    cursor: Pos | None = None
    marks: dict[MarkKey, Pos] = field(default_factory=dict)
    path: Path | None = None
    key: str = ""  # the name that `path` is stored under, or empty if it is not to be kept


def install(editor: Editor) -> None:
    editor.state(_Keeper).attach(editor)


def keep_marks(editor: Editor, kind: MarkKind) -> None:
    editor.state(_Keeper).kinds.append(kind)


def recent_files(editor: Editor) -> list[Path]:
    """The files of this run and of earlier ones that still exist, the one last used first."""
    return [Path(path) for path in editor.state(_Keeper).known().recent() if os.path.isfile(path)]


def marks_across_files(editor: Editor, kind: str) -> dict[str, tuple[Path, Pos]]:
    """The stored marks of a kind that is `across_files`, also in files that are not open. An open buffer knows best."""
    named = editor.state(_Keeper).known().named.items()
    return {name: (Path(place.path), Pos(*place.point)) for (each, name), place in named if place and each == kind}


def forget_mark(editor: Editor, kind: str, name: str) -> None:
    """Remove a mark that is `across_files`, whether or not its file is open."""
    editor.state(_Keeper).forget((kind, name))


def restore(editor: Editor, buffer: Buffer) -> None:
    """Put back the cursor and the marks of a file that was just opened and is shown."""
    editor.state(_Keeper).restore(buffer)


def note_encoding(editor: Editor, buffer: Buffer, encoding: str, stamp: disk.Stamp) -> None:
    """Remember the encoding of a file that was just saved, because detection would not find it."""
    editor.state(_Keeper).note_saved(buffer, Saved(encoding, stamp.size, stamp.checksum))


def saved_encoding(editor: Editor, path: Path) -> str | None:
    saved = editor.state(_Keeper).visit(_key_of(path)).saved
    return saved.encoding if saved and not disk.has_changed(path, disk.Stamp(saved.size, saved.checksum)) else None


def _key_of(path: Path | None) -> str:
    return "" if path is None or is_handed_over(path) else os.path.realpath(path)


def _on_a_character(buffer: Buffer, point: places.Point) -> Pos:
    """The file may have changed since."""
    line, col = buffer.clamp(Pos(*point))
    text = buffer.lines[line]
    return Pos(line, previous_boundary(text, col + 1) if col < len(text) else col)


class _Keeper:
    def __init__(self) -> None:
        self.kinds: list[MarkKind] = []
        self._stored = Places()
        self._identity: tuple[int, ...] = ()
        self._unsaved = Places()
        self._last_answers: dict[str, list[str]] = {}
        self._last_key = 0.0
        self._timer_is_set = self._has_failed = self._was_private = False

    def attach(self, editor: Editor) -> None:
        self._editor = editor
        for name, answers in self._current().histories.items():
            editor.histories[name], self._last_answers[name] = answers.copy(), answers.copy()
        self._was_private = editor.settings.private
        editor.hooks.after_key.append(self._after_key)
        editor.hooks.started.append(self._after_key)
        editor.hooks.buffer_removed.append(self._note)
        editor.hooks.suspending.append(self._write)
        editor.hooks.exiting.append(lambda clean: self._write())

    def known(self) -> Places:
        self._note_all()
        return self._current()

    def visit(self, key: str) -> Visit:
        return self._current().files.get(key) or Visit()

    def _current(self) -> Places:
        """The store, which another editor may have added to, with what this one has yet to write."""
        if (identity := disk.identity_of(places.store_path())) != self._identity:
            self._stored, self._identity = places.load(), identity
        self._stored.merge(self._unsaved)
        return self._stored

    def forget(self, mark: MarkKey) -> None:
        self._unsaved.named[mark] = None

    def restore(self, buffer: Buffer) -> None:
        seen = self._seen(buffer)
        if not seen.key:
            return
        visit = self.visit(seen.key)
        if visit.cursor:
            self._editor.document_window.cursor = _on_a_character(buffer, visit.cursor)
        named = {mark: place.point for mark, place in self._stored.named.items() if place and place.path == seen.key}
        for kind in self.kinds:
            stored = (named if kind.across_files else visit.marks).items()
            marks = {
                name: _on_a_character(buffer, point) for (each, name), point in stored if point and each == kind.name
            }
            if kind.across_files:  # one that was set elsewhere in this run has moved for good
                others = [other for other in self._editor.buffers if other is not buffer]
                marks = {name: pos for name, pos in marks.items() if not any(name in kind.get(each) for each in others)}
            kind.put(buffer, marks)
            seen.marks |= {(kind.name, name): pos for name, pos in marks.items()}

    def note_saved(self, buffer: Buffer, saved: Saved) -> None:
        if (key := self._seen(buffer).key) and not self._editor.settings.private:
            self._unsaved.files.setdefault(key, Visit()).saved = saved
            self._write()

    def _seen(self, buffer: Buffer) -> _Seen:
        seen = buffer.state(_Seen)
        if seen.path != buffer.path:
            seen.path, seen.key, seen.cursor, seen.marks = buffer.path, _key_of(buffer.path), None, {}
        return seen

    def _after_key(self) -> None:
        editor = self._editor
        if self._was_private != editor.settings.private:
            self._note_all(keep=not self._was_private)
            self._was_private = editor.settings.private
        self._note_answers()
        self._last_key = editor.scheduler.clock()
        if not self._timer_is_set:
            self._timer_is_set = True
            editor.scheduler.call_later(_PAUSE_SECONDS, self._on_timer, unseen=True)

    def _on_timer(self) -> None:
        scheduler = self._editor.scheduler
        if (left := self._last_key + _PAUSE_SECONDS - scheduler.clock()) > 0:
            scheduler.call_later(left, self._on_timer, unseen=True)
        else:
            self._timer_is_set = False
            self._write()

    def _note_answers(self) -> None:
        """At each key, since whether an answer may be kept depends on the mode and the file when it was given."""
        editor = self._editor
        for name, answers in editor.histories.items():
            before = self._last_answers.get(name, [])
            if answers[-1:] != before[-1:]:
                self._last_answers[name] = answers.copy()
                seen = self._seen(editor.document_window.buffer)
                if not editor.settings.private and (seen.key or seen.path is None):
                    from conversion.learning.secrets import looks_like_key

                    new = [each for each in answers[:-1] if each not in before] + answers[-1:]
                    if kept := [each for each in new if name == "file" or not looks_like_key(each)]:
                        self._unsaved.histories.setdefault(name, []).extend(kept)

    def _note_all(self, keep: bool | None = None) -> None:
        current = self._editor.document_window.buffer
        for buffer in sorted(self._editor.buffers, key=lambda buffer: buffer is current):
            self._note(buffer, keep)

    def _note(self, buffer: Buffer, keep: bool | None = None) -> None:
        """Note what has changed in a buffer. What changed in private mode is passed over, then and later."""
        seen = self._seen(buffer)
        if not seen.key or buffer.scratch:
            return
        marks = {(kind.name, name): pos for kind in self.kinds for name, pos in kind.get(buffer).items()}
        changed = {mark: marks.get(mark) for mark in {*marks, *seen.marks} if marks.get(mark) != seen.marks.get(mark)}
        cursor, was = self._cursor_in(buffer), seen.cursor
        seen.cursor, seen.marks = cursor, marks
        if (self._editor.settings.private if keep is None else not keep) or (cursor == was and not changed):
            return
        visit = self._unsaved.files.setdefault(seen.key, Visit())
        visit.time, visit.cursor = time.time(), cursor
        across_files = {kind.name for kind in self.kinds if kind.across_files}
        for mark, pos in changed.items():
            if mark[0] not in across_files:
                visit.marks[mark] = pos
            elif pos:
                self._unsaved.named[mark] = Place(seen.key, pos)
            elif (place := self._unsaved.named.get(mark)) is None or place.path == seen.key:  # or it has moved
                self._unsaved.named[mark] = None

    def _cursor_in(self, buffer: Buffer) -> Pos:
        windows = [self._editor.document_window, *self._editor.windows.all()]
        return next((window.cursor for window in windows if window.buffer is buffer), None) or last_cursor(buffer)

    def _write(self) -> None:
        self._note_all()
        if not self._unsaved:
            return
        try:
            places.store(self._unsaved)
            self._unsaved = Places()
        except OSError as error:
            if not self._has_failed:
                cause = explain(error)
                text = tr(f"Cannot keep marks and history: {cause}", f"マークと履歴を保存できません: {cause}")
                self._editor.messages.append(text)
            self._has_failed = True
