"""Hasui's similarity of a shorthand to a term, and the threshold that a term's first two shorthands give it."""

from dataclasses import replace

from conversion.learning.entries import MOST_SHORTHANDS, Term
from conversion.learning.term_index import folded

# The mean similarity of the shorthands in the paper's survey is 0.46 to 0.70, by word; the minimum, 0.23 to 0.53.
DEFAULT_THRESHOLD = 0.3


def similarity(typed: str, reading: str) -> float:
    """(2 x shared characters - characters only in `typed`) / (both lengths), and 0 if the first characters differ."""
    typed, reading = folded(typed), folded(reading)
    if not typed or typed[0] != reading[:1]:
        return 0.0
    shared = sum([min(typed.count(char), reading.count(char)) for char in set(typed)])
    return (3 * shared - len(typed)) / (len(typed) + len(reading))


def threshold_of(term: Term) -> float:
    return DEFAULT_THRESHOLD if term.threshold is None else term.threshold


def kana_needed(term: Term) -> int:
    """The fewest of a term's own kana that reach its threshold."""
    size = len(term.reading)
    return next((count for count in range(1, size) if 2 * count / (count + size) >= threshold_of(term)), size)


def after_shorthand(term: Term, typed: str) -> Term:
    """A term's entry once `typed` has been used for it: its threshold is the lower of its first two shorthands."""
    if len(typed) >= len(term.reading):  # the full reading, with or without a slip
        return term
    if typed.split() == [typed]:  # the file keeps them between spaces
        earlier = tuple(each for each in term.shorthands if each != typed)
        term = replace(term, shorthand=typed, earlier_shorthands=earlier[: MOST_SHORTHANDS - 1])
    value = int(similarity(typed, term.reading) * 1000) / 1000  # rounded down, so that it admits `typed` again
    if term.threshold is not None or value <= 0:
        return term
    if term.first_similarity is None:
        return replace(term, first_similarity=value)
    return replace(term, threshold=min(value, term.first_similarity), first_similarity=None)


def without_shorthands(term: Term) -> Term:
    """The entry as if no shorthand had been used for it."""
    return replace(term, threshold=None, first_similarity=None, shorthand="", earlier_shorthands=())
