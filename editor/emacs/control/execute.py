"""M-x, quitting, and the keys that build an argument."""

import re
from collections.abc import Callable
from functools import cache

from editor.core.picker import Item, offer
from editor.core.registry import command
from editor.emacs.base.command import Context, emacs_command, quit_error
from editor.emacs.control.macros import Macros, play
from editor.help.commands import command_items
from editor.help.listing import commands_for
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.emacs.names import EMACS_NAMES
from keymaps.keys import Event, format_keys
from userdata.language import tr
from userdata.settings_file import did_you_mean


def _names(c: Context) -> dict[str, str]:
    """Each name that M-x takes, with the command that it runs. Emacs's meaning of a name comes first."""
    offered = {name: name for name, spec in commands_for("emacs").items() if not spec.internal}
    return offered | EMACS_NAMES | dict.fromkeys(c.editor.state(Macros).named, "")


def _completions(typed: str, names: dict[str, str]) -> list[str]:
    """By prefix; or else by the start of each word, as in k-w-l; or else anywhere in the name."""
    ordered = sorted(names)
    by_words = re.compile("[^-]*-".join(map(re.escape, typed.split("-"))))
    return (
        [name for name in ordered if name.startswith(typed)]
        or [name for name in ordered if by_words.match(name)]
        or [name for name in ordered if typed in name]
    )


def _meant(typed: str, names: dict[str, str]) -> str:
    """The one name that some text stands for, or nothing."""
    found = [typed] if typed in names else _completions(typed, names) if typed else []
    found = [name for name in found if name in EMACS_NAMES] or found
    return found[0] if len({names[name] for name in found}) == 1 else ""


def ask_command(c: Context, label: str, then: Callable[[str, str], None]) -> None:
    """`then` gets the name as it was given, and that of the command, which is empty for a named macro."""
    editor, names = c.editor, _names(c)

    def run(typed: str) -> None:
        if typed not in names:
            if not (meant := _meant(typed, names)):
                ask(typed)
                if typed and _completions(typed, names):
                    editor.run("complete-prompt")
                    return
                raise CommandError(
                    tr("No such command.", "そのようなコマンドはありません。") + did_you_mean(typed, names)
                )
            typed = editor.histories["command"][-1] = meant
        then(typed, names[typed])

    def space_completes(event: Event) -> bool:
        if event != "Space" or not (prompt := editor.active_prompt):
            return False
        found = _completions(prompt.text, names)
        words = {name[: name.find("-", len(prompt.text)) + 1 or None] for name in found}
        prompt.text = words.pop() if len(words) == 1 else prompt.text.rstrip("-") + "-" * bool(prompt.text)
        return True

    def ask(initial: str) -> None:
        prompt = c.ask_line(
            label,
            run,
            initial=initial,
            history="command",
            complete=lambda typed: _completions(typed, names),
            on_key=space_completes,
        )
        offer(editor, prompt, items().values(), lambda typed, named: items().get(_meant(typed, names)))

    @cache
    def items() -> dict[str, Item]:
        own = {item.label: item for item in command_items(editor)}
        return {typed: own.get(name, Item(name))._replace(label=typed) for typed, name in sorted(names.items())}

    ask("")


@emacs_command(
    "run-command-by-name",
    "Run a command by its name, or by Emacs's name for it",
    "コマンドを名前で実行する（Emacs での名前も使える）",
)
def run_by_name(c: Context) -> None:
    editor = c.editor

    def run(typed: str, name: str) -> None:
        if not name:
            play(c, editor.state(Macros).named[typed], c.n)
            return
        if keys := editor.tables["emacs"].keys_for(name):
            editor.message(
                tr(f"{typed} is on {format_keys(keys[0])}", f"{typed} は {format_keys(keys[0])} でも実行できます")
            )
        editor.this_command, c.keymap.typed = name, ()
        c.loop.command = Command(name, c.count)
        editor.run(c.loop.command)

    ask_command(c, "M-x " if c.count is None else f"{c.count} M-x ", run)


@emacs_command("quit-command", "Cancel the command, the region or the macro", "コマンド・選択・マクロの記録を中止する")
def keyboard_quit(c: Context) -> None:
    if c.editor.active_prompt:
        c.editor.run("cancel-prompt")
        return
    c.region.deactivate()
    c.editor.recording = None
    raise quit_error()


@emacs_command(
    "escape-from-everything",
    "Leave the prompt or the region, or else close other windows",
    "入力や選択をやめる（なければ他のウィンドウを閉じる）",
)
def escape_quit(c: Context) -> None:
    if c.editor.active_prompt:
        c.editor.run("cancel-prompt")
    elif c.region.active:
        c.region.deactivate()
    else:
        c.editor.run("close-other-windows")


# The grammar acts on these itself. They are registered so that help can describe them and settings can bind them.
for _name, _english, _japanese in (
    (
        "begin-argument",
        "Give the next command an argument: 4, or the digits that follow",
        "次のコマンドに引数を渡す（4、または続けて入力する数）",
    ),
    ("add-argument-digit", "Add this digit to the next command's argument", "次のコマンドの引数に数字を加える"),
    ("negate-argument", "Make the next command's argument negative", "次のコマンドの引数を負にする"),
):
    command(_name, _english, _japanese, internal=True)(lambda editor, request: None)
