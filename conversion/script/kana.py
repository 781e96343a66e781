"""Scripts and widths of Japanese text."""

import re
import unicodedata

KANJI_CLASS = "々〆〇\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
KANJI = re.compile(f"[{KANJI_CLASS}]")
LETTER_NAME = re.compile(  # how the letters A to Z are read
    "えい[ちっ]|えっち|え[ーい]|[びしじぴ]ー|でぃー|いー|えふ|あい|じぇ[ーい]|け[ーい]|え[るむぬす]|おー|きゅー|あーる"
    "|てぃー|ゆー|ぶい|だぶりゅー|えっくす|わい|ぜっと"
)

_TO_KATAKANA = {c: c + 0x60 for c in (*range(0x3041, 0x3097), 0x309D, 0x309E)}
_TO_HIRAGANA = {k: h for h, k in _TO_KATAKANA.items()}
_TO_WIDE = {c: c + 0xFEE0 for c in range(0x21, 0x7F)} | {0x20: 0x3000}
_TO_NARROW = {wide: narrow for narrow, wide in _TO_WIDE.items()}
_HALF_KANA = [chr(c) for c in range(0xFF61, 0xFFA0)]
_TO_HALF_KANA = {
    ord(full): half
    for half in (kana + mark for kana in _HALF_KANA for mark in ("", "ﾞ", "ﾟ"))
    if len(full := unicodedata.normalize("NFKC", half)) == 1
} | {ord("゛"): "ﾞ", ord("゜"): "ﾟ"}
_HALF_OR_DECOMPOSED = re.compile("[\uff61-\uff9f]+|[ぁ-ヿ][\u3099\u309a]")


def is_kanji(char: str) -> bool:
    return KANJI.match(char) is not None


def is_hiragana(char: str) -> bool:
    return "ぁ" <= char <= "ゖ"


def is_katakana(char: str) -> bool:
    return "ァ" <= char <= "ヺ" or char == "ー"


def to_katakana(text: str) -> str:
    return text.translate(_TO_KATAKANA)


def to_hiragana(text: str) -> str:
    return text.translate(_TO_HIRAGANA)


def to_wide(text: str) -> str:
    """Widen ASCII: `A1 ` becomes `Ａ１　`."""
    return text.translate(_TO_WIDE)


def to_narrow(text: str) -> str:
    """Narrow full-width ASCII, and leave kana alone."""
    return text.translate(_TO_NARROW)


def to_half_kana(text: str) -> str:
    """Write katakana and its punctuation in half width: ガス。 becomes ｶﾞｽ｡."""
    return text.translate(_TO_HALF_KANA)


def compose_kana(text: str) -> str:
    """Turn half-width and decomposed kana into ordinary kana, and touch nothing else."""
    return _HALF_OR_DECOMPOSED.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
