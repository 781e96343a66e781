"""Unsaved edits outlive a crash."""

import errno
import os
import random
import shutil
import stat

import pytest

from editor.files.startup import open_arguments
from editor.text.position import Pos
from tests.support.driver import Driver
from userdata.recovery import owned, records

SAVE = "<C-x><C-s>"


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "a.txt"
    path.write_bytes(b"one\ntwo\n")
    return path


@pytest.fixture
def large_files(monkeypatch):
    """Treat every file as too large to copy into its journal."""
    monkeypatch.setattr("editor.files.recorder.COPY_LIMIT", 0)


def journals():
    return owned.listing(".journal")


def kill(driver):
    """Leave the journals as they are at this instant, with no editor behind them."""
    left = {path: path.read_bytes() for path in journals()}
    driver.close()
    for path, data in left.items():
        path.write_bytes(data)


def start(*paths, keymap="emacs", **options):
    driver = Driver(keymap=keymap)
    driver.editor.buffers.clear()
    open_arguments(driver.editor, paths, **options)
    return driver


def test_opening_offers_recovery(file):
    kill(Driver(path=file).type("<C-n>new "))
    driver = Driver(path=file)
    assert "Recover" in driver.editor.reader.label
    assert (driver.type("y").text, driver.cursor, file.read_bytes()) == ("one\nnew two\n", (1, 4), b"one\ntwo\n")
    driver.type(SAVE)
    assert (file.read_bytes(), journals()) == (b"one\nnew two\n", [])


@pytest.mark.parametrize(("answer", "kept"), [("n", True), ("<C-g>", True), ("Dn", True), ("Dy", False), ("dn", True)])
def test_only_a_confirmed_delete_drops_the_journal(file, answer, kept):
    kill(Driver(path=file).type("x"))
    Driver(path=file).type(answer + "z" + SAVE).close()
    assert (start(file, recover=True).text == "xone\ntwo\n") == kept


@pytest.mark.parametrize("first", ["emacs", "vim"])
@pytest.mark.parametrize("second", ["emacs", "vim"])
@pytest.mark.parametrize("data", [b"", b"one", b"one\n", b"\x82\xa0\xfa\x40\r\n\xee\xef\x82\xa2\n"])
def test_random_edits_come_back_after_two_crashes(file, first, second, data):
    rng = random.Random(data)
    file.write_bytes(data)
    driver = Driver(path=file, keymap=first)
    buffer = driver.editor.buffer
    for _ in range(20):
        ends = sorted(buffer.clamp(Pos(rng.randrange(4), rng.randrange(4))) for _ in range(2))
        buffer.replace(*ends, rng.choice(["", "a", "あ\n", "\nbc"]))
        driver.advance(1)
    kill(driver)
    kill(start(file, recover=True, keymap=second))
    assert start(file, recover=True, keymap=second).text == driver.text
    assert len(journals()) == 1


@pytest.mark.parametrize("copied", [True, False])
def test_recovery_keeps_the_bytes_and_starts_from_the_last_save(file, copied, request):
    if not copied:
        request.getfixturevalue("large_files")
    file.write_bytes(b"\x82\xa0\xfa\x40\r\n\xee\xef\x82\xa2\n")
    kill(Driver(path=file).type(f"a{SAVE}b<C-n><C-e>c"))
    start(file, recover=True).type(SAVE)
    assert file.read_bytes() == b"ab\x82\xa0\xfa\x40\r\n\xee\xef\x82\xa2c\n"


def test_an_encoding_chosen_by_hand_is_recovered(file):
    kill(start(file, encoding="cp932").type("あ"))
    start(file, recover=True).type(SAVE)
    assert file.read_bytes() == b"\x82\xa0one\ntwo\n"


def test_a_file_changed_since_the_crash_costs_neither_version(file):
    kill(Driver(path=file).type("mine "))
    file.write_bytes(b"theirs\n")
    driver = start(file, recover=True)
    assert driver.text == "mine one\ntwo\n"
    assert "changed on disk" in driver.type(SAVE).editor.reader.label
    assert driver.type("n<C-_>").text == "theirs\n"


@pytest.mark.parametrize("fate", ["deleted", "directory"])
def test_a_file_that_is_gone_is_recovered(file, fate):
    kill(Driver(path=file).type("mine "))
    file.unlink()
    if fate == "directory":
        file.mkdir()
    assert start(file, recover=True).text == "mine one\ntwo\n"


@pytest.mark.parametrize(
    ("now", "hang_up", "expected"),
    [
        (b"theirs\n", False, "2: …mine\n3: too"),
        (b"one\ntwo\nmore\n", False, "one\ntmine\ntoowo\n"),
        (b"theirs\n", True, "one\ntmine\ntoowo\n"),
    ],
)
def test_a_large_file_changed_since_the_crash(file, large_files, now, hang_up, expected):
    driver = Driver(path=file).type("<C-n><C-f>mine<CR>too")
    driver.close(clean=False) if hang_up else kill(driver)
    file.write_bytes(now)
    assert start(file, recover=True).text == expected


def test_unnamed_buffers_are_recovered(file):
    kill(Driver().type("first"))
    kill(Driver("kept ").type("<C-e>second"))
    assert "--recover" in start().message
    assert sorted(buffer.text() for buffer in start(recover=True).editor.buffers) == ["first", "kept second"]


def test_text_being_composed_survives_a_hang_up(file):
    Driver(path=file).type("<C-\\>kakikake").close(clean=False)
    assert start(file, recover=True).text == "かきかけone\ntwo\n"


@pytest.mark.parametrize("keys", ["x" + SAVE, "x<C-_>", "x<M-x>close-buffer<CR>n", "x<M-x>revert-buffer<CR>y"])
def test_nothing_is_left_once_nothing_is_unsaved(file, keys):
    Driver(path=file).type(keys)
    assert journals() == []


def test_a_running_editors_journal_is_left_alone(file):
    first = Driver(path=file).type("x")
    assert start(file, recover=True).text == "one\ntwo\n"
    assert len(journals()) == 1
    first.close()
    assert journals() == []


def test_the_journal_is_private_and_does_not_grow_with_the_file(file):
    file.write_bytes(b"a line of text\n" * 200_000)
    Driver(path=file).type("x")
    (journal,) = journals()
    assert journal.stat().st_size < 1000
    assert [stat.S_IMODE(path.stat().st_mode) for path in (journal, journal.parent)] == [0o600, 0o700]
    assert os.listdir(file.parent) == ["a.txt"]


def test_a_journal_cut_anywhere_gives_an_earlier_state(file):
    kill(Driver(path=file).type("abc"))
    (journal,) = journals()
    data, seen = journal.read_bytes(), []
    for size in range(data.index(b"\n") + 1, len(data) + 1, 3):
        seen.append("".join(edit.text for edit in records.parse(data[:size]).edits))
    assert seen == sorted(seen)
    assert {"", "a", "ab"} <= set(seen) <= {"", "a", "ab", "abc"}


def test_a_damaged_journal_gives_what_it_can_and_is_kept(file):
    kill(Driver(path=file).type("abc"))
    (journal,) = journals()
    journal.write_bytes(journal.read_bytes().replace(b'"b"', b'"?"'))
    driver = start(file, recover=True)
    assert (driver.text, "damaged" in driver.message) == ("aone\ntwo\n", True)
    assert journal.with_suffix(".kept").exists()


def test_a_newer_journal_is_left_untouched(file, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(records, "VERSION", 2)
        kill(Driver(path=file).type("x"))
    assert "newer kakite" in Driver(path=file).message
    assert len(journals()) == 1


def test_a_journal_that_cannot_be_written_warns_and_catches_up(file, monkeypatch):
    def full(*arguments):
        raise OSError(errno.ENOSPC, "")

    driver = Driver(path=file).type("a")
    with monkeypatch.context() as patch:
        patch.setattr(os, "write", full)
        assert "disk is full" in driver.type("b").message
        assert driver.type("c").message == ""
    kill(driver.advance(10))
    assert start(file, recover=True).text == "abcone\ntwo\n"


def test_a_journal_that_is_cleaned_away_is_written_again(file):
    driver = Driver(path=file).type("a")
    shutil.rmtree(owned.folder())
    kill(driver.type("bc"))
    assert start(file, recover=True).text == "abcone\ntwo\n"


def test_a_kill_while_a_hard_linked_file_is_overwritten(file, large_files, monkeypatch):
    os.link(file, file.with_name("hard"))
    driver = Driver(path=file).type("new ")

    def die_halfway(target, data):
        target.write_bytes(data[:2])
        kill(driver)
        raise OSError(errno.EIO, "")

    monkeypatch.setattr("userdata.overwrite._write_in_place", die_halfway)
    driver.type(SAVE)
    assert start(file, recover=True).text == "new one\ntwo\n"
