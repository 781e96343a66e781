"""The English that a loanword came from: of EDICT's translations of a katakana word, those that sound like it."""

import re
from collections import defaultdict
from difflib import SequenceMatcher
from pathlib import Path

from conversion.lexicon.dictionary import open_lexicon
from conversion.script.kana import to_hiragana, to_katakana

_ENTRY = re.compile(r"(?:\S+ \[)?([ァ-ヺー・]{2,})\]? /(.*)/")
_ASIDE = re.compile(r"\s*\([^()]*\)\s*")
_TERM = re.compile("[A-Za-z][A-Za-z'-]*( [A-Za-z][A-Za-z'-]*){0,2}")
_LEAST_LIKENESS, _MOST_WORDS = 0.8, 3
_SHORT = 3  # kana

# Both scripts are reduced to classes of consonants, and A for a first vowel: セキュリティ and security are SKRT.
_KANA_SOUNDS = {
    "K": "かきくけこ",
    "G": "がぎぐげご",
    "S": "さしすせそざずぜぞじぢづ",
    "T": "たちつてと",
    "D": "だでど",
    "N": "なにぬねのんまみむめも",
    "H": "はひふへほ",
    "B": "ばびぶべぼゔ",
    "P": "ぱぴぷぺぽ",
    "R": "らりるれろ",
}
_SOUND_OF = {kana: sound for sound, row in _KANA_SOUNDS.items() for kana in row}
_SPELLINGS = (
    ("^kn|mb$|gn$", "N"),
    ("^wr|^rh", "R"),
    ("^ps", "S"),
    ("^wh", ""),
    ("(?<=[aeiou])gh", ""),
    ("ph|f", "H"),
    ("t(?=i[oa]n|ia[lt]|ious)|th|sh|c(?=[eiy])|dg|j|z", "S"),
    ("x", "KS"),
    ("ck|q|c(?!h)", "K"),
    ("(?<=[aeiou])r+(?![aeiouy])|(?<=[aeiou])re(?![a-z])|(?<=[aeiou])h(?![aeiou])", ""),
    ("l", "R"),
    ("m", "N"),
    ("v", "B"),
)
# Letters with more than one sound.
_EITHER = (
    ("d(?=u)", "DS"),
    ("ch", "TKS"),
    ("g(?=[eiy])", "GS"),
    ("[td]s(?![a-z])", "TS"),
    ("(?<=[aeiou])r(?![aeiouy])", "rR"),
)


def build(share: Path) -> dict[str, list[str]]:
    ranked = defaultdict(list)
    for line in (share / "edict/edict").read_text("euc_jis_2004", "replace").splitlines():
        if not (entry := _ENTRY.fullmatch(line)):
            continue
        reading, is_common = to_hiragana(entry[1].replace("・", "")), entry[2].endswith("(P)")
        words = open_lexicon().words(reading)
        if not (is_common or any(word.text == to_katakana(reading) for word in words)):
            continue
        found = [(likeness(reading, term), term) for term in _terms(entry[2])]
        best = max((score for score, _ in found), default=0)
        # A short reading that is first of all a native word is nearly like English only by chance: さくら and shill.
        commonest = min(words, key=lambda word: word.cost).text if words else ""
        is_native = len(reading) <= _SHORT and commonest not in ("", to_katakana(reading))
        least = 1 if is_native else _LEAST_LIKENESS
        if "(abbr)" in entry[2] and not is_native and best < _LEAST_LIKENESS:
            terms = [term for _, term in found[:1] if _is_clipped(reading, term)]
        else:
            terms = [term for score, term in found if score == best >= least]
        ranked[reading] += [(not is_common, order, term) for order, term in enumerate(terms)]
    return {
        reading: list(dict.fromkeys(term for *_, term in sorted(terms)))[:_MOST_WORDS]
        for reading, terms in ranked.items()
        if terms
    }


def likeness(reading: str, english: str) -> float:
    return max(SequenceMatcher(None, _kana_sounds(reading), sounds).ratio() for sounds in _english_sounds(english))


def _is_clipped(reading: str, english: str) -> bool:
    """テレビ and パソコン keep some of their source's sounds, in order."""
    return any(re.match(".*".join(_kana_sounds(reading)), sounds) for sounds in _english_sounds(english))


def _terms(glosses: str) -> list[str]:
    bare = (_ASIDE.sub("", _ASIDE.sub("", gloss)).removeprefix("to ") for gloss in glosses.split("/"))
    return list(filter(_TERM.fullmatch, bare))


def _kana_sounds(reading: str) -> str:
    return "A" * (reading[0] in "あいえお") + _once("".join(_SOUND_OF.get(kana, "") for kana in reading))


def _english_sounds(english: str) -> set[str]:
    texts = {english.lower()}
    for pattern, sounds in _EITHER:
        texts = {re.sub(pattern, sound, text) for text in texts for sound in sounds}
    for pattern, sound in _SPELLINGS:
        texts = {re.sub(pattern, sound, text) for text in texts}
    vowel = "A" * bool(re.match("[aio]|e(?!u)|un(?!i)|u[lmprt]|hour|hon", english.lower()))
    return {vowel + _once(re.sub("[^KGSTDNHBPR]", "", text.upper())) for text in texts}


def _once(sounds: str) -> str:
    return re.sub(r"(.)\1+", r"\1", sounds)
