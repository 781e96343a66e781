"""Names from macOS, in which ガ is カ and a separate mark."""

from unicodedata import normalize

import pytest

from tests.support.driver import Driver

GUIDE, CHAPTER = (normalize("NFD", name) for name in ("ガイド.md", "だい一部/まえがき.md"))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name in (GUIDE, CHAPTER, "カイト.md"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(f"{normalize('NFC', name)} の本文\n")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize(("keymap", "start"), [("emacs", "<C-x><C-f>"), ("vim", ":e ")])
@pytest.mark.parametrize(
    ("keys", "name"),
    [
        ("ガイ<Tab>", GUIDE),
        ("ガイド.md", GUIDE),
        ("カ<Tab>", "カイト.md"),
        ("だ<Tab>まえが<Tab>", CHAPTER),
        ("だい一部/ま<Tab>", CHAPTER),
        ("だ<Tab>まえがき.md", CHAPTER),
    ],
)
def test_what_is_typed_finds_the_name_that_looks_the_same(folder, keymap, start, keys, name):
    driver = Driver(keymap=keymap).type(f"{start}{keys}<CR>")
    assert driver.editor.buffer.path == folder / name and "の本文" in driver.text


def test_completion_stops_before_a_character_and_not_inside_it(folder):
    (folder / normalize("NFD", "ガイト.md")).touch()
    assert Driver().type("<C-x><C-f>ガ<Tab>ド<Tab><CR>").editor.buffer.path == folder / GUIDE


def test_of_two_names_that_look_the_same_the_exact_one_opens(folder):
    (folder / "ガイド.md").write_text("別の本文\n")
    assert Driver().type("<C-x><C-f>ガイド.md<CR>").text == "別の本文\n"


@pytest.mark.parametrize("keys", [":r !cat ガイ<Tab><CR>", ":r ガイド.md<CR>", ":vimgrep /本文/ ガイ*<CR>"])
def test_the_shell_and_wildcards_find_it_too(keys):
    assert "ガイド.md の本文" in Driver(keymap="vim").type(keys).text


def test_a_buffer_is_found_by_its_name():
    assert "の本文" in Driver(path=GUIDE, keymap="vim").type(":e new.md<CR>:b ガイド<CR>").text
