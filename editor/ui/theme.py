"""What each style looks like, in prompt_toolkit's notation. Plain text keeps the terminal's own colours."""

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
    "selection": ("#ffffff bg:#005f87", "#000000 bg:#afd7ff", "reverse"),
    "search": ("#000000 bg:#afaf5f", "#000000 bg:#ffff87", "underline bold"),
    "search.current": ("#000000 bg:#ffaf00", "#000000 bg:#ffaf00", "reverse"),
    "preedit": ("underline", "underline", "underline"),
    "preedit.converted": ("#87d7ff underline", "#005faf underline", "underline"),
    "preedit.current": ("#87d7ff reverse underline", "#005faf reverse underline", "reverse underline"),
    "preedit.code": ("#ffaf5f bold underline", "#af5f00 bold underline", "bold underline"),
    "popup": ("#eeeeee bg:#3a3a3a", "#1c1c1c bg:#e4e4e4", "reverse"),
    "popup.key": ("#87d7af", "#00875f", ""),
    "popup.note": ("#a8a8a8", "#6c6c6c", ""),
    "popup.selected": ("#000000 bg:#87d7ff", "#ffffff bg:#005faf", "noreverse bold"),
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


def resolve(style: str, theme: str, few_colours: bool = False) -> str:
    """The look of a row's style. With 16 colours, greys run together, so backgrounds give way to reverse video."""
    looks = [_STYLES[name] for name in style.split() if name in _STYLES]
    own = [look[_THEMES.index(theme)] for look in looks]
    if few_colours and any("bg:" in look for look in own):
        return " ".join(look[-1] for look in looks)
    return " ".join(own)
