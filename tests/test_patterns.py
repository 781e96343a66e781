"""No regular expression of ours takes exponential time. tools/speed/patterns.py measures slower growth."""

import re

import pytest

from tools.speed.patterns import Endless, Use, giving_up, hard_texts, our_patterns

LENGTH = 240  # characters: microseconds for a sound pattern, and centuries for one that is exponential


def meet_hard_texts(use, patience):
    with giving_up(patience):
        for text in hard_texts(use.pattern, LENGTH):
            use.apply(text)


def test_every_pattern_comes_to_an_end():
    uses = our_patterns()
    assert len(uses) > 200
    for use in uses:
        try:
            meet_hard_texts(use, patience=30)
        except Endless:
            pytest.fail(f"{use.place}: {use.pattern.pattern} never ends")


@pytest.mark.parametrize("source", ["(?:[0-9]+(?:,[0-9]{3})*|[一二])+円", r'let "(?:\\.|[^"])*"'])
def test_the_hard_texts_do_stall_an_exponential_pattern(source):
    with pytest.raises(Endless):
        meet_hard_texts(Use("", re.compile(source), "fullmatch"), patience=0.2)
