"""`kakite [FILE...]`: the editor itself."""

import argparse
import os
import signal
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from editor.cli.parser import Parser
from editor.ui.tty import Tty
from userdata.language import tr

if TYPE_CHECKING:
    from editor.core.editor import Editor

KEYMAPS = ("emacs", "vim")
SHELLS = ("bash", "zsh", "fish")


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="kakite",
        usage="kakite [--keymap emacs|vim] [--encoding E] [--recover] [+LINE] [FILE...]\n"
        "       kakite check|convert|dict|tutor ...",
        description=tr(
            "A terminal editor for Japanese, with its own kana-kanji conversion.\n"
            "In the editor, C-\\ turns Japanese input on and off, and F1 shows help.",
            "かな漢字変換を内蔵した、端末用の日本語エディタです。\n"
            "エディタ内では C-\\ で日本語入力を切り替え、F1 でヘルプを表示します。",
        ),
        epilog=tr(
            "subcommands (each has its own --help):\n"
            "  convert               convert readings from a file or standard input\n"
            "  dict                  list, add, remove, import and export your words\n"
            "  check FILE...         look for wrong homophones and mixed spellings\n"
            "  tutor                 learn Japanese input in a practice document",
            "サブコマンド（それぞれに --help があります）:\n"
            "  convert               ファイルや標準入力の読みを変換する\n"
            "  dict                  単語の一覧・登録・削除・取り込み・書き出し\n"
            "  check FILE...         誤変換と表記ゆれを探す\n"
            "  tutor                 練習用の文書で日本語入力を覚える",
        ),
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="[+LINE] FILE",
        help=tr("files to edit, and a line to start at", "編集するファイルと開始行"),
    )
    add("--keymap", choices=KEYMAPS, help=tr("the keys to use (default: emacs)", "キー操作（既定: emacs）"))
    add("--encoding", metavar="E", help=tr("read the files in this encoding", "この文字コードでファイルを読む"))
    add("--recover", action="store_true", help=tr("bring back unsaved edits", "保存されなかった編集を復元する"))
    add(
        "--completion", choices=SHELLS, help=tr("print a shell's completion script", "シェルの補完スクリプトを出力する")
    )
    add("--version", action="store_true", help=tr("print the version", "バージョンを表示する"))
    return parser


def main(argv: list[str]) -> int:
    split = argv.index("--") if "--" in argv else len(argv)
    arguments = build_parser().parse_intermixed_args(argv[:split])
    if arguments.version:
        from importlib.metadata import version

        print("kakite", version("kakite"))
        return 0
    if arguments.completion:
        from editor.cli.completion import script

        print(script(arguments.completion, build_parser()), end="")
        return 0

    line, names = None, []
    for name in arguments.files:
        if name == "+" or (name[:1] == "+" and name[1:].isdecimal() and len(name) < 20):
            line = int(name[1:] or sys.maxsize)
        else:
            names.append(name)
    names += argv[split + 1 :]

    def open_files(editor: "Editor") -> None:
        from editor.files.startup import open_arguments

        open_arguments(editor, names, encoding=arguments.encoding, recover=arguments.recover, line=line)

    return run_editor(arguments.keymap, open_files)


def run_editor(keymap: str | None, open_files: Callable[["Editor"], object]) -> int:
    """Take over the terminal, edit what `open_files` shows, and return the exit status."""
    try:
        if os.environ.get("TERM") == "dumb":
            raise OSError
        tty = Tty()
    except OSError:
        print(tr("kakite: editing needs a full-screen terminal", "kakite: 編集には端末が必要です"), file=sys.stderr)
        return 1
    for number in (signal.SIGTERM, signal.SIGQUIT):  # until the event loop has its own handlers
        signal.signal(number, lambda number, frame: sys.exit(128 + number))
    try:
        tty.make_raw()
        return _edit(tty, keymap, open_files)
    finally:
        tty.restore()


def _edit(tty: Tty, keymap: str | None, open_files: Callable[["Editor"], object]) -> int:
    import gc

    gc.disable()  # imports make many objects and no garbage
    from editor.cli.assembly import create_editor
    from editor.text.buffer import Buffer
    from editor.text.errors import CommandError
    from editor.text.width import printable
    from editor.ui.terminal import Terminal
    from userdata.settings_file import load_settings

    settings, problems = load_settings()
    if keymap:
        settings.keymap = "vim" if keymap == "vim" else "emacs"
    editor = create_editor(settings)
    editor.resize(*tty.size())
    try:
        open_files(editor)
    except CommandError as error:
        editor.hooks.fire(editor.hooks.exiting, False)
        print("kakite:", *map(printable, str(error).split("\n")), file=sys.stderr)
        return 1
    if not editor.buffers:
        editor.show_buffer(Buffer())
    _welcome(editor)
    editor.panel += problems
    editor.messages += problems
    terminal = Terminal(editor, tty)
    gc.freeze()  # or each full collection would walk the lines of a large file
    gc.enable()
    return terminal.run()


def _welcome(editor: "Editor") -> None:
    """The status line has these hints too, but drops them when it is crowded."""
    from editor.text.width import text_width

    toggle, show_help = editor.keys_of("toggle-japanese"), editor.keys_of("show-help")
    hint = tr(f"{toggle} turns Japanese on, {show_help} shows help", f"{toggle} で日本語入力、{show_help} でヘルプ")
    text = f"{editor.message_text}  ({hint})" if editor.message_text else hint
    if toggle and show_help and not editor.message_is_error and text_width(text) < editor.size[0]:
        editor.message(text)
