"""Proofreading in the editor: reading the document, then going through the findings a key at a time."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from conversion.proofreading.findings import Finding
from conversion.types import ConversionError
from conversion.writer.prose import sentences_of
from editor.core.editor import Editor
from editor.core.picker import Item, pick
from editor.core.registry import command
from editor.core.selection import Selection
from editor.ime import warmup
from editor.ime.directory.readonly import describe_file_error, writing_without
from editor.learning.session import learner_for
from editor.search.highlight import Highlight
from editor.search.results import Result, results_of
from editor.text.blocks import syntax_in
from editor.text.errors import CommandError
from editor.text.position import Mark, Pos
from editor.writing.wording import describe, share_read
from keymaps.command import Command
from userdata.dictionaries.accepted import Accepted, accepted_file, add_accepted, read_accepted
from userdata.language import tr
from userdata.textfile import TextFileError

if TYPE_CHECKING:
    from conversion.proofreading.proofreader import Proofreader


class _Privately:
    """What was called right in private mode or outside prose, or could not be stored. It lasts for this run."""

    def __init__(self) -> None:
        self.accepted: set[Accepted] = set()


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
            for index, (place, _) in enumerate(reader.sentences):
                yield
                if self._is_stopped:
                    return
                reader.read(index, weigh=not selection or selection.start.line <= place.line <= selection.end.line)
                editor.message_text = share_read(index, len(reader.sentences))
        except ConversionError as error:
            raise CommandError(tr(f"Cannot proofread: {error}", f"校正できません: {error}")) from error
        finally:
            editor.withdraw(question)
        if version != self._buffer.version:
            raise CommandError(tr("The text changed while it was proofread", "校正の途中で本文が変わりました"))
        if not self._is_stopped:
            editor.guard(lambda: self._begin([each for each in reader.findings() if self._is_in(selection, each)]))

    def _proofreader(self) -> "Proofreader":
        warmup.wait()
        from conversion.proofreading.proofreader import Proofreader

        buffer, learner = self._buffer, self._learner
        document = "\n".join(buffer.lines), syntax_in(buffer)
        learner.catch_up()
        writing = writing_without(learner, filter(None, [buffer.path]), [sentences_of(*document)])
        return Proofreader([document], learner, writing)

    def _is_in(self, selection: Selection | None, finding: Finding) -> bool:
        _, line, start, end = finding.place
        if not selection:
            return True
        cols = selection.on_line(line, self._buffer.lines[line], self._editor.settings.tab_width)
        return cols is not None and cols[0] < end and start < cols[1]

    # The findings

    def _begin(self, findings: list[Finding]) -> None:
        accepted, problem = set(self._editor.state(_Privately).accepted), ""
        try:
            accepted |= read_accepted(self._location)
        except (OSError, TextFileError) as error:
            problem = describe_file_error(accepted_file(self._location), error)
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
        if problem:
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
            **dict.fromkeys(("y", "Enter"), lambda: self._replace(finding.proposals[0])),
            "Space": self._choose,
            "a": self._accept,
            **dict.fromkeys(("n", "Down"), lambda: self._go(self._at + 1)),
            **dict.fromkeys(("p", "Up"), lambda: self._go(self._at - 1)),
            "q": self._end,
        }
        editor.ask(f"{self._at + 1}/{len(self._findings)} {result.text} {keys}", answers, self._end)

    def _span(self) -> tuple[Pos, Pos]:
        finding, result = self._findings[self._at]
        start = self._buffer.clamp(result.mark.pos)
        return start, self._buffer.clamp(Pos(start.line, start.col + len(finding.text)))

    def _end(self) -> None:
        editor, left = self._editor, len(self._findings)
        editor.state(Highlight).clear()
        done = tr("Proofreading is done", "校正が終わりました")
        editor.message(tr(f"{done}; findings left: {left}", f"{done}。残した指摘は {left} 件です") if left else done)

    def _replace(self, text: str) -> None:
        buffer, (start, end) = self._buffer, self._span()
        self._editor.state(Highlight).clear()
        if buffer.text(start, end) != self._findings[self._at][0].text:
            raise CommandError(tr("The text has changed; proofread again", "本文が変わりました。校正し直してください"))
        buffer.boundary(start)
        buffer.replace(start, end, text)
        buffer.boundary(start)
        del self._findings[self._at]
        self._publish()
        self._go(self._at)

    def _choose(self) -> None:
        from conversion.proofreading.rivals import spellings_for

        finding = self._findings[self._at][0]
        pick(
            self._editor,
            tr(f"In place of {finding.text}: ", f"「{finding.text}」の代わりに: "),
            map(Item, spellings_for(finding)),
            lambda item: self._replace(item.label),
            on_cancel=lambda: self._go(self._at),
        )

    def _accept(self) -> None:
        editor, key, problem = self._editor, self._findings[self._at][0].key, ""
        is_kept = self._learner.teaches and not editor.settings.private
        try:
            if is_kept:
                add_accepted(self._location, key)
        except (OSError, TextFileError) as error:
            problem = describe_file_error(accepted_file(self._location), error)
        if problem or not is_kept:
            editor.state(_Privately).accepted.add(key)
        before = sum(finding.key != key for finding, _ in self._findings[: self._at])
        self._findings = [pair for pair in self._findings if pair[0].key != key]
        self._publish()
        self._go(before)
        if problem:
            editor.error(problem)


@command(
    "proofread",
    "Look for wrong homophones and mixed spellings in the selection or the document",
    "選択範囲か文書全体から、誤変換と表記ゆれを探す",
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
