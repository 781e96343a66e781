"""The whole editor in this process: bytes go into the application's pipe input, and its screen is read back."""

import asyncio
import io
import math
from contextlib import ExitStack
from pathlib import Path
from typing import ClassVar, NamedTuple

from prompt_toolkit.application import create_app_session
from prompt_toolkit.input import create_pipe_input

from editor.cli.assembly import create_editor
from editor.text.buffer import Buffer
from editor.ui.application import Interface, size_of
from editor.ui.extensions import StrictInput, TerminalOutput, row_on
from editor.ui.parser import Parser
from keymaps.keys import parse_typed
from tests.support.keys import encode_key, encode_paste
from userdata.settings import Settings

PIPE_SIZE = 4096  # what any pipe takes without a reader


class Frame(NamedTuple):
    rows: list  # each of pairs of a style and a text
    cursor: tuple  # x, y
    cursor_shape: str

    def text(self):
        return ["".join(text for _, text in row) for row in self.rows]

    def styled(self, name):
        """The pieces of text that have a style."""
        return [text for row in self.rows for style, text in row if name in style.split()]


class Driver:
    """Edits `text` in an unnamed buffer, or the file at `path`. A bug that the editor survives fails the test.

    The application runs only inside these methods. Time stands still until `advance`, idle work waits for `settle`,
    and the screen is drawn at the start and by `frame`.
    """

    _open: ClassVar[list["Driver"]] = []

    def __init__(self, text="", keymap="emacs", path=None, size=(80, 24), **settings):
        self.editor = create_editor(Settings(keymap=keymap, **settings))
        self.editor.resize(*size)
        self._now = 0.0
        self.editor.scheduler.clock = lambda: self._now
        self._resources, self._in_turn = ExitStack(), False
        self._open.append(self)
        if path is None:
            self.editor.show_buffer(Buffer.from_text(text))
        else:
            from editor.files import open_file

            open_file(self.editor, Path(path))
        self._start_application()
        self.editor.hooks.fire(self.editor.hooks.started)
        self._check()

    def _start_application(self):
        editor = self.editor
        pipe = self._resources.enter_context(create_pipe_input())
        self._keyboard = io.FileIO(pipe.pipe.write_fd, "w", closefd=False)  # tests of a full disk break os.write
        self.output = io.StringIO()  # all that a terminal would be sent
        keyboard = StrictInput(pipe.stdin, Parser(editor.keymap.escape_is_meta))
        output = TerminalOutput(self.output, lambda: size_of(editor))
        self.app = app = Interface(editor, keyboard, output, lambda: editor.size, self._work).app
        app.min_redraw_interval = math.inf
        app.key_processor.after_key_press += lambda _: editor.scheduler.run_due()

        async def run():
            with create_app_session(keyboard, output):
                await app.run_async(set_exception_handler=False, handle_sigint=False)

        self._loop = asyncio.new_event_loop()
        self._resources.callback(self._loop.close)
        self._loop.set_exception_handler(lambda _, context: editor.internal_errors.append(context["exception"]))
        self._task = self._loop.create_task(run())
        self._turn()
        self._resources.callback(self._stop_application)

    def _stop_application(self):
        self.app.exit()
        self._loop.run_until_complete(self._task)

    def _work(self, action):
        try:
            action()
        except Exception as error:
            self.editor.report(error)

    def _turn(self, action=None):
        """Let the event loop go round once."""
        if action:
            self._loop.call_soon(action, context=self.app.context)
        self._loop.stop()
        self._in_turn = True
        try:
            self._loop.run_forever()
        finally:
            self._in_turn = False
        if self._task.done():
            self._task.result()
        if self not in self._open:  # a test has closed it from inside a command
            self._resources.close()
        self._check()

    def _check(self):
        if self.editor.internal_errors:
            raise self.editor.internal_errors.popleft()

    def _pause(self):
        """What the application does once its input has been silent for long enough."""
        self.app.key_processor.feed_multiple(self.app.input.flush_keys())
        self.app.key_processor.process_keys()

    def send(self, data):
        """Send bytes in one piece, then pause."""
        for start in range(0, len(data), PIPE_SIZE):
            self._keyboard.write(data[start : start + PIPE_SIZE])
            self._turn()
        if self.app.input.parser.patience:
            self._turn(self._pause)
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
        self._turn(self.app.draw)
        screen = self.app.renderer.last_rendered_screen
        rows = [row_on(screen, y) for y in range(screen.height)]
        return Frame(
            rows, tuple(screen.get_cursor_position(self.app.layout.current_window)), self.editor.cursor_shape()
        )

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
        if not self._in_turn:
            self._resources.close()

    @classmethod
    def close_all(cls):
        for driver in list(cls._open):
            driver.close()
