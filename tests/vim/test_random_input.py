"""Seeded nonsense. The driver fails a test on any exception that is not a message for the user."""

from random import Random

import pytest

from tests.support.driver import Driver
from tools.keys.vim_cases import TEXTS

ODD_TEXTS = (*TEXTS, "", "\n", "か\u3099👨\u200d👩\u200d👧\x01。「あ（い）」！？\n\n\t\nno final newline")
KEYS = [
    *"abcdefghijklmnopqrstuvwxyABCDEGHIJLMNOPRSTUVWXY0123$^%.,;~*#(){}[]'`\"@/?>=あ「",
    *(f"<C-{letter}>" for letter in "abdefnoprtuvvvwxy"),
    *("<CR>", "<BS>", "<Tab>", "<Left>", "<Up>", "<Del>", "<lt>", "<Space>"),
    *["<Esc>"] * 10,
]
EX_PIECES = [
    *(
        "s",
        "g",
        "v",
        "d",
        "m",
        "t",
        "y",
        "j",
        "k",
        "pu",
        "sort",
        "normal ",
        "set ",
        "retab",
        "echo ",
        "let @",
        "ce",
        "u",
    ),
    *"0123.,;$%+-/?\\|\"'!&~#<>=@*()[]{}^ あ²",
    *("\\v", "\\(", "\\)", "\\{", "\\zs", "\\%", "\\n", "\\=", "\\_", "\\@<=", "fox", "'a", "ts=", "9" * 20, "range("),
]


@pytest.mark.parametrize("seed", range(20))
def test_undoing_random_keys_restores_the_text(seed):
    random = Random(seed)
    text = ODD_TEXTS[seed % len(ODD_TEXTS)]
    driver = Driver(text, keymap="vim", size=random.choice([(80, 24), (11, 4)]))
    driver.editor.tables["vim-normal"].unbind("C-w")
    driver.editor.tables["vim-normal"].unbind("g f")
    driver.type("".join(random.choices(KEYS, k=250))).screen()
    assert driver.type("<Esc><Esc><Esc>9999u").text == text
    assert not driver.editor.buffer.modified


@pytest.mark.parametrize("seed", range(10))
def test_random_ex_commands_give_only_messages(seed):
    random = Random(seed)
    text = ODD_TEXTS[seed % len(ODD_TEXTS)]
    driver = Driver(text, keymap="vim")
    buffer = driver.editor.buffer
    for _ in range(60):
        driver.type("<Esc><Esc>:").paste("".join(random.choices(EX_PIECES, k=random.randint(1, 7)))).type("<CR>")
    driver.type("<Esc><Esc>9999u")
    assert buffer.file_text() == text
