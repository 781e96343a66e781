"""Proofreading in the editor: reading the document, then going through the findings a key at a time."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from conversion.markup import Document
from conversion.proofreading.findings import Finding
from conversion.types import ConversionError
from editor.core.editor import Editor
from editor.core.picker import Item, pick
from editor.core.registry import command
from editor.core.selection import Selection
from editor.ime import warmup
from editor.ime.directory.readonly import describe_file_error
from editor.learning.session import learner_for
from editor.search.highlight import Highlight
from editor.search.results import Result, results_of
from editor.text.blocks import syntax_in
from editor.text.errors import CommandError
from editor.text.position import Mark, Pos
from editor.writing.underlines import Underlines
from editor.writing.vouching import Unstored, accepted_in, writer_of
from editor.writing.wording import describe, share_read
from keymaps.command import Command
from userdata.dictionaries.accepted import accepted_file, add_accepted
from userdata.language import tr
from userdata.textfile import TextFileError

if TYPE_CHECKING:
    from conversion.proofreading.proofreader import Notes, Proofreader

_AT_ONCE = 1500  # characters that are read in one step, for which C-g may have to wait


class _Review:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._buffer = editor, editor.document_window.buffer
        self._learner = learner_for(editor, self._buffer)
        self._location = self._learner.store.location
        self._findings: list[tuple[Finding, Result]] = []
        self._at, self._is_stopped = 0, False

    # Reading

    def start(self, selection: Selection | None) -> None:
        editor = self._editor
        editor.ask(tr("C-g stops proofreading", "C-g で校正を中止します"), {}, self._stop)
        editor.scheduler.idle(self._steps(selection))

    def _stop(self) -> None:
        self._is_stopped = True
        self._editor.message(tr("Proofreading was stopped", "校正を中止しました"))

    def _steps(self, selection: Selection | None) -> Iterator[None]:
        editor, question, version = self._editor, self._editor.reader, self._buffer.version
        try:
            reader = self._proofreader()
            numbers = set(range(len(reader.sentences)))
            wanted = {number for number in numbers if self._meets(selection, reader.sentences[number].lines)}
            batches = reader.batches(wanted, _AT_ONCE) + reader.batches(numbers - wanted, _AT_ONCE)
            notes: Notes = {}
            for index, batch in enumerate(batches):
                yield
                if self._is_stopped:
                    return
                notes |= reader.read(batch, judge=batch[0] in wanted)
                editor.message_text = share_read(index, len(batches))
        except ConversionError as error:
            raise CommandError(tr(f"Cannot proofread: {error}", f"校正できません: {error}")) from error
        finally:
            editor.withdraw(question)
        if version != self._buffer.version:
            raise CommandError(tr("The text changed while it was proofread", "校正の途中で本文が変わりました"))
        if not self._is_stopped:
            editor.guard(lambda: self._begin([each for each in reader.findings(notes) if self._is_in(selection, each)]))

    def _proofreader(self) -> "Proofreader":
        warmup.wait()
        from conversion.proofreading.proofreader import Proofreader

        buffer, learner = self._buffer, self._learner
        documents = [Document(list(buffer.lines), syntax_in(buffer))]
        learner.catch_up()
        writer = writer_of(learner, filter(None, [buffer.path]), documents)
        return Proofreader(documents, writer, self._editor.settings.proofread_style)

    def _meets(self, selection: Selection | None, lines: range) -> bool:
        return not selection or (selection.start.line < lines.stop and lines.start <= selection.end.line)

    def _is_in(self, selection: Selection | None, finding: Finding) -> bool:
        _, line, start, end = finding.place
        if not selection:
            return True
        cols = selection.on_line(line, self._buffer.lines[line], self._editor.settings.tab_width)
        return cols is not None and cols[0] < end and start < cols[1]

    # The findings

    def _begin(self, findings: list[Finding]) -> None:
        accepted, problems = accepted_in([self._location])
        accepted |= self._editor.state(Unstored).accepted
        self._findings = [
            (each, Result(self._buffer, Mark(Pos(each.place.line, each.place.start)), describe(each)))
            for each in findings
            if each.key not in accepted
        ]
        if self._findings:
            self._publish()
            self._go(0)
        else:
            self._editor.message(tr("Proofreading found nothing", "校正の指摘はありません"))
        for problem in problems:
            self._editor.error(problem)

    def _publish(self) -> None:
        title = tr(f"Findings in {self._buffer.title}: ", f"{self._buffer.title} の校正の指摘: ")
        results = [result for _, result in self._findings]
        results_of(self._editor).replace(self._editor, f"{title}{len(results)}", results)

    def _go(self, index: int) -> None:
        editor, self._at = self._editor, max(0, index)
        if self._at >= len(self._findings):
            return self._end()
        results_of(editor).visit(editor, self._at)
        finding, result = self._findings[self._at]
        editor.state(Highlight).show(self._buffer, None, self._span())
        editor.message_text = ""
        keys = tr(
            "(y take, Space candidates, a it is right, n skip, p back, q quit)",
            "(y 直す, Space 候補, a このままで正しい, n 次へ, p 戻る, q 終了)",
        )
        answers = {
            **dict.fromkeys(("y", "Enter"), lambda: self._take(finding)),
            "Space": self._choose,
            "a": self._accept,
            **dict.fromkeys(("n", "Down"), lambda: self._go(self._at + 1)),
            **dict.fromkeys(("p", "Up"), lambda: self._go(self._at - 1)),
            "q": self._end,
        }
        editor.ask(f"{self._at + 1}/{len(self._findings)} {result.text} {keys}", answers, self._end)

    def _span(self) -> tuple[Pos, Pos]:
        spots = self._findings[self._at][0].spots
        return self._buffer.clamp(Pos(*spots[0])), self._buffer.clamp(Pos(spots[-1][0], spots[-1][1] + 1))

    def _end(self) -> None:
        editor, left = self._editor, len(self._findings)
        editor.state(Highlight).clear()
        done = tr("Proofreading is done", "校正が終わりました")
        editor.message(tr(f"{done}; findings left: {left}", f"{done}。残した指摘は {left} 件です") if left else done)

    def _take(self, finding: Finding) -> None:
        if finding.proposals:
            return self._replace(finding.proposals[0])
        self._editor.state(Highlight).clear()
        self._editor.message(
            tr("There is no proposal for this: mend it here", "この指摘には提案がありません。ここで直してください")
        )

    def _replace(self, text: str) -> None:
        buffer, finding, (first, _) = self._buffer, self._findings[self._at][0], self._span()
        self._editor.state(Highlight).clear()
        if not finding.stands_in(buffer.lines):
            raise CommandError(tr("The text has changed; proofread again", "本文が変わりました。校正し直してください"))
        buffer.boundary(first)
        for line, start, end, new in finding.edits(text):
            buffer.replace(Pos(line, start), Pos(line, end), new)
            self._follow(line, start, end, len(new))
        buffer.boundary(first)
        del self._findings[self._at]
        self._publish()
        self._go(self._at)

    def _follow(self, line: int, start: int, end: int, size: int) -> None:
        """Move the other findings' characters after an edit of one line."""
        for index, (finding, result) in enumerate(self._findings):
            if finding.spots[0][0] <= line <= finding.spots[-1][0]:
                spots = tuple(
                    (at, col + (size + start - end) * (at == line and col >= end)) for at, col in finding.spots
                )
                self._findings[index] = finding._replace(spots=spots), result

    def _choose(self) -> None:
        from conversion.proofreading.rivals import spellings_for

        finding = self._findings[self._at][0]
        if not any(finding.proposals):
            return self._go(self._at)
        pick(
            self._editor,
            tr(f"In place of {finding.text}: ", f"「{finding.text}」の代わりに: "),
            map(Item, spellings_for(finding)),
            lambda item: self._replace(item.label),
            on_cancel=lambda: self._go(self._at),
        )

    def _accept(self) -> None:
        editor, key, problem = self._editor, self._findings[self._at][0].key, ""
        is_kept = not self._learner.withholds(key[0])
        try:
            if is_kept:
                add_accepted(self._location, key)
        except (OSError, TextFileError) as error:
            problem = describe_file_error(accepted_file(self._location), error)
        if problem or not is_kept:
            editor.state(Unstored).accepted.add(key)
        editor.state(Underlines).refresh()
        before = sum(finding.key != key for finding, _ in self._findings[: self._at])
        self._findings = [pair for pair in self._findings if pair[0].key != key]
        self._publish()
        self._go(before)
        if problem:
            editor.error(problem)


@command(
    "proofread",
    "Look for typos, wrong homophones and mixed spellings in the selection or the document",
    "選択範囲か文書全体から、誤字、誤変換、表記ゆれを探す",
)
def proofread(editor: Editor, command: Command) -> None:
    if editor.active_prompt:
        raise CommandError(tr("Only a document can be proofread", "校正できるのは文書だけです"))
    if selection := editor.selection():
        selection = selection._replace(
            start=editor.buffer.outward(selection.start), end=editor.buffer.outward(selection.end)
        )
    editor.clear_selection()
    _Review(editor).start(selection if selection and selection.start != selection.end else None)


@command(
    "toggle-proofread-as-you-type",
    "Underline findings while you write, or stop that",
    "書きながらの校正のオンとオフを切り替える",
)
def toggle_proofread_as_you_type(editor: Editor, command: Command) -> None:
    is_on = editor.settings.proofread_as_you_type = not editor.settings.proofread_as_you_type
    if is_on:
        editor.message(tr("Proofreading as you type is on", "書きながらの校正: オン"))
    else:
        editor.state(Underlines).forget()
        editor.message(tr("Proofreading as you type is off", "書きながらの校正: オフ"))
