"""Following the open documents, so that what counts is what they say now."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from conversion.writer.prose import is_document
from editor.core.editor import Editor
from editor.ime.directory.documents import DocumentStore
from editor.ime.directory.learned import LearnedDocuments
from editor.ime.directory.opening import DocumentLearner
from editor.ime.directory.updating import Outcome
from editor.ime.lessons import Lessons
from editor.text.buffer import Buffer
from userdata.dictionaries.documents import document_name
from userdata.dictionaries.folders import count_japanese, files_in, note_told, was_told
from userdata.dictionaries.location import is_handed_over, is_prose
from userdata.language import tr

_DELAY = 0.5  # seconds from an edit until it counts
_REST = 20  # times as long as the last count took, so that a large document costs a small share of the time


@dataclass
class _Followed:
    name: str
    learner: DocumentLearner
    version: int = -1


class Follower:
    def __init__(self, editor: Editor, register_terms: Callable[[Buffer, str], object]) -> None:
        """`register_terms` is given the sentences that a saved buffer has gained."""
        self._editor, self._register_terms = editor, register_terms
        self._followed: dict[Buffer, _Followed] = {}
        self._edited: set[Buffer] = set()
        self._glanced_at: set[DocumentStore] = set()
        self._notice: tuple[Path, int] | None = None
        self._has_explained = False
        editor.hooks.after_key.append(self._after_key)
        editor.hooks.buffer_removed.append(self._leave)

    def follow(self, buffer: Buffer, learner: DocumentLearner) -> None:
        self._leave(buffer)
        path, documents = buffer.path, learner.documents
        if buffer.scratch or (path and not is_prose(path)):
            return
        self._followed[buffer] = _Followed(document_name(path) if path else str(id(buffer)), learner)
        self.update(buffer, is_new=True)
        if path and learner.teaches and documents not in self._glanced_at and not self._editor.settings.private:
            self._glanced_at.add(documents)
            self._glance(documents)

    def update(self, buffer: Buffer, is_new: bool = False) -> None:
        """Count a buffer as it is now, and store it if it is as its file is. Private mode only takes text out."""
        self._edited.discard(buffer)
        buffer.state(Lessons).review(buffer)
        if followed := self._followed.get(buffer):
            followed.version, documents = buffer.version, followed.learner.documents
            followed.learner.reconsider()
            if not followed.learner.teaches:
                return

            def register(added: str) -> None:
                if added and not is_new:  # a document that is opened is searched whole
                    self._register_terms(buffer, added)

            is_private = self._editor.settings.private
            if not (buffer.path and documents.learned and not buffer.modified and os.path.lexists(buffer.path)):
                if not is_private:
                    documents.draft(followed.name, buffer.lines, buffer.path)
            elif is_private:
                documents.prune(buffer.lines, buffer.path)
            else:
                documents.keep(buffer.lines, buffer.path, register)

    def leave_alone(self, path: Path) -> None:
        """Learn no more from a document, or those of a folder, until it is opened again."""
        top = document_name(path)
        for buffer in [buffer for buffer, each in self._followed.items() if Path(each.name).is_relative_to(top)]:
            self._leave(buffer)

    def _leave(self, buffer: Buffer) -> None:
        if followed := self._followed.pop(buffer, None):
            followed.learner.documents.draft(followed.name, [], None)

    def _after_key(self) -> None:
        editor = self._editor
        buffer = editor.document_window.buffer
        followed = self._followed.get(buffer)
        if followed and followed.version != buffer.version and buffer not in self._edited:
            self._edited.add(buffer)
            delay = max(_DELAY, _REST * followed.learner.documents.cost)
            editor.scheduler.call_later(delay, lambda: self._count_edits(buffer), unseen=True)
        self._tell()
        is_unexpected = followed and followed.learner.was_refused and not (buffer.path and is_handed_over(buffer.path))
        if is_unexpected and not self._has_explained and self._would_be_seen():
            self._has_explained, how = True, self._how_to_learn()
            editor.message(
                tr(
                    f"Not known as prose, so nothing is learned here; to learn it: {how}",
                    f"文章と判断できないため学習しません。学習するには {how}",
                )
            )

    def _count_edits(self, buffer: Buffer) -> None:
        if buffer in self._edited:
            self.update(buffer)

    def _glance(self, documents: DocumentStore) -> None:
        opened = {each.name for each in self._followed.values()}

        def work(learned: LearnedDocuments) -> Outcome:
            if not was_told(directory := learned.directory):
                known = opened.union(learned.texts)
                others = (path for path in files_in(directory) if is_document(path) and str(path) not in known)
                if count := count_japanese(others):
                    self._notice = directory, count
            return Outcome()

        documents.do(work, lambda outcome: self._tell())

    def _would_be_seen(self) -> bool:
        """A notice is given only once, so it waits until it will be seen and hides nothing."""
        return not (self._editor.message_text or self._editor.active_prompt or self._editor.reader)

    def _how_to_learn(self) -> str:
        return ":learn-documents" if self._editor.settings.keymap == "vim" else "M-x learn-documents"

    def _tell(self) -> None:
        if self._notice and self._would_be_seen():
            (directory, count), self._notice = self._notice, None
            editor, how = self._editor, self._how_to_learn()
            editor.message(
                tr(
                    f"{count} Japanese document{'s' * (count > 1)} here not learned yet: {how}",
                    f"未学習の日本語文書が {count} 件あります。{how} で学習できます",
                )
            )
            note_told(directory)
