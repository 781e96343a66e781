from pathlib import Path

import pytest

from tests.support.terminal import Terminal
from userdata.settings import Rebinding, Settings
from userdata.settings_file import load_settings, parse_settings, settings_path

CLEAN = '# 論文用の設定です\nversion = 1\ncomma = "，"\nfill_column = 60\n\n[keys.emacs]\n"C-t" = "undo"\n'


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp932"])
def test_a_file_from_notepad_reads_like_the_clean_one(tmp_path, encoding, line_end):
    path = tmp_path / "settings.toml"
    path.write_bytes(CLEAN.replace("\n", line_end).encode(encoding))
    assert load_settings(path) == (
        Settings(comma="，", fill_column=60, keys=(Rebinding("emacs", "C-t", "undo", 7),)),
        [],
    )


def test_no_file_means_the_defaults():
    assert load_settings() == (Settings(), [])


def test_a_folder_in_the_files_place_is_reported(tmp_path):
    settings, (problem, _) = load_settings(tmp_path)
    assert settings == Settings(private=True)
    assert tmp_path.name in problem


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("fil_column = 60", "Did you mean fill_column?"),
        ("line-numbers = true", "Did you mean line_numbers?"),
        ('theme = "ligt"', 'Did you mean "light"?'),
        ("keymap = vim", 'Did you mean keymap = "vim"?'),
        ("mouse = False", "Did you mean mouse = false?"),
        ("mouse = 1", "takes true or false"),
        ("tab_width = 0", "from 1 to 32"),
        ('tab_width = "4"', "without quotes"),
        ("ambiguous_width = true", "takes 1 or 2"),
        ('keymap ＝ "vim"', "U+FF1D"),
        ("keymap = “vim”", "U+201C"),
        ('keys.emacs."C-\\" = "undo"', "single quotes"),
        ('editor.theme = "light"', "belongs at the top"),
        ('key.emacs.x = "undo"', "Did you mean keys?"),
        ("wrap = true", "already set on line 1"),
        ('"\\u001b[2J" = 1', "^[[2J"),
    ],
)
def test_a_mistake_is_named_and_costs_only_its_line(line, advice):
    settings, (problem,) = parse_settings(f"wrap = false\n{line}\nprivate = true\n", Path())
    assert settings == Settings(wrap=False, private=True)
    assert "line 2" in problem
    assert advice in problem


def test_the_entries_of_a_broken_section_do_not_land_in_another():
    settings, (problem,) = parse_settings('[keys.emacs]\n[keys.prompt\n"C-t" = "undo"\n', Path())
    assert settings.keys == ()
    assert "line 2" in problem


def test_a_newer_format_is_not_used():
    settings, (problem, _) = parse_settings("wrap = false\nversion = 2\n", Path())
    assert settings == Settings(private=True)
    assert "newer kakite" in problem


@pytest.mark.parametrize(
    "text",
    [
        'private = "true"',
        "private = True",
        "private = 1",
        "private",
        "private: true",
        "Private = true",
        "pirvate = true",
        "private_mode = true",
        "ｐｒｉｖａｔｅ＝true",
        "private = false\nprivate = true",
        "[keys.emacs]\nprivate = true",
        "[keys.emacs\nprivate = true",
        "learning = false",
        'learning_location = "data_folder"',
    ],
)
def test_nothing_is_learned_where_the_wish_is_unclear(text):
    settings, problems = parse_settings(text, Path())
    assert settings.private
    assert "Nothing is learned" in problems[-1]


@pytest.mark.parametrize(
    "text", ["wrp = true\nprivate = false", "wrp = true # private", 'wrp = 1\n[keys.emacs]\nx = "toggle-private-mode"']
)
def test_another_mistake_does_not_stop_learning(text):
    assert not parse_settings(text, Path())[0].private


def test_paths_start_at_the_files_folder_or_at_home(home):
    assert parse_settings('romaji_table = "azik.tsv"', Path("/conf"))[0].romaji_table == "/conf/azik.tsv"
    assert parse_settings("romaji_table = '''\n~/azik.tsv'''", Path("/conf"))[0].romaji_table == f"{home}/azik.tsv"


def test_the_editor_starts_shows_the_mistakes_and_uses_the_rest(tmp_path):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text('wrp = false\n[keys.emacs]\n"C-o" = "kil-line"\n"C-t" = "save-buffer"\n')
    with Terminal("note", cwd=tmp_path, size=(100, 24)) as terminal:
        terminal.wait_for("Did you mean wrap?")
        terminal.wait_for("Did you mean kill-line?")
        terminal.type("hi<C-t><C-x><C-c>")
        terminal.wait_exit()
    assert (tmp_path / "note").read_text() == "hi"
