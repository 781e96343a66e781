"""The evidence that a node gives by itself: what the lexicon and the corpus know of its word."""

import numpy as np

from conversion.archive import Array
from conversion.lattice.graph import GUESSED, SUPPLEMENT, Lattice
from conversion.ranking.models import Models
from conversion.ranking.spelled import Spelled
from conversion.ranking.tokens import UNKNOWN
from conversion.types import NAT

PRIOR_STEPS = 8  # in a nat
_SCRIPT_FEATURES = ("script.hiragana", "script.katakana", "script.kanji", "script.alphanumeric", "script.mark")
FEATURES = (
    *("lexicon.cost", "lexicon.nodes", "lexicon.text_frequency", "lexicon.rare_reading", "lexicon.supplement"),
    *_SCRIPT_FEATURES,
    *("script.guessed", "script.guessed_length", "script.phrase"),
    *("words.tokens", "words.frequency", "words.shared", "words.shared_cost", "words.inner_bigrams"),
)
# In nats. A word outside the lexicon is taken to be this much rarer than its cost says, up to a limit.
_UNLISTED_RARITY, _RAREST = 2, 20


def describe(models: Models, lattice: Lattice, spelled: Spelled) -> dict[str, Array]:
    """Each of FEATURES, as [node]. Costs and frequencies are in nats, so a rarer word has more."""
    size, entries, tokens = len(lattice), spelled.entries, spelled.tokens
    guessed, listed, cost = entries == GUESSED, entries >= 0, lattice.cost / NAT
    frequency, rarity = (models.priors[entries] / PRIOR_STEPS).T
    # These three are [token] until they are summed for each node.
    shared = (tokens.items >= models.tokens.first_shared) | (tokens.items == UNKNOWN)
    inner = models.words.bigram_costs(np.concatenate((tokens.items[:1], tokens.items[:-1])), tokens.items)
    inner[tokens.starts] = 0
    by_token = np.array((models.words.frequencies[tokens.items], shared, inner))
    frequencies, shared, inner = np.add.reduceat(by_token, tokens.starts, axis=1)[:, :size]
    return {
        "lexicon.cost": cost,
        "lexicon.nodes": np.ones(size),
        "lexicon.text_frequency": np.where(listed, frequency, np.minimum(cost + _UNLISTED_RARITY, _RAREST)),
        "lexicon.rare_reading": rarity * listed,
        "lexicon.supplement": entries == SUPPLEMENT,
        **dict(zip(_SCRIPT_FEATURES, spelled.scripts[:size].T, strict=True)),
        "script.guessed": guessed,
        "script.guessed_length": guessed * (lattice.end - lattice.start),
        "script.phrase": lattice.left != lattice.right,
        "words.tokens": tokens.counts[:size],
        "words.frequency": frequencies,
        "words.shared": shared,
        "words.shared_cost": (shared > 0) * cost,
        "words.inner_bigrams": inner,
    }
