"""Proofreads the lines in sight on a thread that stands still while keys arrive."""

import threading
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from conversion.markup import Document, Syntax
from conversion.pacing.giving_way import give_way, giving_way
from conversion.proofreading.findings import Finding, Reason
from conversion.types import ConversionError
from editor.core.editor import Editor
from editor.ime import warmup
from editor.learning.session import learner_for, session_of
from editor.text.blocks import start_near, syntax_in
from editor.text.buffer import Buffer
from editor.writing.vouching import Unstored, accepted_in, writer_of
from userdata.language import tr

if TYPE_CHECKING:
    from conversion.proofreading.manuscript import Sentence, Writer
    from conversion.proofreading.proofreader import Notes, Proofreader
    from conversion.proofreading.rules.rule import Note

_AROUND = 1000  # lines on either side of those in sight, with which their spellings are compared
_AT_ONCE = 400  # characters, so that no single step on arrays is long
_STOPS = "。．！？"

Spot = tuple[int, int]


class Seen(NamedTuple):
    """A finding, and the first and last place of a cursor that is still in its sentence."""

    start: Spot
    text: str  # as far as it is unbroken on its line
    opening: Spot
    closing: Spot


class _Request(NamedTuple):
    lines: list[str]
    first: int  # the number in the buffer of the first of them
    sight: range  # among `lines`
    syntax: Syntax


class Watcher:
    """For one buffer. A sentence that has not changed is not read again."""

    def __init__(self, editor: Editor) -> None:
        self._editor, self._pace = editor, session_of(editor).pace
        self._thread: threading.Thread | None = None
        self._stopped = threading.Event()
        self._known_by: object = None  # what the writer and the notes depend on
        self._writer: Writer | None = None
        self._notes: dict[str, tuple[bool, list[tuple[int, Note]]]] = {}  # by text, with whether it was judged

    def stop(self) -> None:
        self._stopped.set()

    def read(self, buffer: Buffer, sight: range, show: Callable[[list[Seen]], None]) -> None:
        """`show` is called on the editor's thread, first for the lines in sight alone."""
        self.stop()
        editor, earlier, stopped = self._editor, self._thread, threading.Event()
        learner, style = learner_for(editor, buffer, hurried=True), editor.settings.proofread_style
        first = start_near(buffer.lines, max(0, sight.start - _AROUND))
        lines = buffer.lines[first : sight.stop + _AROUND]
        request = _Request(lines, first, range(sight.start - first, sight.stop - first), syntax_in(buffer))
        paths, unstored = [*filter(None, [buffer.path])], set(editor.state(Unstored).accepted)
        known_by = (learner.memory.library.texts, [*learner.user_words], style)

        def work() -> None:
            warmup.wait()
            from conversion.proofreading import parsing
            from conversion.proofreading.proofreader import Proofreader

            parsing.prepare(self._pause)
            documents = [Document(lines, request.syntax, self._pause)]
            if not self._writer or known_by != self._known_by:
                self._writer = writer_of(learner, paths, documents, self._pause)
                self._known_by, self._notes = known_by, {}
            accepted = accepted_in([learner.store.location])[0] | unstored
            reader = Proofreader(documents, self._writer, style, self._pause)
            for notes in self._rounds(reader, request.sight):
                findings = [each for each in reader.findings(notes) if each.key not in accepted]
                seen = list(_in_sight(request, reader, findings))
                editor.scheduler.call_from_thread(partial(show, seen))

        def run() -> None:
            if earlier:
                earlier.join()
            try:
                with giving_way(stopped.is_set):
                    work()
            except Exception as error:
                editor.scheduler.call_from_thread(partial(self._fail, error))

        self._stopped, self._thread = stopped, threading.Thread(target=run, name="proofreading", daemon=True)
        self._thread.start()

    def _pause(self) -> None:
        self._pace.pause()
        give_way()

    def _fail(self, error: Exception) -> None:
        self._editor.settings.proofread_as_you_type = False  # or it would fail again at every pause
        if not isinstance(error, ConversionError):
            raise error
        self._editor.error(tr(f"Cannot proofread: {error}", f"校正できません: {error}"))

    def _rounds(self, reader: "Proofreader", sight: range) -> Iterator["Notes"]:
        """The notes once the sentences in sight are judged, and again once the others are there to compare with."""
        sentences, in_sight, others = reader.sentences, list[int](), list[int]()
        notes: Notes = {}
        for number, sentence in enumerate(sentences):
            self._pause()
            is_seen = sentence.lines.start < sight.stop and sight.start < sentence.lines.stop
            is_judged, known = self._notes.get(sentence.text, (False, None))
            if known is None or (is_seen and not is_judged):
                (in_sight if is_seen else others).append(number)
            else:
                notes[number] = known
        self._notes = {sentences[number].text: self._notes[sentences[number].text] for number in notes}
        for numbers, judge in ((in_sight, True), (others, False)):
            for batch in reader.batches(numbers, _AT_ONCE):
                found = reader.read(batch, judge)
                notes |= found
                self._notes |= {sentences[number].text: (judge, each) for number, each in found.items()}
            if judge or numbers:
                yield notes


def _in_sight(request: _Request, reader: "Proofreader", findings: list[Finding]) -> Iterator[Seen]:
    def moved(spot: Spot) -> Spot:
        return spot[0] + request.first, spot[1]

    sight = request.sight
    near = [each for each in reader.sentences if each.lines.start < sight.stop and sight.start < each.lines.stop]
    for finding in findings:
        _, line, start, end = finding.place
        if line in sight and (sentence := next((each for each in near if _holds(each, (line, start))), None)):
            if is_open := finding.reason == Reason.NOT_CLOSED:  # it may yet be closed anywhere in its paragraph
                end = start + 1
            paragraph = sentence.paragraph
            last_line, last = paragraph.place(len(paragraph.text) - 1 if is_open else sentence.offsets[-1] - 1)
            if is_open or sentence.text[-1] not in _STOPS:
                last = len(request.lines[last_line])
            opening = paragraph.place(sentence.offsets[0])
            yield Seen(moved((line, start)), request.lines[line][start:end], moved(opening), moved((last_line, last)))


def _holds(sentence: "Sentence", spot: Spot) -> bool:
    return sentence.paragraph.place(sentence.offsets[0]) <= spot <= sentence.paragraph.place(sentence.offsets[-1] - 1)
