"""One composition, from its first key to its commit."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

from conversion.completion.sounds import pending_of
from conversion.composing import choosing, cutting, offering, rereading, spaced_romaji
from conversion.composing.commits import commit_of
from conversion.composing.half_kana import in_full_kanji
from conversion.composing.live import Live, Shown
from conversion.composing.mending.records import Mending
from conversion.composing.notices import Notice
from conversion.composing.reading import Cell, Reading, Typist, without_codes
from conversion.composing.source import Source
from conversion.composing.states import (
    PAGE_SIZE,
    Composing,
    Converting,
    Menu,
    Recutting,
    State,
    Suggesting,
    Trial,
)
from conversion.composing.transliteration import Script, transliterate
from conversion.learning.records import Commit
from conversion.lexicon.shapes import CODE, CODES
from conversion.script.kana import compose_kana, to_narrow
from conversion.script.romaji import RomajiTable
from conversion.suggestions.offer import Offer
from conversion.suggestions.preview import Keys
from conversion.suggestions.suggester import with_shorthands
from conversion.types import MAX_READING, Bunsetsu, Candidate, Word

if TYPE_CHECKING:
    from conversion.composing.mending.mender import Mender
    from conversion.lists.analysis import Analysis


class Composer:
    """Each action works out the next state whole before it takes it, so one that fails changes nothing.

    An action that does not apply to the present state does nothing.
    """

    def __init__(self, source: Source, table: RomajiTable, correct_slips: bool = True, live: bool = False) -> None:
        self.source = source
        self._table, self._correct_slips = table, correct_slips
        self._mender: Mender | None = None
        self._live = Live(source) if live else None
        self.typist = Typist(table, source.style, source.wording)
        self.state: State = Composing(Reading())
        self._rests_at: State | None = None
        self._preview: tuple[Keys | None, tuple[Offer, ...]] = (None, ())

    @property
    def is_empty(self) -> bool:
        return isinstance(self.state, Composing) and not self.state.reading

    @property
    def takes_text(self) -> bool:
        """If not, typing on commits."""
        return isinstance(self.state, Composing)

    @property
    def is_live(self) -> bool:
        return isinstance(self.state, Composing) and self.state.live

    @property
    def shows_list(self) -> bool:
        state = self.state
        return (isinstance(state, Suggesting) and state.is_listed) or (
            isinstance(state, Converting) and bool(state.menu and state.menu.shown)
        )

    # The reading

    def type(self, key: str) -> Notice | None:
        if self.continues_phrase(key):
            self.return_to_reading()
            self.type_space()
        if isinstance(self.state, Composing) and len(self.state.reading.cells) >= MAX_READING - 50:
            return Notice.READING_TOO_LONG
        self._edit(lambda reading: self.typist.type(reading, key))
        if self._live and isinstance(self.state, Composing) and not self.state.reading.right:
            self.state = Composing(self.state.reading, live=True)
        return None

    def type_space(self) -> None:
        self._edit(lambda reading: self.typist.end_latin_word(replace(self.typist.finish(reading), pending=" ")))

    def typed_cells(self) -> tuple[Cell, ...]:
        """The reading left of its cursor, with nothing pending."""
        return self.typist.finish(self._reading()).left

    def keys_from(self, start: int) -> str:
        return "".join(cell.keys for cell in self.typed_cells()[start:])

    def make_literal(self, start: int, key: str, marks: Mapping[int, str] | None = None) -> None:
        """Let the keys typed from the cell `start` on, and then `key`, stand for themselves, as `marks` do by cell."""
        given = {at: Cell(mark, mark) for at, mark in (marks or {}).items()}
        left = [given.get(at, cell) for at, cell in enumerate(self.typed_cells()[:start])]
        left += Reading.of(self.keys_from(start) + key).left
        self._edit(lambda reading: Reading(tuple(left), "", reading.right))

    def continues_phrase(self, key: str) -> bool:
        """Whether the Space that converted was meant as a space, as in Visual Studio and Windows 11."""
        state = self.state
        if not (isinstance(state, Converting) and state.mending) or state.menu or state.chosen or state.cuts:
            return False
        return _ends_in_latin(state.reading) and key.isascii() and (key.isupper() or key.isdigit())

    def take_up(self, text: str) -> None:
        """Make written text the reading. Its kanji will stay as they are."""
        self.state = Composing(Reading.of(compose_kana(text)))

    def take_up_romaji(self, text: str) -> None:
        """Type again what was typed while Japanese input was off."""
        self.state = Composing(spaced_romaji.typed_again(text, self.typist, self._table))

    def move_cursor(self, step: int) -> None:
        """Live conversion shows the reading while the cursor is inside it, and goes on once that is at its end."""
        if isinstance(state := self.state, Composing):
            reading = self.typist.move(state.reading, step)
            is_live = self._live and not reading.right and (state.live or state.reading.right)
            self.state = Composing(reading, live=bool(is_live))

    def delete_backward(self) -> None:
        self._edit(self.typist.delete_backward)

    def delete_forward(self) -> None:
        self._edit(self.typist.delete_forward)

    def end_latin_word(self) -> None:
        self._edit(self.typist.end_latin_word)

    def return_to_reading(self) -> None:
        self.state = Composing(self._reading())
        self.source.release()

    def _edit(self, change: Callable[[Reading], Reading]) -> None:
        if isinstance(self.state, Composing):
            self.state = Composing(change(self.state.reading), self.state.live)

    def _reading(self) -> Reading:
        match self.state:
            case Recutting(origin) | Trial(Recutting(origin)):
                return origin.typed
            case Converting() as converting:
                return converting.typed
            case state:
                return state.reading

    def _finished(self) -> Reading:
        return Reading(self.typist.finish(self._reading()).cells)

    # Live conversion

    def converted_so_far(self) -> tuple[Shown | None, Reading]:
        """What live conversion has for the start of the reading, and the rest as it was typed."""
        reading = self.typist.resolve(self._reading())
        if not (self._live and self.is_live):
            return None, reading
        if self._rests_at is self.state:
            cells = self._finished().cells
            if (shown := self._live.known(cells)).size == len(cells):
                return shown, Reading()
        shown = self._live.known(reading.left)
        return shown, Reading(reading.left[shown.size :], reading.pending)

    def convert_live(self, *, resting: bool = False) -> None:
        """Bring what is shown up to date. Pending keys are left out, unless the writer is `resting` after them."""
        if not (self._live and self.is_live):
            return
        if resting:
            self._converting()
            self._rests_at = self.state
            return
        cells = self.typist.resolve(self._reading()).left
        while cells and CODE.match(cells[-1].char):  # it may open the next word, and stays in sight
            cells = cells[:-1]
        if cells:
            self._live.convert(cells, self.mender.mend)

    def _taken_live(self, live: Live) -> Converting | None:
        reading = self._finished()
        if not without_codes(reading.text):
            return None
        pending = reading.cells[len(self.typist.resolve(self._reading()).left) :]
        shown = live.convert(reading.cells, self.mender.mend, sum(cell.stray for cell in pending))
        mending, bunsetsu = shown.mending, shown.bunsetsu
        return Converting(mending.reading, bunsetsu, bunsetsu, focus=len(bunsetsu) - 1, mending=mending)

    # Suggestions

    def preview(self) -> tuple[Offer, ...]:
        """The offers to show while the reading is typed. They head the Tab list."""
        if not isinstance(self.state, Composing) or self.state.reading.right or not self.state.reading:
            return ()
        if (keys := self.typed_keys()) != self._preview[0]:
            self._preview = (keys, ())  # so that a failure is met once, not at every redraw
            self._preview = (keys, self.source.preview(keys, converts_head=self.state.live))
        return self._preview[1]

    def anticipate(self, key: str) -> None:
        """Do now the work of the offers that would follow this key."""
        if isinstance(self.state, Composing) and not self.state.reading.right:
            self.source.anticipate(self.typed_keys(key))

    def suggest(self, shown: tuple[Offer, ...] = ()) -> Notice | None:
        """Take the first of the offers that were `shown`, or else the best."""
        state = self._offering().take(shown)
        self.state = state or self.state
        return None if state else Notice.NO_SUGGESTIONS

    def take_bunsetsu(self, shown: tuple[Offer, ...] = ()) -> Notice | None:
        """Take the first offer only as far as its next bunsetsu."""
        notice = None if isinstance(self.state, Suggesting) else self.suggest(shown)
        if isinstance(self.state, Suggesting):
            self.state = offering.with_next_bunsetsu(self.state)
        return notice

    def typed_keys(self, next_key: str = "") -> Keys:
        """Keys that spell nothing yet are kept apart: both shigensho and shigenshor read しげんしょ."""
        shown = self.typist.resolve(self.typist.type(self._reading(), next_key) if next_key else self._reading())
        finished = self.typist.finish(shown)
        if shown.right:
            return Keys(finished.text)
        is_open = bool(shown.pending) and any(cell.stray for cell in finished.left[-1:])
        longer = "" if is_open or finished.text == shown.text else finished.text
        return Keys(shown.text, pending_of(self._table, shown.pending), longer)

    def _offering(self) -> offering.Offering:
        def mended(size: int) -> str:
            return self.mend(Reading(self._finished().cells[:size])).reading.text

        return offering.Offering(self.source, self._reading(), self.typed_keys(), mended)

    def _taken(self, state: Suggesting) -> Converting:
        """A suggestion as a conversion to be mended. A completion brings its own reading."""
        bunsetsu, reading = state.bunsetsu, self._finished()
        if (text := "".join(each.reading for each in bunsetsu)) != reading.text:
            reading = Reading.of(text)
        return Converting(reading, bunsetsu, bunsetsu, focus=state.focus)

    # Converting

    def convert(self) -> Notice | None:
        if not isinstance(self.state, Composing):
            self.state = self._converting() or self.state
            return None
        if self.is_live and (state := self._converting()):
            # After a Latin word it may be a space, and a digit must then not pick from a list.
            self.state = state if _ends_in_latin(state.reading) else choosing.select(self._menu(state), 0)
            return None
        reading = self._finished()
        if not without_codes(reading.text):
            return None
        mending = self.mend(reading)
        analysis = self.source.analyse(mending.reading.text)
        bunsetsu = self.source.styled(analysis.best)
        self.state = Converting(mending.reading, bunsetsu, bunsetsu, analysis, mending=mending)
        return Notice.CODES_IGNORED if analysis.codes_ignored else None

    def convert_written(self) -> Notice | None:
        """Convert text that was taken up. The writer asked, so 隠ぺい changes, although it reads well as it stands."""
        notice = self.convert()
        if isinstance(state := self.state, Converting):
            bunsetsu = in_full_kanji(state.bunsetsu)
            self.state = replace(state, bunsetsu=bunsetsu, offered=bunsetsu)
        return notice

    def look_ahead(self) -> None:
        """Do now the work of converting the reading as it stands."""
        if isinstance(self.state, Composing) and (reading := self._finished()):
            self._analyse(reading)

    def look_further(self) -> None:
        """And of converting it with the mark that is likely to come next."""
        if not isinstance(self.state, Composing) or self.state.reading.right or not (reading := self._finished()):
            return
        words = self._analyse(reading).best.bunsetsu[-1].words
        from conversion.composing.next_mark import likely_mark

        if words and (key := likely_mark(reading.text, words[-1])):
            self._analyse(self.typist.finish(self.typist.type(self.state.reading, key)))

    def _analyse(self, reading: Reading) -> "Analysis":
        return self.source.analyse(self.mend(reading).reading.text)

    def mend(self, reading: Reading) -> Mending:
        """How the keys of a finished reading were most likely meant."""
        return Mending(reading, tuple(self.mender.mend(reading.cells)))

    @property
    def mender(self) -> "Mender":
        if not self._mender:
            _ = self.source.converter  # which waits for whoever is loading the lexicon
            from conversion.composing.mending.mender import Mender

            source = self.source
            self._mender = Mender(self._table, source.learner, source.style, source.wording, self._correct_slips)
        return self._mender

    def reconvert(self, text: str, words: tuple[Word, ...] = ()) -> None:
        """Start from finished text, which stays as it is spelled until another candidate is chosen.

        `words` are those of one bunsetsu that was read in its sentence.
        """
        reading = "".join(word.reading for word in words)
        bunsetsu = (Bunsetsu(reading, text, words),) if words else self.source.read(text)
        self.state = Converting(Reading.of("".join(each.reading for each in bunsetsu)), bunsetsu, bunsetsu)

    def _converting(self) -> Converting | None:
        """The conversion that the state holds or leads to. Going on from a trial accepts it."""
        match self.state:
            case Converting() as state:
                return state
            case Suggesting() as suggesting:
                return self._taken(suggesting)
            case Trial(_, result):
                return result
            case Recutting(origin, first, cut):
                return cutting.cut_at(self.source, origin, first, cut)
            case Composing(live=True) if self._live:
                return self._taken_live(self._live)
        return None

    def _keys(self, state: Converting) -> str:
        """Those of the current bunsetsu. One that was mended has none of its own."""
        if not state.mending:
            return self.typist.keys(state.reading, *state.spans[state.focus])
        stretch = rereading.Stretch(state, state.mending)
        return "" if stretch.taken else stretch.keys(self.typist)

    def _menu(self, state: Converting) -> Menu:
        if state.menu:
            return state.menu
        listed = self.source.candidates(state, self._keys(state))
        if state.mending:
            listed = rereading.with_rereadings(listed, state, state.mending, self.source, self.mender, self.typist)
        return choosing.open_menu(state, listed)

    def move_focus(self, step: int) -> None:
        if state := self._converting():
            focus = max(0, min(state.focus + step, len(state.bunsetsu) - 1))
            self.state = replace(state, focus=focus, menu=None, next_cuts=())

    def step_candidate(self, step: int) -> None:
        self._select(lambda index, count: (index + step) % count)

    def step_page(self, step: int) -> None:
        self._select(lambda index, count: (index // PAGE_SIZE + step) % -(-count // PAGE_SIZE) * PAGE_SIZE)

    def pick(self, number: int) -> Notice | None:
        """Take the candidate with this number on the current page, and close the list."""
        found = self._select(lambda index, _: index - index % PAGE_SIZE + number - 1, shown=False)
        return None if found else Notice.NO_SUCH_CANDIDATE

    def _select(self, find: Callable[[int, int], int], shown: bool = True) -> bool:
        """Move to the candidate that `find` works out from the current index and the length of the list."""
        if isinstance(self.state, Suggesting):
            if not (selected := self._offering().select(self.state, find)):
                return False
            self.state = selected
        elif state := self._converting():
            menu = self._menu(state)
            if (index := find(menu.index, len(menu.candidates))) >= len(menu.candidates):
                return False
            self.state = choosing.select(menu, index, shown=shown)
        return True

    def mark_shape(self, shape: int) -> Notice | None:
        """Put an IDIOM code into the reading, or narrow the current bunsetsu's list by it."""
        if isinstance(self.state, Composing):
            return self.type(CODES[str(shape)])
        if state := self._converting():
            menu = self._menu(state)
            if narrowed := choosing.narrow(menu, shape, self.source.idiom_codes):
                self.state = choosing.select(narrowed, 0)
            else:
                index = menu.everything.index(menu.candidates[menu.index])
                self.state = choosing.select(replace(menu, candidates=menu.everything, shapes=()), index)
                return Notice.NOTHING_FITS_SHAPES
        return None

    def spell(self, script: Script) -> None:
        """Write the current bunsetsu, or else the whole reading, in one script."""
        if isinstance(self.state, Composing | Suggesting) or not (state := self._converting()):
            reading = self._finished()
            if not without_codes(reading.text):
                return
            state = Converting(reading, (Bunsetsu(reading.text, ""),), ())
        state = rereading.unmended(state, latin=script in (Script.WIDE_LATIN, Script.NARROW_LATIN))
        current = state.bunsetsu[state.focus]
        text = transliterate(script, without_codes(current.reading), self._keys(state), current.text)
        self.state = choosing.choose(state, Candidate((Bunsetsu(current.reading, text),)))

    def forget(self) -> Notice:
        """Drop what was learned about the selected candidate, and show what comes first without it."""
        if isinstance(self.state, Suggesting):
            if not self._offering().forget(self.state):
                return Notice.NOTHING_TO_FORGET
            self._preview = (None, ())
            if self.state.is_listed and (left := self._offering().take(index=self.state.index)):
                self.state = left
            else:
                self.return_to_reading()
            return Notice.FORGOTTEN
        state = self._converting()
        if not state or not self.source.forget(state.bunsetsu[state.focus]):
            return Notice.NOTHING_TO_FORGET
        self._mender = None
        if self._live:
            self._live.forget()
        kept = state.bunsetsu[: state.focus]
        analysis = self.source.analyse(state.reading.text, kept)
        chosen = state.chosen.intersection(state.spans[: state.focus])
        bunsetsu = self.source.styled(analysis.best, kept)
        self.state = replace(
            state, bunsetsu=bunsetsu, analysis=analysis, chosen=chosen, menu=None, before_recut=None, next_cuts=()
        )
        return Notice.FORGOTTEN

    # Re-cutting

    def resize(self, step: int) -> None:
        state = self._converting()
        if state and (cut := cutting.step_cut(state, state.focus, state.spans[state.focus][1], step)):
            self.state = cutting.cut_at(self.source, state, state.focus, cut)

    def take_next_cut(self) -> Notice | None:
        if (state := self._converting()) and (recut := cutting.next_cut(self.source, state)):
            self.state = recut
            return None
        return Notice.NO_OTHER_CUT

    def undo_recut(self) -> Notice | None:
        if isinstance(self.state, Converting) and self.state.before_recut:
            self.state = self.state.before_recut
            return None
        return Notice.NO_RECUT_TO_UNDO

    def start_recut(self) -> None:
        if state := self._converting():
            self.state = cutting.start_recut(state)

    def move_cut(self, step: int) -> None:
        """Straight after a trial, this returns to the reading with the cut one place on."""
        if state := self._recutting():
            self.state = replace(state, cut=cutting.step_cut(state.origin, state.first, state.cut, step) or state.cut)

    def try_cut(self) -> None:
        if (state := self._recutting()) and (result := self._converting()):
            self.state = Trial(state, result)

    def cancel_recut(self) -> None:
        if state := self._recutting():
            self.state = state.origin

    def _recutting(self) -> Recutting | None:
        state = self.state
        return state.recutting if isinstance(state, Trial) else state if isinstance(state, Recutting) else None

    # The end

    def commit(self) -> Commit:
        """What committing now would write and teach. The state stays, to come back to if the commit is undone."""
        state = self.state if isinstance(self.state, Suggesting) else self._converting()
        commit = commit_of(state or Composing(self._finished()), self.source.context)
        return with_shorthands(commit, self.source.proposed)

    def commit_as_shown(self) -> Commit:
        """A commit that needs no conversion, for when live conversion fails."""
        shown, rest = self.converted_so_far()
        last = commit_of(Composing(self.typist.finish(rest)), "").bunsetsu
        return Commit(
            tuple(each for each in (*(shown.bunsetsu if shown else ()), *last) if each.text), self.source.context
        )


def _ends_in_latin(reading: Reading) -> bool:
    last = reading.cells[-1]
    return last.keys.isascii() and last.keys.isalpha() and not last.stray and to_narrow(last.char) == last.keys
