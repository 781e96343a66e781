"""Builds the table of words that have several spellings: `python -m tools.models.variants CORPUS`.

Sudachi's normal forms say which spellings are one word. For each spelling the table holds its word, its kind, its share
of that word in the corpus, and whether the choice is the writer's habit or follows from the word before (見る, てみる).
For each string that counts a spelling it holds its precision: how often that string really is the word.
"""

import argparse
import math
import re
import zlib
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from sudachipy import Dictionary, SplitMode

from conversion.script.kana import KANJI, KANJI_CLASS, to_hiragana
from conversion.storage.archive import pack_archive
from conversion.writer import variants
from conversion.writer.index import Index, Query
from tools.models.corpus import sources
from tools.models.progress import counted
from tools.models.samples import opening_lines

CHARACTERS_A_SOURCE = 300_000
_FEWEST_USES = 6  # of a word
_SURE = 0.7  # a string that is the word this often counts in full
_CONTEXT_GAIN = 0.1  # for a habit, the word before may settle at most this share of the doubt about the spelling
_SPELLED = re.compile(f"[ぁ-ゖァ-ヺー{KANJI_CLASS}]+")
_INFLECTING = ("動詞", "形容詞")
_UNINFLECTED = ("名詞", "代名詞", "副詞", "接続詞", "形状詞", "連体詞")

WordKey = tuple[str, str]  # normal form, reading of the stem
Use = tuple[str, str]  # stem, ending


def observe(lines: list[str]) -> tuple[dict[WordKey, Counter[Use]], dict[WordKey, Counter], Counter]:
    """Each word's uses, its stems by the word before, and the count of each reading and text whatever word it is."""
    tokenizer = Dictionary().tokenizer(SplitMode.C)
    described: dict[tuple[int, str], tuple] = {}
    pairs: Counter = Counter()
    for line in counted(lines, "reading", len(lines)):
        before = ""
        for token in tokenizer.tokenize(line[:2000]):
            key = (token.word_id(), text := token.surface())
            if key not in described:
                parts = (token.dictionary_form(), token.normalized_form(), token.part_of_speech())
                described[key] = (to_hiragana(token.reading_form()), *parts)
            pairs[key, before if before in ("て", "で", "と", "に", "を", "の", "が", "は") else ""] += 1
            before = text
    kinds: Counter = Counter()
    for (key, _), count in pairs.items():
        kinds[described[key]] += count
    in_kanji = _kanji_forms(kinds)
    uses, contexts, totals = defaultdict(Counter), defaultdict(Counter), Counter()
    for (key, before), count in pairs.items():
        text, (reading, lemma, normal, part) = key[1], described[key]
        totals[reading, text] += count
        normal = in_kanji.get((reading, part[:2]), normal) if normal == reading else normal
        stem = lemma[:-1] if part[0] in _INFLECTING else text
        ending = text[len(stem) :]
        is_name = part[1] in ("固有名詞", "数詞")
        if stem and text.startswith(stem) and reading.endswith(ending) and _SPELLED.fullmatch(text) and not is_name:
            word = (normal, reading.removesuffix(ending))
            uses[word][stem, ending] += count
            contexts[word][before, stem] += count
    return uses, contexts, totals


def _kanji_forms(counts: Counter) -> dict[tuple, str]:
    """Sudachi keeps こと apart from 事. By reading and part of speech: the word in kanji that kana stand for."""
    rivals: dict[tuple, Counter[str]] = defaultdict(Counter)
    for (reading, _, normal, part), count in counts.items():
        if KANJI.search(normal) and part[0] in _UNINFLECTED:
            rivals[reading, part[:2]][normal] += count
    commonest = {key: found.most_common(1)[0] for key, found in rivals.items()}
    return {key: normal for key, (normal, count) in commonest.items() if count >= _SURE * rivals[key].total()}


def _entropy(counts: Counter) -> float:
    return -sum(count * math.log(count / counts.total()) for count in counts.values())


def _is_habit(contexts: Counter) -> bool:
    by_stem, by_before = Counter(), Counter()
    for (before, stem), count in contexts.items():
        by_stem[stem] += count
        by_before[before] += count
    told = _entropy(by_stem) + _entropy(by_before) - _entropy(contexts)
    return told <= _CONTEXT_GAIN * _entropy(by_stem) + len(contexts)


def _kind(stem: str, stems: Counter) -> int:
    kanji = KANJI.findall(stem)
    if not kanji:
        return variants.KANA
    shortened = any(len(other) > len(stem) and KANJI.findall(other) == kanji for other in stems)
    return variants.SHORTENED if shortened else variants.USUAL


def build(corpus: Path, out: Path) -> None:
    text = [line for path in sources(corpus).values() for line in opening_lines(path, CHARACTERS_A_SOURCE)]
    uses, contexts, totals = observe(text)
    lines, spellings, probes = [], [], []
    for number, ((normal, reading), found) in enumerate(sorted(uses.items())):
        stems: Counter[str] = Counter()
        for (stem, _), count in found.items():
            stems[stem] += count
        if len(stems) < 2 or stems.total() < _FEWEST_USES or len(reading + max(e for _, e in found)) < 2:
            continue
        endings = sorted({ending for _, ending in found})
        for stem, count in sorted(stems.items()):
            own = [e for e in endings if found[stem, e] >= _SURE * totals[reading + e, stem + e]]
            lines.append("\t".join([reading, stem, *own]))
            for ending in endings:
                if not any(ending != other and ending.startswith(other) for other in endings):
                    true = sum(found[stem, other] for other in endings if other.startswith(ending))
                    probes.append((len(spellings), *variants.probe(stem + ending), true))
            spellings.append((number, _kind(stem, stems), count / stems.total(), _is_habit(contexts[normal, reading])))
    words, kinds, shares, is_habit = map(np.array, zip(*spellings, strict=True))
    owners, strings, closed, true = zip(*probes, strict=True)
    query = Query.of(strings, np.array(closed))
    precisions = (np.array(true) + 0.5) / (Index(["\n".join([*text, ""])]).count(query) + 0.5)
    order = query.low.argsort()  # sorted keys are found faster
    arrays = {
        "lines": np.frombuffer(zlib.compress("\n".join(lines).encode(), 9), np.uint8),
        "words": np.unique(words, return_inverse=True)[1].astype(np.uint16),
        "kinds": kinds.astype(np.uint8),
        "shares": shares.astype(np.float32),
        "is_habit": is_habit,
        "owners": np.array(owners, np.uint16)[order],
        "precisions": np.where(precisions >= _SURE, 1, precisions).astype(np.float16)[order],
        "low": query.low[order],
        "high": query.high[order],
    }
    out.unlink(missing_ok=True)  # it may be mapped
    out.write_bytes(pack_archive(arrays))


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tools.models.variants", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text")
    build(parser.parse_args().corpus, variants.FILE)
