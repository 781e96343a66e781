"""Ex commands for files, buffers and windows, and the Normal mode keys that stand for them."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from editor import files
from editor.commands.buffers import find_buffer
from editor.files.browsing import browse
from editor.files.saving import unsaved_buffers
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.vim.base.command import action
from editor.vim.base.state import Order, Vim
from editor.vim.changing.put import put_lines
from editor.vim.ex.names import alternate, file_name
from editor.vim.ex.run import execute
from editor.vim.ex.shell import read_output, run_and_show
from editor.vim.ex.syntax import number
from editor.vim.ex.table import Call, Takes, ex
from keymaps.command import Command
from userdata.language import tr

_FILE = Takes.BANG | Takes.ARGUMENT
_OPTION = re.compile(r"\+\+(\w+)=?(\S*)\s*|\+((?:\\.|\S)*)\s*")


def _arguments(vim: Vim, text: str) -> tuple[str, dict[str, str]]:
    """A file's name, and what stands before it: `++enc=`, `++ff=` and a `+command`."""
    options = {}
    while found := _OPTION.match(text):
        key = {"encoding": "enc", "fileformat": "ff"}.get(found[1], found[1] or "+")
        if key not in ("enc", "ff", "+"):
            raise CommandError(tr(f"Unknown option ++{key}", f"++{key} というオプションはありません"))
        options[key], text = found[2] if found[1] else found[3].replace("\\ ", " ") or "$", text[found.end() :]
    return file_name(vim, text), options


def _quit(vim: Vim) -> None:
    """Ask about unsaved text, but let any other key through: Vim users answer with `:wq` or `:q!`."""
    editor = vim.editor
    if not (unsaved := unsaved_buffers(editor)):
        files.quit_editor(editor)
        return

    def answer(key: str) -> None:
        if key in ("y", "n"):
            files.quit_editor(editor)  # which asks the same, and goes on to any other buffers
        vim.end_undo_step()
        editor.play([key])

    editor.show_buffer(unsaved[0])
    name = unsaved[0].title
    question = tr(
        f"{name} is modified. Save it? (y: save, n: discard, Esc: cancel)",
        f"{name} は未保存です。保存しますか? (y: 保存, n: 破棄, Esc: 戻る)",
    )
    editor.read_key(answer, question, raw=True, answers=("y", "n"))


def _close(vim: Vim, force: bool = False) -> None:
    """`:quit`. Leaving a page of help goes back to the text, as closing Vim's help window does."""
    editor = vim.editor
    if len(editor.windows.all()) > 1:
        editor.run("close-window")
    elif vim.buffer.scratch and any(not buffer.scratch for buffer in editor.buffers):
        files.close_buffer(editor, vim.buffer)
    elif force and all(buffer is vim.buffer for buffer in unsaved_buffers(editor)):
        files.quit_editor(editor, force=True)
    else:
        if force:
            editor.remove_buffer(vim.buffer)
        _quit(vim)


def _write(vim: Vim, call: Call, then: Callable[[], object] | None = None) -> None:
    editor, buffer, append = vim.editor, vim.buffer, call.argument.startswith(">>")
    name, options = _arguments(vim, call.argument.removeprefix(">>").lstrip())
    whole = len(call.rows) == len(vim.lines)
    own = not name or buffer.path is None or files.path_from(name) == buffer.path
    if "ff" in options:
        files.set_line_ending(buffer, options["ff"])
    if whole and not append and (own or call.name == "saveas"):
        files.save(editor, buffer, name or None, call.bang, then, options.get("enc"))
        return
    if not (target := name or buffer.path):
        raise CommandError(tr("A file name is needed", "ファイル名を指定してください"))
    if own and buffer.path and not (append or call.bang):
        raise CommandError(tr("Add ! to write only a part to this file", "一部だけを上書きするには ! を付けてください"))
    if "enc" in options:
        raise CommandError(
            tr("Use :saveas or :set fenc= to change the encoding", "文字コードは :saveas か :set fenc= で変えます")
        )
    text = buffer.file_text() if whole else "\n".join(vim.lines[call.first : call.last + 1]) + "\n"
    files.write_copy(editor, text, target, append, call.bang, then)


@ex("w[rite] sav[eas] up[date] wq x[it] exi[t]", Takes.ALL | Takes.SHELL | _FILE, completes="file")
def write(vim: Vim, call: Call) -> None:
    closes = call.name in ("wq", "xit", "exit")
    if call.argument.startswith("!"):
        if call.name != "write":
            raise CommandError(tr("Only :w writes to a command", "シェルのコマンドにテキストを渡せるのは :w だけです"))
        run_and_show(vim, call.argument[1:], call.rows)
    elif call.name in ("write", "saveas", "wq") or (vim.buffer.modified and not vim.is_in_history):
        _write(vim, call, (lambda: _close(vim, len(call.rows) < len(vim.lines))) if closes else None)
    elif closes:
        _close(vim)


@ex("wa[ll] wqa[ll] xa[ll]", Takes.BANG)
def write_all(vim: Vim, call: Call) -> None:
    files.save_all(vim.editor, call.bang, None if call.name == "wall" else lambda: files.quit_editor(vim.editor))


@ex("q[uit]", Takes.BANG)
def quit_window(vim: Vim, call: Call) -> None:
    _close(vim, call.bang)


@ex("qa[ll] quita[ll] cq[uit]", Takes.BANG)
def quit_all(vim: Vim, call: Call) -> None:
    if call.bang or call.name == "cquit":
        files.quit_editor(vim.editor, force=True, status=int(call.name == "cquit"))
    else:
        _quit(vim)


@ex("e[dit] vi[sual] vie[w]", _FILE, completes="file")
def edit(vim: Vim, call: Call) -> None:
    editor, buffer = vim.editor, vim.buffer
    name, options = ("", {}) if call.argument == "#" else _arguments(vim, call.argument)
    if call.argument == "#":
        editor.show_buffer(alternate(vim))
    elif name and os.path.isdir(files.path_from(name)):
        browse(editor, files.path_from(name), options.get("enc"))
        return
    elif name and files.path_from(name) != buffer.path:
        files.open_file(editor, name, options.get("enc"))
    elif buffer.modified and not call.bang:
        raise CommandError(
            tr("There are unsaved changes; add ! to drop them", "未保存の変更があります（! を付けると破棄します）")
        )
    else:
        row = vim.row
        files.revert(editor, buffer, options.get("enc"))
        vim.go_to_line(row)
    if "ff" in options:
        files.set_line_ending(vim.buffer, options["ff"])
    vim.buffer.read_only |= call.name == "view"
    if "+" in options:
        execute(vim, options["+"])
        vim.marks.visited = True


@ex("r[ead]", Takes.RANGE | Takes.ZERO | Takes.SHELL | Takes.ARGUMENT, completes="file")
def read(vim: Vim, call: Call) -> None:
    if call.argument.startswith("!"):
        read_output(vim, call.argument[1:], call.last + 1)
    elif text := files.read_file_text(vim.editor, _arguments(vim, call.argument or "%")[0]):
        put_lines(vim, call.last + 1, text.removesuffix("\n").split("\n"))


@ex("ol[dfiles] bro[wse]", _FILE)
def show_recent(vim: Vim, call: Call) -> None:
    """`:oldfiles` and `:browse oldfiles`. Any other `:browse` offers the project's files."""
    is_recent = call.name == "oldfiles" or call.argument.startswith("ol")
    vim.editor.run("find-recent-file" if is_recent else "find-project-file")


@ex("ene[w]", Takes.BANG)
def edit_new(vim: Vim, call: Call) -> None:
    vim.editor.show_buffer(Buffer())


@ex("sp[lit] vs[plit] new vne[w]", Takes.NUMBER | _FILE, completes="file")
def split(vim: Vim, call: Call) -> None:
    windows, side_by_side = vim.editor.windows, call.name.startswith("v")
    added = windows.split(side_by_side)
    windows.balance()
    try:
        if call.argument:
            edit(vim, Call("edit", 0, 0, 0, argument=call.argument))
        elif call.name.endswith("new"):
            edit_new(vim, call)
    except CommandError:
        windows.close(added)
        raise
    if call.addresses:
        _set_size(vim, call.last + 1, side_by_side)


def _set_size(vim: Vim, cells: int, side_by_side: bool) -> None:
    vim.editor.windows.resize(cells - (vim.window.width if side_by_side else vim.window.height), side_by_side)


@ex("res[ize] vert[ical]", Takes.REST)
def resize(vim: Vim, call: Call) -> None:
    vertical = call.name == "vertical"
    if found := re.fullmatch((r"res\w*\s*" if vertical else "") + r"([-+]?)([0-9]*)\s*", call.argument):
        cells, now = number(found[2] or "999"), vim.window.width if vertical else vim.window.height
        _set_size(vim, {"+": now + cells, "-": now - cells, "": cells}[found[1]], vertical)
    elif vertical and re.match(r"sp|new", call.argument):
        execute(vim, "v" + call.argument)
    else:
        raise CommandError(tr("A size is needed, such as 10 or +3", "10 や +3 のように大きさを指定してください"))


@ex("clo[se] hid[e] on[ly] ls buffers files", Takes.BANG)
def arrange(vim: Vim, call: Call) -> None:
    names = {"close": "close-window", "hide": "close-window", "only": "close-other-windows"}
    vim.editor.run(names.get(call.name, "list-buffers"))


@ex("winc[md]", Takes.ARGUMENT)
def window_command(vim: Vim, call: Call) -> None:
    name = vim.editor.tables["vim-normal"].lookup(("C-w", call.argument))
    vim.editor.run(name or Command("report-unbound-key", None, ("C-w", call.argument)))


def _buffer(vim: Vim, call: Call) -> Buffer:
    name = call.argument or (str(call.last + 1) if call.addresses else "%")
    found = vim.buffer if name == "%" else alternate(vim) if name == "#" else find_buffer(vim.editor, name)
    if not found:
        raise CommandError(tr(f"No buffer matches {name}", f"{name} に一致するバッファはありません"))
    return found


@ex("b[uffer] sb[uffer]", Takes.NUMBER | _FILE, completes="buffer")
def show_buffer(vim: Vim, call: Call) -> None:
    buffer = _buffer(vim, call)
    if call.name == "sbuffer":
        vim.editor.windows.split()
    vim.editor.show_buffer(buffer)


@ex("bd[elete] bw[ipeout] bun[load]", Takes.NUMBER | _FILE, completes="buffer")
def delete_buffer(vim: Vim, call: Call) -> None:
    files.close_buffer(vim.editor, _buffer(vim, call), call.bang)


@ex("bn[ext] n[ext] bp[revious] bN[ext] N[ext] prev[ious]", Takes.NUMBER | _FILE)
def cycle_buffers(vim: Vim, call: Call) -> None:
    count = call.last + 1 if call.addresses else number(call.argument) if re.fullmatch("[0-9]+", call.argument) else 1
    vim.editor.run(Command("next-buffer" if call.name in ("bnext", "next") else "previous-buffer", count))


@ex("wn[ext]", Takes.BANG)
def write_and_go_on(vim: Vim, call: Call) -> None:
    files.save(vim.editor, vim.buffer, force=call.bang, then=lambda: vim.editor.run("next-buffer"))


@ex("bf[irst] br[ewind] fir[st] rew[ind] bl[ast] la[st]", Takes.BANG)
def show_end_buffer(vim: Vim, call: Call) -> None:
    vim.editor.show_buffer(vim.editor.buffers[-call.name.endswith("last")])


@ex("pw[d]")
def show_directory(vim: Vim, call: Call) -> None:
    vim.editor.message(str(files.path_from(".")))


def _declare_key(name: str, line: str, english: str, japanese: str) -> None:
    @action(f"vim-{name}", english, japanese)
    def key(vim: Vim, order: Order) -> None:
        vim.leave_visual()
        execute(vim, line)


_declare_key("save-and-close", "xit", "Save if changed, and close the window", "変更があれば保存してウィンドウを閉じる")
_declare_key("discard-and-close", "quit!", "Close the window without saving", "保存せずにウィンドウを閉じる")
_declare_key("quit-window", "quit", "Close the window, or quit", "ウィンドウを閉じる（最後の一つなら終了する）")
_declare_key("split", "split", "Split the window into an upper and a lower", "ウィンドウを上下に分割する")
_declare_key("split-vertically", "vsplit", "Split the window into a left and a right", "ウィンドウを左右に分割する")
_declare_key("split-new", "new", "Open a window on a new buffer", "新しいバッファのウィンドウを開く")


@action(
    "vim-switch-to-alternate",
    "Show the previous buffer, or the count's",
    "直前（またはカウント番号）のバッファに切り替える",
)
def switch_to_alternate(vim: Vim, order: Order) -> None:
    execute(vim, f"buffer {order.given or '#'}")


@action(
    "vim-set-window-height",
    "Make the window as tall as the count, or tallest",
    "ウィンドウの高さを決める（既定は最大）",
)
@action(
    "vim-set-window-width", "Make the window as wide as the count, or widest", "ウィンドウの幅を決める（既定は最大）"
)
def set_window_size(vim: Vim, order: Order) -> None:
    _set_size(vim, order.given or 9999, order.name.endswith("width"))


@action("vim-focus-last-window", "Go to the window used before", "直前のウィンドウへ移る")
@action("vim-focus-top-window", "Go to the top left window", "左上のウィンドウへ移る")
@action("vim-focus-bottom-window", "Go to the bottom right window", "右下のウィンドウへ移る")
def focus_window(vim: Vim, order: Order) -> None:
    windows = vim.editor.windows.all()
    wanted = vim.last_window if "last" in order.name else windows[-("bottom" in order.name)]
    if not wanted or wanted not in windows:
        raise CommandError()
    vim.leave_visual()
    vim.editor.windows.current = wanted


@action("vim-open-file-at-cursor", "Open the file whose name is at the cursor", "カーソル位置の名前のファイルを開く")
def open_file_at_cursor(vim: Vim, order: Order) -> None:
    names = (found[0] for found in re.finditer(r"[-\w/.+~]+", vim.line) if found.end() > vim.cursor.col)
    name = next(names, "").rstrip(".")
    for folder in (vim.buffer.path.parent if vim.buffer.path else Path(), Path()):
        if os.path.isfile(path := folder / os.path.expanduser(name)):
            vim.leave_visual()
            files.open_file(vim.editor, path)
            return
    raise CommandError(tr(f"There is no file {name}", f"{name} というファイルはありません"))
