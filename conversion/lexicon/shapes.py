"""IDIOM codes (Kimura et al.): the coarse shape of a kanji, typed before and after a word's reading."""

import json
import re
from functools import cache

from conversion.script.kana import KANJI
from conversion.storage.mapping import DATA, map_file

DUMMY, LEFT_RIGHT, TOP_BOTTOM, OTHER, NAME = range(5)
ANY_SHAPE = frozenset((LEFT_RIGHT, TOP_BOTTOM, OTHER))

# Inside a reading a code is one noncharacter, which no text has a use for.
CODES = {str(code): chr(0xFDD0 + code) for code in range(5)}
CODE = re.compile("[\ufdd0-\ufdd4]")
_WRITTEN = re.compile(r"\{([0-4])\}")


def parse_codes(written: str) -> str:
    """Turn `{1}かんじ{2}` into a reading with codes."""
    return _WRITTEN.sub(lambda found: CODES[found[1]], written)


def show_codes(reading: str) -> str:
    return CODE.sub(lambda found: f"{{{code_of(found[0])}}}", reading)


def code_of(char: str) -> int:
    return ord(char) - ord(CODES["0"])


@cache
def _shapes() -> dict[str, tuple[int, ...]]:
    table = json.loads(map_file(DATA / "shapes.json").read())["shapes"]
    groups = {tuple(map(int, codes)): group for codes, group in table.items()}
    return {kanji: codes for codes, group in groups.items() for kanji in group}


def shapes_of(kanji: str) -> frozenset[int]:
    """The codes that a kanji accepts: two if people could see it either way, all if its shape is not known."""
    return frozenset(_shapes().get(kanji, ANY_SHAPE))


def main_shape(kanji: str) -> int:
    """The code to teach for a kanji."""
    return _shapes().get(kanji, (OTHER,))[0]


def has_shape(kanji: str, code: int, codes: int = 3) -> bool:
    """With two codes, every kanji that is not left-right is `other`, and 2 and 3 both say so."""
    accepted = _shapes().get(kanji, ANY_SHAPE)
    if codes == 2 and code != LEFT_RIGHT:
        return TOP_BOTTOM in accepted or OTHER in accepted
    return code in accepted


def codes_of(text: str) -> tuple[int, int] | None:
    """The shapes of a text's first and last kanji."""
    kanji = KANJI.findall(text.replace("々", ""))
    return (main_shape(kanji[0]), main_shape(kanji[-1])) if kanji else None


def fits(text: str, first: int | None, last: int | None = None, codes: int = 3) -> bool:
    """Whether a text's first and last kanji have the given shapes."""
    kanji = KANJI.findall(text)
    return bool(kanji) and all(
        code is None or has_shape(char, code, codes) for char, code in ((kanji[0], first), (kanji[-1], last))
    )
