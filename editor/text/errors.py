"""Failures that are the user's to read, as opposed to bugs."""

from userdata.language import tr


class CommandError(Exception):
    """A command cannot do what was asked. The text, if any, is shown, and a running macro stops."""


class Interrupted(CommandError):
    """The user pressed C-g or C-c during long work."""

    def __init__(self) -> None:
        super().__init__(tr("Interrupted", "中断しました"))


def describe_failure(error: Exception) -> str:
    """Words for an exception that nobody expected. Its traceback goes to the log."""
    if isinstance(error, MemoryError):
        return tr("There is not enough memory for that", "メモリが足りないため実行できません")
    from userdata.error_log import log_exception

    path = log_exception(error)
    summary = repr(error)[:100]
    return tr(f"Internal error: {summary}", f"内部エラー: {summary}") + (f" ({path})" if path else "")
