import random
from itertools import groupby, pairwise

import pytest

from editor.text import wrap
from editor.text.fill import break_line
from editor.text.graphemes import clusters, is_boundary, is_simple
from editor.text.width import cluster_width, col_at, column_of, printable, set_ambiguous_width, text_width
from editor.text.words import script_at
from tests.support.driver import Driver

WIDE_CLUSTERS = ["か\u3099", "葛\U000e0100", "👨\u200d👩\u200d👧", "👍🏽", "🇯🇵", "❤\ufe0f", "1\ufe0f\u20e3"]


@pytest.mark.parametrize("cluster", WIDE_CLUSTERS)
def test_a_cluster_is_one_character_of_two_cells(cluster):
    assert list(clusters(cluster * 2)) == [cluster] * 2
    assert text_width(cluster) == 2
    driver = Driver(cluster * 3).type("<Right>")
    assert driver.frame().cursor == (2, 0)
    assert driver.type("<Backspace><Delete>").text == cluster


def test_the_quick_check_misses_no_character_that_extends():
    assert [char for char in map(chr, range(0x10000)) if is_simple(char) and not is_boundary("a" + char, 1)] == []


@pytest.mark.parametrize("ambiguous", [1, 2])
def test_a_text_is_as_wide_as_its_characters(ambiguous):
    set_ambiguous_width(ambiguous)
    try:
        for char in filter(is_simple, map(chr, range(0x10000))):
            assert text_width(f"あ{char}") == 2 + cluster_width(char), ascii(char)
        assert text_width("○…α") == 3 * ambiguous
    finally:
        set_ambiguous_width(1)


@pytest.mark.parametrize(
    ("text", "sizes", "width"),
    [
        ("\U0001fae8", [1], 2),  # newer than Python's own tables
        ("☰", [1], 2),
        ("a\ufe0f", [2], 1),
        ("\u1112\u1161\u11ab", [3], 2),
        ("ｶﾞ", [1, 1], 2),
        ("\u0600あ", [1, 1], 10),
        ("\u3164", [1], 8),
        ("x" + "🇯🇵" * 50, [1] + [2] * 50, 101),
    ],
)
def test_rarer_characters(text, sizes, width):
    assert ([len(cluster) for cluster in clusters(text)], text_width(text)) == (sizes, width)


def test_tab_stops_count_cells():
    assert column_of("日本語\tx", 4) == 8
    assert [col_at("日本語\tx", cell) for cell in (0, 1, 5, 6, 7, 8, 9)] == [0, 0, 2, 3, 3, 4, 5]


def test_controls_and_invalid_bytes_have_stand_ins():
    assert printable("\x1b\x7f\x9b\udcfa\u202e\u2028") == "^[^?<U+009B><FA><U+202E><U+2028>"


def test_the_width_of_any_text_is_that_of_its_stand_in():
    rng = random.Random(0)
    for _ in range(2000):
        text = "".join(rng.choices("aあ \x1b\u3099\u0301\u200d\ufe0f\udcfa\u200b👩○\xad🏽ﾞ\u3164\u0903", k=4))
        assert text_width(text) == text_width(printable(text)), ascii(text)


def test_words_end_where_the_script_changes():
    line = "今日はカレーをすごーく、人々とGitHub"
    runs = groupby(range(len(line)), lambda col: script_at(line, col))
    assert (
        "|".join("".join(line[col] for col in run) for _, run in runs) == "今日|は|カレー|をすごーく|、|人々|と|GitHub"
    )


@pytest.mark.parametrize(
    ("text", "width", "lines"),
    [
        ("あいうえ。お", 8, ["あいう", "え。お"]),
        ("あいう「え」", 8, ["あいう", "「え」"]),
        ("あいうきゃく", 8, ["あいう", "きゃく"]),
        ("これはGitHubです", 9, ["これは", "GitHubで", "す"]),
        ("one two three", 7, ["one two", "three"]),
        ("unbreakable a", 4, ["unbreakable", "a"]),
    ],
)
def test_filling_obeys_kinsoku(text, width, lines):
    assert break_line(text, width) == lines


@pytest.mark.parametrize("seed", range(10))
def test_rows_fit_and_an_edited_long_line_wraps_as_a_fresh_one(seed):
    rng = random.Random(seed)
    pieces = [*"ああ漢a \t。「ゃ\x01", *WIDE_CLUSTERS]
    line, width = "".join(rng.choices(pieces, k=1600)), rng.randint(9, 41)
    for _ in range(8):
        at = rng.randrange(len(line))
        line = line[:at] + "".join(rng.choices(pieces, k=rng.randrange(4))) + line[at + rng.randrange(4) :]
        starts = wrap.rows_of(line, width, 8).starts()
        for start, end in pairwise([*starts, len(line)]):
            assert is_boundary(line, start)
            assert column_of(line[start:end].removesuffix("\t"), end - start) <= width
            assert wrap._row_end(line, start, width, 8) == (None if start == starts[-1] else end)


@pytest.mark.parametrize(
    ("command", "result"),
    [
        ("convert-to-hiragana", "がすかな Ａa"),
        ("convert-to-katakana", "ガスカナ Ａa"),
        ("convert-to-half-width", "ｶﾞｽかナ Aa"),
        ("convert-to-half-width-kana", "ｶﾞｽかﾅ Ａa"),
        ("convert-to-full-width", "ガスかナ　Ａａ"),
    ],
)
def test_region_conversions(command, result):
    driver = Driver("ｶﾞｽかナ Ａa\nカな").type(f"<C-Space><C-e><M-x>{command}<CR>")
    assert driver.text == result + "\nカな"


def test_counting_characters():
    driver = Driver("　か\u3099き\n" + "あ" * 400 + "\n").type("<M-x>count-characters<CR>")
    assert driver.message == "Buffer: characters 403 (402 without spaces), lines 2, 400-ji sheets 2"
