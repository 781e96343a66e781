"""Choosing a spelling for the current bunsetsu: from its list, by shape, or by script."""

from dataclasses import replace

from conversion.composing import rereading
from conversion.composing.states import Converting, Menu
from conversion.lexicon.classes import class_name
from conversion.lexicon.shapes import DUMMY, NAME, fits
from conversion.rewriters.numbers import KANJI_DIGITS
from conversion.rewriters.respelling import Fleeting
from conversion.script.kana import KANJI, is_katakana
from conversion.types import Candidate


def open_menu(state: Converting, candidates: tuple[Candidate, ...]) -> Menu:
    return Menu(replace(state, next_cuts=()), candidates, candidates)


def select(menu: Menu, index: int, *, shown: bool = True) -> Converting:
    candidate = menu.candidates[index]
    state = menu.origin if candidate is menu.everything[0] else choose(menu.origin, candidate)
    return replace(state, menu=replace(menu, index=index, shown=shown))


def choose(state: Converting, candidate: Candidate) -> Converting:
    if isinstance(candidate, rereading.Reread):
        return rereading.take(state, candidate)
    focus, old = state.focus, state.bunsetsu
    new = replace(state, bunsetsu=(*old[:focus], *candidate.bunsetsu, *old[focus + candidate.span :]), menu=None)
    spans = new.spans[focus : focus + len(candidate.bunsetsu)]
    fleeting = state.fleeting.union(spans) if isinstance(candidate, Fleeting) else state.fleeting.difference(spans)
    new = replace(new, chosen=state.chosen.union(spans), fleeting=fleeting, next_cuts=())
    if new.spans == state.spans:
        return new
    return replace(new, cuts=state.cuts.union(end for _, end in spans[:-1]), before_recut=state)


def narrow(menu: Menu, shape: int, codes: int) -> Menu | None:
    """Keep the candidates whose first kanji has a shape, or on the second call their last. None if there are none."""
    shapes = (*menu.shapes, shape) if len(menu.shapes) == 1 else (shape,)
    fitting = tuple(candidate for candidate in menu.everything if _fits(candidate, shapes, codes))
    return replace(menu, candidates=fitting, shapes=shapes) if fitting else None


def _fits(candidate: Candidate, shapes: tuple[int, ...], codes: int) -> bool:
    """The dummy and the name code mean here what they mean in a reading."""
    bunsetsu = candidate.bunsetsu[0]
    text = bunsetsu.text
    if NAME in shapes:
        if not any("人名" in class_name(word.left_id) for word in bunsetsu.words[:1]):
            return False
        shapes = tuple(shape for shape in shapes if shape != NAME)
    if not shapes:
        return True
    if shapes[0] == DUMMY:
        return is_katakana(text[0]) or text[0] in KANJI_DIGITS
    if shapes[1:] == (DUMMY,):
        return len(KANJI.findall(text)) == 1 and fits(text, shapes[0], None, codes)
    return fits(text, shapes[0], shapes[1] if len(shapes) > 1 else None, codes)
