"""Markup that several formats share."""

import re

from conversion.markup.syntax import BLANK, Block, Leaves, Region

_JAPANESE = "ぁ-ヿ一-鿿"
_GRAMMAR = re.compile("[ぁ-ゖ、。]")
_BRACES = re.compile(r"\{[^{}]*\}")
_LONGEST_FORMULA = 2000  # characters, between single dollar signs
# A line of prose, as opposed to one of code with a comment or a string in Japanese.
SENTENCE = re.compile(rf"[　「（]?[{_JAPANESE}].*[。．][」）]?\s*$")
BLANK_OR_SENTENCE = re.compile(f"{BLANK.pattern}|{SENTENCE.pattern}")
# Japanese outside the braces of \text, or a heading or a fence.
_NO_FORMULA = re.compile(rf"[^{{%{_JAPANESE}]*[{_JAPANESE}]|#+ |\*+ |```|~~~")

ADDRESSES = (
    Region(":", r"://[!#-;=?-\[\]-_a-z~]+", Leaves.GAP, back="(?:https?|ftp|file)$"),
    Region("@", r"(?a:@[\w-]{1,63}(?:\.[\w-]{1,63})+)", Leaves.GAP, back=r"(?a:[\w.+-]+$)"),
)
BACKTICKS = (
    Region("`", "(`{1,20})(?!`)", Leaves.GAP, "code", close=r"(?<!`)\1(?!`)"),
    Region("`", "`+", Leaves.ITSELF),
)


def is_display(text: str, start: int, end: int) -> bool:
    """Whether what lies between dollar signs could be a formula. One has Japanese grammar only inside braces."""
    return not _GRAMMAR.search(text, start, end) or not _GRAMMAR.search(_BRACES.sub("", text[start:end]))


def _is_formula(text: str, start: int, end: int) -> bool:
    """Whether two dollar signs hold a formula, and not the prose between two prices or two shell variables."""
    if end - start > _LONGEST_FORMULA or text[end - 1].isspace() or "0" <= text[end + 1 : end + 2] <= "9":
        return False
    return is_display(text, start, end)


DOLLARS = Region("$", r"\$(?![\s$])", Leaves.GAP, "math", close=r"(?<!\\)\$", accepts=_is_formula)


def display(mark: str, close: str) -> Block:
    """A displayed formula. TeX allows no blank line in one, and some sites do, so prose after a blank line ends it."""
    return Block("math", mark, re.compile(close), SENTENCE, BLANK, _NO_FORMULA, lenient=True)
