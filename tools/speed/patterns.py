"""How the time of each of kakite's regular expressions grows on text that is made to be hard for it.

    python -m tools.speed.patterns

It lists those that grow faster than the text. Such a pattern is harmless only where its text is known to be short.
"""

import ast
import pkgutil
import re
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from itertools import zip_longest
from pathlib import Path
from re import _parser  # type: ignore[attr-defined]
from typing import Any, NamedTuple

PACKAGES = ("conversion", "editor", "keymaps", "userdata")

_SCANNING = ("findall", "finditer", "search", "split", "sub", "subn")  # each may start afresh at every character
_METHODS = {"match": "match", "fullmatch": "fullmatch", **dict.fromkeys(_SCANNING, "findall")}
_SHORT, _LONG = 1500, 6000  # characters
_WORST_GROWTH = 9  # from the short text to the long one: linear is 4, and quadratic 16
_LEAST_TIME = 0.004  # seconds for the long text, below which growth is noise
_PATIENCE = 1.0  # seconds
_ENDINGS = ("", "\0", "\n\0")  # a pattern works hardest where it nearly matches
_COMMON = 'a1 あア漢\t"\\.-*/_'  # tried in each set of characters, beside the set's own members
_CATEGORIES = {"DIGIT": r"\d", "NOT_DIGIT": r"\D", "SPACE": r"\s", "NOT_SPACE": r"\S", "WORD": r"\w", "NOT_WORD": r"\W"}
_MOST_SAMPLES = 12  # of one part of a pattern


class Use(NamedTuple):
    place: str
    pattern: re.Pattern[str]
    method: str

    def apply(self, text: str) -> None:
        getattr(self.pattern, self.method)(text)


class Endless(BaseException):
    """The work used up its processor time."""


@contextmanager
def giving_up(seconds: float) -> Iterator[None]:
    def expire(number: int, frame: object) -> None:
        raise Endless

    before = signal.signal(signal.SIGPROF, expire)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, before)


def our_patterns() -> list[Use]:
    """Those that modules hold, and those that are written out in a call, with each way in which they are applied."""
    names = [each.name for top in PACKAGES for each in pkgutil.walk_packages(import_module(top).__path__, f"{top}.")]
    modules = [import_module(name) for name in names]
    held: dict[re.Pattern[str], str] = {}
    uses: dict[tuple[re.Pattern[str], str], str] = {}
    for module in modules:
        for name, value in vars(module).items():
            for pattern in _held_by(value, depth=3):
                held.setdefault(pattern, f"{module.__name__}.{name}")
        for node in ast.walk(ast.parse(Path(module.__file__ or "").read_text())):
            for pattern, method in _applied(node, vars(module)):
                uses.setdefault((pattern, method), f"{module.__name__}:{getattr(node, 'lineno', 0)}")
    for pattern in held.keys() - {pattern for pattern, _ in uses}:  # reached through a table, so in an unknown way
        uses[pattern, "match"] = uses[pattern, "fullmatch"] = held[pattern]
    return [Use(place, pattern, method) for (pattern, method), place in uses.items()]


def _applied(node: ast.AST, names: dict[str, Any]) -> Iterator[tuple[re.Pattern[str], str]]:
    """The pattern in `re.sub("…", …)` or in `_NAME.sub`."""
    if isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute) and node.args:
        if getattr(node.func.value, "id", "") == "re" and node.func.attr in _METHODS:
            source = getattr(node.args[0], "value", None) or names.get(getattr(node.args[0], "id", ""))
            if isinstance(source, str):
                yield re.compile(source), _METHODS[node.func.attr]
    elif isinstance(node, ast.Attribute) and node.attr in _METHODS:
        for pattern in _held_by(names.get(getattr(node.value, "id", "")), depth=0):
            yield pattern, _METHODS[node.attr]


def _held_by(value: object, depth: int) -> Iterator[re.Pattern[str]]:
    if isinstance(value, re.Pattern):
        yield value if isinstance(value.pattern, str) else re.compile(value.pattern.decode("latin-1"), value.flags)
    elif depth and isinstance(value, dict | list | tuple) and len(value) < 200:
        for each in value.values() if isinstance(value, dict) else value:
            yield from _held_by(each, depth - 1)


def hard_texts(pattern: re.Pattern[str], length: int) -> Iterator[str]:
    """For each repeat in the pattern: the way to it and then many turns of it, or many fresh starts of that way."""
    for way, turn in dict.fromkeys(_repeats(_parser.parse(pattern.pattern, pattern.flags), "")):
        for start, unit in dict.fromkeys([(way, turn), ("", way + turn), ("", way or turn)]):
            for ending in _ENDINGS:
                yield start + unit * (length // len(unit) + 1) + ending


def _repeats(parts: Any, way: str) -> Iterator[tuple[str, str]]:
    for operation, argument in parts:
        if operation.name.endswith("REPEAT") and argument[1] > 8:
            yield from ((way, turn) for turn in _samples(argument[2]) if turn)
        for inner in _inner(operation.name, argument):
            yield from _repeats(inner, way)
        way += _samples([(operation, argument)])[0]


def _inner(operation: str, argument: Any) -> list[Any]:
    if operation == "BRANCH":
        return list(argument[1])
    if operation == "ATOMIC_GROUP":
        return [argument]
    return [argument[-1]] if operation.endswith(("REPEAT", "SUBPATTERN", "ASSERT", "ASSERT_NOT")) else []


def _samples(parts: Any) -> list[str]:
    """Some short texts that a part of a pattern matches, lookarounds aside."""
    texts = [""]
    for operation, argument in parts:
        name = operation.name
        if name == "LITERAL":
            choices = [chr(argument)]
        elif name in ("IN", "NOT_LITERAL", "ANY"):
            choices = _members(argument if name == "IN" else [], argument if name == "NOT_LITERAL" else None)
        elif name.startswith("ASSERT"):
            choices = [""]
        else:
            in_turn = zip_longest(*map(_samples, _inner(name, argument)))  # so that every branch has its say
            choices = [text for rank in in_turn for text in rank if text is not None] or [""]
            if name.endswith("REPEAT"):
                choices = [text * argument[0] for text in choices] + choices
        texts = list(dict.fromkeys([texts[0] + each for each in choices] + [each + choices[0] for each in texts]))
    return texts[:_MOST_SAMPLES]


def _members(items: Any, excluded: int | None) -> list[str]:
    own, source = "", ""
    for operation, argument in items:
        if operation.name in ("LITERAL", "RANGE"):
            first, last = argument if operation.name == "RANGE" else (argument, argument)
            own, source = own + chr(first), source + f"\\U{first:08x}-\\U{last:08x}"
        else:
            source += "^" if operation.name == "NEGATE" else _CATEGORIES[argument.name.removeprefix("CATEGORY_")]
    fits = re.compile(f"[{source}]" if source else ".").match
    tried = dict.fromkeys(own[:3] + _COMMON + own[-1:])
    return [char for char in tried if fits(char) and ord(char) != excluded] or [""]


def _seconds(use: Use, text: str) -> float:
    start = time.thread_time()
    try:
        with giving_up(_PATIENCE):
            use.apply(text)
    except Endless:
        return float("inf")
    return time.thread_time() - start


def main() -> None:
    uses = our_patterns()
    for use in uses:
        for short, long in zip(hard_texts(use.pattern, _SHORT), hard_texts(use.pattern, _LONG), strict=True):
            seconds = _seconds(use, long)
            if seconds > _PATIENCE or (seconds > _LEAST_TIME and seconds > _WORST_GROWTH * _seconds(use, short)):
                print(f"{use.place}: {use.method} {use.pattern.pattern[:60]!r}: {seconds:.3f} s on {long[:12]!r}…")
                break
    print(f"{len({use.pattern for use in uses})} patterns were given texts of {_LONG:,} characters")


if __name__ == "__main__":
    main()
