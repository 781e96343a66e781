"""Runs of letters and digits that look like a key or a password. They are never kept, and never offered."""

import re

from conversion.pacing.pause import Pause, carry_on, in_steps
from conversion.script.kana import to_narrow

# Only a stretch of this many Latin letters, digits and marks can be a key, which most sentences lack.
_TOKEN = re.compile("[!-~０-９Ａ-Ｚａ-ｚ＿．－]{8,}")
_RUN = re.compile("[A-Za-z0-9@$!]+")  # passwords put these three marks in place of letters
_DIGITS = re.compile("[0-9]+")
_LETTER = re.compile("[A-Za-z]")
_INNER_DIGIT = re.compile("[A-Za-z@$!][0-9]+[A-Za-z@$!]")
# As in word2vec, and in Win32API or Uint8Array, whose number counts bits.
_NAME_WITH_DIGITS = re.compile("[A-Za-z]{1,5}2[A-Za-z]{2,4}|[A-Z][a-z]{1,4}(?:8|16|32|64)[A-Z][A-Za-z]{0,6}")
_CHANGE_OF_CASE = re.compile("[a-z][A-Z]")
_SHORTEST = 8  # characters, the least that most services allow in a password
_LONGEST_NAME = 15  # characters of a product's name that has a digit
_MOST_GROUPS = 3  # of digits, in a name such as Llama-3.1-8B


def looks_like_key(text: str) -> bool:
    """Whether a text is or holds a key: Hunter2Xyzzy, AKIAIOSFODNN7EXAMPLE or a UUID, but not UTF-8 or ResNet50."""
    return any(map(_is_key, _TOKEN.findall(text)))


def without_keys(text: str, filler: str = "\n") -> str:
    """Put `filler` in place of each key and of whatever is joined to it, as all of PASSWORD=Hunter2Xyzzy is."""
    return _TOKEN.sub(lambda found: filler if _is_key(found[0]) else found[0], text)


def prose_without_keys(prose: str, pause: Pause = carry_on) -> str:
    """For a text of a sentence a line. A key ends its sentence, as markup does."""
    parts, has_keys = [], False
    for part in in_steps([prose]):
        pause()
        if looks_like_key(part):
            lines = map(str.strip, without_keys(part).split("\n"))
            part, has_keys = "".join(f"{line}\n" for line in lines if not line.isascii()), True
        parts.append(part)
    return "".join(parts) if has_keys else prose


def _is_key(token: str) -> bool:
    token = to_narrow(token)
    if len(token) > _LONGEST_NAME and len(_DIGITS.findall(token)) > _MOST_GROUPS and _INNER_DIGIT.search(token):
        return True
    return any(_is_random(run) for run in _RUN.findall(token) if len(run) >= _SHORTEST and _LETTER.search(run))


def _is_random(run: str) -> bool:
    if not (groups := _DIGITS.findall(run)):  # the words of getElementsByTagName are longer than chance makes them
        return len(run) > _LONGEST_NAME and 5 * len(_CHANGE_OF_CASE.findall(run)) > len(run)
    if len(run) > _LONGEST_NAME or len(groups) > 1:
        return True
    if _INNER_DIGIT.search(run):
        return not _NAME_WITH_DIGITS.fullmatch(run)
    return len(groups[0]) > 2 and len(run) > _SHORTEST + 1  # password123, but not MobileNetV2 or ISO27001
