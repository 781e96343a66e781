"""The words behind a stem and the start of its okurigana, which is all that an SKK dictionary records.

いt /行/ says that 行 is read い before a kana of the t row. That is 行って, a form of 行く; there is no 行つ.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import BEFORE_ICHIDAN, GODAN_BY_ENDING, NOUN, PARTS_OF_SPEECH, inflect
from conversion.lexicon.classes import class_name, class_names

# The kana that okurigana can start with, by its first key.
_KANA_OF_LETTER = {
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
_GUESSED = ("動詞ラ行五段", "形容詞", *(name for ending, name in GODAN_BY_ENDING.items() if ending != "ぬ"))
# What else SKK dictionaries list a word under: 分かんない, 買はず, 暑がる, 暑さ, 出ちゃう.
_OTHER_OKURIGANA = {
    "動詞ラ行五段": "ん",
    "動詞ワ行五段": "はふ",
    "形容詞": "がさみ",
    "動詞一段": "ちさよ",
    "動詞カ変": "ちさよ",
}

Okurigana = Sequence[str]  # one use of a stem: the kana that may have followed it


class OkuriEntry(NamedTuple):
    """One candidate of an SKK entry with okurigana."""

    stem: str
    letter: str
    text: str
    blocks: tuple[str, ...] = ()  # whole okurigana, where the entry records them
    comment: str = ""
    otherwise: UserWord | None = None  # what it is if it may as well be a reading that ends in a letter
    number: int = 0  # of its line

    @property
    def uses(self) -> list[Okurigana]:
        return [[block] for block in self.blocks] or [list(_KANA_OF_LETTER.get(self.letter, ""))]


class Resolved(NamedTuple):
    words: list[UserWord]
    guesses: list[UserWord]  # their endings are inferred, so they must not outrank the lexicon
    unexplained: list[OkuriEntry]


def resolve(entries: Iterable[OkuriEntry]) -> Resolved:
    """The lexicon's words for the entries, and guesses for the stems that it lacks."""
    words: dict[tuple[str, ...], UserWord] = {}
    groups: defaultdict[tuple[str, str], tuple[list[OkuriEntry], list[UserWord]]] = defaultdict(lambda: ([], []))
    for entry in entries:
        listed = [word for use in entry.uses for word in _listed_words(entry.stem, entry.text, use)]
        for word in listed or filter(None, [entry.otherwise]):
            words.setdefault(word[:3], word._replace(comment=entry.comment))
        if listed or not entry.otherwise:
            group, known = groups[entry.stem, entry.text]
            group.append(entry)
            known += listed
    resolved = Resolved(list(words.values()), [], [])
    for (stem, text), (group, known) in groups.items():
        for with_blocks in (True, False):
            uses = [use for entry in group if bool(entry.blocks) == with_blocks for use in _open_uses(entry, known)]
            if uses and (with_blocks or not known):  # a bare letter is no reason to invent a second word for a stem
                known += (guesses := _guessed_words(stem, text, uses, with_blocks))
                resolved.guesses.extend(word._replace(comment=group[0].comment) for word in guesses)
        resolved.unexplained.extend(entry for entry in group if _open_uses(entry, known))
    return resolved


def _open_uses(entry: OkuriEntry, known: list[UserWord]) -> list[Okurigana]:
    return [use for use in entry.uses if not any(_explains(word, entry.stem, entry.text, use) for word in known)]


def _listed_words(stem: str, text: str, okurigana: Okurigana) -> list[UserWord]:
    """The lexicon's words that can be written as `text`, read as `stem`, and then one of `okurigana`."""
    fitting = sorted(each for each in _words_from(stem, text) if _fits(each[1], stem, text, okurigana))
    words: list[UserWord] = []
    forms: tuple[str, ...] = ()
    for cost, word in fitting:
        if cost <= fitting[0][0] + _RARER_BY and not word.text.startswith(forms):  # 書ける comes with 書く
            words.append(word)
            forms += tuple(spelled for _, spelled, _ in inflect(*word[:3]))
    return words


def _guessed_words(stem: str, text: str, uses: Sequence[Okurigana], are_whole: bool) -> list[UserWord]:
    """Words for a stem that the lexicon lacks: enough to explain whole okurigana, or the best for bare letters."""
    options = _kuru(stem, text) + [_with_ending(stem, text, PARTS_OF_SPEECH[name].ending, name) for name in _GUESSED]
    links = [""] * (stem[-1] in BEFORE_ICHIDAN) + list(BEFORE_ICHIDAN if are_whole else "えじ")
    options += [_with_ending(stem, text, link + "る", "動詞一段") for link in links]
    options += [_with_ending(stem, text, "ぬ", "動詞ナ行五段")] * are_whole
    words: list[UserWord] = []
    while uses and (are_whole or not words):
        # Among words that explain as much, the one whose own ending is there wins: k alone is no adjective.
        scores = {
            word: (sum(_explains(word, stem, text, use) for use in uses), _ending_is_in(word, text, uses))
            for word in options
            if any(_fits(word, stem, text, use) for use in uses)
        }
        if not scores:
            break
        best = max(scores, key=scores.__getitem__)
        # The entries do not tell 切る from 着る, nor 書く and 書いた from 高く and 高い.
        words += [word for word in scores if word == best or (scores[word] == scores[best] and scores[best][1])]
        uses = [use for use in uses if not _explains(best, stem, text, use)]
    return words + [_with_ending(stem, text, use[0], NOUN) for use in uses if are_whole]


def _ending_is_in(word: UserWord, text: str, uses: Sequence[Okurigana]) -> bool:
    return any(word.text[len(text) :] in use for use in uses)


def _explains(word: UserWord, stem: str, text: str, okurigana: Okurigana) -> bool:
    others = _OTHER_OKURIGANA.get(word.part_of_speech, "") if len(word.text) == len(text) + 1 else ""
    return any(each[0] in others for each in okurigana) or _fits(word, stem, text, okurigana)


def _fits(word: UserWord, stem: str, text: str, okurigana: Okurigana) -> bool:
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
