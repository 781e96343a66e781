"""The help commands."""

from editor.core.editor import Editor
from editor.core.picker import Item, offer, pick
from editor.core.registry import Spec, command
from editor.help.listing import (
    commands_for,
    describe_table,
    description_of,
    entry,
    format_alternatives,
    pad,
    show_beside,
)
from editor.help.pending import followers
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.keymap import Keymap
from keymaps.keys import char_of, format_keys
from keymaps.table import Keys, KeyTable
from userdata.language import tr
from userdata.settings_file import did_you_mean, settings_path

_TITLES = {
    "japanese": ("Japanese input, at any time", "日本語入力（いつでも）"),
    "japanese-typing": ("Japanese input, wherever text is typed", "日本語入力（文字を入力できるとき）"),
    "japanese-on": ("While Japanese input is on", "日本語入力がオンのとき"),
    "composing": ("While typing a reading", "読みの入力中"),
    "live": ("While the reading is converted live", "ライブ変換の表示中"),
    "suggesting": ("While choosing a suggestion", "予測候補の選択中"),
    "converting": ("While converting", "変換中"),
    "recutting": ("While re-cutting", "文節の切り直し中"),
    "emacs": ("Editing", "編集"),
    "emacs-search": ("In a search", "検索中"),
    "emacs-replace": ("While replacing", "置換中"),
    "emacs-rectangle": ("While a rectangle is selected", "矩形の選択中"),
    "emacs-indent": ("While shifting the region", "選択範囲の字下げ中"),
    "emacs-view": ("In help and other listings", "ヘルプや一覧の中"),
    "vim-normal": ("Normal mode", "ノーマルモード"),
    "vim-motion": ("Motions", "移動"),
    "vim-object": ("Text objects", "テキストオブジェクト"),
    "vim-visual": ("Visual mode", "ビジュアルモード"),
    "vim-insert": ("Insert mode", "挿入モード"),
    "vim-listing": ("In help and other listings", "ヘルプや一覧の中"),
    "prompt": ("In a prompt", "入力欄"),
    "picker": ("In a list of choices", "選択肢の一覧"),
}
_KEYS_COLUMN = 10
_FIRST_STEPS = ("toggle-japanese", "find-file", "save-buffer", "quit", "run-command-by-name", "describe-key")


def _title(table: KeyTable) -> str:
    return tr(*_TITLES[table.name]) if table.name in _TITLES else table.name


def _tables(editor: Editor) -> list[KeyTable]:
    order = list(_TITLES)
    return sorted(editor.tables.values(), key=lambda table: order.index(table.name) if table.name in order else 99)


def _live_tables(keymap: Keymap) -> list[KeyTable]:
    return list(keymap.tables)


def _offered(editor: Editor) -> dict[str, Spec]:
    return {name: spec for name, spec in sorted(commands_for(editor.settings.keymap).items()) if not spec.internal}


def _first_keys(editor: Editor, name: str) -> str:
    return next((format_keys(keys) for table in _tables(editor) for keys in table.keys_for(name)), "")


def command_items(editor: Editor) -> list[Item]:
    """The commands that can be run by name, with their keys and descriptions."""
    keys: dict[str, str] = {}
    for table in sorted(_tables(editor), key=lambda table: table not in editor.keymap.tables):
        for sequence, name in table.items():
            keys.setdefault(name, format_keys(sequence))
    return [
        Item(name, pad(keys.get(name, ""), _KEYS_COLUMN) + spec.description) for name, spec in _offered(editor).items()
    ]


def _close_prompts(editor: Editor) -> None:
    while editor.active_prompt:
        editor.run("cancel-prompt")


def _introduction(editor: Editor) -> list[str]:
    if editor.settings.keymap == "vim":
        leaving = tr(
            "C-f and C-b turn the page, / searches, and q closes this help.",
            "C-f と C-b でページ送り、/ で検索、q でこのヘルプを閉じます。",
        )
        steps = [
            (_first_keys(editor, "toggle-japanese"), "toggle-japanese"),
            (":e", "find-file"),
            (":w", "save-buffer"),
            (":q", "quit"),
        ]
        steps.append((":describe-key", "describe-key"))
    else:
        page, search, close = (
            _first_keys(editor, name) for name in ("scroll-forward", "search-incrementally", "close-listing")
        )
        leaving = tr(
            f"{page} turns the page, {search} searches, and {close} closes this help.",
            f"{page} でページ送り、{search} で検索、{close} でこのヘルプを閉じます。",
        )
        steps = [(_first_keys(editor, name), name) for name in _FIRST_STEPS]
    return [
        leaving,
        tr(
            "C-x means Ctrl with x. M-x means Alt with x, or Esc and then x.",
            "C-x は Ctrl を押しながら x、M-x は Alt を押しながら x（または Esc の次に x）です。",
        ),
        "",
        *(pad(keys, 18) + description_of(name) for keys, name in steps if keys),
        "",
        tr(
            "With Japanese input on, type romaji, convert with Space, commit with Enter.",
            "日本語入力をオンにしてローマ字で入力し、Space で変換、Enter で確定します。",
        ),
        tr("`kakite tutor` teaches the rest.", "詳しい使い方は kakite tutor で練習できます。"),
        tr(f"Keys are rebound in {settings_path()},", f"キーの割り当ては {settings_path()} で変えられます。"),
        tr(
            "by the section and command names in brackets below.",
            "セクション名とコマンド名は、以下の [ ] の中にあります。",
        ),
    ]


@command("show-help", "List the keys", "キーの一覧を表示する")
def show_help(editor: Editor, command: Command) -> None:
    _close_prompts(editor)
    lines = _introduction(editor)
    for table in _tables(editor):
        if rows := describe_table(table, editor.size[0], with_names=True):
            lines += ["", f"■ {_title(table)}  [keys.{table.name}]", *rows]
    bound = {name for table in editor.tables.values() for _, name in table.items()}
    lines += ["", "■ " + tr("Commands without a key", "キーのないコマンド")]
    for name, spec in _offered(editor).items():
        if name not in bound:
            lines += entry(name, spec.description, 30, editor.size[0])
    show_beside(editor, "*Help*", lines, focus=True)


@command("describe-key", "Say what a key does", "キーの働きを表示する")
def describe_key(editor: Editor, command: Command) -> None:
    live = [editor.tables["japanese"], *_live_tables(editor.keymap)]

    def read(keys: Keys) -> None:
        label = tr("Describe key: ", "調べるキー: ") + format_keys(keys)
        editor.read_key(lambda key: describe((*keys, key)), label)

    def describe(keys: Keys) -> None:
        if any(table.is_prefix(keys) for table in live):
            read(keys)
            return
        written, tables = format_keys(keys), sorted(_tables(editor), key=lambda table: table not in live)
        lines = []
        if len(keys) == 1 and char_of(keys[0]) and not any(table.lookup(keys) for table in live):
            lines.append(tr(f"{written} types itself", f"{written} はその文字を入力します"))
        for table in tables:
            if name := table.lookup(keys):
                where = "" if table in live else f" ({_title(table)})"
                lines.append(f"{written}{where}: {name}: {description_of(name)}")
        editor.message("\n".join(lines) or tr(f"{written} is not bound", f"{written} には何も割り当てられていません"))

    read(())


@command("describe-command", "Say what a command does, and its keys", "コマンドの働きとキーを表示する")
def describe_command(editor: Editor, command: Command) -> None:
    commands = commands_for(editor.settings.keymap)

    def describe(name: str) -> None:
        if editor.settings.keymap == "emacs":
            from keymaps.emacs.names import EMACS_NAMES

            name = EMACS_NAMES.get(name, name)
        if name not in commands:
            missing = tr(f"There is no command {name}.", f"{name} というコマンドはありません。")
            raise CommandError(missing + did_you_mean(name, commands))
        places = [
            f"{_title(table)}: {format_alternatives(keys)}"
            for table in _tables(editor)
            if (keys := table.keys_for(name))
        ]
        editor.message("\n".join([f"{name}: {commands[name].description}", *places]))

    def complete(typed: str) -> list[str]:
        return sorted(name for name in commands if name.startswith(typed))

    prompt = editor.prompt(tr("Describe command: ", "調べるコマンド: "), describe, history="command", complete=complete)
    offer(
        editor, prompt, command_items(editor), lambda typed, named: next((i for i in named if i.label == typed), None)
    )


@command("pick-command", "Pick a command to run", "コマンドを一覧から選んで実行する")
def pick_command(editor: Editor, command: Command) -> None:
    pick(editor, tr("Command: ", "コマンド: "), command_items(editor), lambda item: editor.run(item.label))


@command("find-commands", "List the commands that mention a word", "語句でコマンドを探す")
def find_commands(editor: Editor, command: Command) -> None:
    def show(words: str) -> None:
        rows = [
            pad(name, 30) + pad(_first_keys(editor, name), 12) + spec.description
            for name, spec in _offered(editor).items()
            if all(word in f"{name} {spec.english} {spec.japanese}".lower() for word in words.lower().split())
        ]
        if not rows:
            raise CommandError(tr(f"No command mentions {words}", f"{words} を含むコマンドはありません"))
        _close_prompts(editor)
        show_beside(editor, "*Help*", rows, focus=True)

    editor.prompt(tr("Find commands about: ", "探す語句: "), show, history="help")


@command(
    "describe-prefix", "List what can follow a prefix key", "プレフィックスキーに続くキーを一覧する", internal=True
)
def describe_prefix(editor: Editor, command: Command) -> None:
    bound = followers(_live_tables(editor.active_keymap), command.args)
    bindings = {format_keys((*command.args, *keys)): name for keys, name in bound}
    if not bindings:
        editor.run(Command("report-unbound-key", None, (*command.args, "?")))
    _close_prompts(editor)
    show_beside(editor, "*Help*", describe_table(KeyTable("", bindings), editor.size[0], with_names=True))
