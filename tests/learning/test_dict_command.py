"""`kakite dict`."""

import subprocess
import sys
from pathlib import Path

import pytest

from editor.cli import dictionary, main
from editor.ime.directory.opening import load_learned
from userdata.dictionaries import exchange, tables
from userdata.paths import data_dir


@pytest.fixture
def run(capfd):
    def run(*arguments):
        status = main(["dict", *map(str, arguments)])
        return status, *capfd.readouterr()

    return run


def test_add_list_remove(run):
    assert run("list") == (0, "", "")
    assert not data_dir().exists()
    assert run("add", "カキテ", "書き手")[0] == 0
    assert run("add", "ぐぐる", "ググる", "verb")[0] == 0
    assert "already" in run("add", "かきて", "書き手", "名詞")[1]
    assert run("list")[1] == "かきて\t書き手\t名詞\nぐぐる\tググる\t動詞ラ行五段\n"
    assert run("list", "ググ")[1].count("\n") == 1
    assert run("remove", "かきて", "描き手")[0] == 1
    assert run("remove", "書き手")[0] == run("remove", "ぐぐる", "ググる")[0] == 0
    assert run("list")[1] == ""


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("add", "漢字", "漢字"), "kanji"),
        (("add", "えもい", "エモ", "adjective"), "end in い"),
        (("add", "ほげ", "保下", "謎"), "not known"),
        (("add", "ほげ", "a\x1b[2J"), "control"),
        (("import", "/nonexistent/words.txt"), "no such file"),
        (("import", "/"), "directory"),
        (("export", "/nonexistent/words.txt"), "no such file"),
        (("list", "--directory", "/nonexistent"), "no such directory"),
    ],
)
def test_mistakes_are_named(run, arguments, cause):
    status, out, err = run(*arguments)
    assert (status, out) == (1, "")
    assert cause in err


def test_import_reports_what_it_skipped_and_export_writes_the_rest(run, tmp_path):
    (source := tmp_path / "words.txt").write_bytes("かきて\t書き手\t名詞\r\nよみだけ\r\n".encode("cp932"))
    status, out, err = run("import", source)
    assert status == 0
    assert "imported 1 word, 0 already there, 1 skipped" in out
    assert "line 2" in err
    assert "imported 0 words, 1 already there" in run("import", source)[1]
    assert run("export", "--format", "skk", tmp_path / "out")[0] == 0
    assert "かきて /書き手/\n" in (tmp_path / "out").read_text()


def test_a_large_import_shows_progress_and_is_served_from_its_index(run, tmp_path, monkeypatch):
    monkeypatch.setattr(dictionary, "BULK_FROM", 1000)
    monkeypatch.setattr(exchange, "_PROGRESS_LINES", 500)
    readings = {
        f"ぬぽ{a}{b}{c}": f"語{a}{b}{c}"
        for a in "あかさたなはまやらわ"
        for b in "いきしちにひみりんー"
        for c in "うくすつぬふむゆるっ"
    }
    (source := tmp_path / "words.txt").write_text("".join(f"{r}\t{t}\t名詞\n" for r, t in readings.items()))
    assert "50%" in run("import", source)[2]
    monkeypatch.setattr(tables, "make_word", None)
    learned, problems = load_learned(tmp_path)
    assert problems == []
    for reading, text in readings.items():
        assert [word.text for word in learned.words(reading)] == [text]
        assert learned.has_prefix(reading[:4])
        assert not learned.has_prefix(reading[:4] + "ぺ")


def test_comments_and_damaged_lines_of_the_personal_dictionary_are_kept(run):
    run("add", "かきて", "書き手")
    with (path := data_dir() / "words.txt").open("a") as file:
        file.write("# mine\nこわれた\n")
    assert "line 4" in run("add", "むろらん", "室蘭", "place")[2]
    assert "# mine\nこわれた\nむろらん" in path.read_text()
    path.write_text(newer := "# kakite words format 2\n")
    assert "newer" in run("add", "かきて", "書き手")[2]
    assert path.read_text() == newer


def test_a_directory_s_terms(run, tmp_path):
    assert run("add", "--directory", tmp_path, "しぜんげんごしょり", "自然言語処理")[0] == 0
    assert run("list", "--directory", tmp_path)[1] == "しぜんげんごしょり\t自然言語処理\t1\t-\n"
    assert run("list")[1] == ""
    assert run("remove", "--directory", tmp_path, "自然言語処理")[0] == 0
    assert run("list", "--directory", tmp_path)[1] == ""


def test_it_loads_neither_the_terminal_library_nor_numpy():
    code = "import sys, editor.cli; editor.cli.main(['dict', 'add', 'かきて', '書き手']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True, cwd=Path(__file__).parents[2]).split()
    assert "editor.cli.dictionary" in loaded
    assert {"prompt_toolkit", "numpy"}.isdisjoint(loaded)
