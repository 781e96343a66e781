"""The keys of a prompt, which each key map adds to, and of the picker."""

from keymaps.table import KeyTable


def prompt_table() -> KeyTable:
    return KeyTable(
        "prompt",
        {
            "Enter": "accept-prompt",
            "C-j": "accept-prompt",
            "C-g": "cancel-prompt",
            "C-c": "cancel-prompt",
            "Esc": "cancel-prompt",
            "M-Esc Esc": "cancel-prompt",
            "Tab": "complete-prompt",
            "S-Tab": "complete-prompt-backward",
            "Up": "recall-previous",
            "C-p": "recall-previous",
            "M-p": "recall-previous",
            "Down": "recall-next",
            "C-n": "recall-next",
            "M-n": "recall-next",
            "Left": "move-left",
            "C-b": "move-left",
            "Right": "move-right",
            "C-f": "move-right",
            "Home": "move-to-line-start",
            "C-a": "move-to-line-start",
            "End": "move-to-line-end",
            "C-e": "move-to-line-end",
            "Backspace": "delete-backward",
            "C-h": "delete-backward",
            "Delete": "delete-forward",
            "C-d": "delete-forward",
            "C-u": "delete-to-line-start",
            "C-k": "delete-to-line-end",
            "C-w": "delete-word-backward",
            "M-Backspace": "delete-word-backward",
        },
    )


def picker_table() -> KeyTable:
    """These come before the prompt's keys while it lists choices."""
    return KeyTable(
        "picker",
        {
            "Enter": "choose-item",
            "C-j": "accept-typed-text",
            "Down": "next-item",
            "C-n": "next-item",
            "Up": "previous-item",
            "C-p": "previous-item",
            "PageDown": "next-item-page",
            "PageUp": "previous-item-page",
            "Tab": "complete-or-next-item",
            "S-Tab": "complete-or-previous-item",
            "C-x d": "delete-item",
            "C-x e": "edit-item",
        },
    )
