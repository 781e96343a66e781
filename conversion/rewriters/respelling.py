"""What the rewriters share: finding a name at the head of a bunsetsu, and making a candidate of a new spelling."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, product
from typing import NamedTuple

from conversion.lexicon.shapes import CODE
from conversion.types import Bunsetsu, Candidate

_PARTICLES = re.compile("[」』）】]?(?:[はがをにでとのもへや]|から|まで|より|です|だ){0,3}[、。，．！？」』）]*")
_OPENING = "「『（(【〈《"
_MOST_BUNSETSU, _LONGEST_NAME = 5, 32


@dataclass(frozen=True, slots=True)
class Fleeting(Candidate):
    """A candidate that is right only now, such as today's date. Choosing it must teach nothing."""


def respell(bunsetsu: Bunsetsu, text: str) -> Candidate:
    return Candidate((Bunsetsu(bunsetsu.reading, text),))


class Named(NamedTuple):
    """A name that is all of `span` bunsetsu, but for opening brackets before it and particles after it."""

    reading: str
    span: int
    brackets: str
    name: str
    particles: str

    def spelled(self, text: str, kind: type[Candidate] = Candidate) -> Candidate:
        return kind((Bunsetsu(self.reading, self.brackets + text + self.particles),), self.span)


def find_names(
    bunsetsu: Bunsetsu, following: Sequence[Bunsetsu], is_name: Callable[[str], object], *, whole_words: bool = False
) -> Iterator[Named]:
    """The names that start with `bunsetsu`, longest first. A name may have been cut in several, as まる|にじゅう.

    With `whole_words` a name must end where a word of the conversion does, so that しかも is no しか with a particle.
    """
    for span in range(min(len(following) + 1, _MOST_BUNSETSU), 0, -1):
        parts = (bunsetsu, *following[: span - 1])
        typed = "".join([part.reading for part in parts])
        reading, last = CODE.sub("", typed), parts[-1]
        tails = {0, *accumulate(len(word.reading) for word in reversed(last.words))}
        first_end = len(reading) - len(CODE.sub("", last.reading)) + 1
        starts = sorted({0, len(reading) - len(reading.lstrip(_OPENING))})
        for start, end in product(starts, range(min(len(reading), _LONGEST_NAME), first_end - 1, -1)):
            fits = not (whole_words and last.words) or len(reading) - end in tails
            if fits and start < end and _PARTICLES.fullmatch(reading, end) and is_name(reading[start:end]):
                yield Named(typed, span, reading[:start], reading[start:end], reading[end:])
                break
