import re
from random import Random

import pytest

from editor.search.finding import find_backward, find_forward
from editor.text.position import Pos


@pytest.mark.parametrize("pattern", ["ab", "b\na", "^c", "c$", r"\Aa", r"a\Z", "z+", "^$", r"\bz"])
def test_searching_by_stretches_agrees_with_searching_the_whole_text(pattern):
    random, regex = Random(pattern), re.compile(pattern, re.MULTILINE)
    lines = ["".join(random.choices("abc z", (5, 5, 1, 90, 0.1), k=random.randint(0, 4))) for _ in range(1500)]
    lines[0] = lines[-1] = "a"
    text = "\n".join(lines)
    spans = [match.span() for start in range(len(text) + 1) if (match := regex.match(text, start))]
    assert spans

    def position(offset):
        return Pos(text.count("\n", 0, offset), offset - text.rfind("\n", 0, offset) - 1)

    for offset in random.sample(range(len(text)), 40):
        ahead = next((span for span in spans if span[0] >= offset), None)
        behind = next((span for span in reversed(spans) if span[1] <= offset), None)
        for find, span in ((find_forward, ahead), (find_backward, behind)):
            found = find(lines, regex, position(offset))
            assert (found and found[:2]) == (span and tuple(map(position, span)))
