"""Mends the phrases of the collocates table that the cutting into words has left as fragments.

安全保障理事会 gives 保障 the phrase 〜理事, and に対して gives 〜に対す.
The corpus as it is written shows that neither stands so.
"""

import re
from collections import Counter
from pathlib import Path

from conversion.script.kana import KANJI_CLASS
from tools.models.corpus import read, sources
from tools.models.progress import counted

_RUN = re.compile(f"[{KANJI_CLASS}ァ-ヺー]+")
_SU = re.compile(f"(?<=[がをにで])[{KANJI_CLASS}]する?")
_COMPOUND = re.compile(f"({_RUN.pattern})〜|〜({_RUN.pattern})")
_ENDS_IN_SU = re.compile(f"〜(?:[がをにで]|から)([{KANJI_CLASS}]す)")
# These follow any noun, as particles do, and so say nothing of it.
_POSTPOSITION = re.compile("〜に(?:[対関際]する?|[於就付]く|[因依由]る|基づく)")
_LEAST_USES = 2
_LONGEST_COMPOUND = 12


def without_fragments(rows: dict[str, list[str]], corpus: Path) -> dict[str, list[str]]:
    runs, verbs = Counter[str](), Counter[str]()
    for path in counted(sources(corpus).values(), "reading the corpus"):
        text = read(path)
        runs.update(_RUN.findall(text))
        verbs.update(_SU.findall(text))
    wanted = {phrase.replace("〜", word) for word, values in rows.items() for each in values for phrase in each.split()}
    starts, ends = Counter[str](), Counter[str]()
    for run, count in runs.items():
        for size in range(2, min(len(run), _LONGEST_COMPOUND) + 1):
            for counts, part in ((starts, run[:size]), (ends, run[-size:])):
                if part in wanted:
                    counts[part] += count

    def mended(word: str, phrase: str) -> str:
        if (compound := _COMPOUND.fullmatch(phrase)) and _RUN.fullmatch(word):
            uses = (starts if compound[1] else ends)[phrase.replace("〜", word)]
            return phrase if uses >= _LEAST_USES else ""
        if (verb := _ENDS_IN_SU.fullmatch(phrase)) and verbs[verb[1] + "る"] > verbs[verb[1]]:
            phrase += "る"
        return "" if _POSTPOSITION.fullmatch(phrase) else phrase

    def row(word: str, value: str) -> str:
        reading, *phrases = value.split(" ")
        kept = [each for phrase in phrases if (each := mended(word, phrase))]
        return " ".join((reading, *dict.fromkeys(kept))) if kept else ""

    return {word: [each for value in values if (each := row(word, value))] for word, values in rows.items()}
