"""The whole editor in this process: bytes go through the real parser and dispatch, and frames come out."""

from pathlib import Path
from typing import ClassVar

from editor.cli.assembly import create_editor
from editor.text.buffer import Buffer
from editor.ui.parser import Mouse, Parser
from keymaps.keys import parse_typed
from tests.support.keys import encode_key, encode_paste
from userdata.settings import Settings


class Driver:
    """Edits `text` in an unnamed buffer, or the file at `path`. A bug that the editor survives fails the test."""

    _open: ClassVar[list["Driver"]] = []

    def __init__(self, text="", keymap="emacs", path=None, size=(80, 24), **settings):
        self.editor = create_editor(Settings(keymap=keymap, **settings))
        self.editor.resize(*size)
        self._parser = Parser(self.editor.keymap.escape_is_meta)
        self._now = 0.0
        self.editor.scheduler.clock = lambda: self._now
        self._open.append(self)
        if path is None:
            self.editor.show_buffer(Buffer.from_text(text))
        else:
            from editor.files import open_file

            open_file(self.editor, Path(path))
        self.editor.hooks.fire(self.editor.hooks.started)
        self._check()

    def _check(self):
        if self.editor.internal_errors:
            raise self.editor.internal_errors.popleft()

    def send(self, data):
        """Send bytes in one piece, then pause."""
        for event in self._parser.feed(data) + self._parser.flush():
            if isinstance(event, Mouse):
                from editor.ui.mouse import handle_mouse

                handle_mouse(self.editor, event)
            else:
                self.editor.feed(event)
            self.editor.scheduler.run_due()
            self._check()
        return self

    def type(self, keys):
        """Type keys one by one, written as in `dw<Esc><C-x>`."""
        for key in parse_typed(keys):
            self.send(encode_key(key))
        return self

    def paste(self, text):
        return self.send(encode_paste(text))

    def settle(self):
        """Finish the idle work."""
        scheduler = self.editor.scheduler
        scheduler.run_due()
        while scheduler.has_idle_work:
            scheduler.run_idle_step()
            scheduler.run_due()
        self._check()
        return self

    def advance(self, seconds):
        self._now += seconds
        self.editor.scheduler.run_due()
        self._check()
        return self

    def frame(self):
        from editor.ui.screen import render

        frame = render(self.editor)
        self._check()
        return frame

    def screen(self):
        return [row.rstrip() for row in self.frame().text()]

    @property
    def text(self):
        return self.editor.document_window.buffer.file_text()

    @property
    def cursor(self):
        return self.editor.document_window.cursor

    @property
    def message(self):
        return self.editor.message_text

    def close(self, clean=True):
        if self in self._open:
            self._open.remove(self)
            self.editor.hooks.fire(self.editor.hooks.exiting, clean)

    @classmethod
    def close_all(cls):
        for driver in list(cls._open):
            driver.close()
