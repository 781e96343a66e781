"""`kakite tutor`: a practice document."""

import argparse
from typing import TYPE_CHECKING

from editor.cli.edit import KEYMAPS, run_editor
from editor.cli.parser import Parser
from userdata.language import in_japanese, tr

if TYPE_CHECKING:
    from editor.core.editor import Editor


def build_parser() -> argparse.ArgumentParser:
    parser = Parser(
        prog="kakite tutor",
        description=tr(
            "Learn Japanese input by doing it, in a practice document written in Japanese. Nothing is saved.",
            "練習用の文書で、実際に打ちながら日本語入力を覚えます。何も保存されません。",
        ),
        allow_abbrev=False,
    )
    parser.add_argument(
        "--keymap", choices=KEYMAPS, help=tr("the keys to use (default: your setting)", "キー操作（既定: 設定に従う）")
    )
    return parser


def main(argv: list[str]) -> int:
    keymap = build_parser().parse_args(argv).keymap
    with in_japanese():  # so that hints and messages use the words of the lessons
        return run_editor(keymap, _open)


def _open(editor: "Editor") -> None:
    from editor.tutor.document import open_tutor

    open_tutor(editor)
