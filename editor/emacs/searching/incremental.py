"""The state of an incremental search. Each key pushes a state, and Backspace pops one."""

import re
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

from editor.commands.motion import position_after
from editor.core.editor import Editor
from editor.emacs.scan.text import START, Lines
from editor.emacs.searching.regexp import PatternError, Query
from editor.search.finding import find_backward, find_forward, match_at, previewing
from editor.search.highlight import Highlight
from editor.text.errors import CommandError, Interrupted
from editor.text.graphemes import is_simple
from editor.text.position import Pos
from keymaps.emacs.grammar import EmacsKeymap, ModalKeymap
from userdata.language import tr

_RING_SIZE = 16


@dataclass(frozen=True)
class State:
    query: Query
    forward: bool
    point: Pos
    barrier: Pos  # where the search was last repeated from
    other_end: Pos | None = None  # of the last match, which point is the far end of
    succeeds: bool = True
    wrapped: bool = False
    error: str = ""


class Searches:
    """The running search, and earlier queries: plain ones and regular expressions apart, the newest last."""

    def __init__(self) -> None:
        self.current: Search | None = None
        self.histories: dict[str, list[str]] = {}  # the editor's, through which the texts outlive a run
        self._rings: dict[str, list[Query]] = {}

    def ring(self, query: Query) -> list[Query]:
        if (name := _ring_name(query)) not in self._rings:
            blank = Query(syntax="regexp") if query.syntax == "regexp" else Query(lax_spaces=True)
            self._rings[name] = [replace(blank, text=text) for text in self.histories.get(name, [])[-_RING_SIZE:]]
        return self._rings[name]

    def remember(self, query: Query) -> None:
        ring = self.ring(query)
        if query.text:
            ring[:] = [*(earlier for earlier in ring if earlier.text != query.text), query][-_RING_SIZE:]
            self.histories[_ring_name(query)] = [each.text for each in ring]


def _ring_name(query: Query) -> str:
    return "incremental-regexp" if query.syntax == "regexp" else "incremental-search"


class Search:
    def __init__(self, editor: Editor, query: Query, forward: bool) -> None:
        self.editor, self.window = editor, editor.document_window.inner
        self.origin = self.window.cursor
        self.top = self.window.top_row
        self.states = [State(query, forward, self.origin, self.origin)]
        self._regex: re.Pattern[str] | None = None

    @property
    def state(self) -> State:
        return self.states[-1]

    @property
    def text(self) -> Lines:
        return Lines(self.window.buffer.lines)

    def open(self) -> None:
        """The prompt only shows the query and lends the input method a place. The search's keys change it."""
        editor = self.editor
        assert isinstance(editor.keymap, EmacsKeymap)
        keymap = ModalKeymap(editor.tables["emacs-search"], editor.keymap, "leave-search", "add-to-search")
        self._prompt = editor.prompt("", lambda text: None, history="search", keymap=keymap, on_cancel=self._cancelled)
        searches = editor.state(Searches)
        searches.current, searches.histories = self, editor.histories
        self.show()

    def close(self) -> None:
        self.editor.close_prompt()
        self._cancelled()

    def _cancelled(self) -> None:
        self.editor.state(Searches).current = None
        self.editor.state(Highlight).clear()

    def show(self) -> None:
        state, query = self.state, self.state.query
        self.window.cursor = state.point
        self._prompt.label, self._prompt.text = self._label(), query.text
        try:
            regex = query.compile(self.editor, open_ended=True) if query.text else None
        except PatternError:
            regex = None
        match = state.other_end and (min(state.point, state.other_end), max(state.point, state.other_end))
        self.editor.state(Highlight).show(self.window.buffer, regex, match if query.text else None)
        if state.error:
            self.editor.message(state.error)

    def _label(self) -> str:
        state, query = self.state, self.state.query
        notes = (
            (not state.succeeds, tr("failing ", "見つかりません ")),
            (state.wrapped, tr("wrapped ", "折り返し ")),
            (query.folds_case is False, tr("case-sensitive ", "大小区別 ")),
            (query.syntax == "regexp", tr("regexp ", "正規表現 ")),
            (query.syntax == "words", tr("word ", "単語 ")),
            (query.syntax == "symbol", tr("symbol ", "シンボル ")),
            (query.syntax == "text" and query.romaji, tr("romaji ", "ローマ字 ")),
        )
        name = tr("I-search: ", "検索: ") if state.forward else tr("I-search backward: ", "後方検索: ")
        label = "".join(note for applies, note in notes if applies) + name
        return label[0].upper() + label[1:]

    def push(self, state: State) -> None:
        """A search that starts to fail stops a macro."""
        was_fine = self.state.succeeds
        self.states.append(state)
        self.show()
        if was_fine and not state.succeeds and self.editor.playing:
            raise CommandError(tr(f"Not found: {state.query.text}", f"見つかりません: {state.query.text}"))

    def pop(self) -> None:
        if len(self.states) > 1:
            self.states.pop()
        self.show()

    def _patience(self, state: State, is_typed: bool) -> AbstractContextManager[None]:
        """Only a regular expression can take for ever. A macro must get its result, however late."""
        is_preview = is_typed and state.query.syntax == "regexp" and not self.editor.playing
        return previewing() if is_preview else self.editor.interruptible()

    def find(self, state: State, start: Pos, open_ended: bool = True) -> State:
        """Search from `start`. On failure, point stays at the last match."""
        try:
            regex = state.query.compile(self.editor, open_ended)
            with self._patience(state, open_ended):
                found = (find_forward if state.forward else find_backward)(self.text.lines, regex, start)
        except PatternError as error:
            return replace(state, error=str(error), point=start if state.succeeds else state.point)
        except Interrupted:
            gave_up = tr(
                "This search is slow; C-s or C-r carries it out", "時間のかかる検索です。C-s か C-r で実行します"
            )
            return replace(state, point=start, other_end=None, succeeds=True, error=gave_up)
        if not found:
            return replace(state, succeeds=False, error="")
        first, last = found.whole(self.text.lines)
        point, other_end = (last, first) if state.forward else (first, last)
        return replace(state, point=point, other_end=other_end, succeeds=True, error="")

    def extend(self, text: str, yanked: bool = False) -> None:
        """Lengthen the query, and keep the present match if it still fits."""
        state = self.state
        query = replace(state.query, text=state.query.text + text)
        state = replace(state, query=query)
        if query.romaji or (query.syntax == "regexp" and query.text.endswith(("*", "?", "\\}", "\\|"))):
            self.push(self.find(state, self._fresh_start()))  # the longer query can match earlier
        elif not state.succeeds and query.syntax != "regexp" and is_simple(text):  # a mark changes what it follows
            self.push(state)
        else:
            self.push(self.refine(state, yanked))

    def _step(self, pos: Pos, direction: int) -> Pos:
        return position_after(self.window.buffer, pos, direction)[0]

    def _fresh_start(self) -> Pos:
        state = self.state
        if state.query.romaji or state.query.text.endswith("\\") or len(self.states) < 2:
            repeats = [s for before, s in zip(self.states, self.states[1:], strict=False) if s.query == before.query]
            return repeats[-1].other_end or state.barrier if repeats and state.query.romaji else state.barrier
        whole = [s for s in self.states[:-1] if not s.error]
        before = whole[-1].other_end or state.barrier
        return max(before, state.barrier) if state.forward else min(before, state.barrier)

    def refine(self, state: State, yanked: bool = False) -> State:
        limit = min(self.origin, state.barrier)
        if state.forward:
            return self.find(state, state.other_end or state.point)
        try:
            with self._patience(state, True):
                here = match_at(self.text.lines, state.query.compile(self.editor, True), state.point)
        except (PatternError, Interrupted):
            here = None
        if here and (yanked or here.end <= limit):
            return replace(state, other_end=here.whole(self.text.lines)[1], succeeds=True, error="")
        return self.find(state, min(limit, self._step(state.other_end, 1)) if state.other_end else state.point)

    def repeat(self, forward: bool) -> None:
        state, text = self.state, self.text
        start = state.point
        if forward != state.forward:
            state = replace(state, forward=forward, succeeds=True)
        elif not state.query.text:
            if not (ring := self.editor.state(Searches).ring(state.query)):
                self.push(replace(state, error=tr("No previous search", "前回の検索文字列がありません")))
                return
            state = replace(state, query=replace(ring[-1], romaji=state.query.romaji))
        elif not state.succeeds:
            state, start = replace(state, wrapped=True), START if forward else text.end
        state = replace(state, barrier=start)
        if not state.query.text:
            self.push(state)
        elif not (state.succeeds and start == state.other_end):
            self.push(self.find(state, start, open_ended=False))
        elif start == (text.end if forward else START):
            self.push(replace(state, succeeds=False))
        else:
            self.push(self.find(state, self._step(start, 1 if forward else -1), open_ended=False))
