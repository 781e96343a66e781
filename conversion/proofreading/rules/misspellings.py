"""The well-known misspellings of misspellings.tsv: 読みずらい, 有頂点."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from conversion.lattice.bunsetsu import FOLLOWERS
from conversion.lexicon.classes import roles
from conversion.proofreading.findings import TYPO
from conversion.proofreading.parsing import parse
from conversion.proofreading.rules.rule import Batch, Note, Rule, ending_of

_LONGEST_STEM = 4  # characters of the word that an ending in kana is shown with


@cache
def _table() -> list[tuple[re.Pattern[str], str, bool]]:
    lines = Path(__file__).with_suffix(".tsv").read_text("utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return [(re.compile(pattern), right, bool(old)) for pattern, right, *old in rows]


def _read(batch: Batch) -> Iterator[Note]:
    everything = "\n".join([sentence.text for sentence in batch.sentences])
    for pattern, right, was_right in _table():
        batch.pause()
        for number, text, _, _ in batch.sentences if pattern.search(everything) else ():
            for found in () if was_right and batch.manuscript.is_old(number) else pattern.finditer(text):
                start, stop = found.start(), found.start() + len(right)
                mended = text[:start] + right + text[found.end() :]
                path = parse([mended])[0].path
                inside = [at for at, piece in enumerate(path) if piece.start < stop and start < piece.end]
                first, last = path[inside[0]].start, path[inside[-1]].end + len(ending_of(path, inside[-1]))
                if first == start and inside[0] and roles()[path[inside[0]].word.left_id] in FOLLOWERS:
                    first = max(path[inside[0] - 1].start, start - _LONGEST_STEM)
                yield Note(number, first, last - stop + found.end(), (mended[first:last],))


RULE = Rule(
    TYPO,
    wrong={
        "この字は読みずらい。": "この字は読みづらい。",
        "少しづつ進める。": "少しずつ進める。",
        "合格して有頂点になった。": "合格して有頂天になった。",
        "準備は完壁だ。": "準備は完璧だ。",
        "計算機でシュミレーションする。": "計算機でシミュレーションする。",
    },
    right=(
        "時間を少しずらして出かけた。",
        "アボガドロ定数を求める。",
        "少しづつ思ひ出してゐるやうに見えたのであつた。",
    ),
    read=_read,
)
