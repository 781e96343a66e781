"""Other conversions of the whole reading."""

from itertools import islice

from conversion.draft import Draft, Groups, ends_of, joined_text
from conversion.lattice import idiom
from conversion.lists.candidates import AROUND
from conversion.ranking.decoder import Decoding
from conversion.types import Conversion


def nbest(draft: Draft, best: Conversion, count: int) -> list[Conversion]:
    """Up to `count` conversions with different texts, the best first."""
    found = {best.text: best}
    for width in (2, 8):
        if len(found) >= count:
            break
        found = {best.text: best}
        decoding = Decoding(draft.models, draft.lattice, draft.context, width if len(draft.reading) < 200 else 1)
        fitting = (path for path in decoding.alternatives() if path[0] < decoding.cost + idiom.MISFIT // 2)
        for cost, path in islice(fitting, 20 * count):
            conversion = draft.conversion(draft.grouped(decoding, path), best.cost + cost - decoding.cost)
            found.setdefault(conversion.text, conversion)
            if len(found) == count:
                break
    return list(found.values())[:count]


def other_cuts(draft: Draft, best: Conversion, index: int) -> list[Conversion]:
    """Other ways to cut the reading from the bunsetsu `index` on, best first. Those that move its own end lead."""
    stop = min(index + AROUND, len(draft.groups))
    present = ends_of(draft.groups[index:stop])
    found: dict[tuple[int, ...], tuple[bool, float, Groups]] = {}
    for cost, groups in draft.nearby(index, stop, width=4):
        if (ends := ends_of(groups)) != present and joined_text(groups) != joined_text(draft.groups[index:stop]):
            found.setdefault(ends, (ends[0] == present[0], cost, groups))
    return [
        draft.conversion(draft.groups[:index] + groups + draft.groups[stop:], best.cost + cost)
        for _, cost, groups in sorted(found.values())
    ]
