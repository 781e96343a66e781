"""The prompts of `:`, `/` and `?`, and the keys that Vim adds to every prompt."""

import re
from collections.abc import Callable

from editor.core.prompt import Completer, Prompt
from editor.japanese.layer import layer_of
from editor.text.errors import CommandError
from editor.vim.base import kept
from editor.vim.base.command import action, run
from editor.vim.base.state import Order, Vim
from editor.vim.control.expressions import evaluate
from editor.vim.searching.finding import word_at_cursor
from keymaps.keys import Event, raw_of
from keymaps.vim.grammar import read_literal
from userdata.language import tr

COMMAND_HISTORY, SEARCH_HISTORY, EXPRESSION_HISTORY = "vim-command", kept.SEARCH_HISTORY, "vim-expression"


class Asked:
    """Kept with a prompt's buffer."""

    order: Order | None = None


def ask_for_text(
    vim: Vim,
    order: Order,
    label: str,
    history: str,
    *,
    initial: str = "",
    complete: Completer | None = None,
    on_change: Callable[[str], None] | None = None,
    on_close: Callable[[], None] = lambda: None,
) -> None:
    """Open a prompt, and run the order again with the answer. An operator goes on waiting meanwhile."""

    is_typed = False

    def accept(text: str) -> None:
        on_close()
        run(vim, order._replace(text=text))

    def cancel() -> None:
        on_close()
        vim.pending = None

    def on_key(event: Event) -> bool:
        nonlocal is_typed
        is_typed = is_typed or not vim.editor.playing
        if event in ("Enter", "C-j") and not is_typed and history == COMMAND_HISTORY:
            prompt.history = []  # the commands of mappings and macros are not remembered
        if wanted := event == "Tab" and not complete:
            _type(vim, "\t")
        return wanted

    prompt = vim.editor.prompt(label, accept, initial=initial, history=history, complete=complete, on_cancel=cancel)
    prompt.on_change, prompt.on_key = on_change, on_key
    prompt.buffer.state(Asked).order = order
    _show_romaji(vim, prompt)


def _show_romaji(vim: Vim, prompt: Prompt) -> None:
    if prompt.history is vim.editor.histories.get(SEARCH_HISTORY):
        prompt.label = tr("romaji ", "ローマ字 ") * vim.editor.settings.romaji_search + prompt.label[-1]


def _prompt(vim: Vim) -> Prompt:
    if not vim.editor.active_prompt:
        raise CommandError(tr("No prompt is open", "入力欄は開いていません"))
    return vim.editor.active_prompt


def _type(vim: Vim, text: str) -> None:
    prompt = _prompt(vim)
    prompt.window.cursor = prompt.buffer.insert(prompt.window.cursor, text.replace("\n", "\r"))
    prompt.report_change()


@action(
    "vim-prompt-erase", "Erase a character, or leave an empty prompt", "一文字消す（空なら入力をやめる）", internal=True
)
def erase(vim: Vim, order: Order) -> None:
    prompt = _prompt(vim)
    if prompt.window.cursor != (0, 0):
        vim.editor.run("delete-backward")
    elif not prompt.text and prompt.label.endswith((":", "/", "?", "=")):
        vim.editor.run("cancel-prompt")


@action("vim-prompt-toggle-romaji", "Search by romaji, or stop that", "ローマ字検索を切り替える", internal=True)
def toggle_romaji(vim: Vim, order: Order) -> None:
    prompt = _prompt(vim)
    vim.editor.run("toggle-romaji-search")
    if vim.editor.settings.romaji_search:
        layer_of(vim.editor).turn(False)
    _show_romaji(vim, prompt)
    if prompt.on_change:
        prompt.on_change(prompt.text)


class _Recall:
    """The text that was typed before Up, which each entry recalled must start with."""

    stem = ""
    shown: str | None = None


@action(
    "vim-prompt-recall-older",
    "Recall an older line that starts alike",
    "同じ書き出しの古い履歴を呼び出す",
    internal=True,
)
@action(
    "vim-prompt-recall-newer",
    "Recall a newer line that starts alike",
    "同じ書き出しの新しい履歴を呼び出す",
    internal=True,
)
def recall(vim: Vim, order: Order) -> None:
    prompt = _prompt(vim)
    state = prompt.buffer.state(_Recall)
    if prompt.text != state.shown:
        state.stem = prompt.text
    choices = [*(entry for entry in prompt.history if entry.startswith(state.stem) and entry != state.stem), state.stem]
    index = choices.index(prompt.text) + (-1 if order.name.endswith("older") else 1)
    if 0 <= index < len(choices):
        prompt.text = state.shown = choices[index]


@action(
    "vim-prompt-register",
    "Type a register's text, or the word at the cursor",
    "レジスタの内容を入力する",
    internal=True,
)
def type_register(vim: Vim, order: Order) -> None:
    def take(key: str) -> None:
        if key in ("C-r", "C-o"):
            vim.editor.read_key(take)
        elif key == "C-w":
            word, typed = word_at_cursor(vim)[1], re.split(r"\W", _prompt(vim).text)[-1]
            _type(vim, word.removeprefix(typed))
        elif key == "C-a":
            words = [found[0] for found in re.finditer(r"\S+", vim.line) if found.end() > vim.cursor.col]
            _type(vim, "".join(words[:1]))
        elif key == "C-l":
            _type(vim, vim.line)
        elif key == "=":
            vim.editor.prompt("=", lambda text: _type(vim, evaluate(vim, text)), history=EXPRESSION_HISTORY)
        elif len(key) == 1 and (register := vim.registers.get(vim.editor, key)):
            _type(vim, "\r".join(register.lines))

    vim.editor.read_key(take)


@action(
    "vim-prompt-literal", "Type a key as it is, or a code", "次のキーまたは文字コードをそのまま入力する", internal=True
)
def type_literal(vim: Vim, order: Order) -> None:
    def take(typed: str, key: str) -> None:
        typed += raw_of(key) or " "
        if not (read := read_literal(typed)):
            vim.editor.read_key(lambda key: take(typed, key), raw=True)
            return
        _type(vim, read[0].replace("\n", "\0"))
        if read[1]:
            vim.editor.play([key])

    vim.editor.read_key(lambda key: take("", key), raw=True)
