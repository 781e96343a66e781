"""What a ruby teaches. 蒼刃《あおば》 gives a word its reading; the gloss 本気《マジ》 only adds a candidate."""

from collections.abc import Iterator, Mapping, Sequence
from enum import Enum, auto
from math import inf

from conversion.learning import prices
from conversion.lexicon.classes import class_id, class_name
from conversion.script.kana import to_katakana
from conversion.types import Preference, Word
from conversion.writer.rubies import Pair

_LONGEST_READING = 40  # kana
_OKURIGANA = "かがきくしすだちつなにはべまみむめやらりるれ"
_HONORIFICS = ("さん", "くん", "ちゃん", "さま")
# How usual the word is that a reading already means, in the lexicon's costs:
_EVERYDAY_COST = 2000  # わたし, ここ
_FAMILIAR_COST = 4500  # 期待, 背中, 日本
_KNOWN_COST = 6000  # インデックス


class Kind(Enum):
    USUAL = auto()  # the lexicon reads the word so too, and the document's uses of it say all that there is to say
    GLOSS = auto()  # it borrows another word's reading
    OTHER_READING = auto()  # of a word that the lexicon has, and whose usual reading still holds
    HOMOPHONE = auto()  # a new word that sounds like a familiar one, as 奇体 does like 期待
    NEW_WORD = auto()


def kind_of(pair: Pair) -> Kind:
    from conversion.lexicon.dictionary import open_lexicon  # these need NumPy, which only conversion may wait for
    from conversion.lexicon.mixed import open_mixed_index

    (base, reading, is_katakana), lexicon = pair, open_lexicon()
    rivals = lexicon.words(reading)
    if any(word.text == base and word.cost < _KNOWN_COST and not _is_name(word) for word in rivals):
        return Kind.USUAL
    if any(base + kana in map(lexicon.text, lexicon.find(reading + kana)) for kana in _OKURIGANA):
        return Kind.USUAL  # a stem, as in 静《しず》か
    if any(word.text == base for word in rivals):
        return Kind.HOMOPHONE  # a name or a rare word that the lexicon has
    is_word = any(
        (start, end) == (0, len(base)) and lexicon.text(entry) == base and not _is_name(lexicon.word(sound, entry))
        for start, end, sound, entry in open_mixed_index().matches(lexicon, base, [True] * len(base))
    )
    name, common = (min([w.cost for w in rivals if _is_name(w) == each], default=inf) for each in (True, False))
    if min(name, common) < _EVERYDAY_COST or (is_word and name < _FAMILIAR_COST):
        return Kind.GLOSS
    loanword = to_katakana(reading) if is_katakana else ""
    if any(w.cost < _KNOWN_COST and not _is_name(w) and (is_word or w.text == loanword) for w in rivals):
        return Kind.GLOSS
    return Kind.OTHER_READING if is_word else Kind.HOMOPHONE if common < _FAMILIAR_COST else Kind.NEW_WORD


def _is_name(word: Word) -> bool:
    return "固有名詞" in class_name(word.left_id)


def word_of(pair: Pair) -> Word:
    noun = class_id("名詞,固有名詞,一般")
    return Word(pair.reading, pair.base, noun, noun, prices.RUBY_WORD_COST)


def preferences(reading: str, pairs: Mapping[str, Sequence[Pair]], kinds: dict[Pair, Kind]) -> Iterator[Preference]:
    """The words that rubies give to stretches of a reading. `kinds` keeps what has been worked out."""
    for start in range(len(reading) if pairs else 0):
        for end in range(start + 2, min(len(reading), start + _LONGEST_READING) + 1):
            for pair in pairs.get(reading[start:end], ()):
                if pair not in kinds:
                    kinds[pair] = kind_of(pair)
                if kinds[pair] is not Kind.USUAL:
                    stands_out = (not start and end == len(reading)) or reading.startswith(_HONORIFICS, end)
                    yield Preference(start, end, (word_of(pair),), _bonus(pair, kinds[pair], stands_out))


def _bonus(pair: Pair, kind: Kind, stands_out: bool) -> int:
    """A word `stands_out` if it is the whole reading, or is addressed as a person."""
    if kind is Kind.HOMOPHONE and len(pair.base) == 1:
        # The document's uses speak less for one kanji than for two, and its short reading has more rivals.
        return prices.RUBY_WORD * (1 + stands_out)
    return {Kind.GLOSS: prices.GLOSS, Kind.HOMOPHONE: prices.RUBY_HOMOPHONE}.get(kind, prices.RUBY_WORD)
