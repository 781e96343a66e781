"""Moving between buffers."""

from editor.commands.completion import complete_buffer
from editor.core.editor import Editor
from editor.core.picker import Item, offer
from editor.core.prompt import Prompt
from editor.core.registry import command
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr
from userdata.names import composed


def find_buffer(editor: Editor, name: str) -> Buffer | None:
    """The buffer with this name or number, or the only one whose name or path contains it."""
    name = composed(name)
    if named := [buffer for buffer in editor.buffers if composed(buffer.title) == name]:
        return next((buffer for buffer in named if buffer is not editor.document_window.buffer), named[0])
    if name.isdecimal() and len(name) < 9 and 0 < int(name) <= len(editor.buffers):
        return editor.buffers[int(name) - 1]
    found = [buffer for buffer in editor.buffers if name in composed(buffer.title)]
    found = found or [buffer for buffer in editor.buffers if buffer.path and name in composed(str(buffer.path))]
    if len(found) > 1:
        raise CommandError(tr(f"More than one buffer matches {name}", f"{name} に一致するバッファが複数あります"))
    return found[0] if found else None


def offer_buffers(editor: Editor, prompt: Prompt, default: Buffer) -> None:
    """List the buffers over a prompt that asks for one. Enter takes the one that the typed name always meant."""
    titles = [buffer.title for buffer in editor.buffers]
    items = {
        buffer: Item(buffer.title, "[+] " * buffer.modified + str(buffer.path.parent if buffer.path else ""), number)
        for number, buffer in enumerate(editor.buffers, 1)
    }

    def prefer(name: str, named: list[Item]) -> Item | None:
        try:
            meant = find_buffer(editor, name) if name else default
        except CommandError:  # several match
            meant = None
        return items.get(meant) if meant else next(iter(named), None)

    picker = offer(editor, prompt, sorted(items.values(), key=lambda item: item is not items.get(default)), prefer)
    picker.answer_of = lambda item: item.label if titles.count(item.label) == 1 else str(item.value)


def _cycle(editor: Editor, steps: int) -> None:
    index = editor.buffers.index(editor.document_window.buffer)
    editor.show_buffer(editor.buffers[(index + steps) % len(editor.buffers)])


@command("switch-buffer", "Show another buffer, or a new one", "別のバッファに切り替える（なければ作る）")
def switch_buffer(editor: Editor, command: Command) -> None:
    current = editor.document_window.buffer
    default = editor.alternate_buffer or next((other for other in editor.buffers if other is not current), current)

    def switch(name: str) -> None:
        editor.show_buffer((find_buffer(editor, name) or Buffer(name=name)) if name else default)

    if not command.args:
        label = tr(f"Switch to buffer ({default.title}): ", f"切り替え先のバッファ（{default.title}）: ")
        offer_buffers(editor, editor.prompt(label, switch, history="buffer", complete=complete_buffer(editor)), default)
    elif (name := command.args[0]) and not find_buffer(editor, name):
        raise CommandError(tr(f"No buffer matches {name}", f"{name} に一致するバッファはありません"))
    else:
        switch(name)


@command("next-buffer", "Show the next buffer", "次のバッファに切り替える")
def next_buffer(editor: Editor, command: Command) -> None:
    _cycle(editor, command.n)


@command("previous-buffer", "Show the previous buffer", "前のバッファに切り替える")
def previous_buffer(editor: Editor, command: Command) -> None:
    _cycle(editor, -command.n)


@command("list-buffers", "List the buffers", "バッファの一覧を表示する")
def list_buffers(editor: Editor, command: Command) -> None:
    marks = {editor.alternate_buffer: "#", editor.document_window.buffer: "%"}
    editor.panel = [
        f"{number:3} {marks.get(buffer, ' ')}{'+' if buffer.modified else ' '} {buffer.title}  {buffer.path or ''}"
        for number, buffer in enumerate(editor.buffers, 1)
    ]
    editor.panel_closers = ("q",)


@command("toggle-read-only", "Forbid or allow changes to the buffer", "バッファの読み取り専用を切り替える")
def toggle_read_only(editor: Editor, command: Command) -> None:
    buffer = editor.document_window.buffer
    buffer.read_only = not buffer.read_only
    editor.message(tr("Read-only", "読み取り専用にしました") if buffer.read_only else tr("Editable", "編集できます"))
