"""Finds words that the lexicon lacks, in the corpus, the frequency lists and EDICT.

Readings are EDICT's, Sudachi's, or those of a gloss in brackets.
"""

import math
import re
import zlib
from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from itertools import groupby
from pathlib import Path

import numpy as np
from sudachipy import Dictionary, Morpheme, SplitMode

from conversion.lexicon.classes import Role, class_id, class_name, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.marks import Mark
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import BLOCK_END
from conversion.script.kana import KANJI, to_hiragana
from conversion.storage.archive import pack_archive
from conversion.types import NAT, Word
from tools.models import chive, corpus, cutting, edict
from tools.models.progress import counted, report
from tools.models.segmenter import Segmenter
from tools.models.standing import Standing

_KANJI_RUN = re.compile("[一-龯][一-龯々]{1,11}")
_KATAKANA_WORD = re.compile("(?<![ァ-ヴー])[ァ-ヴ][ァ-ヴー]{3,13}(?![ァ-ヴー])")
_GLOSSED = re.compile("(?<![一-龯々])([一-龯][一-龯々]{1,7})[（(]([ぁ-ゖ]{3,20})[、)）]")
_READING, _TEXT = re.compile("[ぁ-ゖー]{3,24}"), re.compile("[ぁ-ゖァ-ヴー一-龯々ヶ]{2,}")
_CLASSES = {
    "姓": "名詞,固有名詞,人名,姓",
    "名": "名詞,固有名詞,人名,名",
    "人名": "名詞,固有名詞,人名,一般",
    "地名": "名詞,固有名詞,地域,一般",
    "固有名詞": "名詞,固有名詞,一般",
    "サ変可能": "名詞,サ変接続",
    "名詞": "名詞,一般",
}
_EDICT_CLASSES = {"vs": "名詞,サ変接続", "adj-na": "名詞,形容動詞語幹", "n": "名詞,一般", "adj-no": "名詞,一般"}
_PHRASES = frozenset(("exp", "id", "proverb", "yoji"))
_FIELDS = {"math", "comp", "physics", "chem", "biol", "med", "anat", "law", "ling", "econ", "finc", "engr", "astron"}
_FIELDS |= {"geol", "music", "archit"}
_KATAKANA, _OF = re.compile("[ァ-ヴ]"), re.compile("^[一-龯]{2,}の[一-龯]{2,}$")
_LEAST_COUNT, _MOST_COUNT = 2, 200
_RARE_KANJI = 100  # it is in fewer of the corpus's different runs of kanji
_COST_OF_ONE, _EDICT_COST = 9000, 8000
_IDIOM_BONUS = 2500  # off the lexicon's cost of an idiom's words, so that the first pass keeps it
# From the last kana of a dictionary form to those of its inflections. The lexicon says which of them a word has.
_ENDINGS = {
    "う": "わいっ",
    "く": "かきいっ",
    "ぐ": "がぎい",
    "す": "さし",
    "つ": "たちっ",
    "ぬ": "なにん",
    "ぶ": "ばびん",
    "む": "まみん",
}
_ENDINGS |= {"る": ("", *"らりっ"), "い": ("く", "かっ")}
_FORMS = ("連用形", "連用タ接続", "連用テ接続", "未然形")
_BLOCK = 12  # readings


def _noun(reading: str, text: str, name: str, cost: float) -> Word:
    return Word(reading, text, class_id(name), class_id(name), round(cost))


def _is_noun(word: Morpheme) -> bool:
    return not word.is_oov() and word.part_of_speech()[0] == "名詞" and word.part_of_speech()[1] != "数詞"


def _kind(word: Morpheme) -> str:
    return next(tag for tag in _CLASSES if tag in word.part_of_speech())


def _counts(
    texts: Path, work: Path, segmenter: Segmenter, runs: Counter[str], vocabulary: Iterable[str]
) -> Counter[tuple[str, str, str]]:
    """Counts of (reading, text, kind). A common noun of `vocabulary` counts as if the corpus just had it."""
    katakana: Counter[str] = Counter()
    words: Counter[tuple[str, str, str]] = Counter()
    paths = corpus.sources(texts)
    for part in cutting.parts(work):
        katakana.update(_KATAKANA_WORD.findall(part.text()))
        for kanji, kana in _GLOSSED.findall("" if part.source.held_out else corpus.read(paths[part.name])):
            # Brackets also hold remarks, and glosses of only the last few kanji.
            if kana.startswith(tuple(open_mixed_index().readings.get(kanji[0], ()))):
                words[kana, kanji, "名詞"] += _LEAST_COUNT
    in_runs = Counter("".join(runs))
    sudachi = Dictionary().create(SplitMode.C)
    for run, count in counted(runs.items(), "reading the corpus's compounds", len(runs)):
        parts = list(sudachi.tokenize(run))
        for word in parts:
            if len(word.surface()) > 1 and _is_noun(word):
                words[to_hiragana(word.reading_form()), word.surface(), _kind(word)] += count
        # A term that Sudachi lacks too falls into single kanji, and the lexicon's pass would drop a rare one.
        if (
            in_runs[run[0]] < _RARE_KANJI
            and [len(part.surface()) for part in parts[:2]] == [1, 1]
            and _is_noun(parts[0])
        ):
            words[to_hiragana(parts[0].reading_form() + parts[1].reading_form()), run[:2], "名詞"] += count / 2
    for text in counted(sorted(filter(KANJI.search, vocabulary)), "reading the lists' words"):
        word, *more = sudachi.tokenize(text)
        if not more and _is_noun(word) and "固有名詞" not in word.part_of_speech():
            words[to_hiragana(word.reading_form()), text, _kind(word)] += _LEAST_COUNT
    for text, count in katakana.items():
        # A compound of two long words is better left to the lattice.
        if count > _LEAST_COUNT and any(len(segmenter.atoms[atom][0]) < 3 for atom in segmenter.cut(text)):
            words[to_hiragana(text), text, "名詞"] += count
    return words


def _idiom(headword: edict.Headword, segmenter: Segmenter) -> Iterator[Word]:
    """A phrase, or a verb or adjective, in the inflections that the lexicon has of its last word."""
    reading, text, lexicon = headword.reading, headword.text, open_lexicon()
    atoms = segmenter.cut(text)
    (_, left), (last, right) = segmenter.atoms[atoms[0]], segmenter.atoms[atoms[-1]]
    if len(atoms) < 2 or not left or not right or roles()[left] in (Role.PARTICLE, Role.AUXILIARY):
        return
    left = class_id(_CLASSES["名詞"]) if roles()[left] == Role.SUFFIX else left  # 的 of 的を射る
    cost = segmenter.cost(atoms) - _IDIOM_BONUS
    yield Word(reading, text, left, right, cost)
    if not edict.inflects(headword) or "基本形" not in class_name(right):
        return
    sounds = (reading[at:] for at in range(1, len(reading)))
    sound = next((s for s in sounds if any(word.text == last for word in lexicon.words(s))), None)
    for ending in _ENDINGS.get(last[-1], ()) if sound else ():
        for form in sorted(lexicon.words(sound[:-1] + ending), key=lambda word: word.cost):
            *inflection, name = class_name(form.right_id).split(",")[:6]
            if form.text == last[:-1] + ending and name in _FORMS and inflection == class_name(right).split(",")[:5]:
                yield Word(reading[:-1] + ending, text[:-1] + ending, left, form.right_id, cost)


def _from_edict(standing: Standing, attested: Container[str]) -> Iterator[Word]:
    """Idioms, set phrases, terms of a field, and other words that are seen in use. Each has only its usual spelling."""
    segmenter, spellings = standing.segmenter, defaultdict(list)
    for headword in counted(standing.headwords, "reading EDICT"):
        reading, text, tags, marks, word = headword
        wanted = (
            text in attested or tags & _PHRASES or (tags & _FIELDS and not _KATAKANA.search(text)) or _OF.search(text)
        )
        if wanted and not marks & (Mark.ODD | Mark.USUALLY_KANA) and KANJI.search(text) and _TEXT.fullmatch(text):
            spellings[reading, word].append((not marks & Mark.COMMON, segmenter.cost(segmenter.cut(text)), headword))
    for *_, headword in map(min, spellings.values()):
        if name := next((name for tag, name in _EDICT_CLASSES.items() if tag in headword.tags), None):
            yield _noun(headword.reading, headword.text, name, _EDICT_COST)
        elif "exp" in headword.tags or edict.inflects(headword):
            yield from _idiom(headword, segmenter)


def build(texts: Path, work: Path, standing: Standing, out: Path) -> None:
    segmenter, lexicon = standing.segmenter, open_lexicon()
    runs = Counter(run for part in cutting.parts(work) for run in _KANJI_RUN.findall(part.text()))
    listed = set[str]().union(*standing.lists)
    found = [
        _noun(reading, text, _CLASSES[kind], _COST_OF_ONE - NAT * math.log(min(count, _MOST_COUNT)) / 2)
        for (reading, text, kind), count in _counts(texts, work, segmenter, runs, listed).most_common()
        if count >= _LEAST_COUNT
    ]
    found += _from_edict(standing, listed.union(runs, chive.vocabulary()))
    lines: dict[tuple[str, str, int], str] = {}
    for word in sorted(found, key=lambda word: word.cost):
        # Only an inflection has several classes for one text.
        key = (word.reading, word.text, word.right_id * (roles()[word.right_id] != Role.NOUN))
        if key in lines or not _READING.fullmatch(word.reading) or not _TEXT.fullmatch(word.text):
            continue
        if all(lexicon.text(entry) != word.text for entry in lexicon.find(word.reading)):
            atoms = segmenter.cut(word.text)
            fields = (*word, standing.lift(atoms), standing.marks(word), *standing.token_of[atoms])
            lines[key] = "\n" + "\t".join(map(str, fields))
    readings = ["".join(lines[key] for key in keys) for _, keys in groupby(sorted(lines), lambda key: key[0])]
    blocks = ["".join(readings[at : at + _BLOCK]) for at in range(0, len(readings), _BLOCK)]
    packed = zlib.compress(BLOCK_END.join(blocks).encode(), 9)
    (out / "supplement.bin").write_bytes(pack_archive({"lines": np.frombuffer(packed, np.uint8)}))
    report(f"{len(lines):,} words beyond the lexicon")
