"""Bookmarks: named places in files, which are kept between runs."""

import os
from collections.abc import Callable
from pathlib import Path

from editor import files
from editor.core.editor import Editor
from editor.core.picker import Action, Item, offer, pick
from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.region import BOOKMARKS, Bookmarks
from editor.files import places
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr


class _Latest:
    """The bookmark last set or visited in a buffer."""

    name = ""


def _all(editor: Editor) -> dict[str, tuple[Buffer | Path, Pos]]:
    found: dict[str, tuple[Buffer | Path, Pos]] = dict(places.marks_across_files(editor, BOOKMARKS))
    for buffer in editor.buffers:
        found |= {name: (buffer, mark.pos) for name, mark in buffer.state(Bookmarks).items()}
    return found


def _items(editor: Editor) -> list[Item]:
    return [
        Item(name, f"{where.title if isinstance(where, Buffer) else where}:{pos.line + 1}")
        for name, (where, pos) in sorted(_all(editor).items())
    ]


def _find(editor: Editor, name: str) -> tuple[Buffer | Path, Pos]:
    if not (found := _all(editor).get(name)):
        raise CommandError(tr(f"There is no bookmark {name}", f"{name} というブックマークはありません"))
    return found


def _forget(editor: Editor, name: str) -> None:
    _find(editor, name)
    for buffer in editor.buffers:
        buffer.state(Bookmarks).pop(name, None)
    places.forget_mark(editor, BOOKMARKS, name)


def _jump(editor: Editor, name: str) -> None:
    where, pos = _find(editor, name)
    if isinstance(where, Buffer):
        editor.show_buffer(where)
    elif os.path.isfile(where):
        files.open_file(editor, where)
    else:
        raise CommandError(tr(f"The file of {name} is gone: {where}", f"{name} のファイルがありません: {where}"))
    window = editor.document_window
    mark = window.buffer.state(Bookmarks).get(name)
    window.cursor, window.buffer.state(_Latest).name = mark.pos if mark else pos, name


def _ask_name(c: Context, label: str, then: Callable[[str], object]) -> None:
    """The start of a name will do, if only one has it."""
    editor, latest = c.editor, c.buffer.whole.state(_Latest).name
    if not (items := _items(editor)):
        raise CommandError(tr("No bookmark has been set", "ブックマークはまだありません"))

    def starting(typed: str) -> list[str]:
        return [item.label for item in items if item.label.lower().startswith(typed.lower())]

    def meant(typed: str, named: list[Item]) -> Item | None:
        exact = (item for item in items if item.label == (typed or latest))
        return next(exact, named[0] if typed and len(named) == 1 else None)

    offer(editor, c.ask_line(label, lambda name: then(name or latest), complete=starting), items, meant)


def _set(c: Context, replaces: bool) -> None:
    editor, window = c.editor, c.editor.document_window
    buffer, default = window.buffer, window.buffer.state(_Latest).name or window.buffer.title

    def place(name: str) -> None:
        if not replaces and name in _all(editor):
            raise CommandError(tr(f"{name} is already a bookmark", f"{name} というブックマークはすでにあります"))
        for other in editor.buffers:
            other.state(Bookmarks).pop(name, None)
        buffer.state(Bookmarks)[name], buffer.state(_Latest).name = buffer.mark(window.cursor), name
        editor.message(tr(f"Bookmark {name} is set", f"ブックマーク {name} を設定しました"))

    label = tr(f"Set bookmark ({default}): ", f"ブックマークの名前 ({default}): ")
    c.ask_line(label, lambda name: place(name or default))


@emacs_command("bookmark-set", "Give this place a name", "現在位置に名前を付けてブックマークする")
def set_bookmark(c: Context) -> None:
    _set(c, replaces=True)


@emacs_command("bookmark-set-no-overwrite", "Give this place a new name", "現在位置に未使用の名前を付ける")
def set_new_bookmark(c: Context) -> None:
    _set(c, replaces=False)


@emacs_command("bookmark-jump", "Go to a bookmark", "ブックマークへ移動する")
def jump_to_bookmark(c: Context) -> None:
    _ask_name(c, tr("Jump to bookmark: ", "移動先のブックマーク: "), lambda name: _jump(c.editor, name))


@emacs_command("bookmark-delete", "Delete a bookmark", "ブックマークを削除する")
def delete_bookmark(c: Context) -> None:
    _ask_name(c, tr("Delete bookmark: ", "削除するブックマーク: "), lambda name: _forget(c.editor, name))


@emacs_command("bookmark-rename", "Give a bookmark another name", "ブックマークの名前を変える")
def rename_bookmark(c: Context) -> None:
    editor = c.editor

    def rename(old: str, new: str) -> None:
        if not new or new in _all(editor):
            raise CommandError(tr("Choose a name that is not in use", "使われていない名前を指定してください"))
        if not isinstance(_find(editor, old)[0], Buffer):
            _jump(editor, old)
        where, pos = _find(editor, old)
        if isinstance(where, Buffer):
            _forget(editor, old)
            where.state(Bookmarks)[new] = where.mark(pos)

    def ask_new(old: str) -> None:
        _find(editor, old)
        c.ask_line(tr(f"Rename {old} to: ", f"{old} の新しい名前: "), lambda new: rename(old, new))

    _ask_name(c, tr("Rename bookmark: ", "名前を変えるブックマーク: "), ask_new)


@emacs_command("list-bookmarks", "Pick a bookmark from a list", "ブックマークを一覧から選ぶ")
def list_bookmarks(c: Context) -> None:
    editor = c.editor
    if not _items(editor):
        raise CommandError(tr("No bookmark has been set", "ブックマークはまだありません"))
    pick(
        editor,
        tr("Bookmark: ", "ブックマーク: "),
        lambda: _items(editor),
        lambda item: _jump(editor, item.label),
        actions={"delete-item": Action(tr("delete", "削除"), lambda item: _forget(editor, item.label))},
    )
