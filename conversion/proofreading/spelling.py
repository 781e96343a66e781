"""Words that some documents spell in more than one way."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from conversion.lattice.graph import Piece
from conversion.lexicon.classes import Role, is_proper_noun, roles
from conversion.proofreading.findings import SPELLING, Finding, Place
from conversion.proofreading.rivals import is_respelling
from conversion.script.kana import KANJI, to_hiragana
from conversion.writer.variants import open_variants

_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]{2,}")
_OLD_SOUNDS = {"ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴ": "ブ", "ウィ": "ウイ", "ウェ": "ウエ"}
_OLD_SOUND = re.compile("|".join(_OLD_SOUNDS))
_SHORTEST_LOANWORD = 3  # without its last ー: バレ is not バレー
_LONG_LOANWORD = 6  # from here on, no two words differ in a ー alone
_DEPENDENT = (Role.AUXILIARY, Role.FORMAL, Role.SUFFIX, Role.PREFIX, Role.PARTICLE)


class _Use(NamedTuple):
    place: Place
    stem: str
    ending: str
    reading: str
    share: float = 0  # of this spelling in the corpus


class Spellings:
    def __init__(self) -> None:
        self._uses: dict[object, list[_Use]] = defaultdict(list)  # by word

    def add(self, sentence: Place, path: list[Piece]) -> None:
        for piece in path:
            for word, start, stem, ending, share in _spellings(piece):
                place = sentence.part(piece.start + start, piece.start + start + len(stem + ending))
                reading = piece.word.reading if stem + ending == piece.word.text else to_hiragana(stem)
                self._uses[word].append(_Use(place, stem, ending, reading, share))

    def findings(self) -> Iterator[Finding]:
        """Each use of a rarer spelling. Of two that are used equally, the corpus's stands, or else the first."""
        for uses in self._uses.values():
            counts = Counter(use.stem for use in uses)
            if len(counts) > 1:
                shares = {use.stem: use.share for use in uses}
                ranked = sorted(counts, key=lambda stem: (-counts[stem], -shares[stem]))
                for place, stem, ending, reading, _ in uses:
                    if (usual := _usual(stem, ranked)) != stem:
                        yield Finding(place, SPELLING, stem + ending, (usual + ending,), reading, counts[usual])


def _usual(stem: str, ranked: list[str]) -> str:
    """Other kanji may be another sense (変える, 替える), and kana may stand for either of them."""
    related = [other for other in ranked if is_respelling(stem, other)]
    return related[0] if all(is_respelling(related[0], other) for other in related) else stem


def _spellings(piece: Piece) -> Iterator[tuple[object, int, str, str, float]]:
    """Each word that a piece is or holds, with its start there, its stem, its ending and the corpus's share."""
    reading, text, left, *_ = piece.word
    for found in _KATAKANA.finditer(text):
        plain = _OLD_SOUND.sub(lambda sound: _OLD_SOUNDS[sound[0]], found[0]).rstrip("ー")
        if len(plain) >= _SHORTEST_LOANWORD:
            short = plain.replace("ー", "")
            yield short if len(short) >= _LONG_LOANWORD else plain, found.start(), found[0], "", 0
    if _KATAKANA.search(text) or is_proper_noun(left):
        return
    variants, kanji = open_variants(), "".join(KANJI.findall(text))
    if (form := variants.forms.get((reading, text))) and (kanji or variants.is_habit[form.spelling]):
        # A house style often has kana for a word that leans on another (してください), and kanji for it alone.
        word = (int(variants.words[form.spelling]), roles()[left] in _DEPENDENT)
        if kanji or len(reading) > 1:
            yield word, 0, variants.stems[form.spelling], form.ending, float(variants.shares[form.spelling])
    elif len(kanji) > 1 and roles()[left] == Role.NOUN:
        yield (kanji, reading), 0, text, "", 0
