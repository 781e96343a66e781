"""A katakana word that no dictionary has, one slip away from a word that the writer uses: データベス."""

import re
from collections.abc import Iterator

from conversion.lattice.graph import GUESSED, Piece
from conversion.proofreading.findings import TYPO
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.model import open_model
from conversion.proofreading.parsing import entries_of
from conversion.proofreading.rules.rule import Batch, Note, Rule
from conversion.proofreading.weighing import Change, letter_gains

_RUN = re.compile("[ァ-ヺ][ァ-ヺー]{3,29}")
_KANA = (*map(chr, range(ord("ァ"), ord("ヴ") + 1)), "ー")
_SHORTEST_PART = 3  # characters of a word that a compound is trusted to be made of
_MOST_USES = 2  # of a typo. A name or a term of the writer's own is there more often
_SHORTEST_MEANT = 5  # characters. Shorter words lie too close together
_LEAST_GAIN = 2.0  # nats, by the character model
_TIMES_AS_OFTEN = 4  # that a word which no dictionary has must be used, to be the right one


def _neighbours(word: str) -> set[str]:
    halves = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    found = {left + kana + right[skip:] for left, right in halves for kana in ("", *_KANA) for skip in (0, 1)}
    return (found | {left + right[1::-1] + right[2:] for left, right in halves}) - {word}


def _is_known(pieces: list[Piece]) -> bool:
    if any(piece.entry == GUESSED for piece in pieces):
        return False
    return len(pieces) == 1 or all(piece.end - piece.start >= _SHORTEST_PART for piece in pieces)


def _meant(manuscript: Manuscript, word: str) -> list[str]:
    """The writer's words that it may be a slip for."""
    used = sorted(each for each in _neighbours(word) if len(each) >= _SHORTEST_MEANT and manuscript.uses(each))
    # A kana more or less at either end mostly makes another word, or a compound.
    used = [each for each in used if each not in word and word not in each]
    least = _TIMES_AS_OFTEN * manuscript.uses(word)
    return [
        each for each, entries in zip(used, entries_of(used), strict=True) if entries or manuscript.uses(each) >= least
    ]


def _read(batch: Batch) -> Iterator[Note]:
    for number, text, _, path in batch.sentences:
        for found in () if batch.manuscript.is_dated(number) else _RUN.finditer(text):
            (start, end), word = found.span(), found[0]
            if batch.manuscript.uses(word) > _MOST_USES or word in open_model().loanwords:
                continue
            if _is_known([piece for piece in path if piece.start < end and start < piece.end]) or entries_of([word])[0]:
                continue
            batch.pause()
            if changes := [Change(text, start, end, each) for each in _meant(batch.manuscript, word)]:
                gain, best = max(zip(letter_gains(changes).tolist(), changes, strict=True))
                if gain > _LEAST_GAIN or batch.manuscript.uses(best.new) >= 2 * _TIMES_AS_OFTEN:
                    yield Note(number, start, end, (best.new,))


RULE = Rule(
    TYPO,
    wrong={
        "データベースを作る。データベスに書く。": "データベースを作る。データベースに書く。",
        "ザルモニカが来た。ザルモニカは笑う。ザルモニカの剣。ザルモニカと話す。ザルニモカは去った。": (
            "ザルモニカが来た。ザルモニカは笑う。ザルモニカの剣。ザルモニカと話す。ザルモニカは去った。"
        ),
    },
    right=("オーストリアとオーストラリアへ行く。", "ザルモニカはザルモニアの妹だ。"),
    read=_read,
)
