"""Keys as Vim writes them in a mapping: `<Leader>w`, `<C-x><CR>`."""

import re
from collections.abc import Iterable, Mapping

from keymaps.keys import key_of, normalize
from keymaps.table import Keys

COMMAND = "<Cmd>"  # the keys from here to Enter are an ex command, which runs without a change of mode
PLUG = "<Plug>"  # no keyboard has it, so mappings can call one another by name

_PART = re.compile(r"\x16(.)|<((?:[acmsACMS]-)*)(\w+|.)>|(.)", re.DOTALL)
_NAMED: dict[str, Keys] = {
    "bar": ("|",),
    "bslash": ("\\",),
    "nl": ("C-j",),
    "nul": ("C-Space",),
    "nop": (),
    "cmd": (COMMAND,),
    "plug": (PLUG,),
}
_WRITTEN = {"Enter": "CR", "Backspace": "BS", "Delete": "Del"}


def read_keys(written: str, leaders: Mapping[str, str]) -> Keys:
    """`leaders` has what `leader` and `localleader` stand for. What names no key in `<>` is just characters."""
    keys: list[str] = []
    for found in _PART.finditer(written):
        quoted, modifiers, name, char = found.groups()
        if name is None:
            keys.append(key_of(quoted or char))
        elif not modifiers and name.lower() in leaders:
            keys += read_keys(leaders[name.lower()], {})
        elif not modifiers and name.lower() in _NAMED:
            keys += _NAMED[name.lower()]
        else:
            keys += _modified(modifiers, name) or map(key_of, found[0])
    return tuple(keys)


def _modified(modifiers: str, name: str) -> Keys:
    if len(name) == 1 and not modifiers:
        return ()
    if len(name) > 1:
        name = {"bar": "|", "bslash": "\\"}.get(name.lower(), name.lower())
    try:
        return (normalize(modifiers.upper().replace("A", "M") + name),)
    except ValueError:
        return ()


def write_keys(keys: Iterable[str]) -> str:
    return "".join(key if len(key) == 1 or key[0] == "<" else f"<{_WRITTEN.get(key, key)}>" for key in keys) or "<Nop>"
