"""Dates by name, as きょう for today's, dates and times from digits, and years in and out of eras."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from conversion.rewriters.numbers import NUMBER, value_of
from conversion.rewriters.respelling import Fleeting, find_names
from conversion.rewriters.style import Style
from conversion.script.kana import to_narrow
from conversion.types import Bunsetsu, Candidate

# Each with its first day. Meiji's is the one that its first year is counted from.
_ERAS = {
    "明治": date(1868, 1, 25),
    "大正": date(1912, 7, 30),
    "昭和": date(1926, 12, 25),
    "平成": date(1989, 1, 8),
    "令和": date(2019, 5, 1),
}
_LAST_YEAR = 2117
_YEAR = re.compile(f"({'|'.join(_ERAS)})?({NUMBER.pattern}|元)年")
_LONGEST_YEAR = 40  # characters of a bunsetsu; in a longer run of figures the search would start again at each

_DAYS = {
    "さきおととい": -3,
    "おととい": -2,
    "いっさくじつ": -2,
    "きのう": -1,
    "さくじつ": -1,
    "きょう": 0,
    "ほんじつ": 0,
}
_DAYS |= {"ひづけ": 0, "あした": 1, "あす": 1, "みょうにち": 1, "あさって": 2, "みょうごにち": 2, "しあさって": 3}
_MONTHS = {"せんせんげつ": -2, "せんげつ": -1, "こんげつ": 0, "らいげつ": 1, "さらいげつ": 2}
_YEARS = {"おととし": -2, "きょねん": -1, "さくねん": -1, "ことし": 0, "ほんねん": 0, "らいねん": 1, "さらいねん": 2}
_TIMES = ("いま", "じこく")
_NAMES = {*_DAYS, *_MONTHS, *_YEARS, *_TIMES, "にちじ"}

_DIGITS = re.compile("[0-9]+(?:[/:.-][0-9]+){0,2}")
_DAY_DIGITS = re.compile("([0-9]{4})([0-9]{2})([0-9]{2})|([0-9]{4})[/.-]([0-9]{1,2})[/.-]([0-9]{1,2})")
_PAIR_DIGITS = re.compile("([0-9]{1,2})([/:])([0-9]{1,2})|([0-9]{1,2})()([0-9]{2})")
_LEAP_YEAR = 2000


def relative(bunsetsu: Bunsetsu, style: Style, now: datetime) -> list[Candidate]:
    found = find_names(bunsetsu, (), _NAMES.__contains__)
    return [each.spelled(style.apply(text), Fleeting) for each in found for text in _spellings(each.name, now)]


def from_digits(bunsetsu: Bunsetsu, following: Sequence[Bunsetsu], style: Style) -> list[Candidate]:
    """1225 as 12月25日 and as 12時25分. Choosing one teaches nothing, since the next 1225 is most likely a number."""
    found = list(find_names(bunsetsu, following, lambda name: _DIGITS.fullmatch(to_narrow(name))))[:1]
    return [each.spelled(style.apply(text), Fleeting) for each in found for text in _read_digits(to_narrow(each.name))]


def eras(bunsetsu: Bunsetsu, following: Sequence[Bunsetsu], style: Style) -> list[Candidate]:
    """2025年 as 令和7年, and 令和7年 as 2025年, also where the era's name is a bunsetsu of its own."""
    span = 1
    if bunsetsu.text in _ERAS and following:
        bunsetsu, span = Bunsetsu(bunsetsu.reading + following[0].reading, bunsetsu.text + following[0].text), 2
    text = bunsetsu.text
    found = _YEAR.search(text) if len(text) <= _LONGEST_YEAR else None
    if not found or not (year := 1 if found[2] == "元" else value_of(found[2])):
        return []
    if found[1]:
        years = [] if found[1] in bunsetsu.reading else [f"{_ERAS[found[1]].year + year - 1}年"]
    elif _ERAS["明治"].year <= year <= _LAST_YEAR:
        years = list(dict.fromkeys(filter(None, (_era_year(date(year, 12, 31)), _era_year(date(year, 1, 1))))))
    else:
        years = []
    spellings = (text[: found.start()] + style.apply(each) + text[found.end() :] for each in years)
    return [Candidate((Bunsetsu(bunsetsu.reading, each),), span) for each in spellings]


def _read_digits(digits: str) -> list[str]:
    if found := _DAY_DIGITS.fullmatch(digits):
        day = _date(*(int(part) for part in found.groups() if part))
        return _day_spellings(day) if day and _ERAS["明治"] <= day and day.year <= _LAST_YEAR else []
    if not (found := _PAIR_DIGITS.fullmatch(digits)):
        return []
    left, mark, right = (part for part in found.groups() if part is not None)
    first, second, spellings = int(left), int(right), []
    if mark != ":" and _date(_LEAP_YEAR, first, second):
        spellings += [f"{first}月{second}日", f"{first}/{second}"]
    if mark != "/" and second < 60 and first * 60 + second <= 24 * 60:
        minutes = f"{second}分" if second else ""
        spellings += [f"{first}時{minutes}", f"{first}:{second:02}", f"{_half_day(first)}時{minutes}"]
    return spellings


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None


def _half_day(hour: int) -> str:
    return f"{'午前' if hour % 24 < 12 else '午後'}{hour % 12}"


def _day_spellings(day: date) -> list[str]:
    within, weekday = f"{day.month}月{day.day}日", "月火水木金土日"[day.weekday()]
    return [f"{day.year}年{within}", f"{day:%Y/%m/%d}", f"{day}", _era_year(day) + within, f"{within}（{weekday}）"]


def _spellings(name: str, now: datetime) -> list[str]:
    if name in _DAYS:
        return _day_spellings(now.date() + timedelta(_DAYS[name]))
    if name in _MONTHS:
        year, month = divmod(now.year * 12 + now.month - 1 + _MONTHS[name], 12)
        return [f"{month + 1}月", f"{year}年{month + 1}月"]
    if name in _YEARS:
        year = now.year + _YEARS[name]
        return [f"{year}年", _era_year(date(year, 12, 31))]
    time = f"{now.hour}時{now.minute}分"
    if name in _TIMES:
        return [f"{now:%H:%M}", time, f"{_half_day(now.hour)}時{now.minute}分"]
    return [f"{now:%Y/%m/%d %H:%M}", f"{now.year}年{now.month}月{now.day}日 {time}"]


def _era_year(day: date) -> str:
    for name, start in reversed(_ERAS.items()):
        if day >= start:
            return f"{name}{day.year - start.year + 1 if day.year > start.year else '元'}年"
    return ""
