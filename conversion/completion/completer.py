"""The completions of one composition, key after key."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from conversion.completion import choosing, sounds
from conversion.completion.choosing import Rated
from conversion.completion.listed import Lists
from conversion.completion.model import Model
from conversion.completion.rare_words import words_from
from conversion.completion.records import Completion, Spelled
from conversion.completion.search import Search, Way
from conversion.completion.sounds import Pending
from conversion.completion.texts import NO_DOCUMENTS, texts_of
from conversion.completion.vocabulary import Habit, unless_it_grows
from conversion.learning.learned import Learned
from conversion.learning.secrets import looks_like_key
from conversion.ranking.models import Models
from conversion.types import FORCED, Preference


class _Effort(NamedTuple):
    least_followed: float  # the chance that a way needs for the words after it to be sought
    most_followed: int  # ways
    least_kept: float  # the chance that a way needs to be an offer


_AT_EACH_KEY = _Effort(0.1, 24, 0.03)
_FOR_A_LIST = _Effort(0.02, 60, 0.002)
_LEAD_IN = 30  # words of the text before the cursor
_OWN_BUNSETSU = 4  # of what was typed. The start of a longer reading is left to the converter, which sees more of it
_LONGEST_OWN = 48  # kana, likewise
_WHOLE_TERM = 0.25  # of the chance of its first words, that a term needs to be offered in their place
_LONGEST_SUPPRESSED = 4  # words
_SHORTEST_PIECE = 8  # characters of a forgotten offer that are not offered by themselves either


class Completer:
    def __init__(self, models: Models, learned: Learned, context: str = "") -> None:
        self._models, self._learned, self._context = models, learned, context
        texts = texts_of(learned.library)
        documents, recent = texts.documents(learned.library), texts.recent(learned.histories[-1], context)
        self._vocabulary, self._lacks_documents = texts.vocabulary, documents is NO_DOCUMENTS
        model = Model(models.recurrent, texts.vocabulary, documents, recent)
        place = model.place(recent.words[-_LEAD_IN:].tolist())
        self._search = Search(model, place, Lists(learned, model))
        self._forgotten = list(learned.forgotten_texts)
        self._calm = texts.calm
        self._held: Completion | None = None
        self._ahead: dict[tuple[str, Pending], tuple[Search, list[Rated]]] = {}

    @property
    def is_outdated(self) -> bool:
        """Whether the documents, which were not ready when this was made, are ready now."""
        library = self._learned.library
        return self._lacks_documents and texts_of(library).documents(library) is not NO_DOCUMENTS

    def in_sight(self, reading: str, pending: Pending) -> list[Completion]:
        """The offers to show unasked, best first. The first stays the first for as long as the keys agree with it."""
        reading = reading.translate(sounds.PLAIN_MARKS)
        ahead, self._ahead, held = self._ahead.get((reading, pending)), {}, None
        self._search, found = ahead or (self._search, self._rated(self._search, reading, pending, _AT_EACH_KEY))
        if (last := self._held) and _agrees(last, reading, pending) and self._allows(last, reading):
            held = _rate(last, reading, pending)
            held = next((each for each in found if each.text == held.text), held)
        shown = [each.completion for each in choosing.in_sight(found, held, self._calm.caution)]
        self._calm.note(bool(shown))
        self._held = shown[0] if shown else None
        return shown

    def anticipate(self, reading: str, pending: Pending) -> None:
        """Search now for keys that may come next, so that `in_sight` need not. It changes no offer."""
        reading, search = reading.translate(sounds.PLAIN_MARKS), self._search.fork()
        with unless_it_grows():
            self._ahead[reading, pending] = search, self._rated(search, reading, pending, _AT_EACH_KEY)

    def listed(self, reading: str, pending: Pending, count: int) -> list[Completion]:
        """The offers for a writer who asks: those that are expected to save most, and then the likeliest others."""
        found = self._rated(self._search, reading.translate(sounds.PLAIN_MARKS), pending, _FOR_A_LIST)
        best = [each for each, _ in choosing.ranked(found, count)]
        return [each.completion for each in dict.fromkeys((*best, *found))][:count]

    def rare_words(self, reading: str, pending: Pending) -> Iterator[Completion]:
        """Words of the lexicon that the whole reading starts."""
        for word in words_from(self._models, reading):
            completion = Completion("", (Spelled(word.reading, word.text, True),), 0.0)
            if _agrees(completion, reading, pending) and self._allows(completion, reading):
                yield completion

    def surprise(self, start: int, end: int) -> float:
        """What a stretch of the latest reading costs as ordinary text, in nats."""
        return self._search.cost_through(end) - self._search.cost(start)

    def _rated(self, search: Search, reading: str, pending: Pending, effort: _Effort) -> list[Rated]:
        openings = search.openings(reading, pending)
        preferences = self._learned.preferences(reading, self._context) if len(reading) <= _LONGEST_OWN else ()
        settled = [each for each in preferences if each.bonus >= FORCED]
        found: dict[tuple[str, str], Completion] = {}
        for way in search.ways(openings, pending, effort.least_followed, effort.most_followed):
            if way.chance < effort.least_kept:
                break
            if way.rest and pending.admits(way.rest) and not self._vocabulary.habit(way.node.word) & Habit.UNFINISHED:
                completion = self._completion(way, reading, settled)
                if same := found.get(key := (completion.head, completion.text)):
                    completion = replace(same, chance=min(1.0, same.chance + way.chance))
                found[key] = completion
        allowed = [each for each in found.values() if self._allows(each, reading)]
        return [_rate(each, reading, pending) for each in self._with_whole_terms(allowed)]

    def _with_whole_terms(self, found: list[Completion]) -> list[Completion]:
        """A writer thinks of a term as one word, so an offer does not stop inside one that is fairly likely."""
        for term in [each for each in found if self._learned.has_term(each.text)]:
            parts = [each for each in found if each.head == term.head and term.text.startswith(each.text)]
            if parts := [each for each in parts if term.chance >= _WHOLE_TERM * each.chance]:
                whole = replace(term, chance=(term.chance + max(each.chance for each in parts)) / 2)
                found = [whole if each is term else each for each in found if each is term or each not in parts]
        return found

    def _completion(self, way: Way, reading: str, settled: Sequence[Preference]) -> Completion:
        words: list[Spelled] = []  # the last first
        node, start = way.node, len(reading) + len(way.rest)
        current = typed = 0  # the words from the bunsetsu being typed on, and the bunsetsu before it
        while node.parent and not node.is_guess and typed < _OWN_BUNSETSU and start > len(reading) - _LONGEST_OWN:
            habit, before = self._vocabulary.habit(node.word), self._vocabulary.habit(node.parent.word)
            words.append(Spelled(node.reading, node.text, opens := not (habit & Habit.FOLLOWS or before & Habit.LEADS)))
            node, start = node.parent, start - len(node.reading)
            if current:
                typed += opens
            elif opens and start <= len(reading):
                current = len(words)
        completion = Completion(reading[:start], tuple(reversed(words)), way.chance)
        shorter = completion.from_word(len(words) - (current or len(words)))
        is_overruled = any(
            each.start < len(shorter.head) and "".join([word.text for word in each.words]) not in completion.text
            for each in settled
        )
        return shorter if start or typed >= _OWN_BUNSETSU or is_overruled else completion

    def _allows(self, completion: Completion, reading: str) -> bool:
        words, typed = completion.words, completion.typed_words(len(reading))
        if self._learned.suppresses_any() and any(
            self._learned.is_suppressed("".join([each.reading for each in run]), "".join([each.text for each in run]))
            for run in _runs(words)
        ):
            return False
        text, written = completion.text, sum(len(word.text) for word in words[:typed])
        offered = completion.from_word(completion.bunsetsu_at(typed)).text
        return not looks_like_key(text) and not any(
            gone in text[max(0, written - len(gone) + 1) :]
            or (offered in gone and 2 * len(offered) > len(gone))
            or (len(text) >= _SHORTEST_PIECE and text[-_SHORTEST_PIECE:] in gone)
            for gone in self._forgotten
        )


def _agrees(completion: Completion, reading: str, pending: Pending) -> bool:
    whole = completion.reading
    return len(completion.head) <= len(reading) and whole.startswith(reading) and pending.admits(whole[len(reading) :])


def _rate(completion: Completion, reading: str, pending: Pending) -> Rated:
    keys = sounds.keys_for(completion.reading[len(reading) :]) - len(pending.keys)
    return Rated(completion, completion.head + completion.text, keys)


def _runs(words: Sequence[Spelled]) -> Iterable[Sequence[Spelled]]:
    return (words[at : at + size] for at in range(len(words)) for size in range(1, _LONGEST_SUPPRESSED + 1))
