"""Replacing matches, all at once or asking at each."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.region import Region
from editor.emacs.scan.text import START, Lines
from editor.emacs.searching.regexp import Query, Syntax, match_case, writer_for
from editor.help.listing import describe_table
from editor.search.finding import Found, find_backward, find_forward, match_at
from editor.search.highlight import Highlight
from editor.text.bulk import Rewrite
from editor.text.errors import CommandError
from editor.text.position import Pos
from editor.text.replace import Replacing, Writer, find_all, written
from keymaps.emacs.grammar import ModalKeymap
from userdata.language import tr


class _Replacements:
    def __init__(self) -> None:
        self.pairs: dict[str, tuple[str, str]] = {}  # by how the history shows them, the newest last
        self.current: _Replacer | None = None


@dataclass
class _Visit:
    """A match that was asked about, with the text that now stands for it if it was replaced."""

    found: Found
    written: str | None = None

    @property
    def end(self) -> Pos:
        return self.found.end if self.written is None else self.found.start.after(self.written)


class _Replacer:
    def __init__(self, c: Context, query: Query, template: str) -> None:
        self.editor, self.window, self.buffer = c.editor, c.editor.document_window.inner, c.buffer
        self.query, self.template = query, template
        self.backward = c.n < 0
        self.expands = query.syntax == "regexp"
        self.by_words = c.count is not None and not self.backward
        if self.by_words:
            words = replace(query, text=f"\\b{query.text}\\b") if self.expands else replace(query, syntax="words")
            query = replace(words, folds_case=query.ignores_case)
        self.regex = query.compile(c.editor)
        start, end = (c.point, START if self.backward else c.text.end)
        if c.has_region:
            start, end = c.bounds[::-1] if self.backward else c.bounds
        self.limit = self.buffer.mark(end, advances=not self.backward)
        self.visits: list[_Visit] = []
        self.count = 0
        c.point = start
        c.region.deactivate()
        c.push_mark()

    def _next(self) -> Found | None:
        """Right after a match of a regular expression, an empty one does not count."""
        text, start, limit = Lines(self.buffer.lines), self.window.cursor, self.limit.pos
        if start == limit:
            return None
        if self.backward:
            found = find_backward(text.lines, self.regex, start, limit)
            if found and found.start == start:
                found = find_backward(text.lines, self.regex, text.shift(start, -1), limit)
            return found
        if self.visits and (self.expands or not self.query.text):
            here = self.visits[-1].found.match
            again = here.re.match(here.string, here.end())
            if not (again and again[0] and here[0]) and (start := text.shift(start, 1)) >= limit:
                return None
        return find_forward(text.lines, self.regex, start, limit)

    def advance(self) -> bool:
        with self.editor.interruptible():
            found = self._next()
        if found:
            self.visits.append(_Visit(found))
            self._stand_at(self.visits[-1])
        return bool(found)

    def _stand_at(self, visit: _Visit) -> None:
        self.window.cursor = visit.found.start if self.backward else visit.end

    def _writer(self) -> Writer:
        writer = writer_for(self.template, self.regex, self.count) if self.expands else self.template
        if not self.query.ignores_case:
            return writer
        if isinstance(writer, str):  # as a rule the match has no capitals, and asking that is quick
            return lambda whole, match: writer if whole.islower() else match_case(writer, whole)
        return lambda whole, match: match_case(writer(whole, match), whole)

    def _respell(self, whole: str) -> str:
        return match_case(self.template, whole) if self.query.ignores_case and not whole.islower() else self.template

    def replace(self) -> None:
        visit = self.visits[-1]
        if visit.written is None:
            start, end, match = visit.found
            visit.written = written(self._writer(), match[0], match)
            self.buffer.replace(start, end, visit.written)
            if start == end and (mark := self.buffer.state(Region).mark) and mark.pos == start:
                mark.pos = visit.end
            self.count += 1
            self._stand_at(visit)

    def replace_rest(self) -> None:
        with self.editor.interruptible():
            while self.advance():
                del self.visits[:-1]
                start, end, _ = self.visits[0].found
                mark = self.buffer.state(Region).mark
                if self.backward or (start == end and start in (self.limit.pos, mark and mark.pos)):
                    self.replace()
                    continue
                source = Rewrite(self.buffer)
                replacing = Replacing(source, self._writer())
                first, last, text = source.offset(start), source.offset(self.limit.pos), self.query.text
                if self.query.syntax != "text" or self.by_words or self.regex.groups or not text or "\n" in text:
                    replacing.replace(find_all(source.text, self.regex, first, last))
                else:
                    replacing.replace_plain(self.regex, first, last, self._respell)
                self.count, self.window.cursor = self.count + replacing.count, source.new_end
                return

    def step_back(self) -> None:
        self.visits.pop()
        visit = self.visits[-1]
        if self.backward and visit.written is None:
            visit.found = match_at(self.buffer.lines, self.regex, visit.found.start) or visit.found
        self._stand_at(visit)

    def restore_last(self) -> bool:
        """Go back to the last match that was replaced, and put its text back."""
        if not any(visit.written is not None for visit in self.visits):
            return False
        while self.visits[-1].written is None:
            self.visits.pop()
        visit = self.visits[-1]
        self.buffer.replace(visit.found.start, visit.end, visit.found.match[0])
        visit.written = None
        self.count -= 1
        self._stand_at(visit)
        return True

    def open(self, c: Context) -> None:
        keymap = ModalKeymap(self.editor.tables["emacs-replace"], c.keymap, "leave-replacing")
        label = tr(
            f"Replace {self.query.text} with {self.template}? (y, n, !, q; ? for help) ",
            f"{self.query.text} を {self.template} に置換しますか? (y, n, !, q、? でヘルプ) ",
        )
        self.editor.prompt(label, lambda text: None, keymap=keymap, on_cancel=self._closed)
        self.editor.state(_Replacements).current = self
        self.show()

    def show(self) -> None:
        visit = self.visits[-1]
        self.editor.state(Highlight).show(self.buffer, self.regex, (visit.found.start, visit.end))
        self.buffer.boundary(self.window.cursor)

    def close(self) -> None:
        if self.editor.state(_Replacements).current is self:
            self.editor.close_prompt()
        self._closed()

    def _closed(self) -> None:
        self.editor.state(_Replacements).current = None
        self.editor.state(Highlight).clear()
        self.editor.message(
            tr(f"Replaced {self.count} occurrence" + "s" * (self.count != 1), f"{self.count} か所を置換しました")
        )

    def go_on(self) -> None:
        if self.advance():
            self.show()
        else:
            self.close()


def _begin(c: Context, query: Query, template: str, asks: bool) -> None:
    pairs, shown = c.editor.state(_Replacements).pairs, f"{query.text} → {template}"
    pairs.pop(shown, None)
    pairs[shown] = (query.text, template)
    replacer = _Replacer(c, query, template)
    c.buffer.boundary(c.point)
    if asks and replacer.advance():
        replacer.open(c)
        return
    if not asks:
        replacer.replace_rest()
    replacer.close()


def ask_replacement(c: Context, query: Query, asks: bool) -> None:
    history = c.editor.histories.setdefault("replace", [])
    history[:] = [*(entry for entry in history if entry != query.text), query.text]
    label = tr(f"Replace {query.text} with: ", f"{query.text} の置換後の文字列: ")
    c.ask_line(label, lambda template: _begin(c, query, template, asks), history="replace")


def _ask(c: Context, syntax: Syntax, asks: bool) -> None:
    c.buffer.check_writable()
    pairs = c.editor.state(_Replacements).pairs
    last = next(reversed(pairs), "")

    def go_on(text: str) -> None:
        if pair := pairs.get(text or last):
            _begin(c, Query(pair[0], syntax), pair[1], asks)
        else:
            ask_replacement(c, Query(text, syntax), asks)

    what = tr("Replace regexp", "置換する正規表現") if syntax == "regexp" else tr("Replace", "置換する文字列")
    scope = tr(" in region", "（選択範囲内）") if c.has_region else ""
    default = f" ({last})" if last else ""
    prompt = c.ask_line(f"{what}{scope}{default}: ", go_on, history="replace")
    prompt.history = [*prompt.history, *pairs]


@emacs_command("query-replace", "Replace a text, asking at each match", "文字列を確認しながら置換する")
def query_replace(c: Context) -> None:
    _ask(c, "text", asks=True)


@emacs_command(
    "query-replace-regexp", "Replace a regular expression, asking at each match", "正規表現を確認しながら置換する"
)
def query_replace_regexp(c: Context) -> None:
    _ask(c, "regexp", asks=True)


@emacs_command("replace-string", "Replace every match of a text", "文字列をすべて置換する")
def replace_string(c: Context) -> None:
    _ask(c, "text", asks=False)


@emacs_command(
    "replace-regexp", "Replace every match of a regular expression", "正規表現に一致する文字列をすべて置換する"
)
def replace_regexp(c: Context) -> None:
    _ask(c, "regexp", asks=False)


Answer = Callable[[Context, _Replacer], None]


def _answer(name: str, english: str, japanese: str) -> Callable[[Answer], Answer]:
    """Register an answer to the question. A failure ends the questions."""

    def register(action: Answer) -> Answer:
        def run(c: Context) -> None:
            if not (replacer := c.editor.state(_Replacements).current):
                raise CommandError(tr("No replacement is running", "置換中ではありません"))
            try:
                action(c, replacer)
            except CommandError:
                replacer.close()
                raise

        emacs_command(name, english, japanese, internal=True)(run)
        return action

    return register


@_answer("replace-match", "Replace this match and go on", "置換して次へ進む")
def replace_match(c: Context, replacer: _Replacer) -> None:
    replacer.replace()
    replacer.go_on()


@_answer("skip-match", "Leave this match and go on", "置換せずに次へ進む")
def skip_match(c: Context, replacer: _Replacer) -> None:
    replacer.go_on()


@_answer("replace-remaining-matches", "Replace this match and all the rest", "残りをすべて置換する")
def replace_remaining(c: Context, replacer: _Replacer) -> None:
    replacer.replace()
    replacer.replace_rest()
    replacer.close()


@_answer("replace-match-and-stop", "Replace this match and stop", "これを置換して終える")
def replace_and_stop(c: Context, replacer: _Replacer) -> None:
    replacer.replace()
    replacer.close()


@_answer("replace-match-and-stay", "Replace this match and show the result", "置換して、その場で結果を表示する")
def replace_and_stay(c: Context, replacer: _Replacer) -> None:
    replacer.replace()
    replacer.show()


@_answer("return-to-previous-match", "Go back to the previous match", "前の一致へ戻る")
def return_to_previous(c: Context, replacer: _Replacer) -> None:
    if len(replacer.visits) > 1:
        replacer.step_back()
        replacer.show()
    else:
        c.editor.error(tr("No previous match", "前の一致はありません"))


@_answer("undo-replacement", "Take back the last replacement", "直前の置換を取り消す")
def undo_replacement(c: Context, replacer: _Replacer) -> None:
    if not replacer.restore_last():
        c.editor.error(tr("Nothing to undo", "取り消す置換はありません"))
    replacer.show()


@_answer("undo-all-replacements", "Take back all the replacements", "すべての置換を取り消す")
def undo_all(c: Context, replacer: _Replacer) -> None:
    while replacer.restore_last():
        pass
    replacer.show()


@_answer("edit-replacement", "Change the replacement, and use it here", "置換後の文字列を変えて置換する")
def edit_replacement(c: Context, replacer: _Replacer) -> None:
    def resume(template: str) -> None:
        replacer.template = template
        replacer.replace()
        if replacer.advance():
            replacer.open(c)
        else:
            replacer.close()

    replacer.close()
    c.ask_line(tr("Replace with: ", "置換する文字列: "), resume, initial=replacer.template, history="replace")


@_answer("stop-replacing", "Stop here", "置換を終える")
@_answer("leave-replacing", "Stop replacing, for the key that follows", "置換を終えて、押したキーを実行する")
def stop(c: Context, replacer: _Replacer) -> None:
    replacer.close()


@_answer("describe-replace-keys", "List these keys", "このキーの一覧を表示する")
def describe_keys(c: Context, replacer: _Replacer) -> None:
    c.editor.panel = describe_table(c.editor.tables["emacs-replace"], c.editor.size[0])
