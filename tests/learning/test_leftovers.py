"""Text that has gone, or was never to be kept, is in none of the files that other features write."""

import subprocess
import sys

import pytest

from editor.text.errors import describe_failure
from tests.japanese.writer import Writer
from tests.learning.traces import dictionary, kept, rested, write
from tests.support.driver import Driver
from userdata.paths import state_dir

SECRET = "極秘計画推進室"
TYPE_SECRET = "gokuhikeikakusuishinshitsu<Space><CR>"
OTHER = "魔導結晶炉が光る。\n"
TOGGLE = "<M-x>toggle-private-mode<CR>"
SAVE = "<C-x><C-s>"
DELETE_LAST_LINE = "<M->><C-p><C-k><C-k>"


def remembered(text):
    return [path.name for path in state_dir().rglob("*") if path.is_file() and text.encode() in path.read_bytes()]


def run(driver, keys):
    rested(rested(driver).type(keys)).close()


def test_a_term_goes_with_the_last_of_its_sentences_though_they_went_one_by_one(tmp_path):
    path = write(tmp_path / "a.md", OTHER)
    run(Writer(path=path), f"{TYPE_SECRET}niiku.<Space><CR><CR>{TYPE_SECRET}wosaru.<Space><CR><CR>{SAVE}")
    run(Driver(path=path), DELETE_LAST_LINE + SAVE)
    assert kept(tmp_path, SECRET)
    run(Driver(path=path), DELETE_LAST_LINE + SAVE)
    assert (path.read_text(), kept(tmp_path, "極秘")) == (OTHER, [])


def test_a_term_that_was_also_typed_in_another_file_stays(tmp_path):
    path = write(tmp_path / "a.md", f"{OTHER}{SECRET}に行く。\n")
    run(Writer(path=tmp_path / "unsaved.md"), TYPE_SECRET)
    run(Driver(path=path), DELETE_LAST_LINE + SAVE)
    assert {each.name for each in kept(tmp_path, SECRET)} == {"dictionary.txt", "unsaved.md.history"}


def test_a_commit_of_latin_letters_goes_with_its_sentence(tmp_path):
    path = write(tmp_path / "a.md", OTHER)
    run(Writer(path=path), f"Zanzibar<CR>niiku.<Space><CR><CR>{SAVE}")
    assert any(each.suffix == ".history" for each in kept(tmp_path, "Zanzibar"))
    run(Driver(path=path), DELETE_LAST_LINE + SAVE)
    assert kept(tmp_path, "Zanzibar") == []


@pytest.mark.parametrize("from_the_start", [False, True])
def test_text_that_is_deleted_in_private_mode_goes_and_none_comes(tmp_path, from_the_start):
    path = write(tmp_path / "a.md", OTHER)
    run(Writer(path=path), f"{TYPE_SECRET}niiku.<Space><CR><CR>{SAVE}")
    driver = rested(Driver(path=path, private=from_the_start)).type("" if from_the_start else TOGGLE)
    run(driver.type(DELETE_LAST_LINE).paste("個人情報保護委員会が開かれた。\n"), SAVE)
    assert kept(tmp_path, "極秘") == kept(tmp_path, "個人情報") == []
    assert len(kept(tmp_path, "魔導結晶炉")) == 2


@pytest.mark.parametrize("how", ["forget", "forget unlearned", "delete"])
def test_what_emacs_committed_goes_with_the_document_that_it_went_into(tmp_path, how):
    typed = ("gokuhikeikakusuishinshitsuniiku.", "madoukesshouro")
    keys = [key for romaji in typed for key in (*map(ord, romaji), "space", "return")]
    requests = "".join(f"(1 SendKey 1 {key})\n" for key in keys)
    helper = [sys.executable, "-c", "from editor.cli.emacs_helper import main; main()", "--directory", tmp_path]
    subprocess.run(helper, input=requests, text=True, capture_output=True, check=True)
    assert len(kept(tmp_path, SECRET)) == 2
    path = write(tmp_path / "a.md", f"{SECRET}に行く。\n")
    if how != "forget unlearned":
        assert dictionary("learn", tmp_path, path) == 0
    if how == "delete":
        assert dictionary("learn", tmp_path, write(path, "明日は晴れる。\n")) == 0
    else:
        assert dictionary("forget", tmp_path, path) == 0
    assert (kept(tmp_path, "極秘"), len(kept(tmp_path, "魔導結晶炉"))) == ([], 2)


def test_saving_in_private_mode_makes_no_folder(tmp_path):
    run(Driver(path=write(tmp_path / "a.md", OTHER), private=True), "x" + SAVE)
    assert not (tmp_path / ".kakite").exists()


def test_the_mark_of_a_forgotten_term_goes_with_its_text(tmp_path):
    path = write(tmp_path / "a.md", f"{OTHER}{SECRET}に行く。\n")
    run(Driver(path=path), f"<M-x>forget-term<CR>{SECRET}<CR>")
    run(Driver(path=path), DELETE_LAST_LINE + SAVE)
    assert kept(tmp_path, "極秘") == []


@pytest.mark.parametrize(("name", "private"), [("a.md", True), (".env", False)])
def test_forgetting_an_offer_does_not_store_it_where_nothing_is_learned(tmp_path, name, private):
    writer = rested(Writer(path=write(tmp_path / name, f"{SECRET}に行く。\n" * 3), private=private))
    assert writer.type("gokuhi<Tab>").shown.startswith("極秘計画")
    offer = writer.shown
    rested(writer.type("<C-d><C-g><C-g>"))
    assert writer.type("gokuhi<Tab>").shown != offer
    assert kept(tmp_path, "計画") == []


@pytest.mark.parametrize("keys", ["<C-]>r<CR>", "<C-]>r<Space><CR>", "<C-]>u<CR>"])
def test_converting_private_text_again_does_not_learn_it(tmp_path, keys):
    writer = rested(Writer(path=tmp_path / "a.md", private=True)).type(TYPE_SECRET + "<C-]>p")
    run(writer, keys + SAVE)
    assert kept(tmp_path, "ごくひ") == kept(tmp_path, "極秘") == []


@pytest.mark.parametrize(
    ("keymap", "keys"), [("emacs", "<C-s>{}<CR>"), ("emacs", "<M-%>old<CR>{}<CR>!"), ("vim", ":s/old/{}/<CR>")]
)
def test_a_key_that_is_typed_at_a_prompt_is_not_kept(tmp_path, keymap, keys):
    path = write(tmp_path / ".env", "PASSWORD=old\n")
    run(Driver(keymap=keymap, path=path), keys.format("Hunter2Xyzzy"))
    assert remembered("Hunter") == []


def test_the_end_of_a_key_is_not_kept_as_a_choice_s_neighbour(tmp_path):
    run(Writer(path=write(tmp_path / "a.md", "鍵は Hunter2Xyzzy")), "kisha<F7><CR>")
    assert (bool(kept(tmp_path, "キシャ")), kept(tmp_path, "zy")) == (True, [])


def test_forgetting_a_document_takes_the_searches_for_its_text(tmp_path):
    path = write(tmp_path / "a.md", f"{SECRET}に行く。\n")
    run(Driver(path=write(tmp_path / "b.md", OTHER)), "<C-s>魔導結晶<CR>")
    run(Driver(keymap="vim", path=path), "/極秘計画<CR>:s/計画推進室/某所/<CR>u")
    assert remembered("極秘計画")
    assert dictionary("forget", tmp_path, path) == 0
    assert (remembered("計画"), remembered("魔導結晶")) == ([], ["places.json"])


@pytest.mark.parametrize("fail", [{}.__getitem__, int, lambda text: text.encode("ascii"), [].index])
@pytest.mark.parametrize("text", [SECRET, "Hunter2Xyzzy 極秘", "my diary, 極秘"])
def test_the_error_log_has_the_place_of_a_bug_and_not_the_text(fail, text):
    try:
        try:
            fail(text)
        except Exception as cause:
            raise RuntimeError(text) from cause
    except RuntimeError as error:
        describe_failure(error)
    assert remembered("fail(text)") == remembered("RuntimeError") == ["errors.log"]
    assert remembered("極秘") == remembered("Hunter") == remembered("diary") == []
