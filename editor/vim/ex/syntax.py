"""The syntax of an ex command: a range, a name, a bang and an argument."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from editor.text.errors import CommandError
from editor.vim.searching.regexp import split_at
from userdata.language import tr

_BASE = re.compile(r"[ \t]*(?:([0-9]+)|([.$])|'(.?)|\\([/?&]))", re.S)
_OFFSET = re.compile(r"[ \t]*(?:([-+])([0-9]*)|([0-9]+))")
# `k` and `s` take a mark or flags with no space between.
_NAME = re.compile(r"k(?=[^e]|e$)|s(?=c(?![sr])|g|i(?![mlg])|I|r(?!e))|[A-Za-z]+|[!#&<=>@~*]")
_MAX_NUMBER = 999_999_999


class Term(NamedTuple):
    """One part of an address. Each goes on from where the one before it arrived."""

    kind: str  # "line", "+" (a signed offset), ".", "$", "'" (a mark), or "/" or "?" (a search)
    number: int = 0
    text: str = ""


@dataclass(frozen=True)
class Address:
    terms: tuple[Term, ...]  # none where the address was left out, as in `,5`
    moves_cursor: bool = False  # a `;` follows, so the next address counts from this one


def number(digits: str) -> int:
    """A typed number, capped so that no count can be absurdly large."""
    return min(int(digits.lstrip("0")[:10] or 0), _MAX_NUMBER)


def parse_address(text: str) -> tuple[tuple[Term, ...], str]:
    terms = []
    if found := _BASE.match(text):
        digits, symbol, mark, repeat = found.groups()
        if mark == "":
            raise CommandError(tr("A mark's name must follow '", "' の後にマークの名前が必要です"))
        if digits:
            terms.append(Term("line", number(digits)))
        else:
            terms.append(Term("'", text=mark) if mark else Term(symbol or repeat.replace("&", "/")))
        text = text[found.end() :]
    while True:
        text = text.lstrip(" \t")
        if text[:1] in ("/", "?"):
            pattern, rest = split_at(text[1:], text[0])
            terms.append(Term(text[0], text=pattern))
            text = rest or ""
        elif found := _OFFSET.match(text):
            terms.append(Term("+", number(found[2] or found[3] or "1") * (-1 if found[1] == "-" else 1)))
            text = text[found.end() :]
        else:
            return tuple(terms), text


def parse_range(text: str) -> tuple[list[Address], str]:
    """The addresses at the start of a command, and the rest of it."""
    addresses: list[Address] = []
    text = text.lstrip(": \t")
    while True:
        terms, text = parse_address(text)
        if not terms and text[:1] in ("%", "*"):
            first, last = (Term("line", 1), Term("$")) if text[0] == "%" else (Term("'", 0, "<"), Term("'", 0, ">"))
            addresses.append(Address((first,)))
            terms, text = (last,), text[1:].lstrip(" \t")
        more = text[:1] in (",", ";")
        if terms or more or addresses:
            addresses.append(Address(terms, text[:1] == ";"))
        if not more:
            return addresses, text.lstrip(": \t")
        text = text[1:]


def split_name(text: str) -> tuple[str, str]:
    found = _NAME.match(text)
    return (found[0], text[found.end() :]) if found else ("", text)


def split_at_bar(text: str, comments: bool = True) -> tuple[str, str]:
    """An argument, and the commands after its `|`. A `"` starts a comment; a backslash takes either literally."""
    stops = '|"\n' if comments else "|\n"
    argument, i = "", 0
    while i < len(text) and text[i] not in stops:
        i += text[i] == "\\" and text[i + 1 : i + 2] in tuple(stops)
        argument += text[i]
        i += 1
    return argument.strip(" \t"), "" if text[i : i + 1] == '"' else text[i + 1 :]
