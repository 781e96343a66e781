import random
from datetime import datetime

import pytest

from conversion.rewriters import dates, numbers
from conversion.rewriters.style import Style
from conversion.types import Bunsetsu
from tests.japanese.writer import Writer


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ("nijuugonin", ["25人", "２５人", "二十五人"]),
        ("25ninga", ["25人が", "２５人が", "二十五人が"]),
        ("sanbon", ["3本", "３本", "三本"]),
        ("ippon", ["1本", "１本", "一本"]),
        ("futaride", ["2人で", "２人で", "二人で"]),
        ("hatsuka", ["20日", "２０日", "二十日"]),
        ("tooka", ["10日", "１０日", "十日"]),
        ("ikkai", ["1回", "１回", "一回"]),
        ("123000en", ["12万3000円", "123,000円", "十二万三千円"]),
        ("4", ["④", "Ⅳ", "四"]),
        ("2025nen", ["令和7年"]),
        ("2019nennni", ["令和元年に", "平成31年に"]),
        ("heisei7nen", ["1995年"]),
        ("yajirushi", ["→", "←"]),
        ("hoshiwo", ["★を", "☆を"]),
        ("#", ["#"]),
        ("[", ["『", "["]),
    ],
)
def test_extra_candidates(keys, wanted):
    assert set(wanted) <= set(Writer().type(keys + "  ").candidates)


def test_numerals_inside_words_are_left_alone():
    assert "1緒" not in Writer().type("issho  ").candidates


def test_todays_date_is_on_the_first_page():
    writer = Writer().type("kyou")
    writer.layer.session.composition.composer.source.clock = lambda: datetime(2025, 3, 9)
    assert {"2025年3月9日", "2025/03/09", "令和7年3月9日"} <= set(writer.type("  ").rows)


@pytest.mark.parametrize(
    ("reading", "text"),
    [
        ("きのうの", "平成31年4月30日の"),
        ("きょう", "令和元年5月1日"),
        ("あした", "5月2日（木）"),
        ("せんげつ", "2019年4月"),
        ("きょねん", "平成30年"),
        ("いま", "午後1時5分"),
    ],
)
def test_dates_by_name(reading, text):
    found = dates.relative(Bunsetsu(reading, reading), Style(), datetime(2019, 5, 1, 13, 5))
    assert text in [candidate.text for candidate in found]


def test_kanji_numerals_read_back():
    rng = random.Random(3)
    for value in (0, 10, 1000, 10_000, *(rng.randrange(10 ** rng.randint(1, 19)) for _ in range(500))):
        assert numbers.value_of(numbers.in_kanji(value)) == value
    assert numbers.in_kanji(110_011_005) == "一億千一万千五"
