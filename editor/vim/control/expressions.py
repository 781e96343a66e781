"""The little of Vim's expression language that editing needs: in `\\=`, the `=` register, `:execute` and `:let`."""

import re
import time
from collections.abc import Callable
from typing import Any

from editor.text.errors import CommandError
from editor.vim.base.document import check_size
from editor.vim.base.state import Vim
from editor.vim.ex.names import file_name
from editor.vim.moving.jumps import find_mark
from editor.vim.searching.finding import word_at_cursor
from keymaps.keys import normalize, raw_of
from keymaps.vim.grammar import VimKeymap
from userdata.language import tr

Value = int | float | str | list[Any]

_TOKEN = re.compile(
    r"""(0[xX][0-9a-fA-F]{1,16}|[0-9]{1,19}(?:\.[0-9]{1,19})?|"(?:\\.|[^"\\])*"|'(?:''|[^'])*'|@.|v:\w+|[a-z_]\w*|\.\.|[=!<>]=|\S)""",
    re.DOTALL,
)
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "e": "\x1b", "b": "\b"}
_LEVELS = (("==", "!=", "<", ">", "<=", ">="), ("+", "-", ".", ".."), ("*", "/", "%"))
_DEEPEST = 30


def text_of(value: Value) -> str:
    """A list is lines."""
    return "".join(f"{text_of(item)}\n" for item in value) if isinstance(value, list) else str(value)


def _number(value: Value) -> int | float:
    if isinstance(value, list):
        raise TypeError
    if isinstance(value, str):
        return int(found[0]) if (found := re.match(r"-?[0-9]{1,19}", value)) else 0
    return value


def _unescape(found: re.Match[str]) -> str:
    if found[1]:
        return raw_of(normalize(found[1].replace("c-", "C-"))) or ""
    return _ESCAPES.get(found[2], found[2])


def _combine(left: Any, sign: str, right: Any) -> Value:
    if sign in (".", ".."):
        check_size(len(text_of(left)) + len(text_of(right)))
        return text_of(left) + text_of(right)
    if not (sign in _LEVELS[0] and isinstance(left, str) and isinstance(right, str)):
        left, right = _number(left), _number(right)
    if sign in _LEVELS[0]:
        return int(sign != "!=" and "=" in sign if left == right else sign == "!=" or sign[0] == "<>"[left > right])
    result: int | float
    if sign in "/%":
        whole = int(left / right)  # towards zero
        result = left - whole * right if sign == "%" else left / right if float in (type(left), type(right)) else whole
    else:
        result = left + right if sign == "+" else left - right if sign == "-" else left * right
    return (result + 2**63) % 2**64 - 2**63 if isinstance(result, int) else result


def _range(*arguments: Any) -> list[int]:
    first, last, step = (0, arguments[0] - 1, 1) if len(arguments) == 1 else (*arguments, 1)[:3]
    numbers = range(first, last + (1 if step > 0 else -1), step)
    check_size(len(numbers) * 20)
    return list(numbers)


def _repeat(value: Any, times: Any) -> Any:
    check_size(len(text_of(value)) * int(times))
    return (value if isinstance(value, list) else text_of(value)) * int(times)


def _printf(form: str, *values: Value) -> str:
    fields = re.findall(r"%[-+ 0#]*[0-9]{0,3}(?:\.[0-9]{0,3})?(.)", form.replace("%%", ""))
    if set(fields) - set("dsxXofc"):
        raise ValueError(form)
    return form % tuple(text_of(v) if field == "s" else _number(v) for field, v in zip(fields, values, strict=True))


class _Parser:
    def __init__(self, vim: Vim, source: str, submatch: Callable[[int], str]) -> None:
        self.vim, self.tokens = vim, _TOKEN.findall(source)[::-1]
        self.functions: dict[str, Callable[..., Value]] = {
            "submatch": submatch,
            "line": self.line,
            "col": lambda where: 1 + (len(vim.line) if where == "$" else vim.cursor.col),
            "getline": lambda where: "".join(vim.lines[self.line(where) - 1 : self.line(where)]),
            "toupper": str.upper,
            "tolower": str.lower,
            "trim": str.strip,
            "len": lambda value: len(value if isinstance(value, list) else text_of(value).encode(errors="replace")),
            "strlen": lambda value: len(text_of(value).encode(errors="replace")),
            "strchars": lambda value: len(text_of(value)),
            "str2nr": _number,
            "range": _range,
            "repeat": _repeat,
            "printf": _printf,
            "pumvisible": lambda: int(bool(vim.insertion and vim.insertion.completion)),
            "expand": lambda name: word_at_cursor(vim)[1] if name == "<cword>" else file_name(vim, name),
            "strftime": lambda form: time.strftime(form),
        }

    def line(self, where: Value) -> int:
        if isinstance(where, str) and where.startswith("'"):
            return find_mark(self.vim, where[1])[1].line + 1
        return self.vim.row + 1 if where == "." else len(self.vim.lines) if where == "$" else int(_number(where))

    def accept(self, *wanted: str) -> str:
        return str(self.tokens.pop()) if self.tokens and self.tokens[-1] in wanted else ""

    def expression(self, depth: int = 0) -> Value:
        value = self.level(0, depth)
        if not self.accept("?"):
            return value
        (then,), otherwise = self.items(":", depth), self.expression(depth + 1)
        chosen: Value = then if _number(value) else otherwise
        return chosen

    def level(self, level: int, depth: int) -> Value:
        if level == len(_LEVELS):
            return self.atom(depth + 1)
        value = self.level(level + 1, depth)
        while sign := self.accept(*_LEVELS[level]):
            value = _combine(value, sign, self.level(level + 1, depth))
        return value

    def items(self, closer: str, depth: int) -> list[Value]:
        found: list[Value] = []
        while not self.accept(closer):
            if found and not self.accept(","):
                raise ValueError(closer)
            found.append(self.expression(depth + 1))
        return found

    def atom(self, depth: int) -> Value:
        token: str = self.tokens.pop()
        if depth > _DEEPEST:
            raise ValueError(token)
        if token == "(":
            (inner,) = self.items(")", depth)
            return inner
        if token == "[":
            return self.items("]", depth)
        if token in ("-", "+"):
            return _combine(0, token, self.atom(depth + 1))
        if token[0] in "0123456789":
            return float(token) if "." in token else int(token, 16 if token[1:2] in ("x", "X") else 10)
        if len(token) > 1 and token[0] in "\"'":
            return (
                re.sub(r"\\(?:<(.{1,40}?)>|(.))", _unescape, token[1:-1])
                if token[0] == '"'
                else token[1:-1].replace("''", "'")
            )
        if len(token) == 2 and token[0] == "@":
            register = self.vim.registers.get(self.vim.editor, token[1].replace("@", '"'))
            return register.text if register else ""
        if token in ("v:count", "v:count1"):
            keymap = self.vim.editor.keymap
            return (keymap.count if isinstance(keymap, VimKeymap) else None) or int(token == "v:count1")
        if not self.accept("("):
            raise ValueError(token)
        return self.functions[token](*self.items(")", depth))


def evaluate_all(vim: Vim, source: str, submatch: Callable[[int], str] = lambda number: "") -> list[Value]:
    """The values of expressions that stand one after another."""
    parser = _Parser(vim, source, submatch)
    values: list[Value] = []
    try:
        while parser.tokens or not values:
            values.append(parser.expression())
    except (LookupError, ValueError, TypeError, ArithmeticError):
        raise CommandError(tr(f"Cannot evaluate: {source}", f"式を計算できません: {source}")) from None
    return values


def evaluate(vim: Vim, source: str, submatch: Callable[[int], str] = lambda number: "") -> str:
    return "".join(map(text_of, evaluate_all(vim, source, submatch)))
