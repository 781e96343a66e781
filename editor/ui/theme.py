"""What each style looks like, in prompt_toolkit's notation. Plain text keeps the terminal's own colours."""

from functools import cache

from prompt_toolkit.styles import Style

# On a dark background, on a light one, and with no colour.
_STYLES = {
    "status": ("#e4e4e4 bg:#444444", "#1c1c1c bg:#d0d0d0", "reverse"),
    "status.inactive": ("#a8a8a8 bg:#303030", "#585858 bg:#e4e4e4", "underline"),
    "status.name": ("bold", "bold", "bold"),
    "status.mode": ("#000000 bg:#87d7af bold", "#ffffff bg:#00875f bold", "noreverse bold"),
    "separator": ("#6c6c6c", "#a8a8a8", ""),
    "line-number": ("#808080", "#8a8a8a", ""),
    "line-number.current": ("#d7af5f", "#875f00", "bold"),
    "prompt": ("#87afff bold", "#005faf bold", "bold"),
    "hint": ("#9e9e9e", "#6c6c6c", ""),
    "error": ("#ff8787 bold", "#d70000 bold", "bold"),
    "control": ("#d787d7 bold", "#af00af bold", "bold"),
    "wide-space": ("#6c6c6c underline", "#b2b2b2 underline", "underline"),
    "whitespace": ("#5f87af", "#5f87af", "bold"),
    "color-column": ("bg:#5f0000", "bg:#ffd7d7", "reverse"),
    "selection": ("#ffffff bg:#005f87", "#000000 bg:#afd7ff", "reverse"),
    "search": ("#000000 bg:#afaf5f", "#000000 bg:#ffff87", "underline bold"),
    "search.current": ("#000000 bg:#ffaf00", "#000000 bg:#ffaf00", "reverse"),
    "finding": ("#ff8787 underline", "#d70000 underline", "underline"),
    "preedit": ("underline", "underline", "underline"),
    "preedit.converted": ("#87d7ff underline", "#005faf underline", "underline"),
    "preedit.current": ("#87d7ff reverse underline", "#005faf reverse underline", "reverse underline"),
    "preedit.mended": ("#ffd75f bold underline", "#af5f00 bold underline", "bold underline"),
    "offer": ("#8a8a8a", "#8a8a8a", "dim"),
    "preedit.code": ("#ffaf5f bold underline", "#af5f00 bold underline", "bold underline"),
    "popup": ("#eeeeee bg:#3a3a3a", "#1c1c1c bg:#e4e4e4", "reverse"),
    "popup.key": ("#87d7af", "#00875f", ""),
    "popup.note": ("#a8a8a8", "#6c6c6c", ""),
    "popup.selected": ("#000000 bg:#87d7ff", "#ffffff bg:#005faf", "noreverse bold"),
    "ruby": ("#8a8a8a", "#767676", "dim"),
    "syntax.comment": ("#8a8a8a", "#767676", ""),
    "syntax.keyword": ("#d787ff", "#8700af", "bold"),
    "syntax.string": ("#87d787", "#008700", ""),
    "syntax.number": ("#ffaf5f", "#af5f00", ""),
    "syntax.name": ("#5fafff", "#005fd7", ""),
    "syntax.builtin": ("#5fd7d7", "#008787", ""),
    "syntax.heading": ("#5fafff bold", "#005fd7 bold", "bold"),
    "syntax.strong": ("bold", "bold", "bold"),
    "syntax.emphasis": ("#d7d787", "#875f00", ""),
    "syntax.deleted": ("#ff8787", "#d70000", ""),
}
_THEMES = ("dark", "light", "none")


def _class_of(name: str) -> str:
    """Apart from the toolkit's own classes, and without the dots by which it would inherit."""
    return "kakite-" + name.replace(".", "-")


@cache
def classes_of(style: str) -> str:
    """A row's style as the toolkit writes it."""
    return " ".join(f"class:{_class_of(name)}" for name in style.split())


@cache
def style_of(theme: str, few_colours: bool = False) -> Style:
    """With 16 colours, greys run together, so backgrounds and what lies on them give way to reverse video."""
    looks = {name: own[_THEMES.index(theme)] for name, own in _STYLES.items()}
    if few_colours:
        looks |= {
            name: f"fg:default {_STYLES[name][-1]}"
            for name, look in looks.items()
            if "bg:" in look + looks.get(name.partition(".")[0], "")
        }
    return Style([(_class_of(name), look) for name, look in looks.items()])
