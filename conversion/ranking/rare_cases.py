"""Costs that are set by hand, for three kinds of case that are too rare in the fit to get their due.

Each is as high as it can be while the loss over all fitted cases stays about the same.
"""

import numpy as np

from conversion.lexicon.classes import Role
from conversion.ranking.features import FEATURES
from conversion.ranking.scene import Scene
from conversion.ranking.sparse import class_roles
from conversion.storage.archive import Array

# In cost, for a reading that stops at a noun while an を-phrase still waits for its verb: 窓をしっかり不幸 for 拭こう.
_UNMET_BY_NOUN = 1500
_UNMET_BY_SAHEN_NOUN = 1000  # する may follow, but the corpus does not pair that verb with the phrase: 問題を渡航
_PAIRED = 0.5  # nats of mutual information, from which it does
_OBJECT_REACH = 16  # characters from the end in which an を may still be waiting

# In cost, for a rare word that is kin to a word beside it, against a common homophone that is not: 印刷の植字.
_OF_THE_FIELD = 1400
# The bonus grows from nothing to the full over each of these ranges.
_MORE_KIN = (0, 0.15)  # cosine
_RARER = (1, 4)  # nats
_LIKELIER_NEXT = (-2, 2)  # nats, to the recurrent model, which must not speak against it

# In cost, for an idiom or a term against several words with other kanji: 後悔先に立たず against 公開先に立たず.
_IDIOM = 900
_IDIOM_KANA = 8  # a shorter one may share its sound with an everyday phrase: 堪えられない and 答えられない
_LONGER_BY = 5  # kana, where its rival holds a shorter idiom

_COLUMNS = {name: column for column, name in enumerate(FEATURES)}


def detour_costs(dense: Array) -> Array:
    """[detour], from its features less the path's, as [detour, FEATURES]."""

    def gain(name: str) -> Array:
        return dense[:, _COLUMNS[name]]

    def share_of_field(sign: int) -> Array:
        kin = np.interp(sign * gain("topic.kin"), _MORE_KIN, (0, 1))
        rarer = np.interp(sign * gain("lexicon.text_frequency"), _RARER, (0, 1))
        share: Array = kin * rarer * np.interp(-sign * gain("recurrent.cost"), _LIKELIER_NEXT, (0, 1))
        return share

    sahen = gain("usage.unmet.sahen_noun")
    is_unpaired = np.sign(sahen) * gain("usage.suru_next.words") < _PAIRED
    unmet = _UNMET_BY_NOUN * gain("usage.unmet.noun") + _UNMET_BY_SAHEN_NOUN * sahen * is_unpaired
    nodes, kana = gain("lexicon.nodes"), gain("lexicon.supplement_length")
    # A rival with more or fewer hiragana is mostly another spelling of the same words.
    respelled = abs(gain("script.hiragana"))
    field = (share_of_field(1) - share_of_field(-1)) * (nodes == 0) * (respelled == 0)
    is_long = abs(kana) >= np.where(gain("lexicon.supplement"), _IDIOM_KANA, _LONGER_BY)
    idiom = np.sign(kana) * (is_long & (np.sign(kana) * nodes <= -2) & (respelled <= abs(kana) // _IDIOM_KANA))
    costs: Array = unmet - _OF_THE_FIELD * field - _IDIOM * idiom
    return costs


def link_costs(scene: Scene, first: Array, second: Array) -> Array | int:
    """[link], for the first path, which knows no dependencies. They keep a verb among the rivals of a last noun."""
    if "を" not in scene.lattice.reading[-_OBJECT_REACH:]:
        return 0
    costs: Array = _UNMET_BY_NOUN * ((second == scene.end) & (class_roles()[scene.right[first]] == Role.NOUN))
    return costs
