"""Plain text, with the ruby and notes of Aozora Bunko and the novel sites."""

import re
from collections.abc import Hashable, Sequence

from conversion.markup.formats.common import ADDRESSES, BACKTICKS
from conversion.markup.naming import PLAIN
from conversion.markup.ruby import AOZORA, HTML, heading_level, run_in_title
from conversion.markup.syntax import BLANK, NO_PROSE, Block, Line, State, Syntax

_WIDEST_WRAP = 120  # characters; a text with a longer line has a paragraph to a line
_NARROWEST_WRAP = 8
_FENCE = re.compile(r"\s*```[\w+-]*\s*$")
_CODE = Block("code", "```", re.compile(r"^\s*```\s*$"), lenient=True)
# Aozora Bunko's key to its notation, and its colophon.
_LEGEND = Block("comment", "", re.compile(r"^-{20,}\s*$"), lenient=True)
_COLOPHON = Block("comment", "", stop=BLANK)
_HEADING = re.compile("(#{1,6}) +")
_ITEM = re.compile(r"\s*(?:[-*+] |[・●○■□◆◇※]|\d{1,3}[.)] )")
_STARTS_PARAGRAPH = re.compile(r"　|［＃|\s*(?:[-*+>] |[・●○■□◆◇※【]|\d{1,3}[.)] )")
_ENDS_SENTENCE = re.compile(r"[。．！？!?」』]）?\s*$")
_CLAUSE = re.compile("[^ぁ-ゖ][はをがに]|[、，。を]")
_TOP = State()


def _read(syntax: Syntax, level: Hashable, text: str) -> tuple[Line, State]:
    """The context is the level of a heading that runs over several lines."""
    if not text or text.isspace():
        return NO_PROSE, _TOP
    if "```" in text and _FENCE.match(text):
        return Line("code"), State(None, _CODE)
    if text.startswith(("【テキスト中に現れる記号について】", "底本：")):
        return Line("comment", fresh=True), State(None, _LEGEND if text[0] == "【" else _COLOPHON)
    if found := _HEADING.match(text):
        return Line("heading", found.end(), len(text), True, len(found[1])), _TOP
    if noted := heading_level(text):
        if text.rstrip().endswith("見出し］") and "［＃ここから" in text:
            return Line("text", 0, len(text), True), State(noted)
        return Line("text" if run_in_title(text) else "heading", 0, len(text), True, noted), _TOP
    if isinstance(level, int):
        return Line("heading", 0, len(text), True, level), _TOP
    if _STARTS_PARAGRAPH.match(text):
        return Line("item" if _ITEM.match(text) else "text", 0, len(text), True), _TOP
    return Line("text", 0, len(text)), _TOP


def _wraps(lines: Sequence[str]) -> list[bool]:
    """Plain text does not say whether a line end ends a paragraph: a title and an entry of a list have no full stop.

    A line goes on if it looks like part of a sentence that a later line finishes, or if a quotation is open.
    """
    if max(map(len, lines)) > _WIDEST_WRAP:
        return [line.rstrip().endswith(("、", "，")) for line in lines]
    goes_on, is_finished, following, closings = [], False, "", 0
    for line in reversed(lines):
        is_full = len(line) >= max(_NARROWEST_WRAP, 0.8 * len(following))
        fits = len(following) <= 1.25 * len(line) + 2 * _NARROWEST_WRAP
        if _ENDS_SENTENCE.search(line[-8:]):
            goes_on.append(closings > 0)
            is_finished = True
        else:
            is_part = is_finished and fits and (is_full or _CLAUSE.search(line) is not None)
            is_speech = following.startswith("「") and not is_full
            goes_on.append(closings > 0 or line.rstrip().endswith(("、", "，")) or (is_part and not is_speech))
            is_finished = is_finished and goes_on[-1]
        balance = sum(map(line.count, "」』）")) - sum(map(line.count, "「『（"))
        following, closings = line, max(0, closings + balance) if is_full or closings == 0 else 0
    return goes_on[::-1]


SYNTAX = Syntax(PLAIN, _read, (*AOZORA, *HTML, *BACKTICKS, *ADDRESSES), wraps=_wraps)
