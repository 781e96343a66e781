"""Failures that are the user's to read, as opposed to bugs."""

from userdata.language import tr


class CommandError(Exception):
    """A command cannot do what was asked. The text, if any, is shown, and a running macro stops."""


class Interrupted(CommandError):
    """The user pressed C-g or C-c during long work."""

    def __init__(self) -> None:
        super().__init__(tr("Interrupted", "中断しました"))
