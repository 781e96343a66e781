"""The digraphs that C-k types: RFC 1345's accented Latin letters, and its commonest signs."""

from unicodedata import normalize

_ACCENTS = dict(
    zip("!'>?-(.:,;<0", "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u0327\u0328\u030c\u030a", strict=True)
)
_SIGNS = {
    "ss": "ß", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ", "o/": "ø", "O/": "Ø", "aa": "å", "AA": "Å",
    "Co": "©", "Rg": "®", "TM": "™", "SE": "§", "PI": "¶", "DG": "°", "Eu": "€", "Pd": "£", "Ye": "¥",
    "+-": "±", "*X": "×", "-:": "÷", "!=": "≠", "=<": "≤", ">=": "≥", "00": "∞", "12": "½", "14": "¼", "34": "¾",
    "->": "→", "<-": "←", "-!": "↑", "-v": "↓", "=>": "⇒", "-N": "–", "-M": "—", ",.": "…", "OK": "✓", "XX": "✗",
    "'6": "‘", "'9": "’", '"6': "“", '"9': "”", "<<": "«", ">>": "»", "NS": "\u00a0", "IS": "\u3000",
}  # fmt: skip
_GREEK = dict(zip("abgdezyhiklmncoprstufxqw", "αβγδεζηθικλμνξοπρστυφχψω", strict=True))


def digraph(pair: str) -> str:
    """The character for two keys in either order, or else the second key."""
    for first, second in (pair[0], pair[1]), (pair[1], pair[0]):
        if sign := _SIGNS.get(first + second):
            return sign
        if second == "*" and (greek := _GREEK.get(first.lower())):
            return greek.upper() if first.isupper() else greek
        if second in _ACCENTS and len(accented := normalize("NFC", first + _ACCENTS[second])) == 1:
            return accented
    return pair[1]
