"""IDIOM codes as constraints on the lattice.

A code constrains the character beside it, not a whole entry, so okurigana may lie outside the codes, and a compound
that the lexicon has whole still fits codes around its parts.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from conversion.lattice.building import KANA_RUN, guess
from conversion.lattice.graph import Extra, Lattice
from conversion.lattice.numerals import NUMERALS
from conversion.lattice.search import lexicon_path
from conversion.lexicon import shapes
from conversion.lexicon.classes import class_id, class_name
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.shapes import DUMMY, NAME
from conversion.script.kana import KANJI, is_kanji, is_katakana, to_katakana

MISFIT = 200_000  # outweighs all evidence and all learning, yet leaves a path when nothing fits

_UNVOICED = dict(
    zip(
        "がぎぐげござじずぜぞだぢづでどばびぶべぼぱぴぷぺぽ",
        "かきくけこさしすせそたちつてとはひふへほはひふへほ",
        strict=True,
    )
)
_VOICING_COST, _LONE_COST, _INNER_CUT_COST, _LOOSE_COST = 1500, 5000, 1500, 2500
_UNCODED_COST = 700
_MOST_LONE_TRIALS = 9


class Code(NamedTuple):
    """A code, at its position in the reading without codes."""

    at: int
    code: int


class Mark(NamedTuple):
    """A pair of codes around a word, or a lone code, which has None for the other and `start == end`."""

    start: int
    end: int
    first: int | None
    last: int | None


def strip_codes(typed: str) -> tuple[str, list[Code]]:
    found = shapes.CODE.finditer(typed)
    return shapes.CODE.sub("", typed), [Code(m.start() - n, shapes.code_of(m[0])) for n, m in enumerate(found)]


def constrain(lattice: Lattice, codes: list[Code], strict: bool, code_count: int) -> tuple[Lattice, list[Mark]]:
    """The lattice with MISFIT on the nodes that contradict the codes, and the codes as they were understood."""
    names = [Mark(at, at, NAME, None) for at, code in codes if code == NAME and at < len(lattice.reading)]
    readings = list(_understandings([code for code in codes if code.code != NAME]))
    # No word begins at the end of the reading, or ends at its start.
    edges = {(0, True), (len(lattice.reading), False)}
    sound = [marks for marks in readings if not any((m.start, m.first is None) in edges for m in marks)]
    readings = sound or readings[:1]
    trials = []
    for marks in readings:
        marks = sorted(marks + names, key=lambda mark: mark[:2])
        trial = _constrained(lattice, marks, strict, code_count)
        lone = sum(mark.start == mark.end for mark in marks) - len(names)
        # What the user taught must not decide what the codes mean.
        untaught = replace(trial, bonus=np.minimum(trial.bonus, trial.constraint))
        cost, path = lexicon_path(untaught) if len(readings) > 1 else (0, [])
        trials.append((cost + _LONE_COST * lone, trial, marks))
        # Well-formed pairs that fit need no second opinion, unless they are few enough to be lone codes.
        if not lone and len(marks) > 2 and not misfits(trial, path):
            break
    return min(trials, key=lambda trial: trial[0])[1:]


def misfits(lattice: Lattice, path: list[int]) -> bool:
    return bool((lattice.constraint[path] > MISFIT // 2).any())


def _understandings(codes: list[Code]) -> Iterator[list[Mark]]:
    """Codes come in pairs, but a writer may give only a word's first or last."""

    def paired(part: list[Code]) -> list[Mark]:
        return [Mark(a.at, b.at, a.code, b.code) for a, b in zip(part[::2], part[1::2], strict=True)]

    if len(codes) % 2 == 0:
        yield paired(codes)
    for index in range(0, len(codes) % 2 * len(codes), 2)[-_MOST_LONE_TRIALS:]:
        at, code = codes[index]
        for lone in (Mark(at, at, code, None), Mark(at, at, None, code)):
            yield [*paired(codes[:index]), lone, *paired(codes[index + 1 :])]
    if len(codes) > 1:
        yield [Mark(at, at, code, None) for at, code in codes]
        yield [Mark(at, at, None, code) for at, code in codes]


def _constrained(lattice: Lattice, marks: list[Mark], strict: bool, code_count: int) -> Lattice:
    pairs = [mark for mark in marks if mark.start < mark.end]
    lattice = lattice.extended([found for pair in pairs for found in _more_words(lattice.reading, pair)])
    starts, ends = (
        [mark.start for mark in marks],
        np.maximum.accumulate([0] + [mark.end for mark in marks])[1:].tolist(),
    )
    # The more of a reading its writer coded, the likelier that the rest is meant as kana.
    share = sum(pair.end - pair.start for pair in pairs) / len(lattice.reading)
    reluctance = int(_UNCODED_COST * min(len(pairs) - 1, 3) * min(2 * share, 1)) if pairs else 0
    costs = np.zeros(len(lattice), np.int64)
    for node, (start, end) in enumerate(zip(lattice.start.tolist(), lattice.end.tolist(), strict=True)):
        near = [
            mark
            for mark in marks[bisect_left(ends, start) : bisect_right(starts, end)]
            if (start < mark.end and mark.start < end)
            or (mark.first is not None and start == mark.start)
            or (mark.last is not None and end == mark.end)
        ]
        if near or strict or reluctance:
            units = _units(lattice, node)
            is_name = "人名" in class_name(int(lattice.left[node]))
            costs[node] = sum(_cost(units, mark, is_name, code_count) for mark in near)
            if (strict or reluctance) and not _within(units, near, lattice.reading):
                costs[node] += MISFIT if strict else reluctance
    return lattice.constrained(costs)


def _more_words(reading: str, pair: Mark) -> Iterator[Extra]:
    """What only codes can ask for: any katakana, any single kanji, and a word voiced by the one before it."""
    sound, noun = reading[pair.start : pair.end], class_id("名詞,一般")
    if pair.first == pair.last == DUMMY:
        yield guess(pair.start, sound, to_katakana(sound), noun, 10000)
        return
    if pair.last == DUMMY:
        for rank, kanji in enumerate(open_mixed_index().kanji_read(sound)):
            yield guess(pair.start, sound, kanji, noun, 13000 + 20 * rank)
    if sound[0] in _UNVOICED and pair.start:
        lexicon = open_lexicon()
        run = KANA_RUN.match(reading, pair.start)
        voiced = run[0][: len(sound) + 4] if run else ""
        for start, end, first, count in lexicon.matches(_UNVOICED[sound[0]] + voiced[1:]):
            for entry in range(first, first + count) if start == 0 and end >= len(sound) else ():
                word = lexicon.word(voiced[:end], entry)
                if is_kanji(word.text[0]):
                    yield Extra(pair.start, pair.start + end, (word,), (entry,), _VOICING_COST)


def _units(lattice: Lattice, node: int) -> list[tuple[int, int, str]]:
    """(start, end, text) of each character of a node, or of each group of kanji that is read as a whole."""
    units = []
    for start, end, word, _ in lattice.pieces(node):
        for text, sound in open_mixed_index().align(word.text, word.reading):
            stop = start + len(text if lattice.reading.startswith(text, start) else sound)
            units.append((start, start := min(stop, end), text))
    return units


def _within(units: list[tuple[int, int, str]], marks: list[Mark], reading: str) -> bool:
    """Whether all that a node converts lies inside codes. A lone code covers the whole word beside it."""
    return any(mark.start == mark.end for mark in marks) or all(
        text == reading[start:end] or any(mark.start <= start and end <= mark.end for mark in marks)
        for start, end, text in units
    )


def _cost(units: list[tuple[int, int, str]], mark: Mark, is_name: bool, code_count: int) -> int:
    start, end = units[0][0], units[-1][1]
    if mark.first == NAME:
        return 0 if is_name and start == mark.start else MISFIT
    if any(a < at < b for a, b, _ in units for at in mark[:2]):
        return MISFIT
    inside = "".join(text for a, _, text in units if mark.start <= a < mark.end)
    cost = _INNER_CUT_COST if mark.start < start < mark.end else 0
    if mark.first == mark.last == DUMMY:
        return cost if all(is_katakana(char) or char in NUMERALS or char == "・" for char in inside) else MISFIT
    for code, chars in (
        (mark.first, [text[0] for a, _, text in units if a == mark.start]),
        (mark.last, [text[-1] for _, b, text in units if b == mark.end]),
    ):
        if code and chars and not (is_kanji(chars[0]) and shapes.has_shape(chars[0], code, code_count)):
            return MISFIT
    if mark.start == mark.end:
        return cost
    whole, kanji = start <= mark.start and mark.end <= end, len(KANJI.findall(inside))
    if mark.last == DUMMY:
        return 0 if whole and len(inside) == 1 else MISFIT
    # A compound's inner codes may be left out, and a lone kanji may be closed by its shape, but both are less likely.
    if whole and kanji == 1:
        cost += _LOOSE_COST
    return cost if kanji else cost + 2 * _LOOSE_COST
