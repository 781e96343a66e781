"""`.kakite/`: where it goes, and that nothing in it is lost."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import pytest

from conversion.learning.entries import Change, Choice, Cut, Forgotten, HistoryLine, Term
from conversion.types import Word
from userdata.dictionaries import directory, history
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.location import is_prose, locate
from userdata.paths import data_dir
from userdata.textfile import TextFileError


@pytest.fixture
def location(tmp_path):
    return locate(tmp_path / "thesis.txt")


def term(reading="しぜんげんごしょり", text="自然言語処理", **fields):
    return Term(reading, text, last_used=time.time_ns() // 1_000_000 + 5, **fields)


def add(file, *entries):
    return file.sync({entry.key: Change(None, entry) for entry in entries})


def load(location):
    file = DictionaryFile(location)
    file.reload()
    return file


def texts(location):
    return {entry.text for entry in load(location).entries.values()}


def test_every_kind_of_entry_comes_back_as_it_was(location):
    words = (Word("きしゃ", "帰社", 1841, 1841, 6000), Word("し", "し", 638, 638, -20))
    entries = [
        term(uses=3, threshold=0.428, shorthand="しげし"),
        term("しーしゃーぷ", '#C"', first_similarity=0.5, typed=False),
        Choice("きしゃし", "帰社し", "ごごに", "午後に", "", 10**12, words),
        Choice("#", "＃", last_used=10**12),
        Cut("もちかたが", "いかに", 10**12),
        Forgotten("誤変換", 10**12),
    ]
    add(DictionaryFile(location), *entries)
    assert list(load(location).entries.values()) == entries


def test_the_folder_is_made_only_for_something_to_keep_and_is_private(location, tmp_path):
    file = DictionaryFile(location)
    file.sync({})
    assert list(tmp_path.iterdir()) == []
    add(file, term())
    assert location.folder == tmp_path / ".kakite"
    assert (location.folder / ".gitignore").read_text() == "*\n"
    assert all(path.stat().st_mode & 0o077 == 0 for path in [location.folder, *location.folder.iterdir()])


def test_two_editors_lose_neither_entries_nor_uses(location):
    shared = term()
    add(DictionaryFile(location), shared)
    one, other = load(location), load(location)
    one.sync({shared.key: Change(shared, replace(shared, uses=2, threshold=0.5))})
    add(one, term("きかいほんやく", "機械翻訳"))
    news = other.sync({shared.key: Change(shared, replace(shared, uses=3))})
    assert (news[shared.key].uses, news[shared.key].threshold) == (4, 0.5)
    assert texts(location) == {"自然言語処理", "機械翻訳"} == {entry.text for entry in news.values()}


def test_lines_added_and_deleted_by_hand_stay_so(location):
    file = DictionaryFile(location)
    add(file, term(), term("きかいほんやく", "機械翻訳"))
    lines = [line for line in location.dictionary.read_text().splitlines() if "機械翻訳" not in line]
    location.dictionary.write_text("\n".join([*lines, "# mine", "トウゴカイセキ\t統語解析", "くこうぞう,句構造"]))
    add(file, term("しかくけんきゅう", "視覚研究"))
    assert texts(location) == {"自然言語処理", "統語解析", "句構造", "視覚研究"}
    assert "# mine\n" in location.dictionary.read_text()


def test_saving_an_older_copy_by_hand_loses_nothing_learned_since(location):
    file = DictionaryFile(location)
    add(file, term(), term("きかいほんやく", "機械翻訳"))
    opened = location.dictionary.read_text()
    later = term("しかくけんきゅう", "視覚研究")
    add(file, replace(later, last_used=later.last_used + 1000))
    kept = [line for line in opened.splitlines() if "機械翻訳" not in line]
    location.dictionary.write_text("\n".join([*kept, "くこうぞう\t句構造"]))
    file.sync({})
    assert texts(location) == {"自然言語処理", "視覚研究", "句構造"}


@pytest.mark.parametrize(
    "damage", [b"\xff\xfe\x80 \x00", "壊れた行".encode(), "よみ\t語\tx".encode(), "よみ\t語\t1\tnan".encode(), b"a\tb"]
)
@pytest.mark.parametrize("number", [2, 4])
def test_a_damaged_line_is_reported_and_kept(location, damage, number):
    add(DictionaryFile(location), term(), term("きかいほんやく", "機械翻訳"))
    lines = location.dictionary.read_bytes().split(b"\n")
    lines.insert(number - 1, damage)
    location.dictionary.write_bytes(b"\n".join(lines))
    file = load(location)
    assert [problem.number for problem in file.problems] == [number]
    add(file, term("しかくけんきゅう", "視覚研究"))
    assert location.dictionary.read_bytes().split(b"\n")[number - 1] == damage
    assert len(texts(location)) == 3


@pytest.mark.parametrize(("encoding", "separator"), [("utf-16", "\t"), ("utf-8-sig", ","), ("cp932", ",")])
def test_a_file_saved_by_a_spreadsheet_gives_the_same_entries(location, encoding, separator):
    entries = [term(threshold=0.5), Cut("もちかたが", "いかに", 10**12)]
    add(DictionaryFile(location), *entries)
    rows = [(line.split("\t") + [""] * 8)[:8] for line in location.dictionary.read_text().splitlines()]
    location.dictionary.write_bytes("".join(separator.join(row) + "\r\n" for row in rows).encode(encoding))
    file = load(location)
    assert (list(file.entries.values()), file.problems) == (entries, [])
    add(file, entries[0], Forgotten("誤変換", 10**12))
    assert (len(load(location).entries), load(location).problems) == (3, [])


def test_a_newer_format_is_left_untouched(location):
    location.prepare()
    location.dictionary.write_text(text := "# kakite dictionary format 2\nwhatever\n")
    with pytest.raises(TextFileError, match="newer"):
        add(DictionaryFile(location), term())
    assert location.dictionary.read_text() == text


def test_changes_wait_out_a_full_disk(location, monkeypatch):
    file = DictionaryFile(location)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch, pytest.raises(OSError, match="space"):
        patch.setattr(os, "fsync", full)
        add(file, term())
    file.sync({})
    assert texts(location) == {"自然言語処理"}


WRITER = """
import sys
from pathlib import Path
from conversion.learning.entries import Change, Term
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.location import locate
file = DictionaryFile(locate(Path(sys.argv[1])))
for number in range(10**6):
    term = Term("ようご", f"{sys.argv[2]}{number}")
    file.sync({term.key: Change(None, term)})
    print(term.text, flush=True)
"""


def test_writers_that_race_and_are_killed_lose_nothing(location, tmp_path):
    command = [sys.executable, "-c", WRITER, tmp_path / "thesis.txt"]
    root = Path(__file__).parents[2]
    writers = [subprocess.Popen([*command, name], stdout=subprocess.PIPE, text=True, cwd=root) for name in "ab"]
    saved = {writer.stdout.readline().strip() for _ in range(15) for writer in writers}
    for writer in writers:
        writer.send_signal(signal.SIGKILL)
        saved.update(writer.communicate()[0].split())
    assert len(saved) >= 30
    assert saved <= texts(location)
    assert load(location).problems == []


@pytest.mark.parametrize("name", ["", "dictionary.txt", "lock", ".gitignore", "thesis.txt.history"])
def test_nothing_is_written_through_a_symlink(tmp_path, name):
    (elsewhere := tmp_path / "elsewhere").mkdir()
    (elsewhere / "mine").write_text("mine\n")
    if name:
        (tmp_path / ".kakite").mkdir()
    (tmp_path / ".kakite" / name).symlink_to(elsewhere / "mine" if name else elsewhere)
    location = locate(document := tmp_path / "thesis.txt")
    add(DictionaryFile(location), term())
    history.update_history(location, location.history(document), [HistoryLine(0, "あ", "亜")])
    assert [(path.name, path.read_text()) for path in elsewhere.iterdir()] == [("mine", "mine\n")]
    assert texts(locate(document)) == {"自然言語処理"}


def test_the_data_folder_stands_in_for_a_folder_that_is_not_ours_to_write(tmp_path, monkeypatch):
    document = tmp_path / "thesis.txt"
    assert locate(None).folder.is_relative_to(data_dir())
    stand_in = locate(document, always_data_folder=True)
    assert stand_in.folder.is_relative_to(data_dir())
    assert stand_in != locate(tmp_path / "other" / "thesis.txt", always_data_folder=True)
    tmp_path.chmod(0o555)
    assert locate(document) == stand_in
    tmp_path.chmod(0o755)
    (tmp_path / ".kakite").mkdir()
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert locate(document) == stand_in


@pytest.mark.parametrize(
    ("name", "is_project"),
    [
        ("repo/.git/COMMIT_EDITMSG", False),
        ("repo/.git/rebase-merge/message", False),
        ("repo/svn-commit.tmp", False),
        ("crontab.Xy12ab/crontab", False),
        ("pass.Xy12ab/secret.txt", False),
        ("mutt-host-1000-1", False),
        ("tmp.Xy12ab34cd/thesis.txt", True),
        ("tmpab12_x/thesis.txt", True),
        ("passport/notes.txt", True),
        ("repo/etc/crontab", True),
    ],
)
def test_files_that_programs_hand_over_leave_no_folder(tmp_path, monkeypatch, name, is_project):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    (document := tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    assert (locate(document).folder == document.parent / ".kakite") is is_project
    assert is_prose(document) is is_project


def test_the_temporary_folder_itself_gets_no_folder():
    assert locate(Path(tempfile.gettempdir()) / "note.txt").folder.is_relative_to(data_dir())


def test_history_is_bounded_and_undone_commits_leave_it(location, monkeypatch):
    monkeypatch.setattr(history, "SIZE_LIMIT", 2000)
    path = location.history(Path("thesis.txt"))
    lines = [HistoryLine(number, "よみ", f"語{number}") for number in range(100)]
    for line in lines:
        history.update_history(location, path, [line])
        assert path.stat().st_size <= 2000
    history.update_history(location, path, [], removed=[lines[98]])
    version, *kept = path.read_text().splitlines()
    assert version == "# kakite history format 1"
    assert [line.split("\t")[2] for line in kept[-2:]] == ["語97", "語99"]


def test_a_dictionary_too_large_to_read_again_is_not_written(location, monkeypatch):
    file = DictionaryFile(location)
    add(file, term())
    monkeypatch.setattr(directory, "SIZE_LIMIT", location.dictionary.stat().st_size + 10)
    with pytest.raises(TextFileError, match="too large to read again"):
        add(file, term("きかいほんやく", "機械翻訳"))
    assert texts(location) == {"自然言語処理"}
    monkeypatch.undo()
    file.sync({})
    assert texts(location) == {"自然言語処理", "機械翻訳"}
