"""Keeping a buffer's unsaved edits in a journal."""

from editor.text.buffer import Buffer
from editor.text.position import Change, Pos
from userdata.recovery.journal import Journal
from userdata.recovery.records import Edit, Header

# A saved text up to this size is copied into the journal, so that recovery does not depend on the file.
# A larger one is not, or the first key typed would cost more the larger the file.
COPY_LIMIT = 2 << 20


class Recorder:
    """Collects edits to one saved state of a buffer. The methods that write raise OSError, and can be retried."""

    def __init__(self, buffer: Buffer, header: Header, on_disk: bool) -> None:
        """`on_disk` says that reading the file in `header` gives the buffer's present text."""
        self._buffer = buffer
        self._header = header._replace(final_newline=buffer.final_newline)
        self._base = list(buffer.file_lines())
        self._needs_base = not on_disk or header.size <= COPY_LIMIT
        self._pending: list[Edit] = []
        self._journal: Journal | None = None
        self._has_base = False
        self._draft = Pos(0, 0), ""

    def note(self, change: Change) -> None:
        self.draft(change.start, "")
        self._pending.append(Edit(*change.start, *change.old_end, change.inserted))

    def draft(self, pos: Pos, text: str) -> None:
        """Record text of one line as if it stood at `pos`, until the next draft or edit."""
        (line, col), old = self._draft
        if old and text and pos != (line, col):
            self.draft(pos, "")
            old = ""
        if not old:
            line, col = pos
        if text != old:
            same = next((at for at, char in enumerate(old) if char != text[at : at + 1]), len(old))
            self._pending.append(Edit(line, col + same, line, col + len(old), text[same:]))
        self._draft = Pos(line, col), text

    def flush(self) -> None:
        if not self._pending:
            return
        if not self._draft[1] and not self._buffer.modified and self._buffer.file_lines() == self._base:
            self.discard()
            return
        was_deleted = self._journal is not None and self._journal.was_deleted
        if was_deleted or self._header.final_newline != self._buffer.final_newline:
            self._start_again()
        journal = self._open(self._needs_base)
        journal.add_edits(self._pending)
        self._pending = []

    def sync(self) -> None:
        self.flush()
        if self._journal is not None:
            self._journal.sync()

    def secure(self) -> None:
        """Make the journal durable and independent of the file, which is about to be at risk."""
        self.flush()
        self._open(with_base=True).sync()

    def leave(self) -> None:
        """Give the journal up for the next kakite to recover."""
        try:
            self.flush()
            if self._journal is not None:
                self.secure()
        finally:
            if self._journal is not None:
                self._journal.close()
            self._journal, self._has_base = None, False

    def discard(self) -> None:
        if self._journal is not None:
            self._journal.discard()
        self._journal, self._has_base, self._pending = None, False, []
        self._draft = Pos(0, 0), ""

    def _open(self, with_base: bool) -> Journal:
        if self._journal is None:
            self._journal = Journal(self._header)
        if with_base and not self._has_base:
            self._journal.add_base("\n".join(self._base))
            self._has_base = True
        return self._journal

    def _start_again(self) -> None:
        """Make the present text the base, because the edits in the journal no longer lead to it."""
        draft = self._draft
        self.discard()
        self.draft(*draft)
        self._header = self._header._replace(final_newline=self._buffer.final_newline)
        self._base, self._needs_base = list(self._buffer.file_lines()), True
