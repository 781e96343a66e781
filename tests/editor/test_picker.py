import random

import pytest

from editor.core.picker import Action, Item, pick, picker_of
from editor.text.width import text_width
from tests.support.driver import Driver
from userdata.settings import Rebinding

ITEMS = [Item("chapter1.md", "序論"), Item("notes/論文.txt"), Item("ｹﾝｻｸ"), Item("chapter3.md", "results"), Item("md")]


def opened(keymap="emacs", items=ITEMS, settings=None, **options):
    driver, chosen = Driver(keymap=keymap, **settings or {}), []
    pick(driver.editor, "Pick: ", items, lambda item: chosen.append(item.label), **options)
    return driver, chosen


def listed(driver):
    return [item.label for item in picker_of(driver.editor).matches]


@pytest.mark.parametrize(
    ("query", "labels"),
    [
        ("MD", ["md", "chapter1.md", "chapter3.md"]),
        ("md 3", ["chapter3.md"]),
        ("ronbun", ["notes/論文.txt"]),
        ("kensa", ["ｹﾝｻｸ"]),
        ("けんさく", ["ｹﾝｻｸ"]),
        ("joron chap", ["chapter1.md"]),
        ("ch3", ["chapter3.md"]),
        ("[^\\", []),
    ],
)
def test_the_list_narrows_by_letters_kana_and_romaji(query, labels):
    assert listed(opened()[0].type(query)) == labels


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize(
    ("keys", "label"),
    [
        ("<CR>", "chapter1.md"),
        ("<Down><C-n><Up><CR>", "notes/論文.txt"),
        ("<C-p><CR>", "md"),
        ("<PageDown><CR>", "md"),
        ("chap<Tab><CR>", "chapter3.md"),
        ("zzz<CR><BS><BS><BS>3<C-j>", "chapter3.md"),
    ],
)
def test_the_keys_are_the_same_under_both_key_maps(keymap, keys, label):
    driver, chosen = opened(keymap)
    driver.type(keys)
    assert (chosen, driver.editor.active_prompt, driver.text) == ([label], None, "")


def test_romaji_is_typed_as_letters_even_while_japanese_input_is_on():
    driver, chosen = opened(settings={"start_in_japanese": True})
    assert driver.type("ronbun<CR>") and chosen == ["notes/論文.txt"]


def test_the_list_is_drawn_with_notes_and_follows_the_selection():
    driver, _ = opened(items=[Item(f"item {n}", f"note {n}") for n in range(100)], start=50)
    assert driver.frame().styled("popup.selected")[0].strip() == "item 50"
    assert " item 50  note 50" in driver.screen()
    assert driver.screen()[-3].startswith(" 51/100") and driver.screen()[-1] == "Pick:"


def test_a_click_chooses():
    driver, chosen = opened()
    y = next(y for y, row in enumerate(driver.screen()) if "論文" in row)
    assert driver.send(f"\x1b[<0;3;{y + 1}M".encode()) and chosen == ["notes/論文.txt"]


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_an_action_keeps_the_picker_open_at_the_same_place(keymap):
    items = list(ITEMS)
    driver, chosen = opened(keymap, lambda: items, actions={"delete-item": Action("delete", items.remove)})
    assert "C-x d delete" in "".join(driver.screen())
    driver.type("<Down><C-x>d<C-x>e")
    assert driver.message == "That cannot be done in this list"
    assert driver.type("<CR>") and (chosen, len(items)) == (["ｹﾝｻｸ"], 4)


def test_text_that_is_not_listed_and_cancelling():
    typed = []
    assert opened(on_text=typed.append)[0].type("chap<C-j>") and opened(on_text=typed.append)[0].type("zz<CR>")
    assert opened("vim", on_cancel=lambda: typed.append(None))[0].type("<Esc>")
    assert typed == ["chap", "zz", None]


def test_keys_are_rebound_by_command_name():
    driver, chosen = opened(settings={"keys": (Rebinding("picker", "C-o", "next-item"),)})
    assert driver.type("<C-o><CR>") and chosen == ["notes/論文.txt"]


@pytest.mark.parametrize("seed", range(3))
def test_any_items_fit_any_terminal_and_stay_text(seed):
    rng = random.Random(seed)
    texts = ("".join(rng.choices("あa\t\n\x1b○\u3099👍 ", k=rng.choice([0, 3, 200]))) for _ in range(60))
    driver, _ = opened(items=[Item(text, next(texts)) for text in texts])
    for _ in range(60):
        width, height = rng.choice([(1, 1), (2, 2), (10, 3), (11, 5), (31, 9), (80, 24)])
        driver.editor.resize(width, height)
        rows = driver.type(rng.choice(["a", "<BS>", "<Down>", "<Up>", "<PageDown>"])).frame().text()
        assert len(rows) == height and max(map(text_width, rows)) <= width
        assert not set("".join(rows)) & set("\x1b\t\n")
