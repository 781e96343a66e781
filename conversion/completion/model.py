"""The chance of each next word, from the general model, the writer's documents and the writer's recent text.

Each source gives several opinions, and a small network weighs them by how much text stands behind each. After six words
that the documents always go on from in one way, it trusts them; after の, it trusts the general model.
"""

from collections.abc import Sequence
from functools import cache
from math import log, log1p
from pathlib import Path
from typing import NamedTuple

import numpy as np

from conversion.completion.passages import MATCHES, Passages
from conversion.completion.vocabulary import STEPS, Vocabulary, open_table
from conversion.ranking.models import open_models
from conversion.ranking.recurrent import Recurrent
from conversion.ranking.tokens import BOUNDARY
from conversion.storage.archive import Array, read_archive
from conversion.storage.mapping import DATA

# The opinions: the frequencies in the corpus, the documents and the recent text, each as the recurrent model raises or
# lowers it here; the last two as they are; and what followed each of MATCHES in the documents, then in the recent text.
LIFTED, PLAIN = 3, 2
OPINIONS = LIFTED + PLAIN + 2 * len(MATCHES)
COMMON = 1024  # the first tokens, which make up three quarters of any text, and which are scored after every word
_FAVOURITES = 256  # the commonest other words of the writer's, which are too
_LEAST_OWN = 1e-4  # the frequency that one of those needs
_LEAD_IN = 24  # words of the unfinished sentence that the recurrent model reads
_VARIETY_SAMPLE = 32  # followers
_LEAST_RARE = 0.01  # the chance that is always left for words outside COMMON
_ABSENT = -1e4  # the logit of an opinion that has no text behind it


class Gate:
    """The network that weighs the opinions."""

    def __init__(self, path: Path) -> None:
        arrays = read_archive(path)
        self._hidden, self._hidden_bias = arrays["hidden"], arrays["hidden_bias"]
        self._output, self._output_bias = arrays["output"], arrays["output_bias"]

    def weights(self, signs: Array, absent: Array) -> Array:
        logits = np.tanh(signs @ self._hidden + self._hidden_bias) @ self._output + self._output_bias + absent
        weights: Array = np.exp(logits - logits.max())
        weights /= weights.sum()
        return weights


@cache
def open_gate() -> Gate:
    return Gate(DATA / "completion.bin")


@cache
def _general() -> tuple[Array, Array, Array]:
    """[word]: its frequency in the corpus. Then the recurrent model's vectors and offsets for the COMMON tokens."""
    frequencies = np.exp(open_table().costs / np.float32(-STEPS))
    frequencies[:COMMON] = np.exp(open_models().recurrent.unigram[:COMMON])
    return frequencies, *open_models().recurrent.targets(np.arange(COMMON))


class Place(NamedTuple):
    """A place in a text, as the models remember what led to it."""

    before: tuple[int, ...]  # the last words
    state: Array  # of the recurrent model


class Evidence(NamedTuple):
    """What each source has to say at a place."""

    expectation: Array
    lifts: Array  # of the common words: each one's chance here, over its usual chance
    totals: Array  # [LIFTED]: the sum of the lifted frequencies, which they are divided by
    followers: list[tuple[int, Array]]  # an opinion, and the word that came next at each of its matches
    signs: Array  # what the gate sees
    absent: Array  # [OPINIONS]


class Outlook(NamedTuple):
    """The opinions at a place, weighed."""

    expectation: Array
    lifts: Array
    lifted: Array  # [3]: the weight of each source's frequency, which is then multiplied by a word's lift
    plain: Array  # [3]: and that of its frequency as it is
    followers: Array  # words, with repeats
    masses: Array  # [follower]


class Model:
    """It serves one composition, on one thread."""

    def __init__(self, recurrent: Recurrent, vocabulary: Vocabulary, documents: Passages, recent: Passages) -> None:
        self.vocabulary, self._sources = vocabulary, (documents, recent)
        self._recurrent, self._tokens = recurrent, vocabulary.tokens()
        self.size = len(self._tokens)
        self.frequencies = np.zeros((3, self.size), np.float32)  # [source, word]
        for row, values in zip(
            self.frequencies, (_general()[0], documents.frequencies, recent.frequencies), strict=True
        ):
            row[: len(values)] = values
        own = self.frequencies[1, COMMON:] + self.frequencies[2, COMMON:]
        used = np.flatnonzero(own > _LEAST_OWN)
        favourites = used[(-own[used]).argsort(kind="stable")[:_FAVOURITES]] + COMMON
        self._usual = np.concatenate((np.arange(COMMON), favourites))  # the words that are scored at every place
        pairs = zip(_general()[1:], recurrent.targets(self._tokens[favourites]), strict=True)
        self._vectors, self._offsets = map(np.concatenate, pairs)
        self._common = self.frequencies.take(self._usual, axis=1)
        self._rare = np.maximum(1 - self._common.sum(1), 1e-6)
        self._sizes = [log1p(len(source.words)) / 10 for source in self._sources]
        self._absent = np.full(OPINIONS, _ABSENT, np.float32)
        self._absent[0] = 0
        for number, source in enumerate(self._sources):
            self._absent[[1 + number, LIFTED + number]] = 0 if source.words.any() else _ABSENT
        self._scratch = np.zeros(self.size, np.float32)

    def place(self, words: Sequence[int]) -> Place:
        """After these words, which begin with a BOUNDARY."""
        sentence = list(words[-_LEAD_IN:])
        while BOUNDARY in sentence[1:]:
            del sentence[: sentence.index(BOUNDARY, 1)]
        return Place(tuple(words[-MATCHES[-1] :]), self._recurrent.run(self._tokens[sentence])[0][-1])

    def after(self, place: Place, word: int) -> Place:
        state = self._recurrent.advance(place.state, self._tokens[word])
        return Place((*place.before[1 - MATCHES[-1] :], word), state)

    def evidence(self, place: Place) -> Evidence:
        expectation = self._recurrent.expectation(place.state)
        lifts = np.exp(self._vectors @ expectation + self._offsets)
        totals = self._common @ lifts
        # The recurrent model's chances add up to about one, so the rare words have what the common ones leave.
        rare = max(1 - float(totals[0]), _LEAST_RARE)
        totals += self._rare * (rare / self._rare[0])
        last = place.before[-1]
        signs = [*self._sizes, rare, float((self._common[0] * lifts).max() / totals[0]), last == BOUNDARY]
        signs += [log(frequency + 1e-7) / 10 + 1 for frequency in self.frequencies[:, last].tolist()]
        followers, absent = [], self._absent.copy()
        for number, source in enumerate(self._sources):
            matches = source.following(place.before)
            for opinion, places in enumerate(matches, LIFTED + PLAIN + number * len(MATCHES)):
                followers.append((opinion, words := source.words[places]))
                sample = words[-_VARIETY_SAMPLE:].tolist()
                signs += (1.0, log(len(words)) / 3, len(set(sample)) / len(sample))
                absent[opinion] = 0
            signs += (0.0, 0.0, 0.0) * (len(MATCHES) - len(matches))
            signs.append(log(len(source.words) - matches[-1][-1]) / 10 if matches and number else 0.0)
        return Evidence(expectation, lifts, totals, followers, np.array(signs, np.float32), absent)

    def outlook(self, place: Place) -> Outlook:
        evidence = self.evidence(place)
        weights = open_gate().weights(evidence.signs, evidence.absent)
        plain = weights[LIFTED - 1 : LIFTED + PLAIN].copy()
        plain[0] = 0
        sizes = np.array([len(words) for _, words in evidence.followers], np.int64)
        masses = (weights[[opinion for opinion, _ in evidence.followers]] / sizes).astype(np.float32).repeat(sizes)
        followers = np.concatenate([sizes[:0], *(words for _, words in evidence.followers)])
        lifted = weights[:LIFTED] / evidence.totals
        return Outlook(evidence.expectation, evidence.lifts, lifted, plain, followers, masses)

    def lifts(self, expectations: Array, words: Array) -> Array:
        """[expectation, word]"""
        vectors, offsets = self._recurrent.targets(self._tokens[words])
        lifts: Array = np.exp(expectations @ vectors.T + offsets)
        return lifts

    def followed(self, outlook: Outlook, words: Array) -> Array:
        """[word]: the part of its chance that comes from having followed the same words before."""
        np.add.at(self._scratch, outlook.followers, outlook.masses)
        found = self._scratch.take(words)
        self._scratch[outlook.followers] = 0
        return found

    def usual(self, outlook: Outlook, words: Array) -> Array:
        """[word]: a quick guess at `expected`, without the recurrent model."""
        guess: Array = (outlook.lifted + outlook.plain) @ self.frequencies.take(words, axis=1)
        return guess

    def expected(self, outlooks: Sequence[Outlook], words: Array) -> Array:
        """[outlook, word]: the rest of its chance."""
        frequencies = self.frequencies.take(words, axis=1)
        lifts = self.lifts(np.array([each.expectation for each in outlooks]), words)
        lifted, plain = np.array([each.lifted for each in outlooks]), np.array([each.plain for each in outlooks])
        chances: Array = lifts * (lifted @ frequencies) + plain @ frequencies
        return chances

    def likeliest(self, outlook: Outlook, least: float) -> list[tuple[int, float]]:
        """The next words that have about this chance or more. A rare word has it only if it followed before."""
        np.add.at(self._scratch, outlook.followers, outlook.masses)
        chances = outlook.lifts * (outlook.lifted @ self._common) + outlook.plain @ self._common
        chances += self._scratch[self._usual]
        likely = (chances >= least).nonzero()[0]
        found = dict(zip(self._usual[likely].tolist(), chances[likely].tolist(), strict=True))
        strong = outlook.followers[self._scratch[outlook.followers] >= least / 2]
        if rare := sorted(set(strong.tolist()) - found.keys()):
            words = np.array(rare)
            found.update(zip(rare, (self._scratch[words] + self.expected([outlook], words)[0]).tolist(), strict=True))
        self._scratch[outlook.followers] = 0
        total = max(1.0, sum(found.values()))  # a rare word's lift is not allowed for in `Evidence.totals`
        return [(word, chance / total) for word, chance in found.items()]
