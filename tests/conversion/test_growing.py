"""Work that is kept from one key to the next, or given up for one, changes no result."""

import gc
import itertools
import weakref

import numpy as np
import pytest

from conversion.converter import Converter
from conversion.lattice import search
from conversion.lattice.building import build
from conversion.pacing.giving_way import giving_way

READING = "かれはしんぶんきじをよんで、にせんにじゅうごねんのじょうきょうのへんかにきがついた。"
# Typing on, deleting, and a change in the middle.
STEPS = [READING[:size] for size in (*range(1, len(READING) + 1), 30, 25)] + [READING.replace("よんで", "かいて")]


def test_a_resumed_pass_is_a_fresh_one():
    recent = search.Passes()
    for reading in STEPS:
        assert np.array_equal(search.lexicon_costs(build(reading), recent), search.lexicon_costs(build(reading)))
    assert recent


def test_a_growing_reading_converts_as_if_it_were_new():
    converter = Converter()
    grown = [converter.nbest(reading, 2) for reading in STEPS]
    for reading, conversions in list(zip(STEPS, grown, strict=True))[::4]:
        for fresh, kept in zip(Converter().nbest(reading, 2), conversions, strict=True):
            assert (fresh.bunsetsu, fresh.cost) == (kept.bunsetsu, pytest.approx(kept.cost, abs=0.1))


def test_what_was_converted_goes_with_its_converter():
    class Document(str):
        """Unlike a plain string, it can be watched."""

        def __getitem__(self, part):
            return self if str(self)[part] == self else str(self)[part]

    converter, document = Converter(), Document("秘密の日記。今日は")
    converter.convert(READING, document)
    watched = weakref.ref(document)
    del document
    assert watched()
    del converter
    gc.collect()
    assert not watched()


def test_giving_way_at_any_stage_spoils_nothing():
    wanted, found = Converter().convert(READING).text, None
    for stage in itertools.count():
        with giving_way(itertools.chain([False] * stage, [True]).__next__):
            found = Converter().convert(READING).text
        if found:
            break
    assert (found, stage > 3) == (wanted, True)
