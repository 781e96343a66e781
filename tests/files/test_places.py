"""Cursors, marks, recent files and histories between runs."""

import json
import os
import stat

import pytest

from editor.files import open_file, recent_files
from tests.support.driver import Driver
from userdata.places import MOST_FILES, Place, Places, Visit, load, store, store_path


@pytest.fixture
def files(tmp_path):
    paths = [tmp_path / name for name in ("a.txt", "b.txt", "c.txt")]
    for path in paths:
        path.write_text("one\ntwo\nthree\nfour\n")
    return paths


def vim(path, **settings):
    return Driver(path=path, keymap="vim", **settings)


def test_vim_s_cursor_marks_and_histories_come_back(files):
    vim(files[0]).type("jlmajmB/our<CR>:set number<CR>ggOzero<Esc>:w<CR>G$").close()
    driver = vim(files[0])
    assert driver.cursor == (4, 3)
    assert driver.type("`a").cursor == (2, 1)
    assert driver.type("n").cursor == (4, 1)
    assert driver.type('`"').cursor == (4, 3)
    assert driver.type(":<Up><Up>").editor.active_prompt.text == "set number"
    driver.close()
    driver = vim(files[1]).type("`B")
    assert (driver.editor.buffer.path, driver.cursor) == (files[0], (3, 1))
    assert stat.S_IMODE(store_path().stat().st_mode) == 0o600


def test_a_capital_mark_is_in_one_file_only_and_deleted_marks_stay_deleted(files):
    vim(files[0]).type("jmAma").close()
    vim(files[1]).type("GmA").type(f":e {files[0]}<CR>:delmarks a<CR>").close()
    driver = vim(files[0])
    assert "not set" in driver.type("`a").message
    assert (driver.type("`A").editor.buffer.path, driver.cursor) == (files[1], (3, 0))


def test_emacs_s_point_marks_and_searches_come_back(files):
    Driver(path=files[0]).type("<C-f><C-Space><C-n><C-Space><C-g><C-s>ree<CR><C-n>").close()
    driver = Driver(path=files[0])
    assert (driver.cursor, driver.editor.selection()) == ((3, 4), None)
    assert [driver.type("<C-u><C-Space>").cursor for _ in range(3)] == [(1, 1), (1, 1), (0, 1)]
    assert driver.type("<C-s><C-s><CR>").cursor == (2, 5)


def test_a_place_in_a_file_that_has_since_changed_is_on_a_character(files):
    Driver(path=files[0]).type("<M->><C-p><C-f>").close()
    files[0].write_text("か\u3099き")
    assert Driver(path=files[0]).cursor == (0, 0)


def test_a_killed_editor_keeps_what_was_there_at_the_last_pause(files):
    vim(files[0]).type("jj").advance(3).type("j")
    assert load().files[str(files[0])].cursor == (2, 0)


def test_two_editors_keep_each_other_s_places(files):
    vim(files[0]).type("mc").close()
    one, other = vim(files[0]), vim(files[0])
    one.type("jmamc:echo 1<CR>")
    open_file(other.type("jjmb:echo 2<CR>").editor, files[1])
    one.close(), other.close()
    driver = vim(files[0])
    assert [driver.type("`" + name).cursor.line for name in "abc"] == [1, 2, 1]
    assert driver.editor.histories["vim-command"] == ["echo 1", "echo 2"]


def test_recent_files_are_those_that_exist_with_the_newest_first(files):
    for path in (*files, files[0]):
        Driver(path=path).close()
    files[2].unlink()
    assert recent_files(Driver().editor) == files[:2]


def test_private_mode_keeps_nothing_even_after_it_ends(files):
    vim(files[0], private=True).type("jma/two<CR>").advance(3).close()
    assert not store_path().exists()
    driver = vim(files[0]).type("/one<CR>:toggle-private-mode<CR>")
    driver.type(f"jma/secret<CR>:e {files[1]}<CR>j:e {files[0]}<CR>:toggle-private-mode<CR>/four<CR>").close()
    kept = load()
    assert (list(kept.files), kept.histories["vim-search"]) == ([str(files[0])], ["one", "four"])
    assert ("vim", "a") not in kept.files[str(files[0])].marks


def test_nothing_is_kept_of_a_file_made_for_the_editor(tmp_path):
    (path := tmp_path / "COMMIT_EDITMSG").write_text("\n\n# Please\n")
    vim(path).type("Gma/Please<CR>").close()
    assert (vim(path).cursor, store_path().exists()) == ((0, 0), False)


def test_old_files_are_dropped_but_not_their_named_marks():
    odd = os.fsdecode(b"/\xff")
    visits = {f"/{number}": Visit(number, (0, 0)) for number in range(MOST_FILES + 1)}
    store(Places(visits, {("bookmark", "序章"): Place(odd, (1, 2))}))
    kept = load()
    assert (len(kept.files), "/0" in kept.files) == (MOST_FILES, False)
    assert kept.named == {("bookmark", "序章"): Place(odd, (1, 2))}


@pytest.mark.parametrize("content", ["", "{", "[]", '{"format": "kakite-places", "version": 1, "files": {"/a": 3}}'])
def test_a_damaged_store_is_set_aside(files, content):
    Driver(path=files[0]).close()
    store_path().write_text(content)
    Driver(path=files[0]).type("<C-n>").close()
    assert (Driver(path=files[0]).cursor, store_path().with_suffix(".damaged").read_text()) == ((1, 0), content)


def test_a_newer_store_is_left_untouched(files):
    Driver(path=files[0]).close()
    store_path().write_text(newer := json.dumps({"format": "kakite-places", "version": 2}))
    Driver(path=files[0]).type("<C-n>").close()
    assert store_path().read_text() == newer
