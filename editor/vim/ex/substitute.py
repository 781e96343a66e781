"""`:substitute` and the commands that repeat it."""

import re
from collections.abc import Callable, Iterator

from editor.text.errors import CommandError
from editor.text.graphemes import next_boundary
from editor.text.position import Change, Pos
from editor.vim.base.command import action
from editor.vim.base.document import check_size
from editor.vim.base.marks import END
from editor.vim.base.state import Order, Vim
from editor.vim.changing.in_place import join_rows
from editor.vim.control.expressions import evaluate
from editor.vim.control.prompts import SEARCH_HISTORY
from editor.vim.ex.run import execute, take_count, trailing
from editor.vim.ex.table import Call, Takes, ex
from editor.vim.searching.commands import remember
from editor.vim.searching.finding import Found, Matcher, last_pattern, not_found
from editor.vim.searching.regexp import split_at
from userdata.language import tr

_PIECE = re.compile(r"\\(.)|(&)|([^\\&]+|\\)", re.DOTALL)
_ESCAPES = {"r": "\n", "n": "\0", "t": "\t", "b": "\b", "\r": "\r"}
_CASES: dict[str, Callable[[str], str]] = {"u": str.upper, "l": str.lower}


def _expand(vim: Vim, matcher: Matcher, replacement: str, found: Found) -> str:
    def group(number: int) -> str:
        if number == 0:
            return found.match.string[slice(*matcher.pattern.span(found.match))]
        return found.match.groupdict().get(f"g{number}") or ""

    if replacement.startswith("\\="):
        return evaluate(vim, replacement[2:], group).replace("\r", "\n")
    result, once, always = "", None, None
    for escaped, whole, plain in _PIECE.findall(replacement):
        if escaped and escaped in "ulULeE":
            once = _CASES.get(escaped, once if escaped in "UL" else None)
            always = always if escaped in "ul" else _CASES.get(escaped.lower())
            continue
        if whole or escaped in tuple("0123456789"):
            text = group(int(escaped or 0))
        else:
            text = plain.replace("\r", "\n") or _ESCAPES.get(escaped, escaped)
        text = always(text) if always else text
        if once and text:
            text, once = once(text[0]) + text[1:], None
        result += text
    return result


def _matches(matcher: Matcher, rows: range, every: bool) -> Iterator[Found]:
    lines, row, col = matcher.buffer.lines, rows.start, 0
    previous_end = None
    while row in rows:
        found = matcher.first(row, col)
        if found and found.end == previous_end:  # an empty match just after another does not count
            col = next_boundary(lines[row], col)
        elif found:
            yield found
            previous_end = found.end
            if found.end.line > row:
                row, col = found.end
                previous_end = previous_end if col else None
                continue
            col = found.end.col
        at_end = col >= len(lines[row]) and not (matcher.pattern.multiline and found and found.start < found.end)
        if not found or not every or at_end:
            row, col, previous_end = row + 1, 0, None


class _Run:
    """Replaces matches that were all found beforehand, keeping track of how far the text has shifted."""

    def __init__(self, vim: Vim, matcher: Matcher, replacement: str, matches: list[Found]) -> None:
        self.vim, self.matcher, self.replacement = vim, matcher, replacement
        self.buffer, self.waiting = vim.buffer, matches[::-1]
        self.shift = Change(Pos(0, 0), Pos(0, 0), Pos(0, 0), "", "")
        self.rows: list[int] = []
        self.grown, self.goal = 0, vim.goal

    def next_range(self) -> tuple[Pos, Pos]:
        start, end = (self.shift.map(pos, advances=True) for pos in self.waiting[-1][:2])
        return self.buffer.clamp(start), min(end, self.buffer.end)

    def replace(self) -> None:
        vim, (start, end), found = self.vim, self.next_range(), self.waiting.pop()
        vim.cursor = start.line, 0
        text = _expand(vim, self.matcher, self.replacement, found)
        self.grown += len(text)
        check_size(self.grown // 4)
        self.rows.append(found.start.line)
        self.shift = self.shift._replace(old_end=found.end, new_end=vim.replace(start, end, text))
        vim.cursor = self.shift.new_end.line, 0

    def finish(self, asked: bool = True) -> None:
        vim, count, lines = self.vim, len(self.rows), len(set(self.rows))
        vim.search.preview = None
        if count and vim.marks.queue:
            vim.marks.queue.substituted = True
        elif count and not asked:
            vim.go_to_text(self.shift.new_end.line)
        elif asked:
            vim.window.goal_column = self.goal
        if count > 2:
            vim.editor.message(
                tr(f"{count} substitutions on {lines} lines", f"{lines} 行で {count} 箇所を置換しました")
            )

    def replace_all(self) -> None:
        with self.vim.editor.interruptible():
            while self.waiting:
                self.replace()
        self.finish(asked=False)

    def ask(self) -> None:
        if not self.waiting:
            self.finish()
            return
        vim = self.vim
        vim.cursor, vim.search.preview = self.next_range()[0], self.matcher.source

        def then(*steps: Callable[[], object]) -> Callable[[], object]:
            def answer() -> None:
                if vim.buffer is self.buffer:
                    for step in steps:
                        step()

            return answer

        answers = {
            "y": then(self.replace, self.ask),
            "n": then(self.waiting.pop, self.ask),
            "a": then(self.replace_all),
            "l": then(self.replace, self.finish),
            "q": self.finish,
        }
        question = tr(
            f"Replace with {self.replacement}? (y/n, a: all, l: this and stop, q: stop)",
            f"{self.replacement} に置換しますか? (y/n, a: すべて, l: これで最後, q: やめる)",
        )
        vim.editor.ask(question, answers, on_cancel=self.finish)


def _read_command(vim: Vim, call: Call) -> tuple[str | None, str]:
    """Take in a new replacement, if one is given. Returns the pattern that came with it, and the flags."""
    text, search = call.argument, vim.search
    if call.name in ("&", "~") or not text or text[0] in '0123456789cegriIp|"&':
        if search.replacement is None:
            raise CommandError(tr("There is no previous substitution", "前回の置換がありません"))
        return None, text
    if text[0].isalpha() or text[0] == "\\":
        raise CommandError(tr("A pattern cannot be set off by letters", "パターンの区切りに文字は使えません"))
    pattern, rest = split_at(text[1:], text[0])
    search.replacement, flags = re.findall(rf"(?s)((?:\\.|[^{re.escape(text[0])}])*).?(.*)", rest or "")[0]
    return "\\M" + pattern if pattern and call.name == "snomagic" else pattern, flags


@ex("s[ubstitute] sm[agic] sno[magic] & ~", Takes.RANGE | Takes.REST)
def substitute(vim: Vim, call: Call) -> str:
    search = vim.search
    pattern, text = _read_command(vim, call)
    stays_at_end = pattern is None and vim.goal == END
    keep, flags, text = re.findall(r"(?s)(&?)([cegiInp#lr]*)(.*)", text)[0]
    flags = search.flags = (search.flags if keep else "") + flags
    if (rest := take_count(vim, call, text))[:1] not in ("", "|", '"'):
        raise trailing(rest)
    if pattern is None and call.name != "~" and "r" not in flags:
        pattern = search.substituted
    elif pattern:
        history = vim.editor.histories.setdefault(SEARCH_HISTORY, [])
        history[:] = [*(entry for entry in history if entry != pattern), pattern]
    pattern = last_pattern(vim, pattern or "")
    remember(vim, pattern, searched=False, substituted=True)
    cases = re.sub("[^iI]", "", flags)
    matcher, replacement = Matcher(vim, pattern, cases[-1] == "i" if cases else None), search.replacement or ""
    if not replacement.startswith("\\="):
        replacement = re.sub(r"(?s)\\.|~", lambda piece: search.tilde if piece[0] == "~" else piece[0], replacement)
        check_size(len(replacement) * 100)
        search.tilde = replacement
    if (pattern, replacement, flags.strip("g")) == ("\\n", "", "") and (len(call.rows) > 1 or call.last < vim.last_row):
        vim.cursor = call.first, vim.cursor.col
        join_rows(vim, call.first, len(call.rows) + (call.last < vim.last_row), spaced=False)
        return rest[1:] if rest[:1] == "|" else ""
    with vim.editor.interruptible():
        matches = list(_matches(matcher, call.rows, flags.count("g") % 2 != vim.options.gdefault))
    if not matches:
        if "e" not in flags and not vim.marks.queue:
            raise not_found(pattern)
    elif "n" in flags:
        count, lines = len(matches), len({found.start.line for found in matches})
        vim.note_jump()
        vim.go_to_text(vim.row)
        vim.editor.message(tr(f"{count} matches on {lines} lines", f"{lines} 行に {count} 箇所あります"))
    else:
        vim.buffer.check_writable()
        vim.note_jump()
        run = _Run(vim, matcher, replacement, matches)
        if flags.count("c") % 2 and vim.marks.queue:
            raise CommandError(tr("The c flag does not work within :global", ":global の中では c フラグを使えません"))
        (run.ask if flags.count("c") % 2 else run.replace_all)()
        if stays_at_end and not vim.marks.queue and not vim.editor.reader:
            vim.go_to_cell(vim.row, END)
        vim.mark_change(Pos(call.first, 0), Pos(call.last + run.shift.new_end.line - run.shift.old_end.line, 0))
    return rest[1:] if rest[:1] == "|" else ""


@action("vim-repeat-substitute", "Repeat the last substitution on this line", "直前の置換をこの行で繰り返す")
def repeat_substitute(vim: Vim, order: Order) -> None:
    if vim.visual:
        raise CommandError()
    execute(vim, f".,.+{order.n - 1}s")


@action("vim-repeat-substitute-everywhere", "Repeat the last substitution on all lines", "直前の置換を全体で繰り返す")
def repeat_substitute_everywhere(vim: Vim, order: Order) -> None:
    vim.leave_visual()
    execute(vim, "%s//~/&")
