"""Builds the index for mixed input: each kanji's readings, and the extra keys of the representative-reading method."""

import itertools
import json
import zlib
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from conversion.lexicon import alignment
from conversion.lexicon.mixed import BUCKET_BITS, CHECK_BITS, READING_BITS, READINGS_IN_BLOCK, tag_of
from conversion.script.kana import KANJI, is_kanji, to_hiragana
from conversion.storage.archive import pack_archive
from tools.models.entries import all_words
from tools.models.progress import counted, report

_VOICED = dict(zip("かきくけこさしすせそたちつてとはひふへほ", "がぎぐげござじずぜぞだぢづでどばびぶべぼ", strict=True))
_PLOSIVE = dict(zip("はひふへほちつ", "ぱぴぷぺぽじず", strict=True))
_PARTNERS = 3  # a new reading must turn up beside this many different kanji, or 葉 would read じ from 紅葉


def _joined_forms(reading: str) -> set[str]:
    """A reading as it sounds inside a word: はつ is also ばつ, ぱつ, はっ, ばっ and ぱっ."""
    forms = {reading} | {table[reading[0]] + reading[1:] for table in (_VOICED, _PLOSIVE) if reading[0] in table}
    if len(reading) > 1 and reading[-1] in "つちくき":
        forms |= {form[:-1] + "っ" for form in forms}
    return forms


def _kanji_readings(pairs: list[tuple[str, str]]) -> dict[str, dict[str, int]]:
    runs = {run for pair in pairs for run in alignment.runs(*pair) or () if all(map(is_kanji, run[0]))}
    known: dict[str, dict[str, int]] = defaultdict(dict)
    for run, sound in runs:
        if len(run) == 1 and run != "々":
            known[run].update(dict.fromkeys(_joined_forms(sound), 1))
    partners = defaultdict(set)
    for run, sound in runs:
        if len(run) == 2 and "々" not in run and not alignment.split_run(run, sound, known):
            for cut in range(1, len(sound)):
                if sound[:cut] in known.get(run[0], ()) and sound[cut] not in "ゃゅょっんー":
                    partners[run[1], sound[cut:]].add(run[0])
                if sound[cut:] in known.get(run[1], ()):
                    partners[run[0], sound[:cut]].add(run[1])
    for (kanji, sound), others in partners.items():
        if len(others) >= _PARTNERS:
            known[kanji][sound] = 1
    for _ in range(2):
        counts: dict[str, Counter[str]] = defaultdict(Counter)
        for text, reading in counted(pairs, "counting kanji readings", len(pairs)):
            for kanji, sound in alignment.align(text, reading, known):
                if len(kanji) == 1 and is_kanji(kanji) and kanji != "々":
                    counts[kanji][sound] += 1
        known = {kanji: dict(counts[kanji].most_common()) for kanji in sorted(counts)}
    return known


def build(out: Path) -> None:
    pairs = sorted({(word.text, word.reading) for word in all_words() if KANJI.search(word.text)})
    known = _kanji_readings(pairs)
    representative = {kanji: next(iter(readings)) for kanji, readings in known.items()}
    extra = set()
    for text, reading in counted(pairs, "making extra keys", len(pairs)):
        # For each unit: its part of a key, and the character that this part requires, if any.
        forms = [
            {"".join(representative.get(char) or to_hiragana(char) for char in unit): unit[0], sound: ""}.items()
            for unit, sound in alignment.align(text, reading, known)
        ]
        for parts in itertools.product(*forms):
            if required := "".join(char for _, char in parts):
                extra.add((zlib.crc32("".join(key for key, _ in parts).encode()), tag_of(required[0]), reading))
    readings = sorted({reading for _, _, reading in extra})
    assert len(readings) < 1 << READING_BITS
    number = {reading: index for index, reading in enumerate(readings)}
    crcs, tags, numbers = np.array(sorted((crc, tag, number[reading]) for crc, tag, reading in extra), np.uint32).T
    blocks = [
        zlib.compress("\n".join(readings[start : start + READINGS_IN_BLOCK]).encode("utf-16-le"), 9)
        for start in range(0, len(readings), READINGS_IN_BLOCK)
    ]
    arrays = {
        "kanji": np.frombuffer(zlib.compress(json.dumps(known, ensure_ascii=False).encode(), 9), np.uint8),
        "buckets": np.searchsorted(crcs >> (32 - BUCKET_BITS), np.arange((1 << BUCKET_BITS) + 1)).astype(np.uint32),
        "keys": (crcs & ((1 << CHECK_BITS) - 1)) << (32 - CHECK_BITS) | tags << READING_BITS | numbers,
        "block_starts": np.cumsum([0, *map(len, blocks)]).astype(np.uint32),
        "blocks": np.frombuffer(b"".join(blocks), np.uint8),
    }
    (out / "mixed.bin").write_bytes(pack_archive(arrays))
    report(f"{len(extra):,} extra keys for {len(pairs):,} spellings")
