"""Ordinary learning: a chosen spelling comes first again, as far as its neighbours vouch for it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from conversion.learning import prices
from conversion.learning.entries import LONGEST_READING, LONGEST_TEXT, Choice
from conversion.learning.words import ENDING, PUNCTUATION, head, joined, lexicon_spellings, usable
from conversion.types import FORCED, Bunsetsu, Preference, Word

_STOPS = re.escape(PUNCTUATION)
_LAST_BUNSETSU = re.compile(f"[^ぁ-ゖ{_STOPS}]{{0,2}}[ぁ-ゖ]{{0,4}}\\Z")
_heads = WeakKeyDictionary[Choice, tuple[Word, ...]]()  # each goes when its choice does


class Claim(NamedTuple):
    """A strong preference. Where claims overlap only the highest rank stands, so that two never fight."""

    rank: tuple[int, ...]
    preference: Preference


def choice_at(bunsetsu: Sequence[Bunsetsu], index: int, context: str, now: int) -> Choice | None:
    """The record of one bunsetsu of a commit, whose words spell it exactly."""
    this = bunsetsu[index]
    words = list(this.words)
    while len(words) > 1 and not words[-1].text.strip(PUNCTUATION):
        words.pop()
    opened = False
    while len(words) > 1 and not words[0].text.strip(PUNCTUATION):
        opened = bool(words.pop(0))
    whole = joined(words)
    if len(whole.reading) > LONGEST_READING or len(whole.text) > LONGEST_TEXT or not whole.text.strip():
        return None
    before_reading = before_text = after_reading = ""
    if not opened:
        left = context[-6:] + "".join(each.text for each in bunsetsu[max(0, index - 6) : index])
        before_text = found[0] if (found := _LAST_BUNSETSU.search(left[-6:])) else ""
        if index and before_text:
            before_reading = bunsetsu[index - 1].reading[-12:].lstrip(PUNCTUATION)
    if index + 1 < len(bunsetsu) and this.text[-1] not in PUNCTUATION:
        after_reading = joined(head(bunsetsu[index + 1].words)).reading[:12]
        if after_reading[0] in PUNCTUATION:
            after_reading = ""
    return Choice(whole.reading, whole.text, before_reading, before_text, after_reading, now, tuple(words))


def head_of(choice: Choice) -> tuple[Word, ...]:
    if (words := _heads.get(choice)) is None:
        words = _heads[choice] = head(usable(choice.reading, choice.text, choice.words))
    return words


def weigh(matches: Iterable[tuple[int, Choice]], reading: str, context: str) -> list[Claim]:
    """The claims of the choices whose heads occur in `reading`. One that nothing vouches for makes none."""
    claims: list[Claim] = []
    for start, choice in matches:
        words = head_of(choice)
        head_end, end = start + sum([len(word.reading) for word in words]), start + len(choice.reading)
        opens = start == 0 or reading[start - 1] in PUNCTUATION
        same_ending = reading.startswith(choice.reading, start)
        closes = same_ending and (end == len(reading) or reading[end] in PUNCTUATION)
        if start:
            left = bool(choice.before_reading) and reading.endswith(choice.before_reading, 0, start)
        else:
            left = bool(choice.before_text) and context.endswith(choice.before_text)
        right = same_ending and bool(choice.after_reading) and reading.startswith(choice.after_reading, end)
        if head_end - start <= 2 and not (left or right or (opens and closes)):
            continue

        content = joined(words)
        if right or closes:
            preference = Preference(start, end, usable(choice.reading, choice.text, choice.words), FORCED)
        else:
            preference = Preference(start, head_end, words, FORCED)
        # A kana or two is found inside all sorts of words, so it needs both sides to vouch for it.
        distinct = len(choice.reading if same_ending else content.reading) > 2
        if (left or opens) and (right or closes):
            claims.append(Claim((3, left or right, choice.last_used), preference))
        elif distinct and (left or right):
            claims.append(Claim((2, 0, choice.last_used), preference._replace(bonus=prices.CHOICE_BESIDE_A_NEIGHBOUR)))
        elif len(content.reading) > 2:
            stands_apart = opens and ENDING.fullmatch(reading, head_end) is not None
            if (
                len(words) == 1
                and content.text != content.reading  # F6 makes one word of ことを too
                and (stands_apart or len(content.reading) > 3)
                and not lexicon_spellings(content.reading)
            ):
                bonus = FORCED if stands_apart else prices.CHOICE_OF_NEW_WORD
                claims.append(Claim((1, 0, choice.last_used), Preference(start, head_end, words, bonus)))
    return claims


def settle(claims: Iterable[Claim]) -> Iterator[Preference]:
    taken: set[int] = set()
    for _, preference in sorted(claims, key=lambda claim: claim.rank, reverse=True):
        stretch = range(preference.start, preference.end)
        if taken.isdisjoint(stretch):
            taken.update(stretch)
            yield preference
