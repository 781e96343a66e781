"""Where a Latin word ends and romaji begins, in keys such as Pythondekaku.

A terminal cannot report the lone Shift with which other input methods leave a Latin word, so we judge it: the
romaji must spell kana, and usually starts with a particle after a word that is known.
"""

import re
from bisect import bisect_left
from functools import cache
from itertools import takewhile
from pathlib import Path

from conversion.script.romaji import RomajiTable

WORD_LIST = Path(__file__).with_name("latin.txt")

PARTICLE = re.compile(
    "[はがをにでとのもへや]|から|まで|より|など|なら|または|および|あるいは|さん|だ[。、がとっけ]|って|する|し[たてま]"
)
_LETTER_AND_PARTICLE = ("Aha", "Amo", "Ano", "Ato", "Awo", "Aga", "Ade", "Ani")  # far likelier than these as words
_NO_START = re.compile("[んぁぃぅぇぉ]|っ(?!て)")
_UNLIKE_ROMAJI = re.compile("(?<![td]e)(?<![fhuv]u)[lx][aiueo]|l[^aiueoty]|c[^chy]|q")
_ENDINGS = ("", "s", "ed", "d", "ing")
_CAPITALS = re.compile("[A-Z](?:[A-Z0-9&/]*[A-Z])?")  # URL, H2O, Q&A
_LETTERS_END = re.compile("(?<=[a-z])[0-9+#]")
_WORD = re.compile("[A-Z][a-z]+")
_CLOSING = ",.!?:;"
_PARTICLE_BONUS = 2.5  # in letters of the word: Java|nohon beats Javan|ohon
_UNKNOWN_WORD = 3.5
_JUDGED_KANA = 6
_SETTLED_KEYS = 24
_LONGEST_RUN = 48
_VOWELS = "aiueo"
_COMMON_START = 3  # words


@cache
def _lines() -> list[str]:
    """Each holds a word in small letters, a space and its cost in nats."""
    return WORD_LIST.read_text(encoding="ascii").splitlines()


def listed_from(letters: str, skip: int = 0) -> tuple[str, int]:
    """The first listed word from `letters` on in the alphabet, or a later one, with its cost."""
    lines = _lines()
    word, cost = lines[min(bisect_left(lines, letters) + skip, len(lines) - 1)].split()
    return word, int(cost)


class WordEnds:
    """`context` is the document, whose own Latin words count as known."""

    def __init__(self, table: RomajiTable, context: str = "") -> None:
        self._table = table
        self._own_words = {word.lower() for word in _WORD.findall(context)}

    def find(self, keys: str, final: bool = False) -> int:
        """How many of `keys`, which are capitals and then anything else, are Latin. In doubt, all of them are."""
        # A number belongs to the word only if all before it does: Python3, but Python|de3kai.
        for mark in _LETTERS_END.finditer(keys):
            if (end := self._find(keys[: mark.start()], final=True)) < mark.start():
                return end
        return self._find(keys, final)

    def _find(self, keys: str, final: bool) -> int:
        capitals = len(match[0]) if (match := _CAPITALS.match(keys)) else 1
        if final and keys in _LETTER_AND_PARTICLE:
            return 1
        if self._is_known(keys, capitals):
            return len(keys)
        ends = (
            (score, end)
            for end in range(capitals, len(keys))
            if (kana := self._kana(keys[end:], final)) and (score := self._score(keys, capitals, end, kana))
        )
        return max(ends, default=(0, len(keys)))[1]

    def _score(self, keys: str, capitals: int, end: int, kana: str) -> float:
        """How well the word ends at `end`, before `kana`: roughly in known letters, and 0 if it cannot."""
        word = keys[:end]
        if keys[end] in _CLOSING:
            is_whole = word[-1] in _CLOSING or end == capitals > 1 or self._is_known(word, capitals)
            return end + _PARTICLE_BONUS if is_whole else 1
        if not word[-1].isalpha():
            return end + _PARTICLE_BONUS if word[-1] in "0123456789+#" else 0  # Python3, C++
        particle = bool(PARTICLE.match(kana))
        score = end + _PARTICLE_BONUS * particle
        if end == capitals:
            if end > 1:  # JR|higashi rather than JRhi|gashi
                return score if keys[end] in _VOWELS else max(score, _UNKNOWN_WORD)
            if keys.startswith(_LETTER_AND_PARTICLE):
                return 0 if self._starts_words(keys, 1) else score
            # Few words start as Cgengo and Tshatsu do, but many as Grafana.
            is_word = self._starts_words(keys[:3], _COMMON_START) or self._starts_words(keys, 1)
            if is_word or self._kana(keys.lower()) or _UNLIKE_ROMAJI.search(keys, end, end + 4):
                return 0
            return max(score, _UNKNOWN_WORD)
        if self._is_known(word, capitals):
            if particle:
                return score if end > 2 else score - 2 if len(kana) >= 3 else 0
            if _UNLIKE_ROMAJI.search(keys, end, end + 8):
                return 0
            # Kita|mura is as likely to be one name, and Lemon|ade one word, but Web|sa-ba cannot be.
            seamless = keys[end] in _VOWELS or self._kana(word.lower(), final=True)
            return score - 2 * bool(seamless) if end > 2 and len(kana) >= (5 if seamless else 3) else 0
        if (
            particle
            and end > 2
            and not _UNLIKE_ROMAJI.search(keys, end, end + 6)
            and (word[-1] not in _VOWELS or len(kana) >= 3)
        ):
            # An unknown word ends at its first particle, unless a known one ends well before that.
            return _UNKNOWN_WORD - end / 100
        return 0

    @staticmethod
    def is_acronym(keys: str) -> bool:
        return bool(_CAPITALS.fullmatch(keys))

    def is_settled(self, keys: str) -> bool:
        """Whether so much has been typed after the word that no later key can move its end."""
        return len(keys) >= _LONGEST_RUN or len(keys) - self.find(keys) >= _SETTLED_KEYS

    def _starts_words(self, keys: str, count: int) -> bool:
        return self._next_word(keys, count - 1).startswith(keys.lower())

    def _kana(self, keys: str, final: bool = False) -> str:
        """The first few kana that the keys spell, or nothing if they do not start as romaji. Later slips may pass."""
        if keys[0].isdigit() or keys[0] in "-'/_+#&@":
            return ""
        pieces, pending = self._table.parse(keys, final=final)
        pieces = list(takewhile(lambda piece: not piece.text.isdigit(), pieces[:_JUDGED_KANA]))
        if any(piece.stray and piece.text.isalpha() for piece in pieces):
            return ""
        kana = "".join(piece.text for piece in pieces) + "ん" * (pending == "n")
        return "" if _NO_START.match(kana) else kana

    def _is_known(self, word: str, capitals: int) -> bool:
        """VSCode is known by its last part. Of APIde that would be Ide, which is too short to trust."""
        last = word[capitals - 1 :].lower()
        stems = [stem for ending in _ENDINGS if len(stem := last.removesuffix(ending)) > 3]
        return any(each in self._own_words or self._next_word(each) == each for each in (word.lower(), *stems))

    @staticmethod
    def _next_word(word: str, skip: int = 0) -> str:
        return listed_from(word.lower(), skip)[0]
