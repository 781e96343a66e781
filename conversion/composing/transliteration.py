"""The five spellings of F6 to F10."""

from enum import Enum, auto

from conversion.script.kana import to_half_kana, to_hiragana, to_katakana, to_narrow, to_wide


class Script(Enum):
    HIRAGANA = auto()
    KATAKANA = auto()
    HALF_WIDTH = auto()
    WIDE_LATIN = auto()
    NARROW_LATIN = auto()


def transliterate(script: Script, reading: str, keys: str, current: str) -> str:
    """Latin goes round from `current`: as typed, in capitals, capitalised, in small letters."""
    match script:
        case Script.HIRAGANA:
            return to_hiragana(reading)
        case Script.KATAKANA:
            return to_katakana(reading)
        case Script.HALF_WIDTH:
            return to_narrow(to_half_kana(to_katakana(reading)))
    width = to_wide if script is Script.WIDE_LATIN else to_narrow
    cases = list(dict.fromkeys(map(width, (keys, keys.upper(), keys.capitalize(), keys.lower()))))
    return cases[(cases.index(current) + 1) % len(cases)] if current in cases else cases[0]
