"""A word that the documents spell in more than one way."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from functools import lru_cache
from math import inf
from typing import NamedTuple

from conversion.lexicon.classes import Role, class_name, is_proper_noun, roles
from conversion.proofreading.findings import SPELLING, Reason
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.model import open_model
from conversion.proofreading.rivals import is_respelling
from conversion.proofreading.rules.rule import Batch, Note, Rule, by_group, ending_of
from conversion.script.kana import KANJI, to_hiragana
from conversion.types import Word
from conversion.writer.variants import open_variants

_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]{2,}")
_OLD_SOUNDS = {"ヴァ": "バ", "ヴィ": "ビ", "ヴェ": "ベ", "ヴォ": "ボ", "ヴ": "ブ", "ウィ": "ウイ", "ウェ": "ウエ"}
_OLD_SOUND = re.compile("|".join(_OLD_SOUNDS))
_SHORTEST_LOANWORD = 3  # without its last ー: バレ is not バレー
_LONG_LOANWORD = 6  # from here on, no two words differ in a ー alone
_DEPENDENT = (Role.AUXILIARY, Role.FORMAL, Role.SUFFIX, Role.PREFIX, Role.PARTICLE)
_DOTTED = re.compile("[ァ-ヺ][ァ-ヺー]+(?:[・･][ァ-ヺ][ァ-ヺー]*)+|[ァ-ヺ][ァ-ヺー]{4,}")
_DOTS = "dots"  # marks the groups that differ in their middle dots alone
_BESIDE_KATAKANA = re.compile("([ァ-ヺー]*)([^ァ-ヺー]{2,})([ァ-ヺー]*)")
# The verb of a compound particle is no longer that verb: 本日をもって has nothing to do with 持つ.
_COMPOUND_PARTICLE = re.compile(
    "(?:をもっ|でもっ|をもちまし|につい|につきまし|におい|におきまし|にとっ|によっ|にあたっ|にわたっ|につれ|をめぐっ|にかけ)て"
    "(?![いおきくこ行来])|に(?:つき|より|あたり|わたり)(?!ま)"
)


class _Spelling(NamedTuple):
    word: Hashable
    start: int  # in the word that holds it
    stem: str
    inflection: str
    reading: str
    share: float = 0  # the higher, the more usual this spelling is in the corpus


def _loanwords(text: str, cost: int) -> Iterator[_Spelling]:
    for found in _KATAKANA.finditer(text):
        usual = open_model().loanwords.get(found[0], found[0])
        plain = _OLD_SOUND.sub(lambda sound: _OLD_SOUNDS[sound[0]], usual).rstrip("ー")
        if len(plain) >= _SHORTEST_LOANWORD:
            short = plain.replace("ー", "")
            word = short if len(short) >= _LONG_LOANWORD else plain
            yield _Spelling(
                word, found.start(), found[0], "", to_hiragana(found[0]), -cost if found[0] == text else -inf
            )


def _spellings(word: Word) -> list[_Spelling]:
    """Each word that one of the lexicon's is or holds."""
    (reading, text, left, *_), start = word, 0
    found = list(_loanwords(text, word.cost))
    if found:
        parts = _BESIDE_KATAKANA.fullmatch(text)
        if not parts or not KANJI.search(text):
            return found
        start, text, reading = len(parts[1]), parts[2], reading[len(parts[1]) : len(reading) - len(parts[3])]
    if is_proper_noun(left):
        return found
    variants, kanji, role = open_variants(), "".join(KANJI.findall(text)), roles()[left]
    if (form := variants.forms.get((reading, text))) and (kanji or variants.is_habit[form.spelling]):
        # A house style often has kana for a word that leans on another (してください), and kanji for it alone.
        # もっとも is 最も only as an adverb.
        use = (role in _DEPENDENT, reading == "もっとも" and not class_name(left).startswith("副詞"))
        if kanji or len(reading) > 1:
            stem, share = variants.stems[form.spelling], float(variants.shares[form.spelling])
            found.append(_Spelling((int(variants.words[form.spelling]), use), start, stem, form.ending, reading, share))
    elif len(kanji) > 1 and role == Role.NOUN:
        found.append(_Spelling((kanji, reading), start, text, "", reading))
    return found


def _read(batch: Batch) -> Iterator[Note]:
    spellings = lru_cache(None)(_spellings)
    for number, text, _, path in batch.sentences:
        batch.pause()
        particles = {at for found in _COMPOUND_PARTICLE.finditer(text) for at in range(*found.span())}
        for index, piece in enumerate(path):
            for word, offset, stem, inflection, reading, share in spellings(piece.word):
                start, end = piece.start + offset, piece.start + offset + len(stem + inflection)
                if start not in particles:
                    ending = ending_of(path, index) if end == piece.end else ""
                    yield Note(number, start, end, (), Reason.RARER_SPELLING, reading, ending, share, word, stem)
        for found in _DOTTED.finditer(text):
            word = (_DOTS, re.sub("[・･]", "", found[0]))
            yield Note(number, *found.span(), (), Reason.RARER_SPELLING, group=word, variant=found[0])


def _settle(manuscript: Manuscript, notes: list[Note]) -> Iterator[Note]:
    """Each use of a rarer spelling. Of two that are used equally, the corpus's stands, or else the first."""
    for uses in by_group(notes):
        counts = Counter(use.variant for use in uses)
        if len(counts) > 1:
            shares = {use.variant: use.weight for use in uses}
            ranked = sorted(counts, key=lambda stem: (-counts[stem], -shares[stem]))
            for use in uses:
                if (usual := _usual(use.variant, ranked)) != use.variant:
                    inflection = manuscript.sentences[use.sentence].text[use.start + len(use.variant) : use.end]
                    yield use._replace(proposals=(usual + inflection,), uses=(counts[use.variant], counts[usual]))


def _usual(stem: str, ranked: list[str]) -> str:
    """Other kanji may be another sense (変える, 替える), and kana may stand for either of them."""
    related = [other for other in ranked if is_respelling(stem, other)]
    return related[0] if all(is_respelling(related[0], other) for other in related) else stem


RULE = Rule(
    SPELLING,
    wrong={
        "サーバーを立て、サーバーを止め、サーバを見る。": "サーバーを立て、サーバーを止め、サーバーを見る。",
        "会議を行う。実験を行う。調査を行なった。": "会議を行う。実験を行う。調査を行った。",
        "レポジトリを作り、リポジトリを消す。": "リポジトリを作り、リポジトリを消す。",
        "データセンターに行く。データ・センターを出る。": "データセンターに行く。データセンターを出る。",
        "乗合タクシーを呼び、乗合タクシーを待ち、乗り合いタクシーに乗る。": (
            "乗合タクシーを呼び、乗合タクシーを待ち、乗合タクシーに乗る。"
        ),
    },
    right=(
        "本日をもって退職します。傘を持って出た。鞄を持って帰る。",
        "これが最も速い。最も安い。もっとも、例外はある。",
    ),
    read=_read,
    settle=_settle,
    compares=True,
)
