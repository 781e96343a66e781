"""Of each entry: how common its text is and how rarely it is read so, by the lexicon's costs, and its standing."""

import math
from collections import defaultdict
from pathlib import Path

import numpy as np

from conversion.ranking.words import PRIOR_STEPS
from conversion.storage.archive import pack_archive
from conversion.types import NAT
from tools.models.entries import all_words, class_shares
from tools.models.progress import counted
from tools.models.standing import Standing


def build(standing: Standing, out: Path) -> None:
    share = class_shares()
    by_text: dict[str, float] = defaultdict(float)
    by_spelling: dict[tuple[str, str], float] = defaultdict(float)
    for word in all_words():
        probability = share[word.left_id] * math.exp(-word.cost / NAT)
        by_text[word.text] += probability
        by_spelling[word.text, word.reading] += probability
    text = np.array([by_text[word.text] for word in all_words()])
    spelling = np.array([by_spelling[word.text, word.reading] for word in all_words()])
    costs = -np.log(np.stack([text, spelling / text], axis=1))
    lifts = [standing.lift(standing.segmenter.atoms_of(word)) for word in counted(all_words(), "comparing frequencies")]
    arrays = {
        "costs": (costs * PRIOR_STEPS).round().clip(0, 255).astype(np.uint8),
        "lifts": np.array(lifts, np.int8),
        "marks": np.array([standing.marks(word) for word in all_words()], np.uint8),
    }
    (out / "priors.bin").write_bytes(pack_archive(arrays))
