"""A composer in a field: what it shows, and the converting that it does between keys."""

import contextlib
from collections.abc import Callable, Mapping

from conversion.composing import display
from conversion.composing.display import Inline, Page
from conversion.composing.states import Composing, Converting, Recutting, Suggesting, Trial
from conversion.learning.records import Commit
from conversion.pacing.giving_way import give_way, giving_way
from conversion.suggestions.offer import Offer
from conversion.types import ConversionError
from editor.ime import warmup
from editor.ime.field import Field
from editor.ime.host import Host
from editor.ime.profile import composer_for
from editor.ime.scheduler import Timer
from editor.text.errors import CommandError
from keymaps.table import KeyTable

_LONGEST_AHEAD = 300  # characters; one stage of converting more would hold up a key
_MOST_UNCONVERTED = 8  # characters by which live conversion may fall behind fast keys
_AFTER_KEY = 0.0001  # seconds
_AFTER_PAUSE = 0.2  # seconds, for a reading that ends in keys which spell nothing yet
_AT_REST = 0.4  # seconds, after which live conversion takes a pending n as ん
_WHILE_LOADING = 0.05  # seconds between looks at whether the converter is ready
_VOWELS = "aoiue"
_FIRST_KEYS = "nktsui"  # the commonest that start a kana
_TABLES = {
    Composing: ("composing",),
    Suggesting: ("suggesting",),
    Converting: ("converting",),
    Recutting: ("recutting", "converting"),
    Trial: ("recutting", "converting"),
}


class Composition:
    """`covered` is text before the cursor that is being converted again."""

    def __init__(self, host: Host, key_tables: Mapping[str, KeyTable], field: Field, covered: str = "") -> None:
        self._host, self.key_tables = host, key_tables
        self.field, self.covered = field, covered
        self._timers: list[Timer] = []
        self.composer = composer_for(host, field.begin(), *field.around(covered), wait=warmup.wait)
        self.began_privately = host.settings.private  # it is not learned, even if it is taken back and committed again

    @property
    def tables(self) -> tuple[str, ...]:
        """The names of the key tables of its state."""
        return ("live", "composing") if self.composer.is_live else _TABLES[type(self.composer.state)]

    def types_through(self, key: str, command: str) -> bool:
        """Digits pick from a list, and M-f takes from an offer, only while that is in sight."""
        if command == "take-next-bunsetsu":
            return self.composer.takes_text and not self.offers()
        return len(key) == 1 and command.startswith("pick-candidate") and not self.composer.shows_list

    def commit(self) -> Commit:
        """If live conversion fails, what it has shown is committed."""
        try:
            return self.composer.commit()
        except Exception as error:
            if not self.composer.is_live:
                raise
            self._host.report(CommandError(str(error)) if isinstance(error, ConversionError) else error)
            return self.composer.commit_as_shown()

    # What shows

    def inline(self) -> Inline:
        return display.inline(self.composer)

    def page(self) -> Page | None:
        """The open list, or else the offers in sight."""
        return display.page(self.composer) or display.preview(self.offers())

    def beyond(self) -> list[str]:
        """What each offer in sight would add after the cursor, the best first."""
        return display.beyond(self.composer, self.offers())

    def offers(self) -> tuple[Offer, ...]:
        """Those in sight. They are made when they are asked for, so that a burst of keys pays for one set."""
        if not self._host.settings.suggestions or warmup.is_running():
            return ()
        try:
            return self.composer.preview()
        except ConversionError:  # Space will meet it again, and report it
            return ()
        except Exception as error:  # which must not stop the drawing
            self._host.report(error)
            return ()

    # Between keys

    def cancel_plans(self) -> None:
        while self._timers:
            self._timers.pop().cancel()

    def plan_conversion(self, changed: Callable[[], object] | None) -> None:
        """Once a key is drawn, convert: to show it if conversion is live, and otherwise to be ready for Space.

        `changed` is told when that has changed what shows. Without it, nothing that shows is left for later.
        """
        self.cancel_plans()
        state = self.composer.state
        if not isinstance(state, Composing):
            return
        if state.live and changed is None:
            with contextlib.suppress(ConversionError):
                self.composer.convert_live()
        elif state.live and changed:
            self._plan(_AFTER_KEY, lambda: self._convert_live(changed))
            if state.reading.pending:
                self._plan(_AT_REST, lambda: self._convert_live(changed, resting=True))
        elif len(state.reading.left) < _LONGEST_AHEAD:
            self._plan(_AFTER_KEY if state.reading.pending in ("", "n") else _AFTER_PAUSE, self._look_ahead)
            self._plan(_AFTER_KEY, lambda: self._anticipate(_VOWELS if state.reading.pending else _FIRST_KEYS))

    def _plan(self, seconds: float, work: Callable[[], None]) -> None:
        def run() -> None:
            if not self.field.is_in_sight:
                return
            if warmup.is_running() or self.composer.source.learner.is_loading:
                self._plan(_WHILE_LOADING, work)
            else:
                work()

        self._timers.append(self._host.scheduler.call_after_drawing(seconds, run))

    def _convert_live(self, changed: Callable[[], object], resting: bool = False) -> None:
        before = self.inline()
        may_wait = len(self.composer.converted_so_far()[1].left) < _MOST_UNCONVERTED
        # Space and Enter will meet a failure again, and report it.
        with contextlib.suppress(ConversionError), giving_way(lambda: may_wait and self._is_reading_on()):
            self.composer.convert_live(resting=resting)
        if self.inline() != before:
            changed()

    def _look_ahead(self) -> None:
        with contextlib.suppress(ConversionError), giving_way(self._is_reading_on):
            self.composer.look_ahead()
        with contextlib.suppress(ConversionError), giving_way(lambda: self._host.waiting_key() is not None):
            give_way()
            self.composer.look_further()

    def _anticipate(self, keys: str) -> None:
        """Make the offers for the likeliest next keys, since that is most of the work of a key."""
        with contextlib.suppress(ConversionError):
            for key in keys if self._host.settings.suggestions else "":
                if self._host.waiting_key() is None:
                    self.composer.anticipate(key)

    def _is_reading_on(self) -> bool:
        """Whether a key has come that has no use for the conversion under way."""
        key = self._host.waiting_key()
        if not isinstance(key, str):
            return key is not None
        name = self.key_tables["composing"].lookup((key,))
        return name != "convert" and not (name == "commit" and self.composer.is_live)
