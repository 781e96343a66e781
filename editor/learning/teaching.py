"""The commands that learn existing documents, and forget them."""

from collections.abc import Callable
from pathlib import Path

from editor.commands.completion import complete_path
from editor.core.editor import Editor
from editor.core.registry import command
from editor.files.opening import path_from
from editor.ime.directory.documents import Task
from editor.ime.directory.opening import DocumentLearner
from editor.ime.directory.reading import forgotten_summary, learned_summary
from editor.ime.directory.shelf import Outcome
from editor.learning.session import learner_for, session_of
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr
from userdata.textfile import printable


@command("learn-documents", "Learn the documents of a folder, or one file", "フォルダー内の文書やファイルを学習する")
def learn_documents(editor: Editor, command: Command) -> None:
    learner, path = _learner(editor)
    if learner.private:
        raise CommandError(tr("Private mode: nothing is learned", "非学習モードでは学習しません"))
    session = session_of(editor)

    def register(outcome: Outcome) -> None:
        summary = learned_summary(outcome.texts.values())
        texts = list(dict.fromkeys(outcome.texts.values()))
        session.scanner.scan_texts(texts, learner, lambda: _report(editor, summary, outcome))

    def learn(target: Path) -> None:
        editor.message(tr("Reading documents…", "文書を読んでいます…"))
        learner.documents.do(Task(learner, lambda shelf: shelf.learn([target], None, session.pace.pause), register))

    _with_path(editor, command, tr("Learn file or folder", "学習するファイルかフォルダー"), path.parent, learn)


@command("forget-document", "Take back what a document or a folder taught", "文書やフォルダーの学習を取り消す")
def forget_document(editor: Editor, command: Command) -> None:
    learner, path = _learner(editor)

    def report(outcome: Outcome) -> None:
        _report(editor, forgotten_summary(len(outcome.texts)), outcome)

    def forget(target: Path) -> None:
        session_of(editor).follower.leave_alone(target)
        learner.documents.do(Task(learner, lambda shelf: shelf.forget([target]), report))

    _with_path(editor, command, tr("Forget file or folder", "忘れるファイルかフォルダー"), path, forget)


def _learner(editor: Editor) -> tuple[DocumentLearner, Path]:
    learner = learner_for(editor, editor.document_window.buffer)
    if learner.path is None or learner.documents.shelf is None:
        raise CommandError(
            tr(
                "Open a file in the directory that is to learn first",
                "先に、学習するディレクトリのファイルを開いてください",
            )
        )
    return learner, learner.path


def _with_path(editor: Editor, command: Command, label: str, default: Path, action: Callable[[Path], None]) -> None:
    def accept(answer: str) -> None:
        action(path_from(answer) if answer else default)

    if command.args:
        accept(str(command.args[0]))
    else:
        editor.prompt(f"{label} ({printable(default.name, limit=24)}): ", accept, complete=complete_path)


def _report(editor: Editor, summary: str, outcome: Outcome) -> None:
    """Each problem stays in the list of messages."""
    for problem in (*outcome.notes, *outcome.problems):
        editor.error(problem)
    if outcome.texts and outcome.problems:
        editor.error(f"{summary}; {outcome.problems[0]}")
    elif outcome.texts or not (outcome.problems or outcome.notes):
        editor.message(summary)
