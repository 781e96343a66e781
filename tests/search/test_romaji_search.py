import re

import pytest

from editor.search.romaji import romaji_pattern
from tests.support.driver import Driver


def finds(query, text):
    return bool(re.search(romaji_pattern(Driver().editor, query), text, re.IGNORECASE))


@pytest.mark.parametrize("text", ["検索", "けんさく", "ケンサク", "ｹﾝｻｸ", "Kensaku", "ｋｅｎｓａｋｕ"])
@pytest.mark.parametrize("query", ["kensaku", "kensak", "kensa"])
def test_a_word_is_found_in_every_script_and_while_unfinished(query, text):
    assert finds(query, text)


@pytest.mark.parametrize(
    ("query", "text"),
    [
        ("kensakuKekka", "検索結果"),
        ("toshokande", "図書館で"),
        ("shimbun", "新聞"),
        ("ko-hi-", "コーヒー"),
        ("nihon", "日本"),
    ],
)
def test_phrases_and_other_spellings(query, text):
    assert finds(query, text)


@pytest.mark.parametrize("text", ["検査", "けんさ", "索引"])
def test_other_words_are_not_found(text):
    assert not finds("kensaku", text)


@pytest.mark.parametrize("query", ["", "a.*b", "検索", "a" * 100])
def test_what_is_not_romaji_is_left_to_the_plain_search(query):
    assert romaji_pattern(Driver().editor, query) is None


def test_the_toggle_works_within_a_search_and_lasts():
    driver = Driver("全文検索とケンサク").type("<C-s>kensaku")
    assert driver.screen()[-1].startswith("Failing")
    assert driver.type("<M-s>m<CR>1<C-s>kensaku<CR>2").text == "全文検索1とケンサク2"


def test_a_longer_query_can_match_after_a_shorter_one_failed():
    assert Driver("駅の図書館", romaji_search=True).type("<C-s>toshokan<CR>!").text == "駅の図書館!"


def test_backward_and_repeated():
    driver = Driver("検索、けんさく、ケンサク", romaji_search=True)
    assert driver.type("<M->><C-r>kensaku<C-r><CR>!").text == "検索、!けんさく、ケンサク"


def test_under_vim_keys():
    assert Driver("全文検索\n", keymap="vim", romaji_search=True).type("/kensaku<CR>D").text == "全文\n"
