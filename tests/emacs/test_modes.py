"""What real Emacs cannot be asked about: files, later runs, Japanese input and refusals. See also habits.json."""

import pytest

from keymaps.emacs.lacking import LACKING
from tests.support.driver import Driver

NARROW = "<C-n><C-Space><C-n><C-x>nn<Space>"  # to the second line


@pytest.fixture
def path(tmp_path):
    (file := tmp_path / "note.md").write_text("one\ntwo\nthree\n", "utf-8")
    return file


def test_narrowing_shows_a_part_and_saves_the_whole(path):
    driver = Driver(path=path).type(NARROW)
    assert driver.screen()[:2] == ["two", ""]
    assert "Narrow" in driver.screen()[-2]
    driver.type("<C-x>h<C-w>2<CR><C-x><C-s>")
    assert path.read_text("utf-8") == "one\n2\nthree\n"


def test_saving_under_another_name_while_narrowed_writes_the_whole(path):
    Driver(path=path).type(f"{NARROW}<C-x><C-w><C-a><C-k>{path}2<CR>")
    assert path.with_suffix(".md2").read_text("utf-8") == "one\ntwo\nthree\n"


def test_japanese_is_composed_in_a_narrowed_buffer():
    driver = Driver("one\ntwo\nthree\n").type(f"{NARROW}<M-<><C-\\>nihongo<Space>")
    assert driver.screen()[0] == "日本語two"
    assert driver.type("<CR>").text == "one\n日本語two\nthree\n"


def test_narrowing_to_a_section_and_leaving_it_by_a_bookmark(path):
    path.write_text("# A\na\n# B\nb\n## C\nc\n# D\n", "utf-8")
    driver = Driver(path=path).type("<C-x>rmtop<CR><C-n><C-n><C-x>ns")
    assert driver.screen()[:5] == ["# B", "b", "## C", "c", ""]
    assert driver.type("<C-x>rbtop<CR>").screen()[0] == "# A"


@pytest.mark.parametrize(("private", "wanted"), [(False, "one\nXtwo\nthree\n"), (True, "")])
def test_a_bookmark_leads_to_its_file_in_a_later_run(path, private, wanted):
    Driver(path=path, private=private).type("<C-n><C-x>rm要点<CR>").close()
    driver = Driver().type("<C-x>rl")
    assert driver.type("<C-g>" if private else "youten<CR>X").text == wanted


def test_a_deleted_bookmark_stays_deleted(path):
    Driver(path=path).type("<C-x>rma<CR>").close()
    Driver().type("<C-x>rl<C-x>d<C-g>").close()
    assert Driver(path=path).type("<C-x>rb").message == "No bookmark has been set"


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        ("[<CR>a<CR>", "「あ」"),
        ("[a<CR>i<CR>]<CR>u<CR>", "「あい」う"),
        ("[a]<CR>u<CR>", "「あ」う"),
        ("[<CR><BS>", ""),
    ],
)
def test_pairs_close_what_japanese_input_opens(keys, wanted):
    assert Driver().type(f"<M-x>electric-pair-mode<CR><C-\\>{keys}").text == wanted


def test_the_abbrevs_of_the_settings_expand_at_once_but_not_in_a_paste():
    driver = Driver(abbreviations=(("teh", "the"),)).type("Teh ").paste("teh ")
    assert driver.type("<M-x>abbrev-mode<CR>teh ").text == "The teh teh "


def test_outline_mode_keeps_the_headings_of_the_file_s_own_markup(path):
    path.write_text("# A\n* item\n# B\n", "utf-8")
    assert Driver(path=path).type("<M-x>outline-mode<CR><C-c><C-v>").text == "# B\n# A\n* item\n"


def test_a_major_mode_chooses_the_markup():
    assert Driver("\\section{A}\n\\section{B}\n").type("<M-x>latex-mode<CR><C-c><C-n>").cursor == (1, 0)


def test_q_closes_the_list_of_buffers_and_is_typed_only_afterwards():
    assert Driver().type("<C-x><C-b>qq").text == "q"


@pytest.mark.parametrize("written", LACKING)
def test_the_answers_to_a_key_that_kakite_lacks_stay_out_of_the_text(written):
    keys = "".join(key if len(key) == 1 else f"<{key}>" for key in written.replace("M-Esc", "Esc Esc").split())
    answers = "".join({"l": "(some text)<CR>", "k": "f"}[question] for question in LACKING[written][1])
    driver = Driver("a").type(keys + answers)
    assert "is not in kakite" in driver.message
    assert driver.type("b").text == "ba"


@pytest.mark.parametrize(
    ("text", "sorted_text"),
    [("b\n\na", "|a\n\nb\n"), ("\nb\n\na\n", "|\nb\n\na\n"), ("b\nz\n\n\na\n", "|a\n\n\nb\nz\n")],
)
def test_sorting_paragraphs_ends_the_last_line_and_keeps_the_gaps(text, sorted_text):
    assert Driver(text).type("<C-x>h<M-x>sort-paragraphs<CR>|").text == sorted_text
