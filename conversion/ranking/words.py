"""The evidence that a node gives by itself: what the lexicon and the corpus know of its word."""

import numpy as np

from conversion.lattice.graph import GUESSED, SUPPLEMENT, Lattice
from conversion.lattice.numerals import FIGURES
from conversion.lexicon.classes import class_id
from conversion.lexicon.marks import Mark
from conversion.lexicon.supplement import open_supplement
from conversion.ranking.characters import HIRAGANA
from conversion.ranking.features import MARK_FEATURES, SCRIPT_FEATURES
from conversion.ranking.models import Models
from conversion.ranking.spelled import Spelled
from conversion.ranking.tokens import UNKNOWN
from conversion.storage.archive import Array
from conversion.types import NAT

PRIOR_STEPS, LIFT_STEPS = 8, 6  # in a nat
_MARK_BITS = np.array(list(Mark))[:, None]
# In nats. A word outside the lexicon is taken to be this much rarer than its cost says, up to a limit.
_UNLISTED_RARITY, _RAREST = 2, 20


def describe(models: Models, lattice: Lattice, spelled: Spelled) -> dict[str, Array]:
    """Features of each node, by name. Costs and frequencies are in nats, so a rarer word has more."""
    size, entries, tokens = len(lattice), spelled.entries, spelled.tokens
    guessed, listed, cost = entries == GUESSED, entries >= 0, lattice.cost / NAT
    frequency, rarity = (models.priors[entries] / PRIOR_STEPS).T
    # These three are [token] until they are summed for each node.
    shared = (tokens.items >= models.tokens.first_shared) | (tokens.items == UNKNOWN)
    inner = models.words.bigram_costs(np.concatenate((tokens.items[:1], tokens.items[:-1])), tokens.items)
    inner[tokens.starts] = 0
    by_token = np.array((models.words.frequencies[tokens.items], shared, inner))
    frequencies, shared, inner = np.add.reduceat(by_token, tokens.starts, axis=1)[:, :size]
    supplied, kana = entries == SUPPLEMENT, lattice.end - lattice.start
    figures = (lattice.left == class_id(FIGURES)) & ~guessed
    lift, marks = _standing(models, lattice, entries)
    in_kana = spelled.scripts[:size, HIRAGANA] == spelled.characters.counts[:size]
    return {
        "lexicon.cost": cost,
        "lexicon.nodes": np.ones(size),
        "lexicon.text_frequency": np.where(listed, frequency, np.minimum(cost + _UNLISTED_RARITY, _RAREST)),
        "lexicon.rare_reading": rarity * listed,
        "lexicon.supplement": supplied,
        **dict(zip(SCRIPT_FEATURES, spelled.scripts[:size].T, strict=True)),
        "script.guessed": guessed,
        "script.guessed_length": guessed * kana,
        "script.phrase": lattice.left != lattice.right,
        "words.tokens": tokens.counts[:size],
        "words.frequency": frequencies,
        "words.shared": shared,
        "words.shared_cost": (shared > 0) * cost,
        "words.inner_bigrams": inner,
        "lexicon.supplement_length": supplied * kana,
        "lexicon.supplement_tokens": supplied * (tokens.counts[:size] - 1),
        "lexicon.figures": figures,
        "lexicon.figures_length": figures * kana,
        "standing.lift": lift,
        "standing.shared_lift": lift * (shared > 0),
        "standing.kana_lift": lift * in_kana,
        **dict(zip(MARK_FEATURES, marks & _MARK_BITS > 0, strict=True)),
        "standing.listed_length": (marks & Mark.LISTED) * (tokens.counts[:size] - 1),
    }


def _standing(models: Models, lattice: Lattice, entries: Array) -> tuple[Array, Array]:
    """[node]: its lift in nats, and its marks. Both are 0 for a word that only the user or a rule gave."""
    lift, marks = models.lifts[entries] * (entries >= 0), models.marks[entries] * (entries >= 0)
    for node in (entries == SUPPLEMENT).nonzero()[0].tolist():
        lift[node], marks[node], _ = open_supplement().facts(lattice.extras[~lattice.source[node]].words[0])
    return lift / LIFT_STEPS, marks
