"""What a released kakite stored opens whole.

Each folder is named after a release. That release wrote the files in it, except for the settings and the romaji table,
which it only reads.
"""

import shutil
from pathlib import Path

import pytest

from editor.files.startup import open_arguments
from tests.japanese.writer import Writer
from tests.support.driver import Driver
from userdata.paths import data_dir, make_private_dir, state_dir
from userdata.settings_file import load_settings

RELEASE = Path(__file__).with_name("1b76056")


@pytest.fixture
def chapter(tmp_path):
    (tmp_path / ".kakite").mkdir(0o700)
    for name in ("dictionary.txt", "ch1.txt.history"):
        shutil.copy(RELEASE / name, tmp_path / ".kakite")
    return Path(shutil.copy(RELEASE / "ch1.txt", tmp_path))


def rows(path):
    return {line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")}


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("shigeshi<Tab>", "自然言語処理"),
        ("kanji ", "幹事"),
        ("kokodehakimonowonugu ", "ここで履物を脱ぐ"),
        ("itsumota<Tab>", "いつも大変お世話になっております。"),
    ],
)
def test_a_directory_s_terms_choices_cuts_and_history_apply(chapter, keys, text):
    (chapter.parent / "ch2.txt").touch()
    writer = Writer(path=chapter.parent / "ch2.txt")
    writer.settle()
    assert writer.type(keys + "<CR>").written == text
    assert not writer.editor.message_is_error


def test_writing_on_keeps_every_line_of_the_dictionary_and_the_history(chapter):
    writer = Writer(path=chapter).type("tougokaisekiki <CR><C-x><C-s>")
    writer.settle()
    writer.close()
    history, dictionary = (rows(chapter.parent / ".kakite" / name) for name in ("ch1.txt.history", "dictionary.txt"))
    assert history > rows(RELEASE / "ch1.txt.history")
    assert dictionary > rows(RELEASE / "dictionary.txt")


def test_personal_words_apply():
    make_private_dir(data_dir())
    shutil.copy(RELEASE / "words.txt", data_dir())
    assert Writer().type("kakite <CR>").written == "書き手帖"


def test_a_journal_is_recovered():
    make_private_dir(state_dir() / "recovery")
    shutil.copy(next(RELEASE.glob("*.journal")), state_dir() / "recovery")
    editor = Driver().editor
    editor.buffers.clear()
    open_arguments(editor, (), recover=True)
    assert [buffer.text() for buffer in editor.buffers] == ["未保存の文章\ndraf"]


def test_settings_and_a_romaji_table_apply():
    settings, problems = load_settings(RELEASE / "settings.toml")
    assert (problems, settings.fill_column, settings.shorthand_limit) == ([], 40, 500)
    writer = Writer(comma=settings.comma, romaji_table=settings.romaji_table)
    assert writer.type("kakkiq,<CR>").written == "かっきん，"
