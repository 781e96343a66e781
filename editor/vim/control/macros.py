"""Repeating: `.`, macros and `:normal`."""

import re
from collections.abc import Iterable, Iterator

from editor.text.errors import CommandError
from editor.vim.base.command import action, operate_on_size, run
from editor.vim.base.registers import Register
from editor.vim.base.state import Order, Playback, Vim
from editor.vim.changing.typing import end_insert, type_keys
from editor.vim.control.history import ORDERS, open_history
from editor.vim.control.mapper import mapper_of
from keymaps.keys import Event, Text, key_of, normalize, raw_of
from userdata.language import tr

# A macro is text, so that it can be put, edited and yanked again. This character starts what has none of its own.
_SPECIAL = "\x80"
_EVENT = re.compile(rf"{_SPECIAL}\[((?:(?!{_SPECIAL}\[).)*?){_SPECIAL}\]|{_SPECIAL}<(.{{1,40}}?)>|(.)", re.DOTALL)
_MOST_KEYS = 2_000_000  # that one macro may run, so that one which calls itself for ever comes to an end


def _text_of(event: Event) -> str:
    if isinstance(event, Text):
        return f"{_SPECIAL}[{event.text}{_SPECIAL}]" if event.pasted else event.text
    return raw_of(event) or f"{_SPECIAL}<{event}>"


def _events_of(text: str) -> Iterator[Event]:
    for pasted, name, char in _EVENT.findall(text):
        try:
            yield key_of(char) if char else normalize(name) if name else Text(pasted, pasted=True)
        except ValueError:
            yield from name


@action("vim-repeat", "Repeat the last change", "直前の変更を繰り返す")
def repeat(vim: Vim, order: Order) -> None:
    redo = vim.earlier_redo if vim.resume and not vim.resume.moved else vim.redo
    if not redo or vim.visual or vim.insertion:
        raise CommandError()
    first, motion, resume = redo.order, redo.motion, vim.resume
    if first.register.isdigit() and first.register not in "09":
        first = first._replace(register=str(int(first.register) + 1))
    first = first._replace(register=first.register or order.register)
    if redo.size:
        operate_on_size(vim, first, redo.size)
    elif motion:
        run(vim, first)
        if vim.pending:
            vim.pending.force = redo.force
        run(vim, motion._replace(given=order.given or motion.given, text=motion.text or ""))
    else:
        run(vim, first._replace(given=order.given or first.given))
    if vim.insertion:
        try:
            type_keys(vim, redo.typed, lenient=True)
        finally:
            end_insert(vim)
            vim.resume = resume


@action("vim-record-macro", "Start or stop recording keys", "キーの記録を開始・終了する", internal=True)
def record_macro(vim: Vim, order: Order) -> None:
    editor = vim.editor
    if vim.recording:
        recorded = (editor.recording or [])[: None if vim.depth else -mapper_of(vim).last_given]
        name, text = vim.recording, "".join(map(_text_of, recorded))
        vim.recording, editor.recording, unnamed = "", None, vim.registers.unnamed
        if name.isupper() and (old := vim.registers.stored.get(name.lower())):
            vim.registers.stored[name.lower()] = old._replace(lines=("\n".join(old.lines) + text).split("\n"))
        else:
            vim.registers.put(editor, name, Register(text.split("\n")))
        vim.registers.unnamed = unnamed
    elif order.char == ":" and vim.visual:
        run(vim, Order(ORDERS[":"]))
        editor.run("vim-prompt-open-history")
    elif order.char in ORDERS:
        open_history(vim, Order(ORDERS[order.char], order.given))
    elif not re.fullmatch(r'[0-9a-zA-Z"]', order.char):
        raise CommandError()
    elif not vim.playing:
        vim.recording, editor.recording = order.char, []


def _queued(vim: Vim) -> Iterator[Event]:
    """The keys of the macros under way. One that ends by calling a macro has left the stack by then."""
    for _ in range(_MOST_KEYS):
        if not vim.playing:
            return
        top = vim.playing[-1]
        event = top.events[top.index]
        top.index = (top.index + 1) % len(top.events)
        top.times -= top.index == 0
        if not top.times:
            vim.playing.pop()
        yield event
    raise CommandError(tr("The macro does not end, and was stopped", "マクロが終わらないため中止しました"))


def _play(vim: Vim, events: Iterable[Event], times: int = 1, remaps: bool = True) -> None:
    outer, vim.playing = vim.playing, [Playback(listed, times)] if (listed := list(events)) else []
    vim.depth += 1
    try:
        with vim.editor.replaying(), mapper_of(vim).apart(remaps):
            vim.editor.play(_queued(vim))
    finally:
        vim.playing, vim.depth = outer, vim.depth - 1


@action("vim-play-macro", "Run a register as keys", "レジスタの内容をキーとして実行する", internal=True)
def play_macro(vim: Vim, order: Order) -> None:
    name = vim.last_macro if order.char == "@" else order.char
    if not name:
        raise CommandError(tr("No macro has been run yet", "まだマクロを実行していません"))
    vim.last_macro = name
    text = vim.registers.need(vim.editor, name).text
    if name == ":":
        text = ":" + re.sub(r"[\0-\x1f]", "\x16\\g<0>", text.removeprefix("'<,'>") if vim.visual else text) + "\n"
    if not (vim.depth and mapper_of(vim).is_idle):
        _play(vim, _events_of(text), order.n)
    elif text:
        vim.playing.append(Playback(list(_events_of(text)), order.n))


def run_as_normal(vim: Vim, text: str, remaps: bool = True) -> None:
    """Run keys, then drop whatever they left unfinished. A failure ends only these keys."""
    editor = vim.editor
    resume, vim.resume, prompt = vim.resume, None, editor.active_prompt
    pending, vim.pending, silent, vim.silent = vim.pending, None, vim.silent, True
    try:
        _play(vim, _events_of(text), remaps=remaps)
    except CommandError as error:
        if type(error) is not CommandError:
            raise
        editor.report(error)
    finally:
        while editor.active_prompt is not prompt and editor.active_prompt:
            editor.run("cancel-prompt")
        editor.keymap.reset()
        end_insert(vim)
        vim.resume, vim.pending, vim.silent = resume, pending, silent
        vim.keep_on_text()
