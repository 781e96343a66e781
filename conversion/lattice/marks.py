"""Writes the marks of a lattice in the forms that the writer keeps to."""

from collections.abc import Mapping

import numpy as np

from conversion.lattice.graph import NO_ENTRY, Extra, Lattice, Origin
from conversion.learning import prices
from conversion.lexicon.classes import class_id
from conversion.script.marks import DASH, ELLIPSIS, PARTNERS, typed_marks
from conversion.types import Word


def with_marks(lattice: Lattice, habits: Mapping[str, str]) -> Lattice:
    """`habits` has a form by the name of a mark. A mark that was given in any but its usual form stays so."""
    against, twins = np.zeros(len(lattice), np.bool_), []
    for start, end, mark in typed_marks(lattice.reading):
        typed = lattice.reading[start:end]
        form = habits.get(mark, mark)
        if form in (mark, typed) or typed.isascii():
            continue
        if mark in "）｝" and PARTNERS[mark] not in lattice.reading[:start]:  # it matches one that is written already
            continue
        if mark in (DASH, ELLIPSIS):
            symbol = class_id("記号,一般")
            twins.append(Extra(start, end, (Word(typed, form, symbol, symbol, prices.LEADER_COST),), (NO_ENTRY,)))
            against |= (lattice.start < end) & (lattice.end > start) & (lattice.origin == Origin.GENERAL)
        elif typed == mark:
            # The twin keeps the entry, so that the models take it for the same mark.
            nodes = np.flatnonzero((lattice.start == start) & (lattice.end == end))
            for node in nodes[lattice.origin[nodes] == Origin.GENERAL].tolist():
                _, _, word, entry = lattice.pieces(node)[0]
                twins.append(Extra(start, end, (word._replace(text=form),), (entry,)))
                against[node] = True
    return lattice.favoured(-prices.AGAINST_MARK * against).extended(twins) if twins else lattice
