"""From a terminal's bytes to keys, pastes and mouse events.

Escape sequences are cut out by their grammar (ECMA-48) before they are looked up, so one that we do not know is
dropped whole. prompt_toolkit's parser would pass its characters on as typing.
"""

import codecs
import re
from typing import NamedTuple

from keymaps.keys import Text, key_of, normalize, with_meta


class Mouse(NamedTuple):
    report: str  # in the SGR form, which the toolkit decodes


Input = str | Text | Mouse

_ESCAPE_WAIT = 0.01  # a terminal writes a key's bytes together, so a lone Esc need hardly wait
_INTRODUCER_WAIT = 0.05  # also for an Esc that is Meta, which waits for a key anyway
_SEQUENCE_WAIT = 1.0
_PASTE_WAIT = 3.0  # for a paste whose end never comes
_PASTE_START, _PASTE_END = "\x1b[200~", "\x1b[201~"

# A reply (OSC, DCS, APC) whose end has not come yet is told from M-], M-P and M-_ by how it goes on.
_STRING_START = r"\](?=\d+;)|P(?=[>!]\||[01][$+]r)|_(?=G[a-zA-Z]=)"
_SEQUENCE = re.compile(
    r"\x1b(?:\[\[[A-E]|\[M...|\[\d+\$(?!y)|\[(?!M|\[)[0-?]*[ -/]*[@-~]|O[\d;]*[@-~]"
    r"|\][^\0-\x1f]+\x07|[\]P_][^\0-\x1f]+\x1b\\)",
    re.DOTALL,
)
_UNFINISHED = re.compile(
    rf"\x1b(?:(?:{_STRING_START})[^\0-\x1f]*\x1b?|\[\[|\[M.{{0,2}}|\[[0-?]*[ -/]*|O[\d;]*|\]\d*|P[>!01]?[$+]?)?",
    re.DOTALL,
)
# What a quick Esc O and the first letter of a new line look like, as against a cursor or function key.
_OPEN_LINE = re.compile(r"\x1bO[^A-DFHP-S]")
# After a colon, kitty adds the key's other codes, and whether it was pressed (1) or repeats (2).
_KEY = re.compile(r"[\[O](\d{0,7})(?::[\d:]*)?(?:;(\d{1,3})(?::[12])?)?(?:;(\d{1,7}))?([A-Za-z~$^@])")
_MOUSE = re.compile(r"\[<\d{1,5};\d{1,5};\d{1,5}[Mm]")

_LETTERS = {"A": "Up", "B": "Down", "C": "Right", "D": "Left", "H": "Home", "F": "End", "Z": "S-Tab"}
_LETTERS |= {"P": "F1", "Q": "F2", "R": "F3", "S": "F4"}
_NUMBERS = {1: "Home", 2: "Insert", 3: "Delete", 4: "End", 5: "PageUp", 6: "PageDown", 7: "Home", 8: "End"}
_NUMBERS |= {code: f"F{n}" for n, code in enumerate((11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24), 1)}
_WITH_ERASE_CONTROL_H = {"\b": "Backspace", "\x7f": "Delete"}
_OTHER_CODES = {0x08: 0x7F, 57414: 0x0D}  # xterm's Backspace, and kitty's Enter on the keypad
_X10_RELEASE = 3
_RXVT_MODIFIERS = {"~": "", "$": "S-", "^": "C-", "@": "C-S-"}


class Parser:
    def __init__(self, escape_is_meta: bool = True, linux_console: bool = False) -> None:
        self.erase = "\x7f"  # the terminal's erase character
        self._escape_is_meta = escape_is_meta
        self._linux_console = linux_console
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._rest = ""
        self._paste: list[str] | None = None

    @property
    def patience(self) -> float | None:
        """Seconds to wait for more bytes before calling `flush`; None if nothing is unfinished."""
        if self._paste is not None:
            return _PASTE_WAIT
        if not self._rest:
            return None
        if self._rest == "\x1b" and not self._escape_is_meta:
            return _ESCAPE_WAIT
        return _INTRODUCER_WAIT if len(self._rest) <= 2 else _SEQUENCE_WAIT

    @property
    def in_paste(self) -> bool:
        return self._paste is not None

    def feed(self, data: bytes) -> list[Input]:
        text, self._rest = self._rest + self._decoder.decode(data), ""
        events: list[Input] = []
        at = 0
        while at < len(text):
            if self._paste is not None:
                end = text.find(_PASTE_END, at)
                if end < 0:
                    keep = max(at, len(text) - len(_PASTE_END) + 1)
                    self._paste.append(text[at:keep])
                    self._rest = text[keep:]
                    break
                events.append(self._end_paste(text[at:end]))
                at = end + len(_PASTE_END)
            elif text[at] != "\x1b":
                if not _is_invalid(text[at]):
                    events.append(self._key_of(text[at]))
                at += 1
            elif not self._escape_is_meta and _OPEN_LINE.match(text, at):
                events.append("Esc")
                at += 1
            elif match := _SEQUENCE.match(text, at):
                if match[0] == _PASTE_START:
                    self._paste = []
                elif event := _decode(match[0][1:]):
                    events.append(event)
                at = match.end()
            elif (match := _UNFINISHED.match(text, at)) and match.end() == len(text):
                self._rest = text[at:]
                break
            elif match and text[at + 1] == "[" and len(match[0]) > 2:  # broken off by another key
                at = match.end()
            elif text[at + 1] == "\x1b" or not text[at + 1].isascii():
                events.append("Esc")
                at += 1
            else:
                key = self._key_of(text[at + 1])
                events.append("S-Tab" if key == "Tab" and self._linux_console else with_meta(key))
                at += 2
        return events

    def flush(self) -> list[Input]:
        """No more is coming, so take what is unfinished for what it is."""
        rest, self._rest = self._rest, ""
        if self._paste is not None:
            return [self._end_paste(rest)]
        if len(rest) <= 1:
            return ["Esc"] if rest else []
        if len(rest) == 2 or (rest[1] != "[" and not re.match(_STRING_START, rest[1:])):
            return [with_meta(rest[1]), *rest[2:]]
        return []

    def _key_of(self, char: str) -> str:
        """Where Backspace sends C-h, it is Delete that sends DEL."""
        return _WITH_ERASE_CONTROL_H.get(char, key_of(char)) if self.erase == "\b" else key_of(char)

    def _end_paste(self, last: str) -> Text:
        text, self._paste = "".join([*(self._paste or ()), last]), None
        text = re.sub("[\udc80-\udcff]", "\ufffd", text)
        return Text(text.replace("\r\n", "\n").replace("\r", "\n"), pasted=True)


def _is_invalid(char: str) -> bool:
    return "\udc80" <= char <= "\udcff" or "\x80" <= char <= "\x9f"


def _decode(sequence: str) -> Input | None:
    """What a sequence, without its Esc, stands for."""
    if sequence.startswith("[["):  # the Linux console
        return f"F{ord(sequence[2]) - ord('A') + 1}"
    if sequence.startswith("[M"):  # a terminal without SGR mouse reports
        button, x, y = ((ord(char) & 0xFF) - 32 for char in sequence[2:])
        sequence = f"[<0;{x};{y}m" if button == _X10_RELEASE else f"[<{button};{x};{y}M"
    if _MOUSE.fullmatch(sequence):
        return Mouse(f"\x1b{sequence}")
    if not (match := _KEY.fullmatch(sequence)):
        return None
    number, bits, final = int(match[1] or 1), max(0, int(match[2] or 1) - 1), match[4]
    modifiers = "C-" * bool(bits & 4) + "M-" * bool(bits & 10) + "S-" * bool(bits & 1)
    if sequence[0] == "O" and (final == "M" or "j" <= final <= "y"):  # the keypad
        return key_of(chr(ord(final) - 0x40))
    if final == "u" or (final == "~" and number == 27):  # a character with modifiers
        code = number if final == "u" else int(match[3] or 0)
        code = _OTHER_CODES.get(code, code)
        if not match[1] or not 0 < code < 0x7F + 1:
            return None
        if bits & 1 and 0x20 < code < 0x7F and not chr(code).isalpha():
            modifiers = modifiers.removesuffix("S-")
        return normalize(modifiers + key_of(chr(code)))
    if final in _RXVT_MODIFIERS:
        name = _NUMBERS.get(number) if match[1] else None
        return normalize(modifiers + _RXVT_MODIFIERS[final] + name) if name else None
    if final in "abcd" and not match[1]:
        return ("S-" if sequence[0] == "[" else "C-") + _LETTERS[final.upper()]
    return normalize(modifiers + _LETTERS[final]) if final in _LETTERS and number == 1 else None
