"""Keyboard macros, and repeating a command. A macro holds committed text, so it never converts again."""

from dataclasses import dataclass
from itertools import count

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.region import Region
from editor.emacs.changing.rectangles import format_number
from editor.text.errors import CommandError
from keymaps.emacs.grammar import ModalKeymap
from keymaps.keys import Event
from keymaps.table import Keys, KeyTable
from userdata.language import tr

_RING_SIZE = 9


@dataclass
class Macro:
    events: list[Event]
    counter: int = 0
    counter_format: str = "%d"
    last_counter: int = 0


class Macros:
    def __init__(self) -> None:
        self.ring: list[Macro] = []  # the newest first
        self.current = Macro([])  # whose counter is in use
        self.next_counter = 0
        self.next_format = "%d"
        self.named: dict[str, Macro] = {}
        self.bound: dict[Keys, Macro] = {}


def last_macro(c: Context) -> Macro:
    if not (ring := c.editor.state(Macros).ring):
        raise CommandError(tr("No keyboard macro has been defined", "キーボードマクロは定義されていません"))
    return ring[0]


def play(c: Context, macro: Macro, times: int) -> None:
    """Zero times means until a command fails. A kill that starts the macro joins one just before it, once."""
    editor, macros = c.editor, c.editor.state(Macros)
    if c.editor.this_command != "end-macro":
        editor.this_command = editor.last_command
    outer, macros.current = macros.current, macro
    command = c.loop.command
    try:
        for turn in range(times) if times > 0 else count():
            if not (editor.running and macro.events):
                break
            if turn:
                editor.this_command = ""
            try:
                editor.play(macro.events)
            finally:
                if isinstance(editor.active_keymap, ModalKeymap):
                    editor.run(editor.active_keymap.leave)
    finally:
        c.loop.command, c.loop.keep_region = command, True
        if editor.playing or editor.recording is not None:
            macros.current = outer


def _repeat_with_last_key(c: Context, name: str, keys: tuple[str, ...]) -> None:
    if keys and not c.editor.active_prompt:
        c.keymap.transient = KeyTable("repeat")
        c.keymap.transient.bind(keys[-1:], name)


@emacs_command(
    "start-macro",
    "Start recording a macro; with C-u, add to the last",
    "マクロの記録を始める（C-u で最後のマクロに追加）",
)
def start_macro(c: Context) -> None:
    editor, macros = c.editor, c.editor.state(Macros)
    if editor.recording is not None or editor.playing:
        editor.message(tr("A macro is already being recorded", "すでにマクロを記録しています"))
        return
    if c.universal:
        macro = last_macro(c)
        if c.n == 4:
            play(c, macro, 1)
        macros.current = macro
        editor.recording = list(macro.events)
    else:
        first = macros.next_counter if c.count is None else c.count
        macros.current = Macro([], first, macros.next_format, first)
        macros.next_counter = 0
        editor.recording = []
    editor.message(tr("Recording a macro…", "マクロを記録しています…"))


@emacs_command(
    "keep-partial-macro",
    "End a macro before the command that failed",
    "失敗したコマンドの手前でマクロを終える",
    internal=True,
)
def finish_recording(c: Context) -> None:
    macros = c.editor.state(Macros)
    events, c.editor.recording = (c.editor.recording or [])[: c.loop.recorded], None
    if events or c.loop.command.name not in ("end-macro", "end-and-call-macro", "end-or-call-macro"):
        macros.current.events = events
        macros.ring = [macros.current, *(macro for macro in macros.ring if macro is not macros.current)][:_RING_SIZE]


@emacs_command("end-macro", "Stop recording the macro", "マクロの記録を終える")
def end_macro(c: Context) -> None:
    if c.editor.recording is None:
        raise CommandError(tr("No macro is being recorded", "マクロを記録していません"))
    finish_recording(c)
    c.editor.message(tr("Keyboard macro defined", "マクロを記録しました"))
    if c.n == 0 or c.n > 1:
        play(c, last_macro(c), max(0, c.n - 1))


@emacs_command(
    "end-and-call-macro", "Run the last macro; then e runs it again", "最後のマクロを実行する（続けて e で繰り返す）"
)
def end_and_call_macro(c: Context) -> None:
    keys = c.keymap.typed
    if c.editor.recording is not None:
        finish_recording(c)
    play(c, last_macro(c), c.n)
    _repeat_with_last_key(c, "end-and-call-macro", keys)


@emacs_command(
    "start-macro-or-insert-counter",
    "Start a macro, or within one insert its counter",
    "マクロの記録を始める（記録中はカウンタを挿入する）",
)
def start_or_insert_counter(c: Context) -> None:
    (insert_counter if c.editor.recording is not None or c.editor.playing else start_macro)(c)


@emacs_command(
    "end-or-call-macro",
    "Stop recording, or else run the last macro",
    "マクロの記録を終える（記録中でなければ実行する）",
)
def end_or_call_macro(c: Context) -> None:
    if c.editor.recording is not None:
        end_macro(c)
    elif c.universal:
        play(c, [*c.editor.state(Macros).ring, last_macro(c)][1], 1)
    else:
        play(c, last_macro(c), c.n)


@emacs_command(
    "apply-macro-to-lines",
    "Run the last macro at each line of the region",
    "選択範囲の各行の先頭で最後のマクロを実行する",
)
def apply_to_lines(c: Context) -> None:
    macro, buffer, (start, end) = last_macro(c), c.buffer, c.bounds
    following, limit = buffer.mark(c.text.line_start(start.line + bool(start.col))), buffer.mark(end)
    mark, was_active = c.region.mark, c.region.active
    with c.excursion():
        while following.pos < limit.pos and c.buffer is buffer:
            c.point = following.pos
            following = buffer.mark(c.text.line_start(c.point.line + 1), advances=c.point.line + 1 == len(c.text))
            c.region.deactivate()
            play(c, macro, 1)
    buffer.state(Region).mark, buffer.state(Region).active = mark, was_active


@emacs_command(
    "insert-macro-counter", "Insert the macro's counter, and raise it", "マクロのカウンタを挿入して、値を増やす"
)
def insert_counter(c: Context) -> None:
    macro = c.editor.state(Macros).current
    c.insert(format_number(macro.counter_format, macro.last_counter if c.universal else macro.counter))
    if not c.universal:
        macro.last_counter, macro.counter = macro.counter, macro.counter + c.n


@emacs_command("set-macro-counter", "Set the macro's counter", "マクロのカウンタを設定する")
def set_counter(c: Context) -> None:
    def choose(number: int) -> None:
        macros = c.editor.state(Macros)
        macros.current.counter = number
        if c.editor.recording is None and not c.editor.playing:
            macros.next_counter = number

    c.ask_number(tr("Macro counter: ", "カウンタの値: "), choose)


@emacs_command("add-to-macro-counter", "Add to the macro's counter", "マクロのカウンタに数を足す")
def add_to_counter(c: Context) -> None:
    def add(number: int) -> None:
        c.editor.state(Macros).current.counter += number

    c.ask_number(tr("Add to the macro counter: ", "カウンタに足す数: "), add)


@emacs_command(
    "set-macro-counter-format", "Set how the counter is written, such as %03d", "カウンタの書式（%03d など）を設定する"
)
def set_counter_format(c: Context) -> None:
    def choose(pattern: str) -> None:
        macros = c.editor.state(Macros)
        format_number(pattern := pattern or "%d", 0)
        macros.current.counter_format = pattern
        if c.editor.recording is None and not c.editor.playing:
            macros.next_format = pattern

    c.ask_line(tr("Counter format: ", "カウンタの書式: "), choose)


def _rotate(c: Context, steps: int) -> None:
    last_macro(c)
    ring = c.editor.state(Macros).ring
    ring[:] = ring[steps:] + ring[:steps]
    c.editor.message(" ".join(event if isinstance(event, str) else event.text for event in ring[0].events))


@emacs_command("select-previous-macro", "Make the macro before the last one current", "一つ前のマクロを選ぶ")
def previous_macro(c: Context) -> None:
    _rotate(c, 1)


@emacs_command("select-next-macro", "Make the next macro of the ring current", "次のマクロを選ぶ")
def next_macro(c: Context) -> None:
    _rotate(c, -1)


@emacs_command("name-macro", "Name the last macro, for M-x", "最後のマクロに名前を付ける（M-x で実行できる）")
def name_macro(c: Context) -> None:
    macro = last_macro(c)
    c.ask_line(
        tr("Name for the macro: ", "マクロの名前: "), lambda name: c.editor.state(Macros).named.update({name: macro})
    )


@emacs_command(
    "bind-macro-to-key",
    "Put the last macro on C-x C-k and a digit or capital",
    "最後のマクロを C-x C-k と数字か大文字のキーに割り当てる",
)
def bind_macro(c: Context) -> None:
    macro = last_macro(c)

    def bind(key: str) -> None:
        if not (len(key) == 1 and key.isascii() and (key.isdigit() or key.isupper())):
            raise CommandError(tr("Choose a digit or a capital letter", "数字か大文字を指定してください"))
        c.editor.state(Macros).bound["C-x", "C-k", key] = macro
        c.editor.tables["emacs"].bind(("C-x", "C-k", key), "call-bound-macro")

    c.ask_key(tr("Bind the macro to C-x C-k ", "マクロを割り当てるキー: C-x C-k "), bind)


@emacs_command(
    "call-bound-macro", "Run the macro that was put on this key", "このキーに割り当てたマクロを実行する", internal=True
)
def call_bound_macro(c: Context) -> None:
    bound, typed = c.editor.state(Macros).bound, c.keymap.typed  # which starts with any argument
    play(c, next((bound[typed[at:]] for at in range(len(typed)) if typed[at:] in bound), None) or last_macro(c), c.n)


def bind_to_macro(c: Context, table: KeyTable, keys: Keys, name: str) -> None:
    macros = c.editor.state(Macros)
    macros.bound[keys] = macros.named[name]
    table.bind(keys, "call-bound-macro")


@emacs_command(
    "repeat-command",
    "Repeat the last command; then z repeats it again",
    "直前のコマンドを繰り返す（続けて z でさらに）",
)
def repeat_command(c: Context) -> None:
    previous, keys = c.loop.previous, c.keymap.typed
    if previous.name in ("", "repeat-command") or c.editor.active_prompt:
        raise CommandError(tr("There is nothing to repeat", "繰り返すコマンドがありません"))
    if c.count is not None:
        c.loop.previous = previous = previous._replace(count=c.count)
    c.editor.this_command = previous.name
    c.editor.run(previous)
    _repeat_with_last_key(c, "repeat-command", keys)
