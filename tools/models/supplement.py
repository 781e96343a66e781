"""Finds the corpus's words that the lexicon lacks. Readings come from Sudachi, or from a gloss in brackets."""

import math
import re
import zlib
from collections import Counter
from pathlib import Path

import numpy as np
from sudachipy import Dictionary, SplitMode

from conversion.archive import pack_archive
from conversion.kana import to_hiragana
from conversion.lexicon.classes import class_id
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.types import NAT
from tools.models import corpus
from tools.models.progress import counted, report
from tools.models.segmenter import Segmenter

_KANJI_RUN = re.compile("[一-龯][一-龯々]{1,11}")
_KATAKANA_WORD = re.compile("(?<![ァ-ヴー])[ァ-ヴ][ァ-ヴー]{3,13}(?![ァ-ヴー])")
_GLOSSED = re.compile("(?<![一-龯々])([一-龯][一-龯々]{1,7})[（(]([ぁ-ゖ]{3,20})[、)）]")
_CLASSES = {
    "姓": "名詞,固有名詞,人名,姓",
    "名": "名詞,固有名詞,人名,名",
    "人名": "名詞,固有名詞,人名,一般",
    "地名": "名詞,固有名詞,地域,一般",
    "固有名詞": "名詞,固有名詞,一般",
    "サ変可能": "名詞,サ変接続",
    "名詞": "名詞,一般",
}
_LEAST_COUNT, _COST_OF_ONE = 2, 9000


def _found(texts: Path, work: Path, segmenter: Segmenter) -> Counter[tuple[str, str, str]]:
    """Counts of (reading, text, class)."""
    runs: Counter[str] = Counter()
    katakana: Counter[str] = Counter()
    words: Counter[tuple[str, str, str]] = Counter()
    for name, path in corpus.sources(texts).items():
        text = (work / "text" / f"{name}.txt").read_text("utf-8")
        runs.update(_KANJI_RUN.findall(text))
        katakana.update(_KATAKANA_WORD.findall(text))
        for kanji, kana in _GLOSSED.findall(corpus.read(path)):
            # Brackets also hold remarks, and glosses of only the last few kanji.
            if kana.startswith(tuple(open_mixed_index().readings.get(kanji[0], ()))):
                words[kana, kanji, "名詞"] += _LEAST_COUNT
    sudachi = Dictionary().create(SplitMode.C)
    for run, count in counted(runs.items(), "reading the corpus's compounds", len(runs)):
        for word in sudachi.tokenize(run):
            tags = word.part_of_speech()
            if len(word.surface()) > 1 and not word.is_oov() and tags[0] == "名詞" and tags[1] != "数詞":
                kind = next(tag for tag in _CLASSES if tag in tags)
                words[to_hiragana(word.reading_form()), word.surface(), kind] += count
    for word, count in katakana.items():
        # A compound of two long words is better left to the lattice.
        if count > _LEAST_COUNT and any(len(segmenter.atoms[atom][0]) < 3 for atom in segmenter.cut(word)):
            words[to_hiragana(word), word, "名詞"] += count
    return words


def build(texts: Path, work: Path, out: Path) -> None:
    segmenter, token_of = Segmenter(work / "segmenter"), np.load(work / "token_of_atom.npy")
    lexicon, lines = open_lexicon(), {}
    for (reading, text, kind), count in _found(texts, work, segmenter).most_common():
        new = count >= _LEAST_COUNT and all(lexicon.text(entry) != text for entry in lexicon.find(reading))
        if new and re.fullmatch("[ぁ-ゖー]{3,}", reading):
            cost = round(_COST_OF_ONE - NAT * math.log(min(count, 200)) / 2)
            fields = (reading, text, class_id(_CLASSES[kind]), cost, *token_of[segmenter.cut(text)])
            lines.setdefault((reading, text), "\t".join(map(str, fields)))
    packed = zlib.compress("\n".join(sorted(lines.values())).encode(), 9)
    (out / "supplement.bin").write_bytes(pack_archive({"lines": np.frombuffer(packed, np.uint8)}))
    report(f"{len(lines):,} words beyond the lexicon")
