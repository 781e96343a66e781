"""The commands that learn existing documents, list them and forget them."""

from collections.abc import Callable
from pathlib import Path

from editor.commands.completion import complete_path
from editor.core.editor import Editor
from editor.core.picker import Action, Item, pick
from editor.core.registry import command
from editor.files.opening import open_file, path_from
from editor.ime.directory.forgetting import list_documents
from editor.ime.directory.opening import DocumentLearner
from editor.ime.directory.reading import forgotten_summary, learned_summary
from editor.ime.directory.updating import Outcome
from editor.learning.session import learner_for, session_of
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.dictionaries.location import is_prose
from userdata.language import tr
from userdata.textfile import printable


@command("learn-documents", "Learn the documents of a folder, or one file", "フォルダー内の文書やファイルを学習する")
def learn_documents(editor: Editor, command: Command) -> None:
    learner, path, directory = _here(editor)
    if editor.settings.private:
        raise CommandError(tr("Private mode: nothing is learned", "非学習モードでは学習しません"))
    session = session_of(editor)

    def register(outcome: Outcome) -> None:
        summary = learned_summary(outcome.texts.values())
        registrar = session.directories.for_directory(directory)
        session.scanner.scan_documents(outcome.texts, registrar, lambda: _report(editor, summary, outcome))

    def learn(target: Path) -> None:
        editor.message(tr("Reading documents…", "文書を読んでいます…"))
        learner.documents.learn(target, register)

    default = path if is_prose(path) and not learner.teaches else directory
    _with_path(editor, command, tr("Learn file or folder", "学習するファイルかフォルダー"), default, learn)


@command("forget-document", "Take back what a document or a folder taught", "文書やフォルダーの学習を取り消す")
def forget_document(editor: Editor, command: Command) -> None:
    learner, path, _ = _here(editor)
    label = tr("Forget file or folder", "忘れるファイルかフォルダー")
    _with_path(editor, command, label, path, lambda target: _forget(editor, learner, target))


@command("list-documents", "Pick from the learned documents", "学習した文書を一覧から選ぶ")
def list_learned_documents(editor: Editor, command: Command) -> None:
    learner, _, directory = _here(editor)

    def items() -> list[Item]:
        session_of(editor).flush()
        found = ((row.document, *row.cells(directory)) for row in list_documents(directory))
        return [Item(name, f"{size}  {state}  {place}", Path(document)) for document, name, size, place, state in found]

    def choose(item: Item) -> None:
        if not item.value.is_file():
            raise CommandError(tr(f"{item.label} no longer exists", f"{item.label} はもうありません"))
        open_file(editor, item.value)

    if not items():
        raise CommandError(tr("No document has been learned here yet", "ここで学習した文書はまだありません"))
    actions = {"delete-item": Action(tr("forget", "忘れる"), lambda item: _forget(editor, learner, item.value))}
    pick(editor, tr("Learned document: ", "学習した文書: "), items, choose, actions=actions)


def _forget(editor: Editor, learner: DocumentLearner, target: Path) -> None:
    session = session_of(editor)
    session.follower.leave_alone(target)
    session.scanner.stop(target)
    session.flush()  # it is forgotten on the disk, so all must be there first
    learner.documents.forget(target, lambda outcome: _report(editor, forgotten_summary(len(outcome.texts)), outcome))


def _here(editor: Editor) -> tuple[DocumentLearner, Path, Path]:
    """The current document's learner, its file, and the directory that learns."""
    learner = learner_for(editor, editor.document_window.buffer)
    if learner.path is None or learner.documents.learned is None:
        raise CommandError(
            tr(
                "Open a file in the directory that is to learn first",
                "先に、学習するディレクトリのファイルを開いてください",
            )
        )
    return learner, learner.path, learner.documents.learned.directory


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
