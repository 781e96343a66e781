"""Writing a ruby: which word gets it, which reading it most likely has, and its markup in a document's notation."""

import re
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple

from conversion.markup.paragraphs import Piece, paragraphs_of
from conversion.markup.ruby import BARE_BASE, HTML_NOTATION, LONGEST_BASE
from conversion.markup.scanning import scan
from conversion.markup.syntax import Leaves, Syntax
from conversion.script.kana import KANJI_CLASS, to_hiragana
from conversion.types import Word

_KANJI = f"{KANJI_CLASS}ヶ\ufe00-\ufe0f\U000e0100-\U000e01ef"
_WORD = re.compile(f"(?P<kanji>[{_KANJI}]+)|[ァ-ヺ][ァ-ヺー]*|[A-Za-zＡ-Ｚａ-ｚ]+")
_FURTHEST = 12  # characters from the end of a word to the cursor: its ending, particles and punctuation
# These stand straight before a noun by chance, as in その時蒼刃が.
_APART = re.compile(
    "[時頃今折際中後前]|[今昨明毎][日朝晩夜年]|[私僕俺彼皆]|彼女|突然|結局|全[部員然]|一[度番人体]|自分"
)
_READING = re.compile("[ぁ-ゖー]+")


class Target(NamedTuple):
    """Columns of one line. If the word has a ruby already, they are those of its reading."""

    start: int
    end: int
    base: str
    reading: str = ""


def existing_ruby(syntax: Syntax, line: str, column: int) -> Target | None:
    """The ruby whose base, reading or markup holds a column."""
    opening = None
    for span in scan(syntax, line):
        if span.region.leaves is Leaves.BASE:
            opening = span
        elif span.region.leaves is Leaves.READING:
            bare = BARE_BASE.search(line, max(0, span.start - LONGEST_BASE), span.start)
            start = opening.start if opening else bare.start() if bare else span.start
            end = span.end + len("</ruby>") * line.startswith("</ruby>", span.end)
            if start <= column < end and span.opening.groupdict().get("text"):
                base = line[opening.end if opening else start : span.start]
                return Target(*span.opening.span("text"), base, span.opening["text"])
            opening = None
    return None


def word_at(
    syntax: Syntax, line: str, column: int, is_between: bool, read: Callable[[str], list[Word]]
) -> Target | None:
    """The word under the cursor, or else the last one before it, without its okurigana.

    If the cursor `is_between` characters, a word that ends at it comes before one that starts at it.
    """
    first = max(0, column - LONGEST_BASE - _FURTHEST)
    words = list(_WORD.finditer(line, first, column + LONGEST_BASE))
    for at in (column - 1, column) if is_between else (column,):
        if known := existing_ruby(syntax, line, at):
            return known
        if word := next((each for each in words if each.start() <= at < each.end()), None):
            return _narrowed(word, at, read)
    word = next((each for each in reversed(words) if column - _FURTHEST <= each.end() <= column), None)
    return word and (existing_ruby(syntax, line, word.end() - 1) or _narrowed(word, word.end() - 1, read))


def _narrowed(run: re.Match[str], at: int, read: Callable[[str], list[Word]]) -> Target:
    start, end = run.span()
    if run["kanji"] and len(run[0]) > 2 and (found := _APART.match(run[0])):
        first, *others = read(run[0])
        if first.text == found[0] and (len(first.text) > 1 or len("".join([each.text for each in others])) > 1):
            cut = start + len(first.text)
            start, end = (start, cut) if at < cut else (cut, end)
    return Target(start, end, run.string[start:end])


def likeliest_reading(words: Sequence[Word], base: str, at_start: bool = False) -> str:
    """The reading that `words` give to the last `base` in their text, or to the one that starts it. It may be empty."""
    text = "".join([word.text for word in words])
    start = text.find(base) if at_start else text.rfind(base)
    end, parts = start + len(base), []
    for stop, word in zip(accumulate(len(word.text) for word in words), words, strict=True):
        first = stop - len(word.text)
        if start >= 0 and first < end and stop > start:
            parts.append(_part_of(word, max(0, start - first), end - first))
    reading = "".join(parts)
    return reading if all(parts) and _READING.fullmatch(reading) else ""


def _part_of(word: Word, start: int, end: int) -> str:
    """The reading of a stretch of a word, found by the kana around it: 扱 of 取り扱い is あつか."""

    def pattern(text: str) -> str:
        return re.sub(f"[{_KANJI}]+", ".+?", re.escape(to_hiragana(text)))

    before, inside, after = word.text[:start], word.text[start:end], word.text[end:]
    if re.search(f"[{_KANJI}]$", before) and re.match(f"[{_KANJI}]", inside):
        return ""  # nothing tells where one kanji's reading ends
    if re.search(f"[{_KANJI}]$", inside) and re.match(f"[{_KANJI}]", after):
        return ""
    found = re.fullmatch(f"{pattern(before)}({pattern(inside)}){pattern(after)}", to_hiragana(word.reading))
    return found[1] if found else ""


def ruby_markup(syntax: Syntax, target: Target, reading: str, lines: Sequence[str]) -> list[tuple[int, int, str]]:
    """The edits that give a word its ruby, each as two columns and a text; none if it would not be read back as one."""
    is_html = syntax.name in ("markdown", "text") and any("<ruby" in line for line in lines)
    opening, middle, closing = HTML_NOTATION if is_html else syntax.ruby
    sample = Piece(0, 0, f"{opening}{'字' if target.reading else target.base}{middle}{reading}{closing}")
    read_back = [ruby.reading for paragraph in paragraphs_of(syntax, [sample], "text") for ruby in paragraph.rubies]
    if read_back != [re.sub(r"[|\s]", "", reading)]:
        return []
    if target.reading:
        return [(target.start, target.end, reading)]
    return [(target.start, target.start, opening), (target.end, target.end, f"{middle}{reading}{closing}")]
