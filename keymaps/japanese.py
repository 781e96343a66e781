"""The keys of Japanese input, a table for each state. They are the same under both key maps."""

from keymaps.table import KeyTable

# These work on written text and on the dictionaries, so they need not wait for Japanese input to be on.
_ALWAYS = {
    "C-\\": "toggle-japanese",
    "C-] u": "undo-commit",
    "C-] r": "reconvert",
    "C-] c": "convert-text",
    "C-] e": "resume-composing",
    "C-] a": "register-word",
    "C-] t": "list-terms",
    "C-] i": "list-input-history",
    "C-] p": "toggle-private-mode",
    "C-] v": "toggle-live-conversion",
    "C-] s": "proofread",
    "C-] S": "toggle-proofread-as-you-type",
    "C-] g": "search-project",
    "C-] y": "add-ruby",
    "C-] o": "show-outline",
    "C-] ]": "next-heading",
    "C-] [": "previous-heading",
}

_SHAPES = ("dummy", "left-right", "top-bottom", "other", "name")
_CODES = {key: f"mark-{shape}" for digit, shape in enumerate(_SHAPES) for key in (f"M-{digit}", f"C-] {digit}")}

_SCRIPTS = {
    "F6": "spell-in-hiragana",
    "C-u": "spell-in-hiragana",
    "C-] h": "spell-in-hiragana",
    "F7": "spell-in-katakana",
    "C-k": "spell-in-katakana",
    "C-] k": "spell-in-katakana",
    "F8": "spell-in-half-width",
    "C-] n": "spell-in-half-width",
    "F9": "spell-in-wide-latin",
    "C-] w": "spell-in-wide-latin",
    "F10": "spell-in-narrow-latin",
    "C-] l": "spell-in-narrow-latin",
}

_COMMIT = {"Enter": "commit", "C-j": "commit"}
_RETURN = dict.fromkeys(("C-g", "Esc", "Backspace", "C-h"), "return-to-reading")

_LIST = {
    **dict.fromkeys(("Space", "Down", "C-n"), "next-candidate"),
    **dict.fromkeys(("Up", "C-p"), "previous-candidate"),
    **dict.fromkeys(("PageDown", "C-v"), "next-candidate-page"),
    **dict.fromkeys(("PageUp", "M-v"), "previous-candidate-page"),
    **{str(number): f"pick-candidate-{number}" for number in range(1, 10)},
    **dict.fromkeys(("C-d", "Delete"), "forget-candidate"),
}

_NEXT_BUNSETSU = dict.fromkeys(("M-f", "C-Right", "M-Right", "C-] f"), "take-next-bunsetsu")

_COMPOSING = {
    "Space": "convert",
    **_COMMIT,
    **dict.fromkeys(("Tab", "Down", "C-n"), "select-suggestion"),
    **_NEXT_BUNSETSU,
    **dict.fromkeys(("Left", "C-b"), "move-reading-left"),
    **dict.fromkeys(("Right", "C-f"), "move-reading-right"),
    **dict.fromkeys(("C-a", "Home"), "move-to-reading-start"),
    **dict.fromkeys(("C-e", "End"), "move-to-reading-end"),
    **dict.fromkeys(("Backspace", "C-h"), "delete-reading-backward"),
    **dict.fromkeys(("C-d", "Delete"), "delete-reading-forward"),
    **dict.fromkeys(("C-g", "Esc", "C-_"), "drop-reading"),
    "C-q": "end-latin-word",
    **_SCRIPTS,
}

_MENDING = {
    **dict.fromkeys(("Left", "C-b"), "previous-bunsetsu"),
    **dict.fromkeys(("Right", "C-f"), "next-bunsetsu"),
    **dict.fromkeys(("C-a", "Home"), "first-bunsetsu"),
    **dict.fromkeys(("C-e", "End"), "last-bunsetsu"),
    **dict.fromkeys(("C-i", "S-Left"), "shorten-bunsetsu"),
    **dict.fromkeys(("C-o", "S-Right"), "lengthen-bunsetsu"),
    "C-l": "take-next-cut",
    "C-r": "start-recut",
}

# Before those of `composing`, while the reading is shown converted.
_LIVE = {
    **{key: name for key, name in _MENDING.items() if key != "C-i"},  # which is Tab
    **{key: _COMPOSING[key] for key in ("C-a", "Home", "C-e", "End")},  # so that text can be typed at the start
    **dict.fromkeys(("Up", "C-p"), "previous-candidate"),
    **dict.fromkeys(("C-g", "Esc"), "return-to-reading"),
}

_SUGGESTING = {
    **{key: name for key, name in _MENDING.items() if key != "C-i"},  # which is Tab
    "Tab": "next-candidate",
    "S-Tab": "previous-candidate",
    **_NEXT_BUNSETSU,
    **_LIST,
    **_COMMIT,
    **_RETURN,
    "C-_": "return-to-reading",
    **_SCRIPTS,
}

_CONVERTING = {
    **_LIST,
    **_MENDING,
    "C-_": "undo-recut",
    **_COMMIT,
    **_RETURN,
    **_SCRIPTS,
}

_RECUTTING = {
    **dict.fromkeys(("Left", "C-b", "S-Left", "C-i"), "move-cut-left"),
    **dict.fromkeys(("Right", "C-f", "S-Right", "C-o"), "move-cut-right"),
    "C-t": "try-cut",
    "Space": "convert",
    **dict.fromkeys(("C-g", "Esc", "Backspace", "C-h", "C-_"), "cancel-recut"),
}


def japanese_tables(keymap: str) -> dict[str, KeyTable]:
    """`japanese` applies at all times, `japanese-typing` wherever text can be typed, `japanese-on` there while
    Japanese input is on, and the others in their states."""
    bindings = {
        "japanese": _ALWAYS,
        "japanese-typing": {"C-^": "toggle-japanese"} if keymap == "vim" else {},
        "japanese-on": {**_CODES, **dict.fromkeys(("C-] Space", "S-Space"), "insert-other-space")},
        "composing": _COMPOSING,
        "live": _LIVE,
        "suggesting": _SUGGESTING,
        "converting": _CONVERTING,
        "recutting": _RECUTTING,
    }
    return {name: KeyTable(name, table) for name, table in bindings.items()}
