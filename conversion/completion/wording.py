"""Gives a completion that was taken the words of a conversion, so that it is mended and learned as one."""

from collections.abc import Sequence
from itertools import accumulate

from conversion.learning.words import joined, noun
from conversion.types import Word


def with_classes(spelled: Sequence[Word], read: Sequence[Word], typed: int) -> list[Word]:
    """`spelled` are a completion's words, and `read` are those that the lexicon finds in the same text.

    The lexicon's readings are the better ones, as it reads a word in its context. But the first `typed` kana stay.
    """
    own, lexicon = _by_end(spelled), _by_end(read)
    words: list[Word] = []
    at = first = other = 0
    for end in sorted(own.keys() & lexicon.keys()):
        mine, theirs = joined(spelled[first : own[end]]), read[other : lexicon[end]]
        first, other = own[end], lexicon[end]
        if at >= typed or joined(theirs).reading == mine.reading:
            words += theirs
        else:
            words.append(noun(mine.reading, mine.text))
        at += len(mine.reading)
    return words


def _by_end(words: Sequence[Word]) -> dict[int, int]:
    """How many words end by each place in their text."""
    return {end: count for count, end in enumerate(accumulate(len(word.text) for word in words), 1)}
