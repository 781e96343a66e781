"""Emacs's regular expressions and replacement texts, in terms of Python's."""

import itertools
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from conversion.script.kana import KANJI_CLASS
from editor.core.editor import Editor
from editor.emacs.changing.casing import with_capital_initials
from editor.emacs.scan.words import is_word
from editor.search.romaji import romaji_pattern
from editor.text.errors import CommandError
from editor.text.lookalikes import ANY_MARKS, MARKS, after, literal
from editor.text.replace import Writer, template, written
from userdata.language import tr

Syntax = Literal["text", "regexp", "words", "symbol"]

_WORD, _NOT_WORD = r"(?:[^\W_]|[$%])", rf"(?:[^\w$%{MARKS}]|_)"
_SYMBOL = rf"[\w{MARKS}$%+*/&|<>=-]"
_HIRAGANA, _KATAKANA = "ぁ-ゖゝゞ", "ァ-ヺヽヾ"
_JAPANESE = f"{KANJI_CLASS}{_HIRAGANA}{_KATAKANA}ー"
_AFTER_JAPANESE, _AFTER_KANJI, _AFTER_HIRAGANA = (after(f"[{each}]") for each in (_JAPANESE, KANJI_CLASS, _HIRAGANA))
_SCRIPT_CHANGE = (
    f"{_AFTER_JAPANESE}(?![{_JAPANESE}])|(?!{_AFTER_JAPANESE})(?=[{_JAPANESE}])"
    f"|(?!{_AFTER_KANJI})(?=[{KANJI_CLASS}])|{_AFTER_HIRAGANA}(?=[{_KATAKANA}])"
)
_WORD_START = f"(?={_WORD})(?:(?!{after(_WORD)})|{_SCRIPT_CHANGE})"
_WORD_END = f"{after(_WORD)}(?![{MARKS}])(?:(?!{_WORD})|{_SCRIPT_CHANGE})"
_BOUNDARY = rf"{_WORD_START}|{_WORD_END}|\A|\Z"
_ANCHORS = {
    "`": r"\A",
    "'": r"\Z",
    "<": _WORD_START,
    ">": _WORD_END,
    "b": f"(?:{_BOUNDARY})",
    "B": f"(?!{_BOUNDARY})",
    "_<": f"(?={_SYMBOL})(?<!{_SYMBOL})",
    "_>": f"(?<={_SYMBOL})(?!{_SYMBOL})",
}
_PUNCTUATION = r"[.,;:?!#@~^'`、。・！？，．：；…]"
_CLASSES = {
    "s-": r"\s",
    "s ": r"\s",
    "sw": _WORD,
    "s_": r"[_+*/&|<>=-]",
    "s.": _PUNCTUATION,
    "s(": r"[(\[{「『（【〈《〔]",
    "s)": r"[)\]}」』）】〉》〕]",
    's"': '"',
    "ca": r"[ -~]",
    "cH": f"[{_HIRAGANA}ー]",
    "cK": f"[{_KATAKANA}ー]",
    "ck": "[｡-ﾟ]",
    "cC": f"[{KANJI_CLASS}]",
    "cA": "[０-９Ａ-Ｚａ-ｚ]",
    "cj": f"[{_JAPANESE}\u3000-〿・！-～]",
}
_NAMED = {
    "alpha": r"[^\W\d_]",
    "alnum": r"[^\W_]",
    "digit": "[0-9]",
    "xdigit": "[0-9a-fA-F]",
    "space": r"\s",
    "blank": "[ \t\xa0\u3000]",
    "upper": "[A-ZÀ-ÖØ-ÞΑ-ΩА-ЯＡ-Ｚ]",
    "lower": "[a-zß-öø-ÿα-ωа-яａ-ｚ]",
    "punct": r"(?:[^\w\s]|_)",
    "word": _WORD,
    "ascii": r"[\x00-\x7f]",
    "unibyte": r"[\x00-\x7f]",
    "nonascii": r"[^\x00-\x7f]",
    "multibyte": r"[^\x00-\x7f]",
    "cntrl": r"[\x00-\x1f]",
    "graph": r"[^\s\x00-\x1f\x7f]",
    "print": r"[^\x00-\x1f\x7f]",
}
_TOKEN = re.compile(
    r"(?P<set>\[\^?\]?(?:\[:[a-z]+:\]|[^\]])*+\])|(?P<repeat>[*+?]+|\\\{\d*,?\d*\\\})|\\\((?:\?\d*:)?|\\[sScC_].|\\.|."
    + ANY_MARKS,
    re.DOTALL,
)
_SET_ITEM = re.compile(r"\[:([a-z]+):\]|(.)(?:-(.))?", re.DOTALL)


class PatternError(CommandError):
    def __init__(self, part: str = "") -> None:
        super().__init__(
            tr(f"Cannot use {part} in a regular expression", f"正規表現の {part} は使えません")
            if part
            else tr("The regular expression is incomplete", "正規表現が途中で終わっています")
        )


def _set(token: str) -> str:
    negated = token[1] == "^"
    members, classes = "", []
    for name, first, last in _SET_ITEM.findall(token[1 + negated : -1]):
        if name and name not in _NAMED:
            raise PatternError(f"[:{name}:]")
        if name:
            classes.append(_NAMED[name])
        elif first <= (last or first):
            members += re.escape(first) + ("-" + re.escape(last) if last else "")
    if members and not classes:
        return f"[{'^' * negated}{members}]"
    either = "|".join([f"[{members}]"] * bool(members) + classes) or "(?!)"
    return f"(?:(?!{either})(?s:.))" if negated else f"(?:{either})"


def _repetition(token: str) -> str:
    if token[0] == "\\":
        return "{" + (token[2:-2] or "0") + "}"
    lazy = len(token) > 1 and token[-1] == "?"
    signs = set(token[:-1] if lazy else token)
    return (signs.pop() if len(signs) == 1 else "*") + "?" * lazy


def _escape(name: str) -> str:
    if name in _ANCHORS:
        return f"(?:{_ANCHORS[name]})"
    if name in ("w", "W"):
        return _WORD if name == "w" else _NOT_WORD
    if name in "123456789":
        return f"(?:\\{name})"
    if name in ("s", "S", "c", "C", "_", "{"):
        raise PatternError
    if len(name) == 1 and name != "=":
        return re.escape(name)
    if not (members := _CLASSES.get(name[0].lower() + name[1:])):
        raise PatternError("\\" + name)
    return members if name[0].islower() else f"(?:(?!{members})(?s:.))"


def _with_marks(one: str, rest: str) -> str:
    """What matches one character takes its marks along. A set of ASCII and a greedy `.*` need not, and stay quick."""
    if (one == "." and re.match(r"[*+](?!\?)", rest)) or (re.match(r"\[[^^]", one) and one.isascii()):
        return one
    return f"(?:{one}{ANY_MARKS})"


def translate(pattern: str) -> str:
    """`^`, `$` and `*` are ordinary characters where they could mean nothing else."""
    parts: list[str] = []
    at_start, repeatable = True, False
    for found in _TOKEN.finditer(pattern):
        token, rest = found[0], pattern[found.end() :]
        opens = token == "\\|" or token.startswith("\\(")
        is_anchor = token == "^" and at_start
        if token in ("[", "\\"):
            raise PatternError
        if found["set"]:
            parts.append(_with_marks(_set(token), rest))
        elif found["repeat"] and repeatable:
            parts.append(_repetition(token))
        elif found["repeat"] and token[0] != "\\":
            parts.append(re.escape(token[0]) + (_repetition(token[1:]) if token[1:] else ""))
        elif opens or token == "\\)":
            parts.append("(?:" if token == "\\(?:" else token[1])
        elif token[0] == "\\" and not found["repeat"]:
            parts.append(_with_marks(_escape(token[1:]), rest) if token[1] in "wWSCc" else _escape(token[1:]))
        elif token == ".":
            parts.append(_with_marks(token, rest))
        elif is_anchor or (token == "$" and (not rest or rest.startswith(("\\)", "\\|")))):
            parts.append(token)
        else:
            parts.append(re.escape(token) if token.isascii() else f"(?:{literal(token)})")
        at_start, repeatable = opens, not (opens or is_anchor)
    return "".join(parts)


def quote(text: str) -> str:
    """An Emacs regular expression that matches just this text."""
    return re.sub(r"[\[*.\\?+^$]", r"\\\g<0>", text)


def _delimited(text: str, symbols: bool, open_ended: bool) -> str:
    between = f"[^{_SYMBOL[1:]}+" if symbols else f"{_NOT_WORD}+"
    first, last = (_ANCHORS["_<"], _ANCHORS["_>"]) if symbols else (_WORD_START, _WORD_END)
    words = re.split(between, text)
    return first * bool(words[0]) + between.join(map(literal, words)) + last * bool(words[-1] and not open_ended)


@dataclass(frozen=True)
class Query:
    """What to look for. Unless `folds_case` says otherwise, a capital in the text makes case count."""

    text: str = ""
    syntax: Syntax = "text"
    folds_case: bool | None = None
    lax_spaces: bool = False  # whether a space matches any run of spaces and tabs
    romaji: bool = False

    @property
    def ignores_case(self) -> bool:
        if self.folds_case is not None:
            return self.folds_case
        letters = re.sub(r"\\.", "", self.text) if self.syntax == "regexp" else self.text
        return letters == letters.lower() and not re.search(r"\[:(upper|lower):\]", letters)

    def compile(self, editor: Editor, open_ended: bool = False) -> re.Pattern[str]:
        """With `open_ended`, the last word may be unfinished, as it is while being typed."""
        if self.syntax == "regexp":
            source = translate(self.text)
        elif self.syntax != "text":
            source = _delimited(self.text, self.syntax == "symbol", open_ended)
        elif self.romaji and (spellings := romaji_pattern(editor, self.text)):
            source = spellings
        else:
            source = "[ \t]+".join(map(literal, re.split(" +", self.text) if self.lax_spaces else [self.text]))
        try:
            return re.compile(source, re.MULTILINE | (re.IGNORECASE if self.ignores_case else 0))
        except (re.error, OverflowError, RecursionError, ValueError):
            raise PatternError from None


def writer_for(replacement: str, regex: re.Pattern[str], count: int) -> Writer:
    r"""What fills in \& (the match), \1 to \9 (its groups) and \# (the replacements so far, from `count`)."""
    pieces: list[str | int] = []
    numbered: list[list[str | int]] = [pieces]  # the parts between the \#s
    for plain, name in re.findall(r"(?s)([^\\]+)|\\(.?)", replacement):
        if plain or name == "\\":
            pieces.append(plain or name)
        elif name == "#":
            numbered.append(pieces := [])
        elif name and name in "&0123456789":
            group = 0 if name == "&" else int(name)
            pieces.append(group if group <= regex.groups else "")
        else:
            raise CommandError(tr(f"Cannot use \\{name} in a replacement", f"置換後の文字列に \\{name} は使えません"))
    parts, numbers = list(map(template, numbered)), map(str, itertools.count(count))
    if len(parts) == 1:
        return parts[0]
    return lambda whole, match: next(numbers).join(written(part, whole, match) for part in parts)


@lru_cache(maxsize=1024)
def match_case(replacement: str, original: str) -> str:
    """Write a replacement in capitals if the original was, or with capital initials if each of its words had one."""
    initials = [char for before, char in zip(" " + original, original, strict=False) if not is_word(before)]
    inner = [char for before, char in itertools.pairwise(original) if is_word(before)]
    is_long = any(char.isupper() or char.islower() for char in inner)
    if is_long and not any(map(str.islower, original)):
        return replacement.upper()
    if initials and all(map(str.isupper, initials)):
        return with_capital_initials(replacement) if is_long else replacement.upper()
    return replacement
