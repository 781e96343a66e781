"""The words of the writer's choices, which are a little likelier wherever their readings come again."""

from collections.abc import Iterator

from conversion.learning import prices
from conversion.learning.entries import Choice
from conversion.learning.words import usable
from conversion.lexicon.classes import Role, roles
from conversion.script.kana import KANJI
from conversion.types import Preference, Word

_LONGEST = 12  # kana; a longer word has no homophones
_SHORTEST_IN_KANA = 3  # a shorter word in kana was mostly kept, and not chosen
_GRAMMATICAL = (Role.PARTICLE, Role.AUXILIARY)


class ChosenWords:
    def __init__(self) -> None:
        self._by_reading: dict[str, dict[tuple[Choice, str], Word]] = {}  # then by the choice and the word's text

    def file(self, choice: Choice, present: bool) -> None:
        for word in words_of(choice):
            uses = self._by_reading.setdefault(word.reading, {})
            if present:
                uses[choice, word.text] = word
            else:
                uses.pop((choice, word.text), None)
                if not uses:
                    del self._by_reading[word.reading]

    def choices_with(self, word: Word) -> list[Choice]:
        return [choice for choice, text in self._by_reading.get(word.reading, ()) if text == word.text]

    def preferences(self, reading: str) -> Iterator[Preference]:
        # A kana or two is everywhere, and among given kanji it is most likely meant as it stands.
        shortest = _SHORTEST_IN_KANA if KANJI.search(reading) else 1
        for start in range(len(reading) if self._by_reading else 0):
            for end in range(start + shortest, min(start + _LONGEST, len(reading)) + 1):
                if uses := self._by_reading.get(reading[start:end]):
                    bonus = prices.CHOSEN_WORD[min(end - start, len(prices.CHOSEN_WORD)) - 1]
                    words = {word[:4]: word for word in uses.values()}
                    yield from (Preference(start, end, (word,), bonus) for word in words.values())


def words_of(choice: Choice) -> list[Word]:
    return [
        word
        for word in usable(choice.reading, choice.text, choice.words)
        if word.text.isalpha()
        and roles()[word.left_id] not in _GRAMMATICAL
        and (word.text != word.reading or len(word.reading) >= _SHORTEST_IN_KANA)
    ]
