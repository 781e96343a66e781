"""Help that is made from the live key tables, and the rebinding that changes them."""

from editor.core.editor import Editor
from editor.ime.scheduler import Timer

_HINT_DELAY = 0.6  # seconds; those who know the next key never see the hint


def install(editor: Editor) -> None:
    timers: list[Timer] = []

    def hint_after_a_pause() -> None:
        while timers:
            timers.pop().cancel()
        if editor.active_keymap.pending or editor.input_method.prefix:
            timers.append(editor.scheduler.call_later(_HINT_DELAY, lambda: editor.run("describe-pending-keys")))

    def report(problems: list[str]) -> None:
        editor.panel += problems
        editor.messages.extend(problems)

    editor.hooks.after_key.append(hint_after_a_pause)
    if editor.settings.keys:
        from editor.help.rebinding import apply_rebindings

        report(apply_rebindings(editor))
