"""The lines of a directory's dictionary. docs/dictionaries.md describes the format."""

import re
from datetime import UTC, datetime, timedelta

from conversion.learning.entries import MOST_SHORTHANDS, Choice, Cut, Entry, Forgotten, Term
from conversion.script.kana import is_hiragana
from conversion.types import Word
from userdata.dictionaries.common import BadLine, check_text, clean_reading, fold, join_cells, too_few_cells
from userdata.language import tr

COLUMNS = "# reading\ttext\tuses\tthreshold\tlast used\torigin\tshorthands\twords"

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_MILLISECOND = timedelta(milliseconds=1)
_WORD = re.compile(r"(\d{1,3})/(\d{1,3})/(\d{1,5})/(\d{1,5})/(-?\d{1,6})")


def format_time(milliseconds: int) -> str:
    return (_EPOCH + milliseconds * _MILLISECOND).isoformat(timespec="milliseconds").replace("+00:00", "Z")


def parse_time(cell: str, default: int) -> int:
    """A time only orders entries, so one that a spreadsheet has reformatted does not cost its line."""
    try:
        time = datetime.fromisoformat(cell)
    except ValueError:
        return default
    return (time.replace(tzinfo=time.tzinfo or UTC) - _EPOCH) // _MILLISECOND if 1970 < time.year < 3000 else default


def format_threshold(term: Term) -> str:
    """`-` for the default, `0.714?` after one shorthand, and `0.5` once it is set."""
    if term.threshold is not None:
        return f"{term.threshold:g}"
    return "-" if term.first_similarity is None else f"{term.first_similarity:g}?"


def format_entry(entry: Entry) -> str:
    time = format_time(entry.last_used)
    match entry:
        case Term():
            state = (str(entry.uses), format_threshold(entry), time, "typed" if entry.typed else "found")
            return join_cells(entry.reading, entry.text, *state, " ".join(entry.shorthands), _format_words(entry.words))
        case Choice():
            neighbours = (entry.before_reading, entry.before_text, entry.after_reading)
            return join_cells("[choice]", entry.reading, entry.text, *neighbours, time, _format_words(entry.words))
        case Cut():
            return join_cells("[cut]", entry.first, entry.second, time)
        case Forgotten():
            return join_cells("[forgotten]", entry.text, time)


def parse_entry(cells: list[str], default_time: int) -> Entry:
    """Raises BadLine. Cells that are missing at the end have their defaults."""
    if len(cells) < 2:
        raise too_few_cells()
    cells = cells + [""] * 6
    match cells:
        case ["[choice]", reading, text, before_reading, before_text, after_reading, time, words, *_]:
            reading, text = check_text(reading, is_reading=True), check_text(text)
            when, parts = parse_time(time, default_time), _parse_words(words, reading, text)
            return Choice(reading, text, before_reading, before_text, after_reading, when, parts)
        case ["[cut]", first, second, time, *_]:
            return Cut(check_text(first, True), check_text(second, True), parse_time(time, default_time))
        case ["[forgotten]", text, time, *_]:
            return Forgotten(check_text(text), parse_time(time, default_time))
    return _parse_term(cells, default_time)


def _parse_term(cells: list[str], default_time: int) -> Term:
    reading, text, uses, threshold, time, origin, shorthands, words = cells[:8]
    reading, text = clean_reading(reading), check_text(text)
    if not any(map(is_hiragana, reading)) and fold(reading) != fold(text):
        raise BadLine(tr("the reading has no kana in it", "読みにかながありません"))
    if not (count := re.fullmatch(r"(\d{0,9})(\.0*)?", uses)):
        raise BadLine(tr("the use count is not a whole number", "使用回数が整数ではありません"))
    value = None if threshold in ("", "-") else _parse_similarity(threshold.removesuffix("?"))
    fixed, first = (None, value) if threshold.endswith("?") else (value, None)
    when, parts = parse_time(time, default_time), _parse_words(words, reading, text)
    last, *earlier = list(dict.fromkeys(shorthands.split()))[:MOST_SHORTHANDS] or [""]
    is_typed = origin != "found"
    return Term(reading, text, max(1, int(count[1] or 1)), fixed, first, when, is_typed, last, parts, tuple(earlier))


def _parse_similarity(cell: str) -> float:
    try:
        if 0 <= (value := float(cell.replace(",", "."))) <= 1:
            return value
    except ValueError:
        pass
    raise BadLine(
        tr("the threshold is neither - nor a number from 0 to 1", "閾値は - か 0 から 1 までの数にしてください")
    )


def _format_words(words: tuple[Word, ...]) -> str:
    return " ".join(f"{len(w.reading)}/{len(w.text)}/{w.left_id}/{w.right_id}/{w.cost}" for w in words)


def _parse_words(cell: str, reading: str, text: str) -> tuple[Word, ...]:
    """No words if they no longer fit, as after the text was edited by hand."""
    words = []
    for found in _WORD.findall(cell):
        reading_size, text_size, left_id, right_id, cost = map(int, found)
        if not (0 < reading_size <= len(reading) and 0 < text_size <= len(text)):
            return ()
        words.append(Word(reading[:reading_size], text[:text_size], left_id, right_id, cost))
        reading, text = reading[reading_size:], text[text_size:]
    return () if reading or text else tuple(words)
