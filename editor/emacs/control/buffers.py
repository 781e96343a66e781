"""The C-x commands for files and buffers that the shared ones do not cover."""

from collections.abc import Callable

from editor import files
from editor.commands.buffers import find_buffer, offer_buffers
from editor.commands.completion import complete_buffer
from editor.core.prompt import Prompt
from editor.emacs.base.command import Context, emacs_command
from editor.files.commands import with_file_name
from editor.files.saving import unsaved_buffers
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr


def _after_prompt(
    c: Context, name: str, before: Callable[[], object] | None, after: Callable[[], object] | None
) -> None:
    """Run a shared command that asks for a name, with steps of our own around its answer."""
    editor, outer = c.editor, c.editor.active_prompt

    def wrap(prompt: Prompt, before: Callable[[], object] | None) -> None:
        act = prompt.on_accept

        def accept(answer: str) -> None:
            if before:
                before()
            act(answer)
            if editor.active_prompt and editor.active_prompt is not outer:  # a folder's files are being offered
                wrap(editor.active_prompt, None)
            elif after:
                after()

        prompt.on_accept = accept

    editor.run(name)
    if editor.active_prompt:
        wrap(editor.active_prompt, before)


def _go_to_other_window(c: Context) -> None:
    if len(c.editor.windows.all()) == 1:
        c.editor.run("split-window-below")
    c.editor.run("focus-next-window")


@emacs_command("find-file-in-other-window", "Open a file in another window", "別のウィンドウでファイルを開く")
def find_file_in_other_window(c: Context) -> None:
    _after_prompt(c, "find-file", lambda: _go_to_other_window(c), None)


@emacs_command(
    "switch-buffer-in-other-window", "Show a buffer in another window", "別のウィンドウでバッファを切り替える"
)
def switch_buffer_in_other_window(c: Context) -> None:
    _after_prompt(c, "switch-buffer", lambda: _go_to_other_window(c), None)


@emacs_command("find-file-read-only", "Open a file to read only", "ファイルを読み取り専用で開く")
def find_file_read_only(c: Context) -> None:
    def protect() -> None:
        c.editor.document_window.buffer.read_only = True

    _after_prompt(c, "find-file", None, protect)


@emacs_command("find-alternate-file", "Open a file in place of this one", "このバッファを閉じて、別のファイルを開く")
def find_alternate_file(c: Context) -> None:
    old = c.editor.document_window.buffer

    def close_old() -> None:
        if c.editor.document_window.buffer is old:
            c.editor.run("revert-buffer")
        else:
            files.close_buffer(c.editor, old)

    _after_prompt(c, "find-file", None, close_old)


def _ask_buffer(c: Context, label: str, default: Buffer, then: Callable[[Buffer], None]) -> None:
    def choose(name: str) -> None:
        if not (buffer := find_buffer(c.editor, name) if name else default):
            raise CommandError(tr(f"No buffer matches {name}", f"{name} に一致するバッファはありません"))
        then(buffer)

    prompt = c.ask_line(f"{label} ({default.title}): ", choose, history="buffer", complete=complete_buffer(c.editor))
    offer_buffers(c.editor, prompt, default)


@emacs_command("kill-buffer", "Close a buffer, asking about unsaved text", "バッファを閉じる（未保存なら確認する）")
def kill_buffer(c: Context) -> None:
    _ask_buffer(
        c, tr("Kill buffer", "閉じるバッファ"), c.buffer.whole, lambda buffer: files.close_buffer(c.editor, buffer)
    )


@emacs_command("kill-buffer-and-window", "Close this buffer and its window", "このバッファとウィンドウを閉じる")
def kill_buffer_and_window(c: Context) -> None:
    buffer = c.editor.document_window.buffer
    c.editor.run("close-window")
    files.close_buffer(c.editor, buffer)


@emacs_command(
    "insert-buffer", "Insert another buffer's text after the cursor", "別のバッファの内容をカーソルの後ろに挿入する"
)
def insert_buffer(c: Context) -> None:
    def insert(buffer: Buffer) -> None:
        with c.excursion():
            c.insert(buffer.text())
            c.push_mark()

    _ask_buffer(c, tr("Insert buffer", "挿入するバッファ"), c.editor.alternate_buffer or c.buffer.whole, insert)


@emacs_command("save-some-buffers", "Offer to save each modified buffer", "変更のあるバッファを確認しながら保存する")
def save_some_buffers(c: Context) -> None:
    def offer(buffers: list[Buffer], asks: bool) -> None:
        if not buffers:
            return
        buffer, rest = buffers[0], buffers[1:]

        def save(others: list[Buffer], asks_again: bool) -> None:
            files.save(c.editor, buffer, then=lambda: offer(others, asks_again))

        if not asks:
            save(rest, False)
            return
        yes, no = lambda: save(rest, True), lambda: offer(rest, True)
        answers = {"y": yes, "Space": yes, "n": no, "Backspace": no, "!": lambda: save(rest, False)}
        answers |= {".": lambda: save([], False), "q": lambda: None, "Enter": lambda: None}
        name = buffer.title
        c.editor.ask(
            tr(
                f"Save {name}? (y, n, ! for all, q)",
                f"{name} を保存しますか? (y: 保存, n: しない, !: すべて保存, q: やめる)",
            ),
            answers,
        )

    if not (unsaved := [buffer for buffer in unsaved_buffers(c.editor) if buffer.path]):
        c.editor.message(tr("No files need saving", "保存が必要なファイルはありません"))
    offer(unsaved, c.count is None)


def _write_region(c: Context, label: str, append: bool) -> None:
    text = c.buffer.text(*c.bounds)
    with_file_name(c.editor, Command(""), label, lambda name: files.write_copy(c.editor, text, name, append))


@emacs_command("write-region", "Write the region to a file", "選択範囲をファイルに書き出す")
def write_region(c: Context) -> None:
    _write_region(c, tr("Write region to file: ", "書き出すファイル: "), append=False)


@emacs_command("append-to-file", "Add the region to the end of a file", "選択範囲をファイルの末尾に追加する")
def append_to_file(c: Context) -> None:
    _write_region(c, tr("Append to file: ", "追加先のファイル: "), append=True)
