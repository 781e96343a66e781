"""Showing what a shell command printed."""

from editor.core.editor import Editor
from editor.core.shell import Result
from editor.help.listing import show_beside
from userdata.language import tr


def show_output(editor: Editor, result: Result, room: int) -> None:
    """Up to `room` lines stay until the next key. More get a window, from which they can be searched and copied."""
    lines = result.output.removesuffix("\n").split("\n") if result.output else []
    if len(lines) > room:
        show_beside(editor, "*Shell Command Output*", lines)
    else:
        editor.panel += [line.expandtabs() for line in lines]
        editor.messages.extend(line[:2000] for line in lines)
    if result.status:
        editor.error(result.failure)
    elif not lines:
        editor.message(tr("The command succeeded, with no output", "コマンドは正常に終了しました（出力なし）"))
