"""Makino and Kizawa's baseline as a line filter: two-bunsetsu longest match, with the commonest word."""

import sys
from functools import cache

from conversion.lexicon.classes import Role, roles
from conversion.lexicon.dictionary import open_lexicon
from conversion.types import Word

_HEADS = (Role.NOUN, Role.VERB, Role.ADJECTIVE, Role.MODIFIER, Role.NUMBER, Role.FORMAL)
_ENDINGS = (Role.PARTICLE, Role.AUXILIARY)
# The paper's connection table says only yes or no. Here a link is allowed when it costs less than this.
_CONNECTS, _MAY_END = 4500, 5500


def convert(reading: str) -> str:
    lexicon = open_lexicon()
    comma = lexicon.words("、")[0].left_id
    starting: list[list[Word]] = [[] for _ in range(len(reading) + 1)]
    for start, end, first, count in lexicon.matches(reading):
        starting[start] += [lexicon.word(reading[start:end], entry) for entry in range(first, first + count)]

    @cache
    def endings(at: int, right: int) -> frozenset[int]:
        """Where the function words that may follow class `right` can end."""
        ends = {at} if min(lexicon.connection[comma, right], lexicon.connection[0, right]) < _MAY_END else set()
        for word in starting[at]:
            follows = roles()[word.left_id] in _ENDINGS or word.reading in ("し", "する", "さ")
            if follows and word.text == word.reading and lexicon.connection[word.left_id, right] < _CONNECTS:
                ends |= endings(at + len(word.reading), word.right_id)
        return frozenset(ends)

    @cache
    def bunsetsu(at: int) -> dict[int, tuple[int, str]]:
        """By its end, the cost and text of the bunsetsu with the commonest content word."""
        found: dict[int, tuple[int, str]] = {}
        for word in starting[at]:
            if roles()[word.left_id] in _HEADS and word.left_id == word.right_id:
                stem = at + len(word.reading)
                for end in endings(stem, word.right_id):
                    option = (word.cost + int(lexicon.connection[word.left_id, 0]), word.text + reading[stem:end])
                    found[end] = min(option, found.get(end, option))
        return found

    text, at = "", 0
    while at < len(reading):
        options = bunsetsu(at)
        end = max(options, key=lambda e: (max(bunsetsu(e), default=e), e), default=at + 1)
        text += options[end][1] if options else reading[at]
        at = end
    return text


if __name__ == "__main__":
    for line in sys.stdin:
        print(convert(line.rstrip("\n")))
