"""The evidence that one node, or two that meet, give by themselves and against the document."""

import re
from dataclasses import dataclass
from functools import cache

import numpy as np

from conversion.archive import Array
from conversion.kana import KANJI_CLASS, is_katakana, to_katakana, to_narrow
from conversion.lattice.graph import GUESSED, NO_ENTRY, SUPPLEMENT, Lattice, ranges
from conversion.lexicon.classes import Role, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.lexicon.supplement import open_supplement
from conversion.ranking import characters
from conversion.ranking.models import Models
from conversion.ranking.tokens import BOUNDARY, DIGITS, LATIN, UNKNOWN, UNKNOWN_KATAKANA
from conversion.types import NAT, Word

PRIOR_STEPS = 8  # in a nat
SPARSE_BITS = 19
_SCRIPT_FEATURES = ("script.hiragana", "script.katakana", "script.kanji", "script.alphanumeric", "script.mark")
NODE_FEATURES = (
    *("lexicon.cost", "lexicon.nodes", "lexicon.text_frequency", "lexicon.rare_reading", "lexicon.supplement"),
    *_SCRIPT_FEATURES,
    *("script.guessed", "script.guessed_length", "script.phrase"),
    *("words.tokens", "words.frequency", "words.shared", "words.shared_cost", "words.inner_bigrams"),
    *("topic.words", "topic.mean", "topic.nearest", "topic.repeated"),
    *("document.topic", "document.word", "document.rare_word", "document.kanji", "document.spelling"),
)
_COLUMNS = {name: column for column, name in enumerate(NODE_FEATURES)}
LINK_FEATURES = ("lexicon.link", "lexicon.end", "words.bigram", "words.end", "characters.bigram")

# The corpus has nothing to say of a user's entry for an address or a symbol, so it is scored as a katakana word.
_ABBREVIATED = re.compile(f"[^ぁ-ヺー{KANJI_CLASS}]|.{{12}}")
_REACH = 100  # how far, in kana, a word of the reading counts as another's context
_COMMON = 7  # nats: the frequency of words that any document has
_SCRAMBLE = 0x9E3779B97F4A7C15 - (1 << 64)


@dataclass(frozen=True, slots=True)
class Context:
    """The document left of the reading."""

    text: str = ""
    sentence: str = ""  # the end of the unfinished sentence
    tokens: tuple[int, ...] = ()  # of `sentence`
    right_id: int = 0
    topic: Array | None = None  # a unit vector


@cache
def _class_roles() -> Array:
    return np.array(roles())


def _hashed(templates: list[Array]) -> Array:
    keys = np.array(templates) * 16 + np.arange(len(templates))[:, None]
    mixed: Array = ((keys * _SCRAMBLE >> 29) * _SCRAMBLE >> 40) & ((1 << SPARSE_BITS) - 1)
    return mixed


def tokens_of(models: Models, word: Word, entry: int) -> list[int]:
    if entry >= 0:
        return models.tokens.of_entry(entry)
    if entry == SUPPLEMENT:
        return open_supplement().tokens(word)
    first = to_narrow(word.text[:1])
    if first.isascii() and first.isalnum():
        return [DIGITS if first.isdigit() else LATIN]
    return models.tokens.of_text(word.text) or [UNKNOWN_KATAKANA if is_katakana(first) else UNKNOWN]


class Scene:
    """A small lattice, spelled out in tokens and characters.

    Two nodes follow the lattice's own: `end`, the end of a sentence, and `opening`, the context's unfinished sentence.
    """

    def __init__(self, models: Models, lattice: Lattice, anchors: Array, context: Context) -> None:
        """`anchors` are the nodes of a likely path, whose words tell the subject of the reading."""
        self.models, self.lattice = models, lattice
        self.end, self.opening = len(lattice), len(lattice) + 1
        self.texts = lattice.texts(np.arange(len(lattice)))
        self.left = np.concatenate((lattice.left, (lattice.after, 0)))
        self.right = np.concatenate((lattice.right, (0, lattice.before)))
        entries = self._spell(context)

        self._first_token, self._last_token = self.tokens[self.token_starts], self.tokens[self._token_ends - 1]
        self._first_character = self.characters[self.character_starts]
        self._last_character = self.characters[self.character_starts + self.character_counts - 1]
        scripts = characters.scripts().take(self.characters)
        owners = np.arange(self.end + 2).repeat(self.character_counts)
        script_counts = np.bincount(owners * 5 + scripts, minlength=5 * (self.end + 2)).reshape(-1, 5)
        self._script = (script_counts > 0) @ (1 << np.arange(5))
        self._form = (_class_roles()[self.left] * 32 + self._script) * 4 + np.minimum(self.character_counts, 4) - 1

        columns = self._describe(entries, script_counts[: self.end])
        columns |= self._weigh_context(anchors, context, columns["lexicon.text_frequency"])
        self.features = np.zeros((self.end + 2, len(NODE_FEATURES)))
        for name, column in columns.items():
            self.features[: self.end, _COLUMNS[name]] = column

        word = np.concatenate((entries, (-4, -4)))
        self.sparse = _hashed(
            [word, self._first_token * 64 + self.token_counts, self.left * 32 + self._script, self._form]
        )

    def links(self, first: Array, second: Array) -> tuple[Array, Array]:
        """The features of pairs of nodes that meet, a row each, and their hashed features, a column each."""
        before, after = self._last_token[first], self._first_token[second]
        right, left = self.right[first], self.left[second]
        at_end = second == self.end
        connection = open_lexicon().connection[left, right] / NAT
        bigram = self.models.words.bigram_costs(before, after)
        letters = self.models.characters.bigram_costs(self._last_character[first], self._first_character[second])
        features = np.array((connection, connection * at_end, bigram, bigram * at_end, letters)).T
        form_before, form_after = self._form[first], self._form[second]
        templates = [
            before << 16 | after,
            before << 16 | form_after,
            form_before << 16 | after,
            form_before << 16 | form_after,
        ]
        return features, _hashed([template + (1 << 40) for template in templates])

    def _spell(self, context: Context) -> Array:
        """Set each node's tokens and characters, and return the entry that speaks for it."""
        lattice, table = self.lattice, self.models.tokens
        entries = lattice.source.copy()
        counts, starts = table.counts[entries].astype(np.int64), table.starts[entries]
        texts, loose = [*self.texts, "\n", "\n" + context.sentence], [BOUNDARY, BOUNDARY, *context.tokens]
        others = (entries < 0).nonzero()[0]
        loose_starts = []
        for node in others.tolist():
            extra = lattice.extras[~lattice.source[node]]
            loose_starts.append(len(loose))
            for word, entry in zip(extra.words, extra.entries, strict=True):
                loose += tokens_of(self.models, word, entry)
            if extra.entries == (NO_ENTRY,) and _ABBREVIATED.search(texts[node]):
                texts[node] = to_katakana(extra.words[0].reading[:3])
            if texts[node] in "。．！？" and lattice.end[node] < len(lattice.reading):
                loose.append(BOUNDARY)
                texts[node] += "\n"
            entries[node], counts[node] = extra.entries[0], len(loose) - loose_starts[-1]
        starts[others] = 0
        self.token_counts = np.concatenate((counts, (1, 1 + len(context.tokens))))
        self._token_ends = self.token_counts.cumsum()
        self.token_starts = self._token_ends - self.token_counts
        self.tokens = table.sequence[ranges(np.concatenate((starts, (0, 0))), self.token_counts)].astype(np.int64)
        others = np.concatenate(((self.end, self.opening), others))
        self.tokens[ranges(self.token_starts[others], self.token_counts[others])] = loose

        self.characters = characters.encode("".join(texts)).astype(np.int64)
        self.character_counts = np.array([len(text) for text in texts])
        self.character_starts = self.character_counts.cumsum() - self.character_counts
        return entries

    def _describe(self, entries: Array, script_counts: Array) -> dict[str, Array | int]:
        lattice, models = self.lattice, self.models
        guessed, listed, cost = entries == GUESSED, entries >= 0, lattice.cost / NAT
        frequency, rarity = (models.priors[entries] / PRIOR_STEPS).T
        shared = (self.tokens >= models.tokens.first_shared) | (self.tokens == UNKNOWN)
        inner = models.words.bigram_costs(np.concatenate((self.tokens[:1], self.tokens[:-1])), self.tokens)
        inner[self.token_starts] = 0
        by_token = np.array((models.words.frequencies[self.tokens], shared, inner))
        frequencies, shared, inner = np.add.reduceat(by_token, self.token_starts, axis=1)[:, : self.end]
        return {
            "lexicon.cost": cost,
            "lexicon.nodes": 1,
            "lexicon.text_frequency": np.where(listed, frequency, np.minimum(cost + 2, 20)),
            "lexicon.rare_reading": rarity * listed,
            "lexicon.supplement": entries == SUPPLEMENT,
            **dict(zip(_SCRIPT_FEATURES, script_counts.T, strict=True)),
            "script.guessed": guessed,
            "script.guessed_length": guessed * (lattice.end - lattice.start),
            "script.phrase": lattice.left != lattice.right,
            "words.tokens": self.token_counts[: self.end],
            "words.frequency": frequencies,
            "words.shared": shared,
            "words.shared_cost": (shared > 0) * cost,
            "words.inner_bigrams": inner,
        }

    def _weigh_context(self, anchors: Array, context: Context, rarity: Array | int) -> dict[str, Array]:
        """Closeness in meaning to the reading's other words and to the document, and use in the document."""
        lattice, table = self.lattice, self.models.tokens
        written = self._script[: self.end] & (1 << characters.KANJI | 1 << characters.KATAKANA) > 0
        # The rarest token of a node says most, and tokens are numbered by frequency.
        telling = np.maximum.reduceat(self.tokens * (table.meanings[self.tokens] > 0), self.token_starts)[: self.end]
        is_word = written & (telling > 0)
        vectors = self.models.usage.vectors[table.meanings[telling] * is_word] * np.float32(1 / 127)
        anchors = anchors[is_word[anchors]]
        starts, ends = lattice.start, lattice.end
        # An anchor with the node's own reading is as much in doubt as the node, so it is no evidence.
        sounds = np.array([hash(lattice.reading[a:b]) for a, b in zip(starts.tolist(), ends.tolist(), strict=True)])
        mean, nearest, repeated = np.zeros((3, self.end))
        for first in range(0, self.end, 512):
            rows = slice(first, first + 512)
            near = anchors[(ends[anchors] > starts[first] - _REACH) & (starts[anchors] < starts[rows][-1] + _REACH)]
            apart = (ends[rows, None] <= starts[near]) | (starts[rows, None] >= ends[near])
            apart &= sounds[rows, None] != sounds[near]
            closeness = np.minimum(vectors[rows] @ vectors[near].T, 0.7) * apart
            mean[rows] = closeness.sum(1) / np.sqrt(np.maximum(apart.sum(1), 1))
            nearest[rows] = closeness.max(1, initial=0)
            repeated[rows] = ((telling[rows, None] == telling[near]) & apart).any(1) & is_word[rows]
        columns = {"topic.words": is_word, "topic.mean": mean, "topic.nearest": nearest, "topic.repeated": repeated}
        if context.topic is not None:
            columns["document.topic"] = vectors @ context.topic
        if context.text:
            used = np.array([text in context.text for text in self.texts])
            long = self.character_counts[: self.end] > 1
            columns["document.word"], columns["document.kanji"] = used & written & long, used & written & ~long
            # A second use is about as likely for any word, so it says more, the rarer the word is.
            columns["document.rare_word"] = columns["document.word"] * np.maximum(rarity - _COMMON, 0)
            columns["document.spelling"] = used & ~written & long & (_class_roles()[lattice.left] != Role.PARTICLE)
        return columns
