"""The ellipsis and the dash, which no key types, for the runs of marks that writers type in their place."""

import re

from conversion.types import Bunsetsu, Candidate

_STOPS, _HYPHENS = re.compile("[。．.・]{3,}"), re.compile("[ー－-]{2,}")


def leaders(bunsetsu: Bunsetsu) -> list[Candidate]:
    """そうか。。。 gives そうか…… and そうか…, and そうーー gives そう――."""
    found = []
    for run, marks in ((_STOPS, ("……", "…")), (_HYPHENS, ("――",))):
        if run.search(bunsetsu.text) and run.search(bunsetsu.reading):
            found += [Candidate((Bunsetsu(bunsetsu.reading, run.sub(mark, bunsetsu.text)),)) for mark in marks]
    return found
