"""A document has one copy, and all that it taught goes when its text goes."""

import shutil
from pathlib import Path

import pytest

from conversion import Converter
from editor.cli import main
from editor.ime.directory import learned
from editor.ime.directory.opening import load_learned
from editor.learning.session import session_of
from tests.ime.test_emacs_helper import Helper
from tests.japanese.writer import Writer
from tests.learning.traces import dictionary, kept, rested, write
from tests.support.driver import Driver
from userdata.dictionaries.accepted import add_accepted
from userdata.dictionaries.location import locate
from userdata.paths import data_dir

STORY = "ミルヴァーナは森へ行った。\n魔導結晶炉が光る。\n"
SECRET = "極秘計画推進室"
# A term, a choice with its neighbour, and a re-cut.
TYPING = "gokuhikeikakusuishinshitsu<Space><CR>kisha<F7><CR>kyouhaishaniiku<Space><S-Left><CR>"
SAVE = "<C-x><C-s>"
RELEASE = Path(__file__).parent.parent / "stored/4cc5fd1"


@pytest.fixture
def top(tmp_path):
    (tmp_path / "thesis/.git").mkdir(parents=True)
    return tmp_path / "thesis"


def rows(folder):
    files = (path for each in folder.rglob(".kakite") for path in each.rglob("*") if path.suffix)
    return [line for path in files for line in path.read_text().splitlines() if not line.startswith("#")]


def copies(top, text):
    return [path for path in kept(top, text) if path.parent.name == "documents"]


def listed(directory, capfd):
    capfd.readouterr()
    assert dictionary("list", directory, "--documents") == 0
    return [line.split("\t") for line in capfd.readouterr().out.splitlines()]


@pytest.mark.parametrize("is_repository", [True, False])
@pytest.mark.parametrize(
    ("standing_in", "target"), [(".", "ch1/a.md"), ("ch1", "ch1/a.md"), ("ch2", "ch1"), (".", ".")]
)
def test_forgetting_leaves_nothing_wherever_it_was_kept(top, is_repository, standing_in, target):
    is_repository or (top / ".git").rmdir()
    path = write(top / "ch1/a.md", STORY)
    (top / "ch2").mkdir()
    rested(rested(Writer(path=path)).type(TYPING + SAVE)).close()
    add_accepted(locate(path), ("結晶", "決勝"))
    assert dictionary("learn", top, top) == 0
    assert {"[choice]", "[cut]"} <= {row.split("\t")[0] for row in rows(top)}
    assert dictionary("forget", top / standing_in, top / target) == 0
    assert rows(top) == []


def test_forgetting_one_document_spares_the_others_and_what_was_added_by_hand(top):
    rested(Writer(path=write(top / "b.md", f"魔導結晶炉を止めた。\n{SECRET}の人。\n")).type(TYPING + SAVE)).close()
    assert dictionary("add", top, "みるゔぁーな", "ミルヴァーナ") == 0
    before = set(rows(top))
    assert dictionary("learn", top, write(top / "a.md", f"{STORY}{SECRET}の個人情報保護委員会。\n")) == 0
    (top / "a.md").unlink()
    assert dictionary("forget", top, top / "a.md") == 0
    assert {tuple(row.split("\t")[:2]) for row in rows(top)} == {tuple(row.split("\t")[:2]) for row in before}


def test_a_choice_goes_though_another_document_has_its_word(top):
    assert dictionary("learn", top, write(top / "b.md", "それはキシャだ。\n")) == 0
    rested(Writer(path=top / "a.md").type("kisha<F7><CR>")).close()
    assert dictionary("forget", top, top / "a.md") == 0
    assert kept(top, "[choice]") == []


def test_a_running_editor_stops_suggesting_what_the_shell_forgot(top):
    rested(Writer(path=top / "a.md").type("gokuhikeikakusuishinshitsu<Space><CR>" + SAVE)).close()
    writer = rested(Writer(path=top / "b.md"))  # an open document's own text is always offered
    assert SECRET in writer.type("gokuhike").rows
    assert dictionary("forget", top, top / "a.md") == 0
    assert SECRET not in rested(writer.type("<C-g>")).type("gokuhike").rows
    assert kept(top, SECRET) == []


def test_commits_in_no_file_go_with_their_folder(tmp_path):
    rested(Writer().type(TYPING)).close()
    assert dictionary("forget", tmp_path, data_dir() / "unnamed") == 0
    assert kept(tmp_path, SECRET) == kept(tmp_path, "キシャ") == []


@pytest.mark.parametrize("is_repository", [True, False])
def test_deleted_text_goes_from_the_copy_that_a_folder_above_made(top, is_repository):
    is_repository or (top / ".git").rmdir()
    path = write(top / "ch1/a.md", STORY)
    assert dictionary("learn", top, top) == 0
    rested(rested(Driver(path=path)).type("<C-k>" + SAVE))
    assert kept(top, "ミルヴァーナ") == []
    assert len(copies(top, "魔導")) == (1 if is_repository else 2)


def test_learning_again_takes_out_the_phrases_of_deleted_text(top):
    rested(Writer(path=top / "ch1.md").type(TYPING + SAVE)).close()
    assert dictionary("learn", top, write(top / "ch1.md", STORY)) == 0
    assert [kept(top, text) for text in (SECRET, "キシャ", "[cut]")] == [[], [], []]


def test_the_limit_counts_each_document_of_the_repository_once(top, monkeypatch, capfd):
    monkeypatch.setattr(learned, "MOST_CHARACTERS", len(STORY) + 5)
    write(top / "ch1/a.md", STORY)
    assert dictionary("learn", top / "ch1", top / "ch1") == dictionary("learn", top, top) == 0
    assert len(copies(top, "魔導")) == 1
    assert dictionary("learn", top / "ch2", write(top / "ch2/b.md", f"{SECRET}に行く。\n")) == 1
    assert "the limit is" in capfd.readouterr().err


@pytest.mark.parametrize("is_opened", [True, False])
def test_a_renamed_document_is_forgotten_by_its_new_name(top, is_opened):
    rested(Writer(path=write(top / "ch1/a.md", STORY)).type(TYPING + SAVE)).close()
    (top / "ch2").mkdir()
    path = (top / "ch1/a.md").rename(top / "ch2/b.md")
    if is_opened:
        rested(Driver(path=path)).close()
        assert len(copies(top, "魔導")) == 1
        assert list(top.rglob("*.history")) == [top / "ch2/.kakite/b.md.history"]
    assert dictionary("forget", top, path) == 0
    assert rows(top) == []


def test_the_list_has_each_document_its_size_its_place_and_its_state(top, capfd, monkeypatch):
    assert dictionary("learn", top, write(top / "ch1/a.md", STORY), write(top / "b.md", "短い文。\n")) == 0
    (top / "b.md").unlink()
    rested(Writer(path=top / "ch1/c.md").type("kisha<F7><CR>")).close()
    assert listed(top, capfd) == [
        ["b.md", "5 characters", ".kakite", "missing"],
        ["ch1/a.md", "24 characters", ".kakite", "exists"],
        ["ch1/c.md", "3 characters", "ch1/.kakite", "missing, history only"],
    ]
    monkeypatch.chdir(top / "ch1")
    assert main(["dict", "list"]) == 0
    assert "# a.md\t24 characters\t../.kakite\texists\n" in capfd.readouterr().out
    assert dictionary("list", top, "--words") == 0
    assert "#" not in capfd.readouterr().out


def test_the_picker_lists_opens_and_forgets(top):
    assert dictionary("learn", top, write(top / "old.md", STORY), write(top / "other.md", "短い文。\n")) == 0
    driver = rested(Driver(path=top / "new.md")).type("<M-x>list-documents<CR>")
    assert any("old.md" in row and "24 characters" in row and "exists" in row for row in driver.screen())
    driver.type("<C-x>d").settle()
    assert not any("old.md" in row for row in driver.screen())
    assert rested(driver.type("<CR>")).text.startswith("短い文")
    assert kept(top, "魔導") == []


@pytest.mark.parametrize("keys", ["<C-k><C-k><C-k>" + SAVE, "<M-x>forget-document<CR><CR>"])
def test_text_that_goes_before_its_terms_were_found_leaves_none(top, keys):
    driver = Driver(path=write(top / "a.md", STORY))
    session_of(driver.editor).flush()
    assert copies(top, "魔導")
    rested(driver.type(keys))
    assert kept(top, "魔導") == []


def test_what_emacs_committed_goes_with_its_directory(top):
    helper = Helper(top)
    helper.ask("(1 CreateSession)")
    helper.type("gokuhikeikakusuishinshitsu", "space", "return")
    assert helper.close() == 0
    assert len(kept(top, SECRET)) == 2
    assert dictionary("forget", top, top) == 0
    assert rows(top) == []


@pytest.fixture
def released(top):
    """4cc5fd1 opened .env (and typed in it), meibo.csv and ch1/a.md, and then ran `dict learn .` at the top."""
    shutil.copytree(RELEASE / "top", top / ".kakite")
    shutil.copytree(RELEASE / "ch1", top / "ch1/.kakite")
    write(top / "ch1/a.md", STORY)
    write(top / "meibo.csv", f"氏名,所属\n綾小路麗華,{SECRET}\n")
    return top


@pytest.mark.parametrize("folder", [".", "ch1"])
def test_a_released_copy_of_what_is_not_prose_stops_counting_and_stays(released, folder):
    before = rows(released)
    learner = load_learned(released / folder)[0]
    assert Converter(learner).expand("まけつろ").text == "魔導結晶炉"
    assert (learner.writing.count("魔導") > 0, learner.writing.count("暗号化")) == (True, 0)
    assert [learner.suggest(typed) for typed in ("Hun", "DB_P", "あんごうかか", "かいぎしつよ")] == [[]] * 4
    assert [line for history in learner.other_histories for line in history.lines] == []
    assert rows(released) == before
    rested(Driver(path=released / folder / "new.md")).close()
    assert dictionary("learn", released, released) == 0
    assert len(kept(released, "Hunter2Xyzzy")) == 2


def test_what_a_release_took_from_such_files_is_listed_and_can_be_forgotten(released, capfd):
    assert [(row[0], row[3]) for row in listed(released, capfd)] == [
        (".env", "missing, not prose: not used"),
        ("ch1/a.md", "exists"),
        ("ch1/a.md", "exists"),
    ]
    assert dictionary("forget", released, released / ".env", released / "meibo.csv") == 0
    assert [kept(released, text) for text in ("Hunter", "PASSWORD", "本番", "予約", "綾小路", SECRET)] == [[]] * 6
    assert len(kept(released, "魔導結晶炉")) == 4


def test_the_two_copies_of_a_release_become_one_when_the_document_is_opened(released):
    rested(Driver(path=released / "ch1/a.md"))
    assert len(copies(released, "魔導")) == 1


def test_another_folder_s_newer_dictionary_is_left_alone_and_stops_nothing(top, capfd):
    newer = write(top / ".kakite/dictionary.txt", "# kakite dictionary format 9\n")
    for text in (STORY, "短い文。\n"):
        assert dictionary("learn", top / "ch1", write(top / "ch1/a.md", text)) == 0
    assert dictionary("forget", top / "ch1", top / "ch1") == 1
    assert "newer kakite" in capfd.readouterr().err
    assert (rows(top), newer.read_text()) == ([], "# kakite dictionary format 9\n")
