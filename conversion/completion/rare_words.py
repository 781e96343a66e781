"""Words of the whole lexicon that a reading starts, for when it starts nothing that the models expect."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from conversion.lattice.graph import ranges
from conversion.lexicon.classes import Role, class_name, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.ranking.models import Models
from conversion.types import Word

_READINGS_SEARCHED = 150  # shortest first


def words_from(models: Models, prefix: str) -> Iterator[Word]:
    """Words whose reading goes on from `prefix`, the commonest first, and each text once."""
    lexicon = open_lexicon()
    found = [pair for pair in islice(lexicon.readings_starting_with(prefix), _READINGS_SEARCHED) if pair[0] != prefix]
    if not prefix or not found:
        return
    counts = np.array([len(entries) for _, entries in found])
    entries = ranges(np.array([entries.start for _, entries in found]), counts)
    readings = np.arange(len(found)).repeat(counts)
    texts = set()
    for index in models.priors[entries].sum(1).argsort(kind="stable").tolist():
        word = lexicon.word(found[readings[index]][0], int(entries[index]))
        if _stands_alone(word) and word.text not in texts:
            texts.add(word.text)
            yield word


def _stands_alone(word: Word) -> bool:
    """Whether a word begins a bunsetsu and needs no ending."""
    form = class_name(word.right_id).split(",")[5]
    return roles()[word.left_id] in (Role.NOUN, Role.VERB, Role.ADJECTIVE, Role.MODIFIER) and form in ("*", "基本形")
