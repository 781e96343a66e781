import pytest

from editor.core import registry
from editor.core.input_method import InputMethod
from keymaps.keys import Text
from tests.support.driver import Driver
from userdata.paths import state_dir


class Doubling(InputMethod):
    """Takes `x` and M-1, and commits two characters for each."""

    def __init__(self, editor):
        self.editor = editor

    def wants(self, key):
        return key == "M-1"

    def handle(self, key):
        if key in ("x", "M-1") and self.editor.accepts_text:
            self.editor.dispatch(Text("漢字"))
            return True
        return False


def test_escape_then_a_key_is_meta_under_emacs_keys():
    assert Driver("one two").type("<Esc>d").text == " two"


def test_a_fast_escape_and_key_are_both_taken_under_vim_keys():
    assert Driver("a\nb", "vim").send(b"i1\x1bjx").text == "1a\n"


@pytest.mark.parametrize(("keymap", "keys"), [("emacs", "<M-1>"), ("emacs", "<Esc>1"), ("vim", "i<M-1>")])
def test_meta_keys_reach_the_input_method_under_both_key_maps(keymap, keys):
    driver = Driver("a", keymap)
    driver.editor.input_method = Doubling(driver.editor)
    assert driver.type(keys).text == "漢字a"


def test_macros_record_committed_text():
    driver = Driver()
    driver.editor.input_method = Doubling(driver.editor)
    driver.editor.recording = recorded = []
    driver.type("ax")
    assert recorded == ["a", Text("漢字")]


@pytest.mark.parametrize(("keymap", "before", "undo"), [("emacs", "a", "<C-_>"), ("vim", "ia<Esc>", "u")])
def test_a_paste_is_never_keys_and_undoes_in_one_step(keymap, before, undo):
    driver = Driver("", keymap).type(before)
    typed = driver.text
    driver.editor.input_method = Doubling(driver.editor)
    assert "x\n  dd\x1b:q" in driver.paste("x\r  dd\x1b:q").text
    assert driver.type(undo).text == typed


def test_a_bug_in_a_command_is_reported_and_logged_and_editing_goes_on(monkeypatch):
    driver = Driver("text")
    spec = registry.find("move-left")._replace(function=lambda editor, command: 1 / 0)
    monkeypatch.setitem(registry._commands, "move-left", spec)
    driver.editor.tables["prompt"].bind("F5", "move-left")
    driver.editor.prompt("?", print)
    with pytest.raises(ZeroDivisionError):
        driver.type("<F5>")
    log = state_dir() / "errors.log"
    assert "Internal error" in driver.message and str(log) in driver.message
    assert "Traceback" in log.read_text() and log.stat().st_mode & 0o77 == 0
    assert driver.type("<C-g>a").text == "atext"


def test_questions_queue_and_stand_until_answered():
    driver, answers = Driver(), []
    driver.editor.ask("first?", {"y": lambda: answers.append("yes")})
    driver.editor.ask("second?", {}, lambda: answers.append("cancelled"))
    assert driver.type("q").paste("y").screen()[-1] == "first?"
    assert driver.type("Y").screen()[-1] == "second?"
    assert (driver.type("<Esc>").text, answers) == ("", ["yes", "cancelled"])


def test_a_prompt_recalls_earlier_answers_and_then_the_draft():
    driver, answers = Driver(), []
    for keys in ("one<CR>", "two<CR>", "<Up><Up><CR>", "draft<Up><Down><CR>"):
        driver.editor.prompt("? ", answers.append, history="test")
        driver.type(keys)
    assert answers == ["one", "two", "one", "draft"]


def test_file_names_complete_then_cycle(tmp_path, monkeypatch):
    from editor.commands.completion import complete_path

    monkeypatch.chdir(tmp_path)
    (tmp_path / "原稿").mkdir()
    for name in ("第一章", "第二章", ".hidden"):
        (tmp_path / "原稿" / name).touch()
    driver = Driver()
    prompt = driver.editor.prompt("File: ", print, complete=complete_path)
    assert [driver.type("<Tab>") and prompt.text for _ in range(4)] == [
        "原稿/",
        "原稿/第",
        "原稿/第一章",
        "原稿/第二章",
    ]
    assert driver.screen()[-2].split() == ["第一章", "第二章"]


def test_every_command_is_described_in_both_languages():
    Driver(), Driver(keymap="vim")
    for spec in registry.all_commands().values():
        assert spec.english and not spec.japanese.isascii(), spec.name
