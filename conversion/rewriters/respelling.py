"""What the rewriters share: finding a name at the head of a bunsetsu, and making a candidate of a new spelling."""

import re
from collections.abc import Container
from dataclasses import dataclass

from conversion.lexicon.shapes import CODE
from conversion.types import Bunsetsu, Candidate

_PARTICLES = re.compile("(?:[はがをにでとのもへや]|から|まで|より|です|だ){0,3}[、。，．！？」』）]*")


@dataclass(frozen=True, slots=True)
class Fleeting(Candidate):
    """A candidate that is right only now, such as today's date. Choosing it must teach nothing."""


def respell(bunsetsu: Bunsetsu, text: str) -> Candidate:
    return Candidate((Bunsetsu(bunsetsu.reading, text),))


def split_name(bunsetsu: Bunsetsu, names: Container[str]) -> tuple[str, str] | None:
    """The longest of `names` that the reading starts with, and the particles that make up the rest."""
    reading = CODE.sub("", bunsetsu.reading)
    for end in range(min(len(reading), 16), 0, -1):
        if reading[:end] in names and _PARTICLES.fullmatch(reading, end):
            return reading[:end], reading[end:]
    return None
