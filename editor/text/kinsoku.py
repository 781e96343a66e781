"""Kinsoku: where a line of Japanese may not be broken."""

from functools import cache
from unicodedata import east_asian_width

NO_START = frozenset(
    "、。，．・：；？！‼⁇⁈⁉゛゜ヽヾゝゞ々〻ー〜～‐゠’”）〕］｝〉》」』】〙〗〟｠»％℃"
    "ぁぃぅぇぉっゃゅょゎゕゖァィゥェォッャュョヮヵヶㇰㇱㇲㇳㇴㇵㇶㇷㇸㇹㇺㇻㇼㇽㇾㇿ"
    "〞‰°′″¢￠℉–"
    "｡｣､･ｧｨｩｪｫｬｭｮｯｰﾞﾟ"
    ",.:;?!)]}%"
)
NO_END = frozenset("‘“（〔［｛〈《「『【〘〖〝｟«｢￥＄￡¥£€([{")
_INSEPARABLE = "…‥—―"


@cache
def is_japanese(char: str) -> bool:
    """Whether a character belongs to writing that puts no spaces between words."""
    return (east_asian_width(char) in "WFH" and not "가" <= char <= "힣") or char in _INSEPARABLE


def forbids(before: str, after: str) -> bool:
    return after in NO_START or before in NO_END or (before == after and before in _INSEPARABLE)


def parts_number(before: str, after: str) -> bool:
    """Whether a break would fall inside a number such as 1,500.25, or between it and its sign."""
    return after.isdecimal() and (before.isdecimal() or before in ",.$#")


def can_break(before: str, after: str) -> bool:
    """Whether a line may end between two adjacent characters, with no space to break at."""
    return (is_japanese(before) or is_japanese(after)) and not (forbids(before, after) or parts_number(before, after))
