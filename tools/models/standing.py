"""A word's standing outside our corpus: how much rarer the frequency lists find it, and its marks in EDICT."""

import math
from collections import defaultdict
from functools import cache
from pathlib import Path

import numpy as np
from sudachipy import Dictionary, SplitMode

from conversion.lexicon.classes import Role, roles
from conversion.ranking.ngrams import NGrams
from conversion.ranking.tokens import RESERVED
from conversion.ranking.words import LIFT_STEPS
from conversion.types import Word
from tools.models import edict, frequencies
from tools.models.segmenter import Segmenter

_SAYS = (0.5, 0.25, 0.25)  # of the written, spoken and web lists
_RAREST = 19.0  # nats: of a word that a list lacks
# The lists cut particles and endings in other places than we do.
_UNCOMPARED = (Role.PARTICLE, Role.NUMBER, Role.OPENING, Role.PUNCTUATION, Role.SYMBOL)
_INFLECTING = (Role.VERB, Role.ADJECTIVE, Role.AUXILIARY)
_LONGEST_ENDING = 3  # かっ, けれ, くちゃ


class Standing:
    def __init__(self, work: Path, words: Path, edict_path: Path, out: Path) -> None:
        self.segmenter, self.token_of = Segmenter(work / "segmenter"), np.load(work / "token_of_atom.npy")
        self.headwords = list(edict.headwords(edict_path))
        self.lists = list(frequencies.lists(words).values())
        self._ours = NGrams(out / "words.bin").frequencies[self.token_of].tolist()  # [atom], in nats
        self._sudachi = Dictionary().create(SplitMode.A)
        self._lift_of_atom = cache(self._lift)
        self._marks: dict[tuple[str, str], int] = defaultdict(int)
        self._stem_marks: dict[tuple[str, str], int] = defaultdict(int)
        for headword in self.headwords:
            reading, text, _, marks, _ = headword
            self._marks[reading, text] |= marks
            if edict.inflects(headword):
                self._stem_marks[reading[:-1], text[:-1]] |= marks

    def lift(self, atoms: list[int]) -> int:
        """How much rarer the lists find these atoms than our corpus finds their tokens, in steps that fit a byte."""
        return max(-127, min(round(LIFT_STEPS * sum(map(self._lift_of_atom, atoms))), 127))

    def marks(self, word: Word) -> int:
        reading, text = word.reading, word.text
        if roles()[word.right_id] not in _INFLECTING:
            return self._marks.get((reading, text), 0)
        for _ in range(_LONGEST_ENDING):
            if (marks := self._stem_marks.get((reading, text))) or not text or text[-1] != reading[-1:]:
                return marks or 0
            reading, text = reading[:-1], text[:-1]
        return 0

    def _lift(self, atom: int) -> float:
        text, kind = self.segmenter.atoms[atom]
        if atom < RESERVED or roles()[kind] in _UNCOMPARED:
            return 0.0
        # The lists' words are short, so one that they lack may be there in parts.
        parts = (
            [] if all(text in shares for shares in self.lists) else [p.surface() for p in self._sudachi.tokenize(text)]
        )
        rarities = [
            min(sum(_rarity(shares, part) for part in ([text] if text in shares else parts)), _RAREST)
            for shares in self.lists
        ]
        return sum(say * rarity for say, rarity in zip(_SAYS, rarities, strict=True)) - self._ours[atom]


def _rarity(shares: dict[str, float], text: str) -> float:
    return -math.log(shares[text]) if text in shares else _RAREST
