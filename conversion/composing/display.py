"""What a composition looks like, derived from its state."""

from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple
from weakref import WeakKeyDictionary

from conversion.composing.composer import Composer
from conversion.composing.live import Shown
from conversion.composing.mending.records import Mending
from conversion.composing.reading import text_of, without_codes
from conversion.composing.states import PAGE_SIZE, Composing, Converting, Recutting, Suggesting, Trial, spans_of
from conversion.lexicon.shapes import ANY_SHAPE, CODE, LEFT_RIGHT, OTHER, codes_of, show_codes
from conversion.suggestions.offer import Offer
from conversion.types import Bunsetsu

_CUT = "|"


class Look(Enum):
    READING = auto()
    CODE = auto()
    CONVERTED = auto()
    CURRENT = auto()
    MENDED = auto()  # a slip in its keys was mended
    CURRENT_MENDED = auto()


class Part(NamedTuple):
    look: Look
    text: str


class Inline(NamedTuple):
    """The text at the cursor. `cursor` and `anchor`, where a list lines up, count its characters."""

    parts: list[Part]
    cursor: int
    anchor: int = 0


class Row(NamedTuple):
    text: str
    shapes: tuple[int, ...] = ()  # those to narrow the list by, if that tells it from others of its page
    bunsetsu: tuple[Bunsetsu, ...] = ()  # of a candidate; a suggestion has none


class Page(NamedTuple):
    rows: list[Row]
    selected: int | None = None  # None for a preview, which takes no keys
    position: int = 0  # of the selected row in the whole list, from 1
    total: int = 0
    shapes: tuple[int, ...] = ()  # those that narrow the list


def inline(composer: Composer) -> Inline:
    match composer.state:
        case Composing():
            shown, reading = composer.converted_so_far()
            left = list(_of_live(shown)) if shown else []
            # Under live conversion a key's kana are drawn before they are converted, and must not flash.
            look = Look.CONVERTED if shown else Look.READING
            left += _reading(text_of(reading.left) + reading.pending, look)
            return Inline(left + _reading(text_of(reading.right)), _length(left))
        case Suggesting() as suggesting:
            return _converted(suggesting.bunsetsu, suggesting.focus)._replace(anchor=0)
        case Converting() as state:
            menu = state.menu
            count = len(menu.candidates[menu.index].bunsetsu) if menu else 1
            return _of_conversion(state, count)
        case Trial(_, result):
            return _of_conversion(result)
        case Recutting(origin, first, cut) as recutting:
            text, spans, stop = origin.reading.text, origin.spans, recutting.stop
            left = [*_plain(origin.bunsetsu[:first]), *_reading(text[spans[first][0] : cut], Look.CURRENT)]
            right = [*_reading(text[cut : spans[stop - 1][1]]), *_plain(origin.bunsetsu[stop:])]
            return Inline(left + right, _length(left))


def page(composer: Composer) -> Page | None:
    """The page of the open list that holds the selected candidate."""
    match composer.state:
        case Suggesting(offers=offers, index=index, is_listed=True):
            first = index - index % PAGE_SIZE
            return Page(_offer_rows(offers[first : first + PAGE_SIZE]), index - first, index + 1, len(offers))
        case Converting(menu=menu) if menu and menu.shown:
            first = menu.index - menu.index % PAGE_SIZE
            shown = menu.candidates[first : first + PAGE_SIZE]
            shapes = _telling([_shapes(each.bunsetsu[0], composer.source.idiom_codes) for each in shown], menu.shapes)
            rows = [
                Row(_CUT.join(each.text for each in candidate.bunsetsu), own, candidate.bunsetsu)
                for candidate, own in zip(shown, shapes, strict=True)
            ]
            return Page(rows, menu.index - first, menu.index + 1, len(menu.candidates), menu.shapes)
    return None


def preview(offers: Sequence[Offer]) -> Page | None:
    return Page(_offer_rows(offers)) if offers else None


def beyond(composer: Composer, offers: Sequence[Offer]) -> list[str]:
    """What each offer in sight would add after the cursor."""
    if isinstance(state := composer.state, Suggesting):
        return ["".join([each.text for each in state.rest])] if state.rest else []
    reading = composer.typed_keys().reading if offers else ""
    return [offer.beyond(reading) for offer in offers]


def _offer_rows(offers: Iterable[Offer]) -> list[Row]:
    return [Row(offer.label) for offer in offers]


def _shapes(bunsetsu: Bunsetsu, codes: int) -> tuple[int, ...]:
    """Of its first kanji and its last. A date or an address has none."""
    text = bunsetsu.text
    if not bunsetsu.words or not (shapes := codes_of(text)) or any(char.isdigit() for char in text):
        return ()
    return tuple(shape if codes == 3 or shape == LEFT_RIGHT else OTHER for shape in shapes)


def _telling(shapes: list[tuple[int, ...]], given: tuple[int, ...]) -> list[tuple[int, ...]]:
    """For each row of a page, the shapes still to give after those `given`, as far as they set other rows aside."""
    rest = [each[len(given) :] if ANY_SHAPE.issuperset(given) else () for each in shapes]
    kinds = set(filter(None, rest))
    if len(kinds) < 2:
        return [()] * len(rest)
    return [each if sum(kind[:1] == each[:1] for kind in kinds) > 1 else each[:1] for each in rest]


def _reading(text: str, look: Look = Look.READING) -> list[Part]:
    parts, at = [], 0
    for code in CODE.finditer(text):
        parts += [Part(look, text[at : code.start()]), Part(Look.CODE, show_codes(code[0]))]
        at = code.end()
    return [part for part in (*parts, Part(look, text[at:])) if part.text]


def _plain(bunsetsu: Iterable[Bunsetsu], look: Look = Look.CONVERTED) -> list[Part]:
    return [Part(look, without_codes(each.text)) for each in bunsetsu]


def _converted(bunsetsu: Sequence[Bunsetsu], focus: int, count: int = 1) -> Inline:
    before, current = _plain(bunsetsu[:focus]), _plain(bunsetsu[focus : focus + count], Look.CURRENT)
    return Inline([*before, *current, *_plain(bunsetsu[focus + count :])], _length(before + current), _length(before))


_live_parts = WeakKeyDictionary[Shown, tuple[Part, ...]]()  # each goes with its composition


def _of_live(shown: Shown) -> tuple[Part, ...]:
    """In as few parts as can be, and made once, so that a long reading is drawn as fast as a short one."""
    if shown not in _live_parts:
        runs = groupby(_marked(_plain(shown.bunsetsu), shown.bunsetsu, shown.mending), lambda part: part.look)
        _live_parts[shown] = tuple(Part(look, "".join([part.text for part in run])) for look, run in runs)
    return _live_parts[shown]


def _of_conversion(state: Converting, count: int = 1) -> Inline:
    shown = _converted(state.bunsetsu, state.focus, count)
    return shown._replace(parts=_marked(shown.parts, state.bunsetsu, state.mending))


def _marked(parts: list[Part], bunsetsu: tuple[Bunsetsu, ...], mending: Mending | None) -> list[Part]:
    """`parts` has one for each bunsetsu."""
    if not (mending and mending.taken):
        return parts
    return [
        Part(Look.CURRENT_MENDED if part.look is Look.CURRENT else Look.MENDED, part.text)
        if any(each.slip for each in mending.within(*span))
        else part
        for part, span in zip(parts, spans_of(bunsetsu), strict=True)
    ]


def _length(parts: Iterable[Part]) -> int:
    return sum(len(part.text) for part in parts)
