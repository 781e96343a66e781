"""Vim's search patterns, translated to Python's regular expressions."""

import re
import warnings
from dataclasses import dataclass
from functools import lru_cache

from editor.text.errors import CommandError
from editor.text.lookalikes import ANY_MARKS, MARKS, after, literal, of_fixed_width
from editor.vim.scan import classes
from userdata.language import tr

_NO_MAGIC_AT_ALL, _NO_MAGIC, _MAGIC, _VERY_MAGIC = range(4)
_LEVELS = {"V": _NO_MAGIC_AT_ALL, "M": _NO_MAGIC, "m": _MAGIC, "v": _VERY_MAGIC}
# The lowest level at which each of these is special without a backslash; a backslash turns that round.
_SPECIAL_FROM = {
    **dict.fromkeys("^$", _NO_MAGIC),
    **dict.fromkeys(".*[~", _MAGIC),
    **dict.fromkeys("()|&+=?{@<>%", _VERY_MAGIC),
}
_CONTROLS = {"e": "\x1b", "t": "\t", "r": "\r", "b": "\b"}
_SETS = {
    "s": " \\t", "d": "0-9", "w": "0-9A-Za-z_", "a": "A-Za-z", "l": "a-z", "u": "A-Z", "x": "0-9A-Fa-f", "o": "0-7",
    "h": "A-Za-z_",
}  # fmt: skip
# In upper case these mean "but no digit", where the sets above mean "anything else".
_OPTION_SETS = {"i": "[0-9A-Za-z_µÀ-ÿ]", "f": "[-0-9A-Za-z_/.+,#$%~=\\xa0-\\U0010ffff]", "p": "[^\\0-\\x1f\\x7f-\\x9f]"}
_NAMED_SETS = {
    "alnum": "0-9A-Za-z", "alpha": "A-Za-z", "blank": " \\t", "cntrl": "\\0-\\x09\\x0b-\\x1f\\x7f", "digit": "0-9",
    "graph": "!-~", "lower": "a-zß-öø-ÿα-ωа-яａ-ｚ", "print": " -~\\xa0-\\U0010ffff", "punct": "!-/:-@\\[-`{-~",
    "space": " \\t\\r\\f\\v", "upper": "A-ZÀ-ÖØ-ÞΑ-ΩА-ЯＡ-Ｚ", "xdigit": "0-9A-Fa-f", "return": "\\r", "tab": "\\t",
    "escape": "\\x1b", "backspace": "\\x08",
}  # fmt: skip
_CODE = re.compile(r"d([0-9]{1,7})|o([0-7]{1,3})|x([0-9a-fA-F]{1,2})|u([0-9a-fA-F]{1,4})|U([0-9a-fA-F]{1,8})")
_COLLECTION = re.compile(r"\^?\]?(?:\[:[a-z]+:\]|\[=.=\]|\[\..\.\]|\\[\]^\-\\nrtebdoxuU]|[^\]])*+\]")
_COLLECTION_ITEM = re.compile(rf"\[:([a-z]+):\]|\[[=.](.)[=.]\]|\\(?:{_CODE.pattern})|\\([\]^\-\\nrteb])|(.)", re.S)
_BRACES = re.compile(r"(-?)([0-9]{0,6})(,?)([0-9]{0,6})\\?\}")
_PLACE = re.compile(r"V|#|[<>]?'.|[<>]?(?:[0-9]{1,9}|\.)[lcv]")
_LOOK = re.compile(r"[0-9]*(=|!|>|<=|<!)")
_KEYWORD_CLASSES = tuple(range(classes.WORD, classes.HALF_WIDTH_KATAKANA + 1))
_MAX_DEPTH = 40


@dataclass(frozen=True)
class Pattern:
    """Groups are named `g1` to `g9`. Empty groups mark `\\zs` (`s…`), `\\ze` (`e…`) and the places (`p…`)."""

    regex: re.Pattern[str]
    multiline: bool
    places: tuple[str, ...]  # what follows `\%` in each atom that asks where it stands, such as `V` or `>3l`

    def span(self, match: re.Match[str]) -> tuple[int, int]:
        start, end = match.span()
        for name in self.regex.groupindex:
            if name[0] == "s" and match.start(name) >= 0:
                start = match.start(name)
            elif name[0] == "e" and match.start(name) >= 0:
                end = match.start(name)
        return start, max(start, end)


def escape(text: str, also: str = "") -> str:
    """A pattern for exactly this text."""
    return "".join("\\n" if c == "\n" else "\\" + c if c in "\\.*[~^$" + also else c for c in text)


def split_at(text: str, delimiter: str) -> tuple[str, str | None]:
    """Cut at the first delimiter outside `[]` and not escaped. The rest is None if there is none."""
    pattern, i, bare_brackets = "", 0, True
    while i < len(text):
        piece = text[i : i + 2] if text[i] == "\\" else text[i]
        if piece == delimiter:
            return pattern, text[i + 1 :]
        if piece == ("[" if bare_brackets else "\\[") and (found := _COLLECTION.match(text, i + len(piece))):
            piece += found[0]
        elif piece in ("\\v", "\\V"):
            bare_brackets = piece == "\\v"
        i += len(piece)
        pattern += "?" if piece == "\\?" and delimiter == "?" else piece
    return pattern, None


@lru_cache(maxsize=64)
def compile_pattern(source: str, ignore_case: bool = False, smart_case: bool = False, tilde: str = "") -> Pattern:
    """Translate and compile. `tilde` is the last replacement text, which `~` stands for."""
    if smart_case and any(c.isupper() for c in re.sub(r"\\[_%]?.", "", source)):
        ignore_case = False
    translator = _Translator(source, tilde)
    expression = translator.alternatives(0)
    if translator.peek():
        raise _invalid(source, tr("unmatched \\)", "\\) に対応する \\( がありません"))
    if "c" in translator.case or "C" in translator.case:
        ignore_case = "c" in translator.case
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            regex = re.compile(expression, re.MULTILINE | (re.IGNORECASE if ignore_case else 0))
    except (re.error, OverflowError, RecursionError) as error:
        raise _invalid(source, getattr(error, "msg", str(error))) from None
    return Pattern(regex, translator.multiline, tuple(translator.places))


def _invalid(source: str, why: str) -> CommandError:
    return CommandError(tr(f"Invalid pattern ({why}): {source}", f"パターンが正しくありません（{why}）: {source}"))


def _character(digits: tuple[str | None, ...]) -> str:
    code = next(int(text, base) for text, base in zip(digits, (10, 8, 16, 16, 16), strict=True) if text)
    return chr(min(code, 0x10FFFF))


def _word_edge(start: bool, neighbour: str) -> str:
    """`\\<` or `\\>`. Knowing the literal character on the word's side saves compiling every class."""
    known = neighbour and classes.is_keyword(neighbour)
    sets = [classes.class_pattern(kind) for kind in ([classes.char_class(neighbour)] if known else _KEYWORD_CLASSES)]
    edges = "|".join(f"(?={s})(?!{after(s)})" if start else f"(?!{s}){after(s)}" for s in sets)
    return f"(?-i:{edges})(?![{MARKS}])"


class _Translator:
    """A recursive descent over tokens. A special character's token is two long, and starts with a backslash."""

    def __init__(self, source: str, tilde: str) -> None:
        self.source, self.tilde = source, tilde
        self.at, self.level = 0, _MAGIC
        self.groups = self.markers = 0
        self.case = ""
        self.multiline = False
        self.places: list[str] = []

    def fail(self, english: str, japanese: str) -> CommandError:
        return _invalid(self.source, tr(english, japanese))

    def take(self) -> str:
        char = self.source[self.at : self.at + 1]
        self.at += len(char)
        escaped = char == "\\" and self.at < len(self.source)
        if escaped:
            char = self.source[self.at]
            self.at += 1
        if char in _SPECIAL_FROM:
            return "\\" + char if (self.level >= _SPECIAL_FROM[char]) != escaped else char
        if escaped and char in _CONTROLS:
            return _CONTROLS[char]
        return "\\" + char if escaped and char.isascii() and (char.isalnum() or char == "_") else char

    def peek(self) -> str:
        while True:
            at = self.at
            token = self.take()
            if len(token) == 2 and token[1] in _LEVELS:
                self.level = _LEVELS[token[1]]
            elif token in ("\\c", "\\C", "\\Z"):
                self.case += token[1]
            else:
                self.at = at
                return token

    def read(self, regex: re.Pattern[str] | str) -> re.Match[str] | None:
        if found := re.compile(regex).match(self.source, self.at):
            self.at = found.end()
        return found

    def alternatives(self, depth: int) -> str:
        if depth > _MAX_DEPTH:
            raise self.fail("nested too deeply", "入れ子が深すぎます")
        done, branch = "", self.sequence(depth)
        while self.peek() in ("\\|", "\\&"):
            done += f"{branch}|" if self.take() == "\\|" else f"(?={branch})"
            branch = self.sequence(depth)
        return done + branch

    def sequence(self, depth: int) -> str:
        pieces: list[str] = []
        previous = ""
        while (token := self.peek()) not in ("", "\\|", "\\&", "\\)"):
            self.take()
            anchors = self.level in (_NO_MAGIC_AT_ALL, _VERY_MAGIC)
            if token == "\\^" and (anchors or previous in ("", "\\n")):
                pieces.append("^")
                if self.peek() == "\\*":
                    pieces.append(self.repeated(re.escape(self.take()[1]), False))
            elif token == "\\$" and (anchors or self.peek() in ("", "\\|", "\\&", "\\)", "\\n")):
                pieces.append("$")
            elif token in ("\\^", "\\$") or (token == "\\*" and not pieces):
                pieces.append(self.repeated(re.escape(token[1]), False))
            elif token == "\\>":
                pieces.append(_word_edge(False, previous if pieces[-1:] == [literal(previous)] else ""))
            else:
                pieces.append(self.repeated(self.atom(token, depth), not pieces and not depth))
            previous = token
        return "".join(pieces)

    def repeated(self, atom: str, leading: bool) -> str:
        token = self.peek()
        if token not in ("\\*", "\\+", "\\=", "\\?", "\\{", "\\@"):
            return atom
        self.take()
        if token == "\\@":
            return self.look_around(atom, leading)
        if token != "\\{":
            return f"(?:{atom}){token[1].replace('=', '?')}"
        if not (braces := self.read(_BRACES)):
            raise self.fail("bad \\{...}", "\\{...} の書き方が違います")
        lazy, low, comma, high = braces.groups()
        if low and not comma:
            high = low
        if low and high and int(low) > int(high):
            low, high = high, low
        return f"(?:{atom}){{{low or 0},{high}}}{'?' if lazy else ''}"

    def look_around(self, atom: str, leading: bool) -> str:
        if not (found := self.read(_LOOK)):
            raise self.fail("bad \\@", "\\@ の書き方が違います")
        narrow = of_fixed_width(atom) if found[1][0] == "<" else atom
        expression = f"(?{found[1]}{narrow})"
        if found[1][0] == "<":
            try:
                re.compile(expression)
            except re.error:  # Python looks behind by a fixed width only
                if leading and found[1] == "<=":
                    return atom + self.marker("s")
                words = re.fullmatch(r"\(\?(?::|P<g\d>)([\w|]+)\)", narrow)
                if words:
                    joint = "|" if found[1] == "<=" else ""
                    return "(?:" + joint.join(f"(?{found[1]}{word})" for word in words[1].split("|")) + ")"
        return expression

    def marker(self, kind: str) -> str:
        self.markers += 1
        return f"(?P<{kind}{self.markers}>)"

    def group(self, opening: str, depth: int) -> str:
        inner = self.alternatives(depth + 1)
        if self.take() != "\\)":
            raise self.fail("unmatched \\(", "\\( が閉じていません")
        return f"({opening}{inner})"

    def atom(self, token: str, depth: int) -> str:
        if len(token) == 1:
            marks = self.read(ANY_MARKS)
            return literal(token + (marks[0] if marks else ""))
        char = token[1]
        if char == "(":
            self.groups += 1
            if self.groups > 9:
                raise self.fail("more than nine groups", "グループが 9 個を超えています")
            return self.group(f"?P<g{self.groups}>", depth)
        if char == "<":
            at, following = self.at, self.take()
            certain = len(following) == 1 and self.take() not in ("\\*", "\\=", "\\?", "\\{", "\\@")
            self.at = at
            return _word_edge(True, following if certain else "")
        if char == "n":
            self.multiline = True
            return "\\n"
        if char == "~":
            return f"(?:{literal(self.tilde)})"
        if char in "123456789":
            return f"(?(g{char})(?P=g{char}))"
        if char == "z" and (found := self.read("[se]")):
            return self.marker(found[0])
        if char == "%":
            return self.percent(depth)
        if char == "_" and (found := self.read(".")):
            if found[0] in "^$":
                return found[0]
            if one := self.one_of(found[0]):
                self.multiline = True
                return f"(?:{one}|\\n)"
        if one := self.one_of(char):
            return one
        if char in "*+=?{@":
            raise self.fail(f"{char} follows nothing", f"{char} の前に繰り返すものがありません")
        if char in "z_":
            raise self.fail(f"bad \\{char}", f"\\{char} の書き方が違います")
        return re.escape(char)

    def one_of(self, char: str) -> str:
        """The expression for `.`, `[` or a class letter, none of which matches a line end."""
        lower = char.lower()
        if char == ".":
            return f"(?:.{ANY_MARKS})"
        if char == "[":
            return self.collection()
        if lower in _SETS:
            return f"(?-i:[{_SETS[char]}])" if char == lower else f"(?-i:[^{_SETS[lower]}\\n]{ANY_MARKS})"
        if lower == "k" or lower in _OPTION_SETS:
            members = _OPTION_SETS.get(lower) or classes.class_pattern(*_KEYWORD_CLASSES)
            return f"(?-i:{'' if char == lower else '(?![0-9])'}{members}{ANY_MARKS})"
        return ""

    def collection(self) -> str:
        if not (found := self.read(_COLLECTION)):
            return ""
        body = found[0][:-1]
        negated = body.startswith("^")
        items = list(_COLLECTION_ITEM.finditer(body[negated:]))
        members, newline, in_range = "", False, False
        for index, item in enumerate(items):
            name, equivalent, *digits, escaped, plain = item.groups()
            if escaped == "n":
                newline = self.multiline = True
            elif name:
                members += _NAMED_SETS.get(name) or re.escape(item[0])
            elif plain == "-" and 0 < index < len(items) - 1 and not in_range and not items[index - 1][1]:
                members += "-"
            else:
                char = equivalent or plain or _CONTROLS.get(escaped, escaped) or _character(tuple(digits))
                members += re.escape(char)
            in_range = index > 0 and items[index - 1][0] == "-" and plain != "-"
        one = f"[^{members}\\n]" if negated else f"(?!\\n)[{members}]" if members else "(?!)"
        one += ANY_MARKS * (negated or not members.isascii())
        return f"(?:{one}|\\n)" if newline else f"(?:{one})"

    def percent(self, depth: int) -> str:
        if self.read(r"\("):
            return self.group("?:", depth)
        if found := self.read(r"[$^]"):
            self.multiline = True
            return "\\A" if found[0] == "^" else "(?=\\n\\Z)"
        if found := self.read(r"\[([^\]]+)\]"):
            return "".join(f"(?:{re.escape(c)}" for c in found[1]) + ")?" * len(found[1])
        if found := self.read(_CODE):
            return re.escape(_character(found.groups()).replace("\n", "\0"))  # as in Vim, 10 stands for NUL
        if found := self.read(_PLACE):
            self.places.append(found[0])
            return f"(?P<p{len(self.places) - 1}>)"
        raise self.fail("bad \\%", "\\% の書き方が違います")
