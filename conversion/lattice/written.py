"""The lattice of finished text: the words that it may consist of as it stands, each with its reading."""

import math
from functools import lru_cache

import numpy as np

from conversion.lattice.building import KANA_RUN, literals, odd_kana
from conversion.lattice.graph import SUPPLEMENT, Extra, Lattice
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.mixed import open_mixed_index
from conversion.lexicon.supplement import open_supplement
from conversion.script.kana import KANJI

_ODD_READING_COST = 1000


@lru_cache(4096)
def entries_by_text(reading: str) -> dict[str, tuple[int, ...]]:
    lexicon, found = open_lexicon(), dict[str, tuple[int, ...]]()
    for entry in lexicon.find(reading):
        text = lexicon.text(entry)
        found[text] = (*found.get(text, ()), entry)
    return found


@lru_cache(16384)
def entries_written(reading: str, text: str) -> tuple[int, ...]:
    return entries_by_text(reading).get(text, ())


def written_lattice(text: str) -> Lattice:
    lexicon, supplement = open_lexicon(), open_supplement()
    extras, in_kana = [*literals(text), *odd_kana(text)], []
    for start, end, reading in open_mixed_index().keys(lexicon, text, [not KANA_RUN.match(char) for char in text]):
        for entry in entries_written(reading, written := text[start:end]):
            if written == reading and KANA_RUN.fullmatch(written):
                in_kana.append((start, end, entry))
            elif written != reading:
                is_in_compound = end == start + 1 and len(KANJI.findall(text[max(0, start - 1) : start + 2])) > 1
                oddity = odd_reading(written, reading) if is_in_compound else 0
                extras.append(Extra(start, end, (lexicon.word(reading, entry),), (entry,), oddity))
    for start in range(len(text)):
        extras += [Extra(start, start + len(w.text), (w,), (SUPPLEMENT,)) for w in supplement.written(text, start)]
    starts, ends, source = np.array(in_kana, np.int64).reshape(-1, 3).T
    return Lattice.of_entries(text, starts, ends, source).extended(extras)


def odd_reading(kanji: str, reading: str) -> int:
    """The cost of a lone kanji in a compound that has a rare reading there: 長野市 is not ながのいち."""
    if not (counts := open_mixed_index().readings.get(kanji)):
        return 0
    return int(_ODD_READING_COST * math.log(max(counts.values()) / counts.get(reading, 1)))
