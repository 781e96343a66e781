"""When the writer asks for written text to be converted, words that are half in kana get their kanji: ら致 is 拉致."""

from conversion.lexicon.alignment import fills_in
from conversion.lexicon.classes import Role, roles
from conversion.types import Bunsetsu, Word

# How much more the kanji may cost. No rare spelling comes in, unless nothing else would change.
_RARER = (1000, 4000)
_HONORIFICS = ("お", "ご")


def in_full_kanji(bunsetsu: tuple[Bunsetsu, ...]) -> tuple[Bunsetsu, ...]:
    ways = (tuple(_in_full(each, rarer) for each in bunsetsu) for rarer in _RARER)
    return next((way for way in ways if any(each.text != each.reading for each in way)), bunsetsu)


def _in_full(bunsetsu: Bunsetsu, rarer: int) -> Bunsetsu:
    words = tuple(_filled(word, rarer) if word.text in bunsetsu.reading else word for word in bunsetsu.words)
    return bunsetsu if words == bunsetsu.words else Bunsetsu(bunsetsu.reading, "".join(w.text for w in words), words)


def _filled(word: Word, rarer: int) -> Word:
    from conversion.lexicon.dictionary import open_lexicon  # needs NumPy, which only conversion may wait for

    if roles()[word.left_id] != Role.NOUN or word.text.startswith(_HONORIFICS):
        return word
    fuller = [each for each in open_lexicon().words(word.reading) if fills_in(each.text, word.text)]
    return min((each for each in fuller if each.cost <= word.cost + rarer), key=lambda each: each.cost, default=word)
