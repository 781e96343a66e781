"""The bytes that xterm sends for a key."""

from keymaps.keys import raw_of, without_meta

LETTERS = {"Up": "A", "Down": "B", "Right": "C", "Left": "D", "Home": "H", "End": "F"}
NUMBERS = {"Insert": 2, "Delete": 3, "PageUp": 5, "PageDown": 6}
NUMBERS |= {f"F{n}": code for n, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24), 1)}


def encode_key(key):
    if (raw := raw_of(key)) is not None:
        return raw.encode()
    if key == "S-Tab":
        return b"\x1b[Z"
    if (plain := without_meta(key)) and (raw := raw_of(plain)) is not None:
        return b"\x1b" + raw.encode()
    modifiers, base = (key[:-1], "-") if key.endswith("-") else key.rpartition("-")[::2]
    bits = 1 + ("S" in modifiers) + 2 * ("M" in modifiers) + 4 * ("C" in modifiers)
    if base in LETTERS:
        return f"\x1b[{f'1;{bits}' if modifiers else ''}{LETTERS[base]}".encode()
    if base in NUMBERS:
        return f"\x1b[{NUMBERS[base]}{f';{bits}' if modifiers else ''}~".encode()
    return f"\x1b[{ord(raw_of(base))};{bits}u".encode()


def encode_paste(text):
    return b"\x1b[200~" + text.encode() + b"\x1b[201~"
