"""`dict learn` on much text: its own reader, its progress line, and going on after an interruption."""

import itertools
import random

import pytest

from conversion import Converter
from conversion.learning.extraction import stretches
from conversion.learning.finding import TermFinder
from conversion.ranking.stretch_reader import StretchReader
from editor.ime.directory import direct
from tests.learning.traces import dictionary, kept, write
from tests.support.terminal import Terminal
from userdata.settings_file import settings_path

WORDS = [
    "機械",
    "翻訳",
    "魔導",
    "結晶",
    "管理",
    "装置",
    "長野市",
    "サーバー",
    "Node.js",
    "読み込み",
    "北魏",
    "𠮷",
    "化",
    "の",
]


def sentences(seed, count):
    rng = random.Random(seed)
    return "".join(f"{''.join(rng.choices(WORDS, k=3))}をしらべた。\n" for _ in range(count))


def terms(folder):
    lines = (folder / ".kakite/dictionary.txt").read_text().splitlines()
    return {tuple(line.split("\t")[:3]) for line in lines if not line.startswith("#")}


def test_the_quick_reader_finds_the_words_that_the_converter_does():
    reader, converter = StretchReader(most_parts=50), Converter()
    found = {stretch for line in sentences(0, 150).split() for stretch in stretches(line)}
    assert len(found) > 100
    assert [each for each in sorted(found) if reader.read(each) != converter.read(each)] == []


@pytest.fixture
def passages(monkeypatch):
    """Counts the passages that are read, and presses C-c at the third of the first run."""
    count, terms_in = itertools.count(1), TermFinder.terms_in

    def interrupted(finder, lines):
        if next(count) == 3:
            raise KeyboardInterrupt
        return terms_in(finder, lines)

    monkeypatch.setattr(TermFinder, "terms_in", interrupted)
    return count


def archive(folder):
    for seed in range(5):
        write(folder / f"{seed}.txt", sentences(seed, 30))
    return folder


@pytest.mark.parametrize("limit", [3000, 40])
def test_an_interrupted_run_keeps_its_terms_and_the_next_goes_on(tmp_path, passages, limit, monkeypatch, capfd):
    write(settings_path(), f"shorthand_limit = {limit}\n")
    stopped, whole = archive(tmp_path / "stopped"), archive(tmp_path / "whole")
    assert dictionary("learn", stopped, stopped) == 130
    assert "goes on from here" in capfd.readouterr().err
    assert len(terms(stopped)) >= 40
    with (stopped / ".kakite/unfinished.log").open("a") as log:
        log.write('["a",[[1]]]\n["cut short')
    assert dictionary("learn", stopped, stopped) == 0
    assert next(passages) == 2 + 1 + 3 + 1
    assert not (stopped / ".kakite/unfinished.log").exists()
    monkeypatch.setattr(direct, "_FIRST_SAVE", 0)  # so that it saves after each passage
    assert dictionary("learn", whole, whole) == 0
    assert terms(stopped) == terms(whole)


def test_forgetting_takes_an_unfinished_run_along(tmp_path, passages):
    assert dictionary("learn", archive(tmp_path), tmp_path) == 130
    assert dictionary("forget", tmp_path, *tmp_path.glob("*.txt")) == 0
    assert kept(tmp_path, "魔導") == []


def test_a_terminal_is_shown_how_far_it_is(tmp_path):
    with Terminal("dict", "learn", ".", cwd=archive(tmp_path)) as terminal:
        terminal.wait_exit()
        assert b"Reading: 0 of 5 files" in terminal.output
        assert b"Learning: 0%" in terminal.output
