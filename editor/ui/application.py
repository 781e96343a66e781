"""The prompt_toolkit application: it hands keys and clicks to the editor, and shows the editor's state."""

from collections.abc import Callable
from functools import partial

from prompt_toolkit.cursor_shapes import CursorShape, DynamicCursorShapeConfig
from prompt_toolkit.data_structures import Size
from prompt_toolkit.filters import Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent, merge_key_bindings
from prompt_toolkit.key_binding.bindings.mouse import load_mouse_bindings
from prompt_toolkit.key_binding.key_processor import KeyProcessor
from prompt_toolkit.keys import Keys
from prompt_toolkit.mouse_events import MouseEvent
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import DynamicStyle, Style

from editor.core.editor import Editor
from editor.ui.extensions import FullScreenApplication, StrictInput, TerminalOutput, event_of
from editor.ui.layout import ScreenLayout
from editor.ui.mouse import handle_mouse
from editor.ui.screen import View, compose, compose_plain
from editor.ui.theme import style_of

_SHAPES = {"block": CursorShape.BLOCK, "bar": CursorShape.BEAM, "underline": CursorShape.UNDERLINE}

Runner = Callable[[Callable[[], object]], None]


def size_of(editor: Editor) -> Size:
    """The renderer takes its size from the editor, so that both hold the same one throughout a frame."""
    return Size(rows=editor.size[1], columns=editor.size[0])


class Interface:
    """Builds `app`. All of the editor's work goes through `run`, which reports what fails."""

    def __init__(
        self,
        editor: Editor,
        keyboard: StrictInput,
        output: TerminalOutput,
        measure: Callable[[], tuple[int, int]],
        run: Runner,
    ) -> None:
        self._editor, self._output, self._measure, self._run = editor, output, measure, run
        self._layout = ScreenLayout(self._on_mouse)
        self.app = app = FullScreenApplication(
            layout=self._layout.layout,
            style=DynamicStyle(self._style),
            include_default_pygments_style=False,
            full_screen=True,
            erase_when_done=True,
            mouse_support=Condition(lambda: editor.settings.mouse),
            cursor=DynamicCursorShapeConfig(lambda: _SHAPES.get(editor.cursor_shape())),
            max_render_postpone_time=None,
            terminal_size_polling_interval=None,
            before_render=lambda app: self._before_render(),
            after_render=lambda app: editor.clipboard.flush(),
            input=keyboard,
            output=output,
        )
        # Our key grammars keep their own pending keys, so one binding takes them all and nothing waits for a timeout.
        # It stands in for the toolkit's own Emacs and Vi bindings, which edit its buffers.
        bindings = KeyBindings()
        bindings.add(Keys.Any, save_before=lambda event: False)(self._on_key)
        app.key_processor = KeyProcessor(merge_key_bindings([bindings, load_mouse_bindings()]))
        app.timeoutlen = None  # type: ignore[assignment]  # as the toolkit documents
        editor.clipboard.send_to_terminal = output.copy

    def _style(self) -> Style:
        theme = "none" if self._output.colourless else self._editor.settings.theme
        return style_of(theme, self._output.get_default_color_depth() is ColorDepth.DEPTH_4_BIT)

    def _on_key(self, event: KeyPressEvent) -> None:
        self._act(partial(self._editor.feed, event_of(event.key_sequence[0])))

    def _on_mouse(self, event: MouseEvent) -> None:
        self._act(partial(handle_mouse, self._editor, event))

    def _act(self, action: Callable[[], None]) -> None:
        def act() -> None:
            action()
            self._editor.document_window.reveal_cursor()  # so that a burst of keys scrolls as slow ones do

        self._run(act)

    def _before_render(self) -> None:
        editor = self._editor
        if self.app.is_done:
            return
        if editor.wants_redraw:
            editor.wants_redraw = False
            self.app.renderer.reset(leave_alternate_screen=False)
        editor.resize(*self._measure())
        views: list[View] = []
        self._run(lambda: views.append(compose(editor)))
        self._layout.show(views[0] if views else compose_plain(editor))
