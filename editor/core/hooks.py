"""Moments at which features join in."""

from collections.abc import Callable, Iterable
from typing import Any

from editor.core.prompt import Prompt
from editor.text.buffer import Buffer
from editor.text.position import Pos
from keymaps.command import Command


class Hooks:
    def __init__(self, report: Callable[[Exception], None]) -> None:
        self._report = report
        self.started: list[Callable[[], object]] = []  # after the first paint
        self.buffer_added: list[Callable[[Buffer], object]] = []
        self.buffer_removed: list[Callable[[Buffer], object]] = []
        self.buffer_saved: list[Callable[[Buffer], object]] = []
        self.before_command: list[Callable[[Command], object]] = []
        self.after_command: list[Callable[[Command], object]] = []
        self.before_key: list[Callable[[], object]] = []  # just before a key map looks a key up
        self.after_key: list[Callable[[], object]] = []
        # Text that a crash must not lose, though it is not yet in the buffer. Empty once there is none.
        self.drafted: list[Callable[[Buffer, Pos, str], object]] = []
        self.prompt_opened: list[Callable[[Prompt], object]] = []
        self.prompt_closed: list[Callable[[Prompt], object]] = []
        self.select: list[Callable[[Pos], object]] = []  # the mouse was dragged from here to the cursor
        self.clear_selection: list[Callable[[], object]] = []
        self.jumping: list[Callable[[], object]] = []  # a shared command is about to take the cursor far away
        self.suspending: list[Callable[[], object]] = []
        self.resumed: list[Callable[[], object]] = []
        self.exiting: list[Callable[[bool], object]] = []  # with False unless the user quit

    def fire(self, functions: Iterable[Callable[..., object]], *args: Any) -> None:
        """Call each function. One that fails is reported, and the others still run."""
        for function in tuple(functions):
            try:
                function(*args)
            except Exception as error:
                self._report(error)
