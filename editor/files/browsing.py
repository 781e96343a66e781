"""Picking a file to open: under a folder, in the project, or among the recent ones."""

import os
from itertools import islice
from pathlib import Path

from editor.core.editor import Editor
from editor.core.picker import Item, pick
from editor.core.registry import command
from editor.files.opening import open_file, path_from
from editor.files.places import recent_files
from editor.files.project import project_files, project_root
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr

_MOST_FILES = 20_000  # more would make narrowing slow


def visit(editor: Editor, name: str | Path, encoding: str | None = None) -> None:
    """Open a file, or offer the files under a folder."""
    if os.path.isdir(path := path_from(name)):
        browse(editor, path, encoding)
    else:
        open_file(editor, path, encoding)


def browse(editor: Editor, folder: Path, encoding: str | None = None) -> None:
    """A name that is not listed opens too, be it ignored, new, or another folder such as `..`."""
    folder = Path(os.path.normpath(folder))
    try:
        os.scandir(folder).close()
    except OSError as error:
        raise CommandError(f"{folder}: {error.strerror}") from error
    with editor.interruptible():
        names = list(islice(project_files(folder), _MOST_FILES + 1))
    pick(
        editor,
        tr("Open in {}/: ", "{}/ で開く: ").format(folder.name),
        map(Item, names[:_MOST_FILES]),
        lambda item: open_file(editor, folder / item.label, encoding),
        on_text=lambda text: visit(editor, str(folder / os.path.expanduser(text)), encoding),
    )
    if len(names) > _MOST_FILES:
        editor.message(tr(f"Only the nearest {_MOST_FILES:,} files", f"近い順に {_MOST_FILES:,} 件まで表示します"))


@command("find-project-file", "Pick a file of this project", "プロジェクト内のファイルを選んで開く")
def find_project_file(editor: Editor, command: Command) -> None:
    browse(editor, project_root(editor))


@command("find-recent-file", "Pick a file that was open lately", "最近開いたファイルを選んで開く")
def find_recent_file(editor: Editor, command: Command) -> None:
    current, home = editor.document_window.buffer.path, Path(os.path.expanduser("~"))

    def folder_of(path: Path) -> str:
        return str("~" / path.parent.relative_to(home) if path.is_relative_to(home) else path.parent)

    if not (paths := [path for path in recent_files(editor) if path != current]):
        raise CommandError(tr("There are no other recent files", "最近開いたファイルはほかにありません"))
    items = [Item(path.name, folder_of(path), path) for path in paths]
    pick(editor, tr("Recent file: ", "最近のファイル: "), items, lambda item: open_file(editor, item.value))
