"""The words behind a stem and the start of its okurigana, which is all that an SKK dictionary records.

いt /行/ says that 行 is read い before a kana of the t row. That is 行って, a form of 行く; there is no 行つ.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import BEFORE_ICHIDAN, GODAN_BY_ENDING, NOUN, PARTS_OF_SPEECH, inflect
from conversion.lexicon.classes import class_name, class_names

# The kana that okurigana can start with, by its first key.
KANA_OF_LETTER = {
    **dict(zip("aiueo", "あいうえお", strict=True)),
    **{"k": "かきくけこ", "g": "がぎぐげご", "s": "さしすせそ", "z": "ざじずぜぞ", "j": "じ", "c": "ちっ"},
    **{"t": "たちつてとっ", "d": "だぢづでど", "n": "なにぬねのん", "h": "はひふへほ", "f": "ふ", "b": "ばびぶべぼ"},
    **{"p": "ぱぴぷぺぽ", "m": "まみむめも", "y": "やゆよ", "r": "らりるれろ", "w": "わを", "x": "っ"},
}

_HIRAGANA = "".join(map(chr, range(ord("ぁ"), ord("ゖ") + 1)))
_LONGEST_OKURIGANA = 4
_AFTER_BARE_STEM = "たてなまず"  # 見た, 見て, 見ない, 見ます, 見ず
_RARER_BY = 3000  # than the commonest word that fits: the entry was hardly made for it
_UNINFLECTED = {
    "名詞,形容動詞語幹": "名詞形動",
    "名詞,サ変接続": "名詞サ変",
    "名詞,一般": NOUN,
    "名詞,副詞可能": NOUN,
    "名詞,代名詞": NOUN,
    **{name: name for name in ("副詞", "連体詞", "接続詞", "感動詞")},
}
_VERB_KINDS = {"一段": "動詞一段", "カ変": "動詞カ変", "サ変": "動詞サ変"}
# Likeliest first: nearly every new verb ends in る.
_GUESSED = ("動詞ラ行五段", "形容詞", *GODAN_BY_ENDING.values())

Okurigana = Sequence[str]  # one use of a stem: the kana that may have followed it


def listed_words(stem: str, text: str, okurigana: Okurigana) -> list[UserWord]:
    """The lexicon's words that can be written as `text`, read as `stem`, and then one of `okurigana`."""
    fitting = sorted(each for each in _words_from(stem, text) if fits(each[1], stem, text, okurigana))
    words: list[UserWord] = []
    forms: tuple[str, ...] = ()
    for cost, word in fitting:
        if cost <= fitting[0][0] + _RARER_BY and not word.text.startswith(forms):  # 書ける comes with 書く
            words.append(word)
            forms += tuple(spelled for _, spelled, _ in inflect(*word[:3]))
    return words


def guessed_words(stem: str, text: str, uses: Sequence[Okurigana]) -> list[UserWord]:
    """The fewest words that would explain the uses of a stem that the lexicon lacks."""
    options = [_with_ending(stem, text, PARTS_OF_SPEECH[name].ending, name) for name in _GUESSED]
    options += [_with_ending(stem, text, "る", "動詞一段")] * (stem[-1] in BEFORE_ICHIDAN)
    options += [_with_ending(stem, text, kana + "る", "動詞一段") for kana in BEFORE_ICHIDAN]
    options[:0] = _kuru(stem, text)
    words = []
    while uses:
        explained = {word: [use for use in uses if fits(word, stem, text, use)] for word in options}
        # Among equals, take the word whose own ending is in the entry: k alone is く rather than an adjective.
        best = max(options, key=lambda word: (len(explained[word]), any(word.text[len(text)] in use for use in uses)))
        if not explained[best]:
            break
        words.append(best)
        uses = [use for use in uses if use not in explained[best]]
    if len(words) == 1 and words[0].part_of_speech == "動詞ラ行五段" and stem[-1] in BEFORE_ICHIDAN:
        words.append(words[0]._replace(part_of_speech="動詞一段"))  # 切る or 着る: the entry does not say
    return words + [_with_ending(stem, text, use[0], NOUN) for use in uses if len(use) == 1]


def fits(word: UserWord, stem: str, text: str, okurigana: Okurigana) -> bool:
    for reading, spelled, _ in inflect(*word[:3]):
        ending = spelled[len(text) :]
        if (reading, spelled) != (stem + ending, text + ending):
            continue
        if ending and any(each.startswith(ending) or ending.startswith(each) for each in okurigana):
            return True
        if not ending and word.part_of_speech != "形容詞" and any(each[0] in _AFTER_BARE_STEM for each in okurigana):
            return True
    return False


def _with_ending(stem: str, text: str, ending: str, part_of_speech: str) -> UserWord:
    return UserWord(stem + ending, text + ending, part_of_speech)


def _kuru(stem: str, text: str) -> list[UserWord]:
    """来る is the one verb whose stem is read in three ways."""
    is_kuru = text.endswith("来") and stem[-1] in "きくこ" and not text.endswith("出来")
    return [UserWord(stem[:-1] + "くる", text + "る", "動詞カ変")] if is_kuru else []


def _words_from(stem: str, text: str) -> Iterator[tuple[int, UserWord]]:
    """With its cost, each word in dictionary form that is `text` and then kana."""
    from conversion.lexicon.dictionary import open_lexicon  # needs numpy

    lexicon = open_lexicon()
    spellings = [each for each in _spellings().get(text.rstrip(_HIRAGANA), ()) if each.startswith(text)]
    pairs = [(stem + each[len(text) :], each) for each in spellings if each != text]
    for reading, spelling in (*pairs, *(word[:2] for word in _kuru(stem, text))):
        for entry in lexicon.find(reading):
            if lexicon.text(entry) == spelling:
                word = lexicon.word(reading, entry)
                name = _part_of_speech(class_name(word.right_id), reading)
                if name and word.left_id == word.right_id and reading.endswith(PARTS_OF_SPEECH[name].ending):
                    yield word.cost, UserWord(reading, spelling, name)


def _part_of_speech(name: str, reading: str) -> str | None:
    major, minor, _, _, kind, form = name.split(",")[:6]
    if major not in ("動詞", "形容詞"):
        return _UNINFLECTED.get(major) or _UNINFLECTED.get(f"{major},{minor}")
    if (minor, form) != ("自立", "基本形"):
        return None
    if major == "形容詞":
        return major
    if kind.startswith("サ変") and reading.endswith("ずる"):
        return "動詞ザ変"
    return GODAN_BY_ENDING.get(reading[-1]) if kind.startswith("五段") else _VERB_KINDS.get(kind[:2])


@cache
def _spellings() -> dict[str, set[str]]:
    """The lexicon's words that end in okurigana, by what comes before it."""
    import numpy as np

    from conversion.lexicon.dictionary import open_lexicon

    lexicon, found = open_lexicon(), defaultdict(set)
    wanted = np.array([_part_of_speech(name, "る") is not None for name in class_names()])
    for text in map(lexicon.text, np.flatnonzero(wanted[lexicon.entries["right"]]).tolist()):
        head = text.rstrip(_HIRAGANA)
        if head and 0 < len(text) - len(head) <= _LONGEST_OKURIGANA:
            found[head].add(text)
    return found
