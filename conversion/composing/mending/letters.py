"""The shortest Latin: a unit after digits, as in 500m以上, and one letter before a noun or a particle, as in p値.

By their sounds these look like slips, or like good romaji, so each is priced by what stands beside it.
"""

import math
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from conversion.composing.latin import PARTICLE
from conversion.composing.mending import prices
from conversion.lexicon.classes import Role, roles
from conversion.lexicon.dictionary import open_lexicon

NOUN_LIST = Path(__file__).with_name("letter_nouns.txt")
LONGEST_NOUN = 10  # kana

_COMMON_UNITS = "m km cm mm g kg mg t L ml mL cc ms px GB MB KB TB Hz kHz MHz GHz V W kW G D K km/h m/s"
_OTHER_UNITS = (
    "nm um pm ft in s ns us h min sec l dl dL kl kL ha ug mol mmol M mM ppm ppb cal kcal J kJ MJ eV keV MeV GeV "
    "N kN Pa hPa kPa MPa GPa atm mmHg A mA mAh Ah mV kV mW MW GW Wh kWh THz dB dBm lx lm K T Sv mSv Bq Gy rad deg rpm "
    "bit byte B kB KiB MiB GiB PB bps kbps Mbps Gbps fps dpi ppi pt em rem vh vw ch k x d p F LDK DK "
    "cm/s km/s mm/h kg/m g/cm g/L mg/L mg/dL mg/kg mol/L km/L MB/s GB/s"
)
_UNITS = dict.fromkeys(_OTHER_UNITS.split(), prices.OTHER_UNIT) | dict.fromkeys(_COMMON_UNITS.split(), prices.UNIT)
_LONGEST_UNIT = max(map(len, _UNITS))
_USUAL_VARIABLES = "xyzn"
_SHORTEST_NOUN = 3  # kana, of a noun that is not known to follow letters
_MANY_LETTERS = 5  # known before a noun of one kana, as before 値, for any other to be likely too
_ENDS_WORD = re.compile(f"[^ぁ-ゖー]|$|{PARTICLE.pattern}")
_COMMON_NOUN = 6500  # in the lexicon's cost
_AFTER_SYMBOL = re.compile(r"[<>=]-?[0-9.]|\)")  # p<0.05, n=30 and (a)
# These start with a vowel, which makes good romaji of the unit's last letter.
_OF_AMOUNTS = re.compile(
    "あたり|あまり|いじょう|いない|いか(?![あ-ん])|いか[でのなにはと]|いり(?![あ-ん])|いりの|おきに"
)
_SMALL_KANA = re.compile("[ぁぃぅぇぉゃゅょんっー]")


def unit_cost(letters: str, following: str = "") -> float:
    cost = _UNITS.get(letters, math.inf)
    return cost - prices.MEASURED if cost == prices.UNIT and _OF_AMOUNTS.match(following) else cost


def units_at(keys: str, first: int) -> Iterator[str]:
    """The units that the keys from `first` on may start with."""
    last = min(first + _LONGEST_UNIT, len(keys))
    return (unit for end in range(first + 1, last + 1) if (unit := keys[first:end]) in _UNITS)


@cache
def _nouns() -> dict[str, str]:
    """The letters that each reading is known to follow."""
    return dict(line.split() for line in NOUN_LIST.read_text(encoding="utf-8").splitlines())


def letter_price(letter: str, following: str, is_own: bool) -> float:
    """Of one letter before the kana `following`. If it `is_own`, the document has it standing alone."""
    best = prices.KNOWN_TERM if _AFTER_SYMBOL.match(following) else math.inf
    for size in range(1, min(len(following), LONGEST_NOUN) + 1):
        if _SMALL_KANA.match(following, size):
            continue
        letters = _nouns().get(following[:size], "")
        if letter in letters:
            best = prices.KNOWN_TERM
        elif letters and (size > 1 or (len(letters) >= _MANY_LETTERS and _ENDS_WORD.match(following, size))):
            best = min(best, prices.LETTER_BEFORE_KNOWN_NOUN)
        elif size >= _SHORTEST_NOUN and _is_noun(following[:size]):
            best = min(best, prices.LETTER_BEFORE_NOUN)
    if PARTICLE.match(following) and not following.startswith(("し", "する")):
        best = min(best, prices.USUAL_VARIABLE if letter in _USUAL_VARIABLES else prices.VARIABLE)
    is_capital = letter.isupper() and letter not in "AEIOU"  # Ono and Ito are names
    return max(prices.KNOWN_TERM, best - prices.OWN_LETTER * is_own - prices.CAPITAL * is_capital)


def _is_noun(reading: str) -> bool:
    words = open_lexicon().words(reading)
    return any(word.cost < _COMMON_NOUN and roles()[word.left_id] is Role.NOUN for word in words)
