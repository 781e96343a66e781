"""A long run of one kind of character holds nothing up. tools/speed/runs.py measures the times."""

import cProfile
import pstats

import pytest

from tests.japanese.writer import Writer
from tools.speed.patterns import giving_up
from tools.speed.runs import GROWTH, WAYS, run_of

TYPING = ("candidates", "mending", "suggestions", "live")
LENGTH = 60  # pieces: work that doubles with each would never end
PATIENCE = 120  # seconds of processor time, so that such work fails the test and does not hang it


def test_thirty_digits_have_candidates():
    digits = "1234567890" * 3
    with giving_up(PATIENCE):
        assert digits in Writer().type(f"{digits}  ").candidates


@pytest.mark.parametrize("way", TYPING)
def test_every_kind_of_run_can_be_typed(way, tmp_path):
    for kind, pieces in WAYS[way].kinds.items():
        with giving_up(PATIENCE):
            assert WAYS[way].meet(run_of(pieces, LENGTH), tmp_path), kind


@pytest.mark.parametrize(("way", "result"), [("markup", "今日は"), ("proofreading", "ユーザ"), ("learning", "Learned")])
def test_every_kind_of_run_can_stand_in_a_document(way, result, tmp_path):
    runs = "の".join(run_of(pieces, LENGTH) for pieces in WAYS[way].kinds.values())
    with giving_up(PATIENCE):
        assert result in WAYS[way].meet(runs, tmp_path)


@pytest.mark.parametrize("kind", ["digits", "numerals", "marks", "one kanji"])
@pytest.mark.parametrize("way", WAYS)
def test_calls_grow_no_faster_than_they_must(way, kind, tmp_path_factory):
    """Each key shows the whole reading again, so typing may grow with the square of a run. Nothing else may."""

    def calls(length):
        with giving_up(PATIENCE), cProfile.Profile() as profile:
            WAYS[way].meet(run_of(WAYS[way].kinds[kind], length), tmp_path_factory.mktemp("run"))
        return pstats.Stats(profile).total_calls

    is_typed = way in TYPING
    length = LENGTH // GROWTH if is_typed else LENGTH
    calls(2)  # loads what is needed
    short = calls(length)
    assert calls(GROWTH * length) < short * (GROWTH**2 if is_typed else 2 * GROWTH)
