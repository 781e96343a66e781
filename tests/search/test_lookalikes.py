"""Text that looks the same is found, and the cursor stays out of characters."""

import random
from unicodedata import normalize

import pytest

from editor.text.graphemes import is_boundary
from tests.support.driver import Driver

SCHOOL, CITY = "か\u3099っこう", "葛\U000e0100城"


def vim(text, keys, **settings):
    return Driver(text, "vim", **settings).type(keys).text.removesuffix("\n")


PAIRS = [
    ("がっこう", SCHOOL),
    (SCHOOL, "がっこう"),
    ("パンダ", normalize("NFD", "パンダ")),
    ("葛城", CITY),
    ("葛", CITY[:2]),
    (CITY, CITY),
    ("café", "cafe\u0301"),
    ("❤", "❤\ufe0f"),
]


@pytest.mark.parametrize(("query", "text"), PAIRS)
def test_searching_and_replacing(query, text):
    line = f"- {text} -"
    assert vim(line, f"d/{query}/e<CR>") == " -"
    assert vim(line, f":s/\\<lt>{query}\\>/x<CR>") == "- x -"
    for search in ("<C-s>", "<C-M-s>"):
        assert Driver(line).type(f"{search}{query}<CR>|").text == f"- {text}| -"
    assert Driver(line).type(f"<M->><C-r>{query}<CR>|").text == f"- |{text} -"
    assert Driver(line).type(f"<M-%>{query}<CR>x<CR>!").text == "- x -"


@pytest.mark.parametrize(
    ("query", "text"), [("か", SCHOOL), ("ば", "は\u309a"), (CITY, "葛城"), (CITY, "葛\U000e0101城")]
)
def test_what_looks_different_is_not_found(query, text):
    assert vim(f"- {text}", f"d/{query}<CR>") == f"- {text}"
    assert Driver(text).type(f"<M-%>{query}<CR>x<CR>!").text == "!" + text


@pytest.mark.parametrize(
    ("pattern", "replaced"),
    [("[ぁ-ん]\\+", f"<{SCHOOL}>{CITY}"), ("^.", "<か\u3099>っこう" + CITY), ("[^ぁ-ん]城", f"{SCHOOL}<{CITY}>")],
)
def test_sets_take_whole_characters(pattern, replaced):
    assert vim(SCHOOL + CITY, f":s/{pattern}/<lt>&><CR>") == replaced
    emacs = pattern.replace("\\+", "+")
    assert Driver(SCHOOL + CITY).type(f"<C-M-%>{emacs}<CR><lt>\\&><CR>!").text == replaced


def test_repeats_and_looking_behind():
    assert vim("がか\u3099が京", ":s/が\\+//<CR>") == "京"
    assert vim("東京都 が都 京都", ":s/\\(東京\\|が\\)\\@<lt>!都/x/g<CR>") == "東京都 が都 京x"


def test_whole_words():
    assert vim(f"葛城の{CITY}市と{CITY}", "*D") == f"葛城の{CITY}市と"
    assert vim(f"{CITY}の{CITY}", "l*D") == f"{CITY}の"
    assert vim(f"- {CITY}", ":s/\\<lt>城/x/e<CR>") == f"- {CITY}"
    assert Driver(f"- {CITY[:2]} -").type("<M-s>w葛<CR>|").text == f"- {CITY[:2]}| -"


@pytest.mark.parametrize(("query", "text"), [("gakkou", SCHOOL), ("katsuragi", CITY)])
def test_romaji_search(query, text):
    assert vim(f"- {text}", f"d/{query}<CR>", romaji_search=True) == text


def test_finding_and_zapping_to_a_character():
    assert vim(f"- {SCHOOL}", "dfが") == "っこう"
    assert vim(f"- {SCHOOL}か。", "dfか") == "。"
    assert Driver(SCHOOL).type("<M-z>が").text == "っこう"
    assert Driver(CITY).type("<M-z>葛").text == "城"


def test_a_selector_can_be_removed():
    assert Driver(CITY).type("<M-%>\U000e0100<CR><CR>!").text == "葛城"


def test_the_cursor_never_stops_inside_a_character():
    rng = random.Random(0)
    line = f"{SCHOOL}e\u0301{CITY}👨\u200d👩\u200d👧か"
    driver = Driver(line)
    for _ in range(60):
        start, again = rng.choice([("<C-s>", "<C-s>"), ("<C-r>", "<C-r>"), ("<C-M-s>", "<C-s>"), ("<C-M-r>", "<C-r>")])
        driver.type(start + rng.choice([*line.replace("\u200d", ""), ".", "x*", "<C-M-y>"]) + again * rng.randrange(3))
        assert is_boundary(line, driver.editor.document_window.cursor.col)
        driver.type("<CR>")
