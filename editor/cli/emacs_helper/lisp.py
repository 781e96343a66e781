"""The S-expressions of the protocol: requests are read, and answers are written as association lists."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from keymaps.keys import key_of, normalize
from userdata.language import tr


class Symbol(str):
    pass


Value = bool | int | str | Mapping[str, "Value"] | Sequence[Mapping[str, "Value"]] | None

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[^\s()"]+|\S')
_NUMBER = re.compile("[0-9]{1,10}")
_UNPLAIN = re.compile('["\\\\\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]')
_ARGUMENTS = {"CreateSession": range(1), "DeleteSession": range(1, 2), "SendKey": range(2, 16)}
_MODIFIERS = {"control": "C-", "ctrl": "C-", "meta": "M-", "alt": "M-", "shift": "S-"}
_KEYS = {
    **{f"numpad{digit}": str(digit) for digit in range(10)},
    **{"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "decimal": "."},
    **{"backtab": "S-Tab", "iso-lefttab": "S-Tab", "deletechar": "Delete", "next": "PageDown", "prior": "PageUp"},
    "henkan": "Space",
}
# What each mode key turns Japanese input to. None toggles it.
MODE_KEYS = {"on": True, "kana": True, "hiragana": True, "off": False, "eisu": False} | dict.fromkeys(
    ("hankaku", "zenkaku", "zenkaku-hankaku", "hankaku/zenkaku", "kanji")
)
OTHER_KEY = "other"  # one that kakite has no name for, such as Super-a


class ProtocolError(Exception):
    def __init__(self, symbol: str, message: str) -> None:
        super().__init__(message)
        self.answer = written({"error": Symbol(symbol), "message": message})


class Request(NamedTuple):
    event: int
    command: str
    session: int
    keys: tuple[str, ...]  # by kakite's names, or one of MODE_KEYS


def read_request(line: bytes) -> Request:
    """`(EVENT CreateSession)`, `(EVENT DeleteSession SESSION)` or `(EVENT SendKey SESSION KEY...)`."""
    try:
        tokens = _TOKEN.findall(line.decode())
    except UnicodeDecodeError:
        raise ProtocolError("scan-error", tr("A request must be in UTF-8", "要求は UTF-8 で送ってください")) from None
    if len(tokens) < 4 or (tokens[0], tokens[-1]) != ("(", ")") or {"(", ")", '"'}.intersection(tokens[1:-1]):
        raise ProtocolError("scan-error", tr("A request is (ID COMMAND ...)", "要求の形式は (ID COMMAND ...) です"))
    event, command, arguments = _number(tokens[1]), tokens[2], tokens[3:-1]
    if command not in _ARGUMENTS:
        raise ProtocolError("void-function", tr(f"There is no command {command:.40}", f"不明なコマンド: {command:.40}"))
    if len(arguments) not in _ARGUMENTS[command]:
        message = tr(f"Wrong number of arguments for {command}", f"{command} の引数の数が違います")
        raise ProtocolError("wrong-number-of-arguments", message)
    return Request(event, command, _number(arguments[0]) if arguments else 0, _keys(arguments[1:]))


def _number(token: str) -> int:
    if not _NUMBER.fullmatch(token):
        raise ProtocolError(
            "wrong-type-argument", tr(f"{token:.40} is not a number", f"{token:.40} は数ではありません")
        )
    return int(token)


def _keys(tokens: list[str]) -> tuple[str, ...]:
    """A key comes as a code or a name, with modifiers. A string is the kana that it types on a kana keyboard."""
    if text := "".join([re.sub(r"\\(.)", r"\1", token[1:-1]) for token in tokens if token[0] == '"']):
        return tuple(map(key_of, text))
    names = [token.lower() for token in tokens if token[0] != '"']
    modifiers = "".join([_MODIFIERS[name] for name in names if name in _MODIFIERS])
    bases = [_key_for(_number(name)) if name[0].isdigit() else name for name in names if name not in _MODIFIERS]
    if len(bases) != 1:
        return (OTHER_KEY,) if tokens else ()
    try:
        return (bases[0] if bases[0] in MODE_KEYS else normalize(modifiers + _KEYS.get(bases[0], bases[0])),)
    except ValueError:
        return (OTHER_KEY,)


def _key_for(code: int) -> str:
    if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
        raise ProtocolError("wrong-type-argument", tr(f"{code} is not a character", f"{code} は文字ではありません"))
    return key_of(chr(code))


def written(value: Value) -> str:
    """A mapping is an association list, less what is None. Any str but a Symbol is a string, on one line."""
    if isinstance(value, str):
        return value if isinstance(value, Symbol) else f'"{_UNPLAIN.sub(_escaped, value)}"'
    if isinstance(value, bool) or value is None:
        return "t" if value else "nil"
    if isinstance(value, int):
        return str(value)
    if not isinstance(value, Mapping):
        return "".join(map(written, value))
    pairs = [
        f"({name} {written(each)})" if isinstance(each, list) else f"({name} . {written(each)})"
        for name, each in value.items()
        if each is not None
    ]
    return f"({''.join(pairs)})"


def _escaped(found: re.Match[str]) -> str:
    char = found[0]
    return "\\" + char if char in '"\\' else "\ufffd" if char >= "\ud800" else f"\\u{ord(char):04x}"
