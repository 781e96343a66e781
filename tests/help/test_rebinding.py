import pytest

from tests.support.driver import Driver
from userdata.settings import Rebinding


def rebound(table, keys, command, text="", keymap="emacs"):
    return Driver(text, keymap=keymap, keys=(Rebinding(table, keys, command, 7),))


@pytest.mark.parametrize(
    ("binding", "keymap", "keys", "wanted"),
    [
        (("emacs", "C-c k", "kill-whole-line"), "emacs", "<C-c>k", "b"),
        (("emacs", "C-h", "delete-backward-char"), "emacs", "<C-e><C-h>", "\nb"),
        (("emacs", "Esc n", "kill-word"), "emacs", "<M-n>", "\nb"),
        (("emacs", "C-k", ""), "emacs", "<C-k>", "a\nb"),
        (("emacs", "C-x C-u", "upcase-region"), "emacs", "<C-x>h<C-x><C-u>", "A\nB"),
        (("japanese", "F2", "toggle-japanese"), "emacs", "<F2>ka<CR>", "かa\nb"),
        (("vim-normal", "Q", "vim-join"), "vim", "Q", "a b"),
        (("vim-normal", "Q", "vim-join"), "emacs", "Q", "Qa\nb"),
    ],
)
def test_a_binding_takes_effect(binding, keymap, keys, wanted):
    driver = rebound(*binding, text="a\nb", keymap=keymap)
    assert not driver.editor.panel
    assert driver.type(keys).text == wanted


@pytest.mark.parametrize(
    ("binding", "likely"),
    [
        (("emacs", "C-t", "kil-line"), "kill-line"),
        (("emacs", "C-t", "save_buffer"), "save-buffer"),
        (("emacs", "Ctrl+t", "kill-line"), "C-t"),
        (("emacs", "<C-t>", "kill-line"), "C-t"),
        (("emacs", "C-Spce", "kill-line"), "C-Space"),
        (("emac", "C-t", "kill-line"), "emacs"),
        (("vim", "Q", "vim-join"), "vim-normal"),
        (("vim-normal", "gq", "vim-join"), "g q"),
        (("vim-normal", "Q", "vim-jion"), "vim-join"),
        (("convertng", "x", "commit"), "converting"),
    ],
)
def test_a_mistake_names_the_line_and_the_likely_word_and_leaves_the_keys_alone(binding, likely):
    driver = rebound(*binding, text="ab")
    (problem,) = driver.editor.panel
    assert "line 7" in problem
    assert problem.endswith(f"Did you mean {likely}?")
    assert driver.type("<C-f><C-t>").text == "ba"


@pytest.mark.parametrize("command", ["type-character", "vim-join"])
def test_a_command_that_cannot_work_on_that_key_is_refused(command):
    assert "there is no command" in rebound("emacs", "C-t", command).editor.panel[0]
