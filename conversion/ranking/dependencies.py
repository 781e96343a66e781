"""Dependencies between bunsetsu, by the rules of Makino and Kizawa.

A bunsetsu modifies the nearest later one that its last word allows: a predicate if it is adverbial, a noun if it is
adnominal. Nearest heads do not cross. The rules run over whole arrays of tokens, for the corpus and for paths alike.
"""

from enum import IntEnum

import numpy as np

from conversion.lexicon.classes import Role
from conversion.storage.archive import Array


class Relation(IntEnum):
    GA = 1
    WO = 2
    NI = 3
    DE = 4
    TO = 5
    KARA = 6
    MADE = 7
    YORI = 8
    TOPIC = 9  # は and も hide が or を
    OF = 10  # A の B
    PARALLEL = 11
    COMPOUND = 12  # affixes too
    CLAUSE = 13  # a predicate, and the noun that it modifies
    ADVERB = 14


# What a token is to the rules. Up to PARALLEL, a particle's kind is the relation that it marks.
NOUN, SAHEN_NOUN, PREDICATE, SURU, COPULA, PASSIVE, CAUSATIVE, AUXILIARY, ADVERB, PREFIX, COMMA, EDGE = range(16, 28)

_LOOK_AHEAD = 4  # tokens past a word that a rule may read

_WORDS = {
    Relation.GA: "が",
    Relation.WO: "を",
    Relation.NI: "に へ",
    Relation.DE: "で",
    Relation.TO: "と",
    Relation.KARA: "から",
    Relation.MADE: "まで",
    Relation.YORI: "より",
    Relation.TOPIC: "は も",
    Relation.OF: "の",
    Relation.PARALLEL: "や ・ および 及び または 又は とか だの なり ならびに 並びに もしくは 若しくは あるいは",
    SURU: "する し さ せ すれ しよ しろ せよ す でき できる 出来 出来る いたし 致し",
    COPULA: "だ だっ です でし でしょ だろ な",
    PASSIVE: "れ れる られ られる",
    CAUSATIVE: "せる させ させる",
    COMMA: "、",
}
_KINDS = {text: kind for kind, texts in _WORDS.items() for text in texts.split()}
_ROLES = {
    Role.EDGE: EDGE,
    Role.NOUN: NOUN,
    Role.NUMBER: NOUN,
    Role.SUFFIX: NOUN,
    Role.FORMAL: NOUN,
    Role.VERB: PREDICATE,
    Role.ADJECTIVE: PREDICATE,
    Role.AUXILIARY: AUXILIARY,
    Role.MODIFIER: ADVERB,
    Role.PREFIX: PREFIX,
}


def kind_of(text: str, role: int) -> int:
    return _KINDS.get(text) or _ROLES.get(Role(role), 0)


def _next(marked: Array) -> Array:
    """For each position, the first marked one from it on. The last position counts as marked."""
    places = np.where(marked, np.arange(len(marked)), len(marked) - 1)
    return np.minimum.accumulate(places[::-1])[::-1]


def dependencies(kinds: Array) -> tuple[Array, Array, Array]:
    """The positions of dependents and of their heads, and the relations. A noun phrase stands as its last word."""
    kinds = np.concatenate((kinds, np.full(_LOOK_AHEAD, EDGE, kinds.dtype)))
    # These are all [position], and the rules below pick positions from them.
    after = np.concatenate((kinds[1:], kinds[-1:]))
    is_noun = (kinds == NOUN) | (kinds == SAHEN_NOUN)
    # 勉強する and 机だ are predicates.
    verbal = is_noun & ((after == SURU) | (after == COPULA))
    is_predicate = (kinds == PREDICATE) | (kinds == SURU) | verbal
    next_predicate = _next(is_predicate | (kinds == EDGE))
    noun_ends = _next(~is_noun & (kinds != PREFIX)) - 1

    # Of several particles the first counts: 東京へも is 東京へ.
    nouns = (is_noun & (after >= Relation.GA) & (after <= Relation.TOPIC)).nonzero()[0]
    heads, cases = next_predicate[nouns + 2], after[nouns]
    ending = heads + 1 + (after[heads] == SURU)
    passive, causative = kinds.take(ending, mode="clip") == PASSIVE, kinds.take(ending, mode="clip") == CAUSATIVE
    active = np.where((passive | causative) & (cases == Relation.NI), Relation.GA, cases)
    active[passive & (cases == Relation.GA)] = Relation.WO
    keep = is_predicate[heads] & ~(causative & (cases == Relation.GA))
    found = [(nouns[keep], heads[keep], active[keep])]

    linking = (after == Relation.OF) | (after == Relation.PARALLEL) | (after == Relation.TO) | (after == COMMA)
    nouns = (is_noun & linking).nonzero()[0]
    nouns = nouns[noun_ends[nouns + 2] > nouns + 1]
    of = after[nouns] == Relation.OF
    found.append((nouns, noun_ends[nouns + 2], np.where(of, Relation.OF, Relation.PARALLEL)))

    nouns = ((is_noun[:-1] | (kinds[:-1] == PREFIX)) & is_noun[1:]).nonzero()[0]
    found.append((nouns, nouns + 1, np.full(len(nouns), Relation.COMPOUND)))

    inflecting = (kinds >= SURU) & (kinds <= AUXILIARY)
    predicates = ((kinds == PREDICATE) | verbal).nonzero()[0]
    stops = _next(~inflecting)[predicates + 1]
    keep = noun_ends[stops] >= stops
    found.append((noun_ends[stops[keep]], predicates[keep], np.full(keep.sum(), Relation.CLAUSE)))

    adverbs = (kinds == ADVERB).nonzero()[0]
    adverbs = adverbs[is_predicate[next_predicate[adverbs]]]
    found.append((adverbs, next_predicate[adverbs], np.full(len(adverbs), Relation.ADVERB)))
    dependents, heads, relations = (np.concatenate(column) for column in zip(*found, strict=True))
    return dependents, heads, relations


def unmet(kinds: Array) -> tuple[Array, Array, Array]:
    """The nouns with a case particle after which the text ends in a noun, with no predicate: 問題 of 問題を一緒に渡航.

    Returns their positions, those of the last nouns, and the cases.
    """
    is_noun = (kinds == NOUN) | (kinds == SAHEN_NOUN)
    stops = _next((kinds == PREDICATE) | (kinds == SURU) | (kinds == COPULA) | (kinds == EDGE))
    nouns = (is_noun[:-1] & (kinds[1:] >= Relation.GA) & (kinds[1:] <= Relation.YORI)).nonzero()[0]
    nouns = nouns[(kinds[stops[nouns]] == EDGE) & is_noun[stops[nouns] - 1]]
    return nouns, stops[nouns] - 1, kinds[nouns + 1]
