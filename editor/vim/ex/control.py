"""Ex commands that run other commands, and undo."""

import re

from editor.text.errors import CommandError
from editor.vim.base.command import run
from editor.vim.base.mappings import Leaders
from editor.vim.base.marks import LineQueue
from editor.vim.base.registers import Register
from editor.vim.base.state import Order, Vim
from editor.vim.changing.undo import step_through, steps_across
from editor.vim.control.expressions import evaluate, evaluate_all, text_of
from editor.vim.control.macros import run_as_normal
from editor.vim.ex.run import execute, trailing
from editor.vim.ex.syntax import number, split_name
from editor.vim.ex.table import Call, Takes, ex, find_ex
from editor.vim.searching.commands import remember
from editor.vim.searching.finding import Matcher, last_pattern, not_found
from editor.vim.searching.regexp import split_at
from keymaps.command import Command
from keymaps.vim.grammar import REGISTERS
from userdata.language import tr


@ex("g[lobal] v[global]", Takes.ALL | Takes.BANG | Takes.REST)
def run_on_matching_lines(vim: Vim, call: Call) -> None:
    text, wanted = call.argument, call.name == "global" and not call.bang
    if not text or text[0].isalpha() or text[0] == "\\":
        raise CommandError(tr("A pattern must follow, as in :g/word/d", ":g/語/d のようにパターンを指定してください"))
    pattern, command = split_at(text[1:], text[0])
    pattern, marks, buffer = last_pattern(vim, pattern), vim.marks, vim.buffer
    remember(vim, pattern, substituted=True)
    matcher, command = Matcher(vim, pattern), command if command and command.strip() else "print"
    if marks.queue:  # within another :global it tests the one line
        if bool(matcher.first(vim.row)) == wanted:
            execute(vim, command)
        return
    with vim.editor.interruptible():
        rows = matcher.rows(call.rows, wanted)
        if not rows:
            vim.editor.message(
                str(not_found(pattern)) if wanted else tr("Every line matches", "すべての行が一致します")
            )
            return
        vim.note_jump()
        sole = None if re.search(r"(?<!\\)(\\\\)*\|", command) else find_ex(split_name(command.lstrip())[0] or "print")
        marks.queue, kept, vim.keep_jumps = LineQueue(rows, sole.name if sole else ""), vim.keep_jumps, True
        try:
            while (row := marks.queue.pop()) is not None and vim.buffer is buffer and vim.editor.running:
                vim.cursor = row, 0
                try:
                    execute(vim, command)
                except CommandError as error:
                    if str(error):
                        raise
            if marks.queue.substituted:
                vim.go_to_text(vim.row)
        finally:
            marks.queue, vim.keep_jumps = None, kept


@ex("norm[al]", Takes.RANGE | Takes.BANG | Takes.REST)
def normal(vim: Vim, call: Call) -> None:
    if not call.argument:
        raise CommandError(tr("Keys must follow :normal", ":normal の後にキーを指定してください"))
    for row in call.rows:
        if call.addresses:
            vim.cursor = row, 0
        run_as_normal(vim, call.argument, remaps=not call.bang)


@ex("sil[ent] keepj[umps] keepp[atterns] loc[kmarks] kee[pmarks] noa[utocmd]", Takes.BANG | Takes.REST)
def run_modified(vim: Vim, call: Call) -> None:
    before = vim.keep_jumps, vim.search.keep_patterns, vim.silent
    vim.silent |= call.name == "silent"
    vim.keep_jumps |= call.name == "keepjumps"
    vim.search.keep_patterns |= call.name == "keeppatterns"
    try:
        execute(vim, call.argument)
    except CommandError as error:
        if not call.bang or type(error) is not CommandError:
            raise
    finally:
        vim.keep_jumps, vim.search.keep_patterns, vim.silent = before
    if call.name == "silent" and (call.bang or not vim.editor.message_is_error):
        vim.editor.message("")


@ex("exe[cute] ec[ho]", Takes.REST)
def run_expression(vim: Vim, call: Call) -> None:
    text = " ".join(map(text_of, evaluate_all(vim, call.argument)))
    if call.name == "execute":
        execute(vim, text)
    else:
        vim.editor.message(text)


@ex("let", Takes.REST)
def set_register(vim: Vim, call: Call) -> None:
    if leader := re.fullmatch(r"(?s)(?:g:)?map((?:local)?leader)\s*=\s*('[^']*'|\"(?:\\.|[^\"])*+\").*", call.argument):
        vim.editor.state(Leaders)[leader[1]] = evaluate(vim, leader[2]) or "\\"
        return
    found = re.fullmatch(r"(?s)@(.)\s*(\.?)=(.*)", call.argument)
    if not found or found[1] not in REGISTERS:
        raise CommandError(
            tr(
                "Only mapleader and registers can be set: let @a = 'text'",
                "設定できるのは mapleader とレジスタだけです: let @a = '文字列'",
            )
        )
    old = vim.registers.get(vim.editor, found[1]) if found[2] else None
    text, unnamed = (old.text if old else "") + evaluate(vim, found[3]), vim.registers.unnamed
    if found[1] == "/":
        remember(vim, text)
    else:
        vim.registers.put(vim.editor, found[1], Register.of(text))
        vim.registers.unnamed = vim.registers.unnamed if found[1] == '"' else unnamed


@ex("@", Takes.RANGE | Takes.REST)
def run_register(vim: Vim, call: Call) -> None:
    name = call.argument[:1].replace("@", "") or vim.last_macro
    register, vim.last_macro = vim.registers.need(vim.editor, name), name
    vim.cursor = call.last, vim.cursor.col
    for line in register.lines:
        execute(vim, line)


@ex("bufd[o] windo argdo", Takes.BANG | Takes.REST)
def run_in_each(vim: Vim, call: Call) -> None:
    editor = vim.editor
    if call.name == "windo":
        for window in editor.windows.all():
            if window in editor.windows.all():
                editor.windows.current = window
                execute(vim, call.argument)
        return
    for buffer in [buffer for buffer in editor.buffers if not buffer.scratch]:
        if buffer in editor.buffers:
            editor.show_buffer(buffer)
            vim.end_undo_step()
            execute(vim, call.argument)


@ex("u[ndo] red[o] ea[rlier] lat[er]", Takes.ARGUMENT)
def undo(vim: Vim, call: Call) -> None:
    """`:undo 0` goes all the way back, `:earlier 3` three steps, `:earlier 1f` one save and `:earlier 5m` minutes."""
    units = "[fsmhd]?" if call.name in ("earlier", "later") else ""
    if not (found := re.fullmatch(f"(?:([0-9]+)({units}))?", call.argument)):
        raise trailing(call.argument)
    steps = number(found[1] or "1") * (-1 if call.name in ("undo", "earlier") else 1)
    if found[2]:
        vim.end_undo_step()
        steps = steps_across(vim.buffer.history, steps, found[2])
    elif call.name == "undo" and call.argument:
        vim.end_undo_step()
        steps = number(call.argument) - len(vim.buffer.history.done)
    for _ in range(abs(steps)):
        if not step_through(vim, steps < 0):
            break


@ex("star[tinsert]", Takes.BANG)
def start_insert(vim: Vim, call: Call) -> None:
    run(vim, Order("vim-append-to-line" if call.bang else "vim-insert"))


@ex("noh[lsearch]")
def stop_highlighting(vim: Vim, call: Call) -> None:
    vim.search.highlighted = False


@ex("redr[aw] sus[pend] st[op] mes[sages] rec[over]", Takes.BANG)
def run_shared(vim: Vim, call: Call) -> None:
    names = {"redraw": "redraw-screen", "messages": "show-messages", "recover": "recover-buffer"}
    vim.editor.run(names.get(call.name, "suspend"))


@ex("h[elp]", Takes.BANG | Takes.REST, completes="command")
def show_help(vim: Vim, call: Call) -> None:
    from editor.core import registry

    if registry.find(topic := call.argument.strip()):
        vim.editor.run(Command("describe-command", None, (topic,)))
    else:
        vim.editor.run("show-help")


@ex("so[urce] ru[ntime] fu[nction] com[mand] au[tocmd] aug[roup] if for wh[ile] cal[l]", Takes.BANG | Takes.REST)
def refuse_script(vim: Vim, call: Call) -> None:
    raise CommandError(
        tr(
            "kakite has no Vim script. Mappings and options go in settings.toml, as vimrc",
            "Vim script は使えません。マッピングとオプションは settings.toml の vimrc に書きます",
        )
    )
