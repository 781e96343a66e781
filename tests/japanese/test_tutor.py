import re

import pytest

from editor.ime import warmup
from editor.text.width import text_width
from editor.tutor.document import GOAL, KEYS, PRACTICE, open_tutor, write_document
from editor.tutor.exercises import CHAPTERS
from tests.support.driver import Driver
from tests.support.terminal import Terminal

EXERCISES = [exercise for chapter in CHAPTERS.values() for exercise in chapter]
STEP = re.compile(r"((?:\[.+?\]+)+|[^\s\[]+)(?:（「(.+?)」になるまで）)?")


def composed(driver):
    preedit = driver.editor.input_method.preedit()
    return "".join(text for style, text in preedit.fragments if style != "offer") if preedit else ""


def follow(driver, instructions):
    """Type exactly what a line of the document says."""
    for keys, wanted in STEP.findall(instructions):
        typed = re.sub(r"\[(.+?\]?)\]", lambda key: f"<{key[1]}>" if key[1][1:] else key[1], keys)
        assert not wanted or wanted not in composed(driver), f"{keys} has nothing to mend in {instructions}"
        for _ in range(12):
            driver.type(typed)
            warmup.wait()
            if wanted in composed(driver):
                break
        else:
            raise AssertionError(f"{wanted} never showed in {instructions}")


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_every_exercise_can_be_done_as_written(keymap, home):
    driver = Driver(keymap=keymap, comma="，", full_stop="．", idiom_style="strict", live_conversion=True)
    open_tutor(driver.editor)
    driver.editor.remove_buffer(driver.editor.buffers[0])
    lines = driver.editor.buffer.lines
    assert "割り当てなし" not in driver.text
    places = [number for number, line in enumerate(lines) if line.startswith(PRACTICE)]
    for number, exercise in zip(places, EXERCISES, strict=True):
        while driver.cursor.line < number:
            driver.type("j" if keymap == "vim" else "<C-n>")
        driver.type("A" if keymap == "vim" else "<C-e>")
        instructions = lines[number - 2].removeprefix(KEYS)
        if exercise.mends and not exercise.given:
            driver.type(max(re.findall("[0-9a-z.]+", re.sub(r"\[.+?\]", " ", instructions)), key=len) + "<Space>")
            assert composed(driver) not in exercise.goal, f"{exercise.title} starts right"
            driver.type("<C-g><C-g>")
        assert lines[number].removeprefix(PRACTICE) == exercise.given != exercise.goal
        follow(driver, instructions)
        assert lines[number].removeprefix(PRACTICE) == lines[number - 1].removeprefix(GOAL)
        assert "できました" in driver.message
        if keymap == "vim":
            driver.type("<Esc>")
    driver.type(":q<CR>" if keymap == "vim" else "<C-x><C-c>")
    assert not driver.editor.running
    driver.close()
    assert not [path for path in home.rglob("*") if path.is_file() and path.stem != "places"]  # Vim keeps :q


def test_the_document_shows_rebound_keys():
    editor = Driver().editor
    editor.tables["converting"].unbind("C-l")
    editor.tables["converting"].bind("F5", "take-next-cut")
    document = write_document(editor)
    assert "[F5]" in document
    assert "[C-l]" not in document


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_no_line_wraps_at_80_columns(keymap):
    assert [line for line in write_document(Driver(keymap=keymap).editor).split("\n") if text_width(line) >= 80] == []


def test_the_command_opens_the_document_and_its_hints_are_japanese_in_any_locale():
    with Terminal("tutor") as terminal:
        terminal.wait_for("kakite 練習帳")
        terminal.type("<C-\\>a")
        terminal.wait_for("Enter 確定")
        terminal.type("<C-g>")
        terminal.type("<C-x><C-c>")
        assert terminal.wait_exit() == 0
