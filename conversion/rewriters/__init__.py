"""Candidates that no lexicon holds: numbers in other styles, dates, eras and symbols."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from conversion.rewriters import dates, numbers, symbols
from conversion.rewriters.style import Style
from conversion.types import Bunsetsu, Candidate

# Extra candidates go on the first page, behind the likeliest words.
_WORDS_BEFORE_DATES = 3
_WORDS_BEFORE_SYMBOLS = 4
_NUMBERS_RESTYLED = 3


def rewrite(
    candidates: Iterable[Candidate], following: Sequence[Bunsetsu], style: Style, now: datetime
) -> list[Candidate]:
    """A bunsetsu's list with the extra candidates put in, and each spelling once."""
    words = _unique(candidates)
    current = words[0].bunsetsu[0]
    found: list[Candidate] = []
    late: list[Candidate] = []
    restyled = 0
    for candidate in words:
        found.append(candidate)
        if restyled < _NUMBERS_RESTYLED and candidate.span == len(candidate.bunsetsu) == 1:
            bunsetsu = candidate.bunsetsu[0]
            if styles := numbers.main_styles(bunsetsu, style.wide_digits):
                restyled += 1
                found += [*styles, *dates.eras(bunsetsu, following, style)]
                late += numbers.other_styles(bunsetsu)
            elif candidate is words[0]:
                found += dates.eras(bunsetsu, following, style)
    found[_WORDS_BEFORE_SYMBOLS:_WORDS_BEFORE_SYMBOLS] = symbols.named(current)
    found[_WORDS_BEFORE_DATES:_WORDS_BEFORE_DATES] = dates.relative(current, style, now)
    found[1:1] = symbols.related(current)
    return _unique(found + late + symbols.other_widths(current))


def _unique(candidates: Iterable[Candidate]) -> list[Candidate]:
    unique: dict[tuple[str, int], Candidate] = {}
    for candidate in candidates:
        unique.setdefault((candidate.text, candidate.span), candidate)
    return list(unique.values())
