"""Binding keys for the rest of the run, and what becomes of Emacs's keys that kakite lacks."""

from collections.abc import Callable

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.control.execute import ask_command
from editor.emacs.control.macros import bind_to_macro
from editor.text.errors import CommandError
from keymaps.emacs.lacking import LACKING
from keymaps.keys import format_keys
from keymaps.table import Keys, KeyTable
from userdata.language import tr


def _read_keys(c: Context, label: str, then: Callable[[Keys], None], prefix: Keys = ()) -> None:
    """As many keys as make a command now."""

    def take(key: str) -> None:
        keys, japanese = (*prefix, key), c.editor.tables["japanese"]
        if key == "C-g":
            c.editor.run("quit-command")
        elif japanese.lookup(keys) or japanese.is_prefix(keys):
            raise CommandError(tr(f"{key} belongs to Japanese input", f"{key} は日本語入力が使っています"))
        elif c.keymap.lookup(keys) == "":
            _read_keys(c, label, then, keys)
        else:
            then(keys)

    c.editor.read_key(c.resumed(take), label + format_keys(prefix))


def _set_key(c: Context, table: KeyTable) -> None:
    def ask(keys: Keys) -> None:
        written = format_keys(keys)

        def bind(typed: str, name: str) -> None:
            if name:
                table.bind(keys, name)
            else:
                bind_to_macro(c, table, keys, typed)
            c.editor.message(tr(f"{written} now runs {typed}", f"{written} に {typed} を割り当てました"))

        ask_command(c, tr(f"Set {written} to command: ", f"{written} に割り当てるコマンド: "), bind)

    _read_keys(c, tr("Set key: ", "割り当てるキー: "), ask)


@emacs_command("global-set-key", "Bind a key until kakite ends", "キーを割り当てる（終了するまで有効）")
def global_set_key(c: Context) -> None:
    _set_key(c, c.editor.tables["emacs"])


@emacs_command("local-set-key", "Bind a key in this buffer", "このバッファだけでキーを割り当てる")
def local_set_key(c: Context) -> None:
    _set_key(c, c.modes.keys)


@emacs_command("global-unset-key", "Unbind a key until kakite ends", "キーの割り当てを外す（終了するまで有効）")
def global_unset_key(c: Context) -> None:
    _read_keys(c, tr("Unset key: ", "割り当てを外すキー: "), c.editor.tables["emacs"].unbind)


@emacs_command("local-unset-key", "Undo a binding made for this buffer", "このバッファだけの割り当てを外す")
def local_unset_key(c: Context) -> None:
    _read_keys(c, tr("Unset key: ", "割り当てを外すキー: "), c.modes.keys.unbind)


@emacs_command("refuse-emacs-key", "Say that kakite lacks this key", "kakite にないキーだと知らせる", internal=True)
def refuse_key(c: Context) -> None:
    """What Emacs would ask for is read and dropped, so that it cannot fall into the text."""
    written = format_keys(c.args)
    name, questions = LACKING[written]
    text = tr(f"{written} ({name}) is not in kakite", f"{written}（{name}）は kakite にありません")

    def ask(left: str) -> None:
        if not left:
            raise CommandError(text)
        if left[0] == "k":
            c.ask_key(text, lambda key: ask(left[1:]))
        else:
            c.ask_line(text + tr(". Enter goes back: ", "。Enter で戻ります: "), lambda answer: ask(left[1:]))

    ask(questions)
