"""Converting written text again, with the text on both sides of it."""

import pytest

from editor.text.position import Pos
from tests.japanese.writer import Writer


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize(("text", "expected"), [("神を切った。", "髪を"), ("神を丸めて捨てた。", "紙を")])
def test_the_following_words_rank_a_word_that_is_converted_again(text, expected, keymap):
    writer = Writer(text, keymap)
    writer.editor.cursor = Pos(0, 1)
    assert writer.type("<C-]>r ").current == expected
