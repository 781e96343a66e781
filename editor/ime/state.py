"""What an input session holds, and what can be done to it: a composition is begun, changed, committed or dropped."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from editor.ime.field import Field
from editor.ime.host import Host
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.table import Keys, KeyTable
from userdata.language import tr

if TYPE_CHECKING:
    from conversion.composing.composer import Composer
    from conversion.composing.display import Inline, Page
    from conversion.composing.notices import Notice
    from conversion.learning.records import Commit
    from editor.ime.composition import Composition
    from editor.ime.markup import Place

Step = Callable[["Composer"], "Notice | None"]


@dataclass(slots=True)
class Output:
    """What came of one key. It holds until the next."""

    taken: bool = True  # if not, the client handles the key, after the commit
    commit: str = ""  # text that the key put into the field
    notice: str = ""
    command: Command | None = None  # what the key is bound to, if that is the client's to run
    composition: "Composition | None" = None

    @property
    def inline(self) -> "Inline | None":
        """The text being composed."""
        return self.composition.inline() if self.composition else None

    @property
    def page(self) -> "Page | None":
        """The candidates or the suggestions."""
        return self.composition.page() if self.composition else None


class Committed(NamedTuple):
    """A commit, with what it takes to go back to its candidates."""

    composition: "Composition"
    record: "Commit"
    unlearn: Callable[[], object] | None  # None if nothing was written


class InputState:
    """Failures that the writer should read are raised as CommandError, and leave the composition as it was."""

    def __init__(
        self, host: Host, key_tables: Mapping[str, KeyTable], changed: Callable[[], object] | None = None
    ) -> None:
        """`changed` is told when live conversion changes the text between keys. Without it, each key waits for that."""
        self.host, self.key_tables, self._changed = host, key_tables, changed
        self.composition: Composition | None = None
        self.last_commit: Committed | None = None
        self.prefix: Keys = ()
        self._japanese_in_region = False  # asked for, in code or mathematics
        self._output = Output()

    # A composition

    def begin(self, field: Field, covered: str = "") -> "Composition":
        from editor.ime.composition import Composition

        return Composition(self.host, self.key_tables, field, covered)

    def act(self, step: Step, composition: "Composition | None" = None) -> None:
        """Do something to the current composition, or to one that becomes it if the step succeeds."""
        from editor.ime.wording import notice_text

        if not (composition := composition or self.composition):
            raise CommandError(tr("Nothing is being composed", "入力中の文字列がありません"))
        notice = step(composition.composer)
        self.composition = composition
        composition.plan_conversion(self._changed)
        if composition.composer.is_empty:
            self.flush()  # which deletes any text that it covered
        if notice:
            self.tell(notice_text(notice))

    def compose(self, char: str, field: Field) -> None:
        from editor.ime.profile import style_of

        if char.isspace() and not self.composition:
            self.insert(style_of(self.host.settings).space if char == " " else char, field)
        else:
            self.act(lambda composer: composer.type(char), self.composition or self.begin(field))

    def compose_literally(self, char: str) -> None:
        self.act(lambda composer: composer.make_literal(len(composer.typed_cells()), char))

    def flush(self) -> None:
        """Commit what is being composed. If the field refuses it, it stays."""
        self.prefix = ()
        if not (composition := self.composition):
            return
        field, record, covered = composition.field, composition.commit(), composition.covered
        version, self.composition = field.version, None
        composition.cancel_plans()
        try:
            field.write(record.text, covered)
        except Exception:
            if field.version == version:
                self.composition = composition
            raise
        self._output.commit += record.text
        is_written = record.text and field.version != version
        unlearn = self._teach(composition, record) if is_written else None
        composition.covered = ""
        field.leave(covered)
        self.last_commit = Committed(composition, record, unlearn)

    def _teach(self, composition: "Composition", record: "Commit") -> Callable[[], object]:
        """Private text stays private when it is converted again after the mode was turned off."""
        learner, covered = composition.composer.source.learner, composition.covered
        if not learner.private and (composition.began_privately or (covered and learner.withholds(covered))):
            learner.withhold(record)
            return lambda: None
        return composition.field.teach(learner, record)

    def drop(self) -> None:
        if composition := self.composition:
            composition.cancel_plans()
            composition.field.leave(composition.covered)
        self.composition = None

    def undo_commit(self) -> None:
        self.flush()
        last = self.last_commit
        if not (last and last.unlearn and last.composition.field.take_back(last.record.text)):
            raise CommandError(
                tr("There is no commit just before the cursor", "カーソルの直前に取り消せる確定がありません")
            )
        last.unlearn()
        self.composition, self.last_commit = last.composition, None

    def insert(self, text: str, field: Field) -> None:
        field.insert(text)
        self._output.commit += text

    def tell(self, notice: str) -> None:
        self._output.notice = notice

    # The mode

    def turn(self, on: bool, field: Field) -> None:
        self.flush()
        self._japanese_in_region, field.is_on = False, on

    def toggle(self, field: Field) -> None:
        """In code or mathematics this first turns to Japanese, until the cursor leaves."""
        is_japanese, region = self.mode(field)
        if region and not is_japanese:
            self._japanese_in_region = True
        else:
            self.turn(not field.is_on, field)

    def mode(self, field: Field) -> tuple[bool, str]:
        """Whether letters make kana, and the name of the code or mathematics that the cursor is in."""
        region = place.direct_input if (place := self._place(field)) else ""
        return (self._japanese_in_region if region else field.is_on), region

    def follow_cursor(self, field: Field) -> None:
        """For a client to call once it has handled a key: Japanese that was asked for in a region ends with it."""
        if self._japanese_in_region and not self.composition:
            self._japanese_in_region = bool(self.mode(field)[1])

    def _place(self, field: Field) -> "Place | None":
        composer = self.composition.composer if self.composition else None
        if not is_live(field) or (composer and not composer.takes_text) or not (line := field.line()):
            return None
        from editor.ime.markup import Place

        return Place(line, composer, self._japanese_in_region)


def is_live(field: Field) -> bool:
    return field.is_on and field.accepts_text and not field.is_read_only
