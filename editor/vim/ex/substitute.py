"""`:substitute` and the commands that repeat it."""

import re
from collections import deque
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain

from editor.search.finding import REACH
from editor.text.bulk import Rewrite
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.text.replace import Hit, Replacing, Writer, template, written
from editor.vim.base.command import action
from editor.vim.base.document import check_size
from editor.vim.base.marks import END
from editor.vim.base.state import Order, Vim
from editor.vim.changing.in_place import join_rows
from editor.vim.control.expressions import evaluate
from editor.vim.control.prompts import SEARCH_HISTORY
from editor.vim.ex.run import execute, take_count, trailing
from editor.vim.ex.table import Call, Takes, ex, queued_rows
from editor.vim.searching.commands import remember
from editor.vim.searching.finding import Matcher, last_pattern, not_found
from editor.vim.searching.regexp import Pattern, split_at
from userdata.language import tr

_PIECE = re.compile(r"\\(.)|(&)|([^\\&]+|\\)", re.DOTALL)
_ESCAPES = {"r": "\n", "n": "\0", "t": "\t", "b": "\b", "\r": "\r"}
_CASES: dict[str, Callable[[str], str]] = {"u": str.upper, "l": str.lower}


def _writer(vim: Vim, source: Rewrite, pattern: Pattern, replacement: str) -> Writer:
    def calculate(whole: str, match: re.Match[str]) -> str:
        vim.cursor, groups = (source.now(pattern.span(match)[0]).line, 0), {"g0": whole, **match.groupdict("")}
        return evaluate(vim, replacement[2:], lambda number: groups.get(f"g{number}", "")).replace("\r", "\n")

    if replacement.startswith("\\="):
        return calculate
    runs: list[tuple[str, list[str | int]]] = [("", [])]  # each after the letter that changes case
    for escaped, whole, plain in _PIECE.findall(replacement):
        if escaped and escaped in "ulULeE":
            runs.append((escaped, []))
        elif whole or escaped in tuple("0123456789"):
            runs[-1][1].append(int(escaped or 0) and pattern.regex.groupindex.get(f"g{escaped}", ""))
        else:
            runs[-1][1].append(plain.replace("\r", "\n") or _ESCAPES.get(escaped, escaped))
    parts = [(letter, template(pieces)) for letter, pieces in runs]

    def change_case(whole: str, match: re.Match[str]) -> str:
        result, once, always = "", None, None
        for letter, part in parts:
            once = _CASES.get(letter, once if letter in "UL" else None)
            always = always if letter in "ul" else _CASES.get(letter.lower())
            text = (always or str)(written(part, whole, match))
            if once and text:
                text, once = once(text[0]) + text[1:], None
            result += text
        return result

    return change_case if len(parts) > 1 else parts[0][1]


class _Run(Replacing):
    """One `:substitute`, from its first match on."""

    def __init__(self, vim: Vim, source: Rewrite, matcher: Matcher, replacement: str, hits: Iterator[Hit]) -> None:
        super().__init__(source, _writer(vim, source, matcher.pattern, replacement))
        self.vim, self.matcher, self.replacement, self.hits, self.goal = vim, matcher, replacement, hits, vim.goal
        source.replace = self._replace_one

    def _replace_one(self, start: Pos, end: Pos, text: str) -> Pos:
        self.vim.cursor = start.line, 0
        return self.vim.replace(start, end, text)

    def take(self, hit: Hit, and_the_rest: bool = False) -> None:
        self.vim.cursor = self.rewrite.now(hit[0]).line, 0
        self.vim.touch()
        self.replace(chain([hit], self.hits if and_the_rest else ()))
        self.vim.cursor = self.rewrite.new_end.line, 0
        if and_the_rest:
            self.finish(asked=False)

    def finish(self, asked: bool = True) -> None:
        vim, count, lines = self.vim, self.count, self.lines
        vim.search.preview = None
        if count and vim.marks.queue:
            vim.marks.queue.substituted = True
        elif count and not asked:
            vim.go_to_text(self.rewrite.new_end.line)
        elif asked:
            vim.window.goal_column = self.goal
        if count > 2:
            vim.editor.message(
                tr(f"{count} substitutions on {lines} lines", f"{lines} 行で {count} か所を置換しました")
            )

    def ask(self) -> None:
        vim = self.vim
        with vim.editor.interruptible():
            hit = next(self.hits, None)
        if not hit:
            self.finish()
            return
        vim.cursor, vim.search.preview = self.rewrite.now(hit[0]), self.matcher.source
        take, version = partial(self.take, hit), vim.buffer.version

        def then(*steps: Callable[[], object]) -> Callable[[], object]:
            def answer() -> None:
                if vim.buffer is self.rewrite.buffer and vim.buffer.version == version:
                    for step in steps:
                        step()

            return answer

        answers = {
            "y": then(take, self.ask),
            "n": then(self.ask),
            "a": then(lambda: take(and_the_rest=True)),
            "l": then(take, self.finish),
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
        raise CommandError(tr("A pattern cannot be set off by letters", "パターンの区切りに英字は使えません"))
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
    if matcher.pattern.multiline:  # within :global, joining all the lines for each would take quadratic time
        source = vim.rewrite(max(0, call.first - 1), call.last + REACH if vim.marks.queue else None, terminated=True)
        more = []
    else:
        more = [] if re.search(r"[cn]", flags) or replacement.startswith("\\=") else queued_rows(vim, call)
        source = vim.rewrite(call.first, max([call.last, *more[-1:]]))
    spans = [(source.span(call.first)[0], source.span(call.last)[1]), *map(source.span, more)]
    hits = matcher.hits(source, spans, every=flags.count("g") % 2 != vim.options.gdefault)
    with vim.editor.interruptible():
        hit = next(hits, None)
    if not hit:
        if "e" not in flags and not vim.marks.queue:
            raise not_found(pattern)
    elif "n" in flags:
        tally = Replacing(source, "")
        with vim.editor.interruptible():
            deque(tally.edits(chain([hit], hits)), maxlen=0)
        count, lines = tally.count, tally.lines
        vim.note_jump()
        vim.go_to_text(vim.row)
        vim.editor.message(tr(f"{count} matches on {lines} lines", f"{lines} 行に {count} か所あります"))
    else:
        vim.buffer.check_writable()
        vim.note_jump()
        asks = flags.count("c") % 2
        run = _Run(vim, source, matcher, replacement, chain([hit], hits) if asks else hits)
        if asks and vim.marks.queue:
            raise CommandError(tr("The c flag does not work within :global", ":global の中では c フラグを使えません"))
        if asks:
            run.ask()
        else:
            run.take(hit, and_the_rest=True)
        if stays_at_end and not vim.marks.queue and not vim.editor.reader:
            vim.go_to_cell(vim.row, END)
        vim.mark_change(Pos(call.first, 0), Pos(call.last + source.new_end.line - source.old_end.line, 0))
    if more and source.old_end.line < more[-1]:  # :global leaves the cursor on its last line, changed or not
        vim.cursor = source.now(source.span(more[-1])[0])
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
