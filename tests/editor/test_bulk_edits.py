"""Edits of many places at once. They must give what the same edits give one by one."""

from random import Random

import pytest

from editor.text import bulk, interrupt, lines
from editor.text.buffer import Buffer
from editor.text.position import Pos
from tests.support.driver import Driver
from tests.support.terminal import Terminal

WORDS = ["a", "ab", "Foo", "foo.", "\t", "  ", "日本語の文章、", "「あ」", "か\u3099", "> ", ")"]
COMMANDS = [
    ("vim", ":%s/a/X/g<Enter>"),
    ("vim", r":%s/\(a\)b*/\1\r/<Enter>"),
    ("vim", ":%s/a*/-/g<Enter>"),
    ("vim", r":%s/\n/ /<Enter>"),
    ("vim", r":%s/a/\r/gc<Enter>yna<Esc>"),
    ("vim", ':v/Foo/d<Enter>"3p'),
    ("vim", ":g/a/s/o/0/g<Enter>"),
    ("vim", ":g/a/><Enter>"),
    ("vim", ":%j<Enter>"),
    ("vim", ">G"),
    ("vim", ":retab! 4<Enter>gUG"),
    ("emacs", "<C-x>h<M-^>"),
    ("emacs", "<C-x>h<M-x>untabify<Enter><M-x>delete-trailing-whitespace<Enter>"),
    ("vim", ":set tw=20<Enter>gqG"),
    ("emacs", "<C-n><M-x>replace-string<Enter>foo<Enter>bar<Enter>"),
    ("emacs", r"<M-x>replace-regexp<Enter>a\|$<Enter>\#\&<Enter><C-x><C-x>"),
    ("emacs", "<C-n><M-f><C-Space><C-End><C-p><C-p><M-f><M-x>replace-string<Enter>foo<Enter>bar<Enter><C-x><C-x>"),
    ("emacs", "<M-x>replace-string<Enter>が<Enter><Enter>"),
    ("emacs", "<M-%>a<Enter>b<C-q><C-j><Enter>n!"),
    ("emacs", "<M-x>flush-lines<Enter>a<Enter>"),
    ("emacs", "<C-x>h<M-x>sort-lines<Enter>"),
    ("emacs", "<C-x>h<C-u>3<C-x><Tab>"),
    ("emacs", "<C-u>20<C-x>f<C-n><C-n><M-f><M-q>"),
]
MANY = "".join(f"word {number} word\n" for number in range(1000))


def random_text(random):
    return "".join(" ".join(random.choices(WORDS, k=random.choice([0, 2, 6]))) + "\n" for _ in range(25))


@pytest.mark.parametrize(("keymap", "keys"), COMMANDS)
def test_at_once_is_the_same_as_one_by_one(keymap, keys, monkeypatch):
    for seed in range(4):
        results = []
        for few in (10_000, 1):
            monkeypatch.setattr(bulk, "FEW", few)
            monkeypatch.setattr(lines, "FEW", few)
            driver = Driver(random_text(Random(seed)), keymap).type(keys)
            results.append((driver.text, driver.cursor, driver.message))
        assert results[0] == results[1]


@pytest.mark.parametrize(
    ("keymap", "keys"),
    [("vim", ":%j<Enter>"), ("vim", ">G"), ("emacs", "<C-x>h<M-^>"), ("emacs", "<C-x>h<C-u>3<C-x><Tab>")],
)
def test_marks_land_in_the_same_places_when_runs_of_lines_are_merged(keymap, keys, monkeypatch):
    for seed in range(6):
        results = []
        for few in (10_000, 1):
            monkeypatch.setattr(bulk, "FEW", few)
            random = Random(seed)
            driver = Driver(random_text(random), keymap)
            buffer = driver.editor.buffer
            marks = [buffer.mark(buffer.clamp(Pos(random.randrange(25), random.randrange(6)))) for _ in range(4)]
            results.append((driver.type(keys).text, [mark.pos for mark in marks]))
        assert results[0] == results[1]


def test_marks_follow_a_bulk_change_and_its_undo():
    buffer = Buffer.from_text(MANY)
    mark = buffer.mark(Pos(500, 6))
    source = bulk.Rewrite(buffer)
    source.edit_all((start, start + 4, "x\n") for start in source.starts[:1000])
    assert mark.pos == Pos(1001, 2)
    buffer.undo()
    assert (buffer.text(), mark.pos) == (MANY, Pos(500, 6))


@pytest.mark.parametrize(
    ("keymap", "keys", "undo"),
    [
        ("vim", ":%s/word/x/g<Enter>", "u"),
        ("vim", r":%s/\n/ /<Enter>", "u"),
        ("vim", ":%j<Enter>", "u"),
        ("vim", ":g/1/s/word/x/<Enter>", "u"),
        ("vim", ":sort!<Enter>", "u"),
        ("vim", ">G", "u"),
        ("vim", "gqG", "u"),
        ("emacs", "<M-x>replace-string<Enter>word<Enter>x<Enter>", "<C-/>"),
        ("emacs", "<M-x>keep-lines<Enter>1<Enter>", "<C-/>"),
        ("emacs", "<C-x>h<M-q>", "<C-/>"),
    ],
)
def test_a_bulk_edit_is_one_change(keymap, keys, undo):
    driver = Driver(MANY, keymap).type(keys)
    assert [len(step.changes) for step in driver.editor.buffer.history.done] == [1]
    assert driver.text != MANY
    assert driver.type(undo).text == MANY


def test_vim_marks_stay_with_their_lines():
    driver = Driver(MANY, "vim").type("501Gwma502Gmb:g/[13579] /d<Enter>`a")
    assert (driver.cursor, driver.text.split("\n")[250]) == (Pos(250, 5), "word 500 word")
    assert driver.type("'b").message == "Mark b is not set"
    assert driver.type("u'b").cursor == Pos(501, 0)


@pytest.mark.parametrize("command", ["m0", "m$", "t$", "t.", "j", "j!", "d", ">", "s/b/\\r/g"])
@pytest.mark.parametrize("few", [200, 1])
def test_global_at_once_is_the_same_as_line_by_line(command, few, monkeypatch):
    """With a range of its own, the command runs on each line in turn."""
    monkeypatch.setattr(bulk, "FEW", few)
    for seed in range(4):
        drivers = [Driver(random_text(Random(seed)), "vim") for _ in range(2)]
        for driver, address in zip(drivers, ("", "."), strict=True):
            driver.type(f"9Gma:g/ab/{address}{command}<Enter>ix<Esc>'a")
        assert (drivers[0].text, drivers[0].cursor) == (drivers[1].text, drivers[1].cursor)


def test_global_counts_all_of_its_substitutions():
    assert Driver(MANY, "vim").type(":g/99/s/word/x/g<Enter>").message == "38 substitutions on 19 lines"


@pytest.mark.parametrize(
    ("keymap", "before", "keys"),
    [
        ("vim", "x", ":g/word/normal dd<Enter>"),
        ("vim", "xxu", ":%normal A;<Enter>"),
        ("vim", "qaJq", "500@a"),
        ("emacs", "<C-x>(<C-k><C-x>)", "<C-u>500<C-x>e"),
    ],
)
def test_a_stopped_command_leaves_the_text_as_it_was(keymap, before, keys, monkeypatch):
    driver = Driver(MANY, keymap).type("5Gmagg" * (keymap == "vim") + before)
    buffer, text, cursor = driver.editor.buffer, driver.text, driver.cursor
    steps, stop_at = (len(buffer.history.done), len(buffer.history.undone)), buffer.version + 30

    def press_stop(buffer, change):
        if buffer.version == stop_at:
            monkeypatch.setattr(interrupt.state, "requested", True)

    monkeypatch.setattr(interrupt.state, "taken", False)
    buffer.listeners.append(press_stop)
    driver.type(keys)
    assert buffer.version > stop_at
    assert (driver.text, driver.cursor, driver.message) == (text, cursor, "Interrupted")
    assert (len(buffer.history.done), len(buffer.history.undone)) == steps
    if keymap == "vim":
        assert driver.type("'a").editor.buffer.lines[driver.cursor.line] == "word 4 word"


@pytest.mark.parametrize(
    ("keymap", "search", "leave"), [("vim", "/", "<Esc>i"), ("emacs", "<M-x>isearch-forward-regexp<Enter>", "<Enter>")]
)
def test_the_preview_of_a_slow_pattern_gives_up(tmp_path, keymap, search, leave):
    (file := tmp_path / "slow.txt").write_text("start\n" + "a" * 60 + "\n")
    with Terminal("--keymap", keymap, file) as terminal:
        terminal.wait_for("start")
        terminal.type(search + r"\(a*\)*bcd")
        terminal.wait_for("*bcd")
        terminal.type(leave + "alive")
        terminal.wait_for("alive")


@pytest.mark.parametrize(
    ("keymap", "keys"),
    [("vim", r":%s/\(a*\)*b/x/<Enter><C-c>"), ("emacs", r"<M-x>replace-regexp<Enter>\(a*\)*b<Enter>x<Enter><C-g>")],
)
def test_stopping_a_replacement_half_way_changes_nothing(tmp_path, keymap, keys):
    (file := tmp_path / "slow.txt").write_text("start b\n" + "b\n" * 500 + "a" * 60 + "\n")
    with Terminal("--keymap", keymap, file) as terminal:
        terminal.wait_for("start b")
        terminal.type(keys)
        terminal.wait_for("Interrupted")
        terminal.wait_for("start b")
