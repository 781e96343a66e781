"""Generated key sequences, each with the text that real Vim saved (`python -m tools.keys vim --record`)."""

import json
from pathlib import Path
from random import Random

import pytest

from tools.keys.runner import Case, run_kakite
from tools.keys.vim_cases import generate

RECORDED = json.loads(Path(__file__).with_name("recorded.json").read_text("utf-8"))


@pytest.mark.parametrize(("text", "keys", "wanted"), RECORDED["cases"], ids=range(len(RECORDED["cases"])))
def test_the_text_is_what_vim_saved(text, keys, wanted):
    assert run_kakite("vim", Case(RECORDED["texts"][text], keys)) == wanted, keys


def test_a_seed_always_gives_the_same_cases():
    assert [generate(Random(seed)) for seed in range(20)] == [generate(Random(seed)) for seed in range(20)]
    assert len({generate(Random(seed)) for seed in range(20)}) == 20
