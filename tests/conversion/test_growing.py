"""Work that is kept from one key to the next, or given up for one, changes no result."""

import itertools

import numpy as np
import pytest

from conversion.converter import Converter
from conversion.lattice import search
from conversion.lattice.building import build
from conversion.pacing.giving_way import giving_way
from conversion.ranking.models import open_models
from conversion.ranking.recurrent import Recurrent
from conversion.storage.mapping import DATA

READING = "かれはしんぶんきじをよんで、にせんにじゅうごねんのじょうきょうのへんかにきがついた。"
# Typing on, deleting, and a change in the middle.
STEPS = [READING[:size] for size in (*range(1, len(READING) + 1), 30, 25)] + [READING.replace("よんで", "かいて")]


def test_a_resumed_pass_is_a_fresh_one():
    resumed = [search.lexicon_costs(build(reading)) for reading in STEPS]
    for reading, costs in zip(STEPS, resumed, strict=True):
        search._recent.clear()
        assert np.array_equal(search.lexicon_costs(build(reading)), costs)


def test_a_growing_reading_converts_as_if_it_were_new(monkeypatch):
    grown = [Converter().nbest(reading, 2) for reading in STEPS]
    for reading, conversions in list(zip(STEPS, grown, strict=True))[::4]:
        search._recent.clear()
        monkeypatch.setattr(open_models(), "recurrent", Recurrent(DATA / "neural.bin"))
        for fresh, kept in zip(Converter().nbest(reading, 2), conversions, strict=True):
            assert (fresh.bunsetsu, fresh.cost) == (kept.bunsetsu, pytest.approx(kept.cost, abs=0.1))


def test_giving_way_at_any_stage_spoils_nothing():
    wanted, found = Converter().convert(READING).text, None
    for stage in itertools.count():
        with giving_way(itertools.chain([False] * stage, [True]).__next__):
            found = Converter().convert(READING).text
        if found:
            break
    assert (found, stage > 3) == (wanted, True)
