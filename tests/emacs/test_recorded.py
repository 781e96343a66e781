"""Generated key sequences, with the texts that GNU Emacs 28.2 made of them. docs/emacs.md says how to record more."""

import json
from pathlib import Path

import pytest

from tests.support.driver import Driver

RECORDED = json.loads(Path(__file__).with_name("recorded.json").read_text("utf-8"))


@pytest.mark.parametrize("text", range(len(RECORDED["texts"])))
def test_the_text_is_what_emacs_left(text):
    cases = {keys: wanted for index, keys, wanted in RECORDED["cases"] if index == text}
    assert cases
    for keys, wanted in cases.items():
        driver = Driver(RECORDED["texts"][text], private=True)  # no case may inherit the history of another
        assert driver.type(keys).text == wanted, keys
        driver.close()
