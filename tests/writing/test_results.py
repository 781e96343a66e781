"""Searching a project, and the list of results that occur shares."""

import pytest

from editor.core.picker import picker_of
from editor.search.results import results_of
from tests.support.driver import Driver

FILES = {
    "ch1.md": "はじめに\n全文を検索する。検索は速い。\n".encode(),
    "ch2.txt": "この章では、古い文字コードの文書も検索できることを確かめる。\r\n".encode("cp932"),
    "ch10.txt": "一行目です。\n最後の章でも検索について述べる。\n".encode("euc_jp"),
    "sub/wide.txt": "Search 検索\n".encode("utf-16"),
    "build/out.md": "検索\n".encode(),
    "image.png": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0" + "検索".encode(),
    ".gitignore": b"build/\n",
    ".git/HEAD": b"",
}
PLACES = [("ch1.md", 1, 3), ("ch2.txt", 0, 17), ("ch10.txt", 1, 6), ("wide.txt", 0, 7)]


@pytest.fixture
def project(tmp_path, monkeypatch):
    for name, data in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def place(driver):
    return driver.editor.buffer.name, *driver.cursor


@pytest.mark.parametrize(("keymap", "forward", "back"), [("emacs", "<M-g>n", "<M-g>p"), ("vim", ":cn<CR>", ":cp<CR>")])
@pytest.mark.parametrize("query", ["検索", "kensaku"])
def test_a_search_reads_every_encoding_and_lands_on_the_match(project, keymap, forward, back, query):
    driver = Driver(path=project / "ch1.md", keymap=keymap).type("<C-]>g" + query)
    notes = [item.note for item in picker_of(driver.editor).matches]
    assert notes == ["ch1.md:2", "ch2.txt:1", "ch10.txt:2", "sub/wide.txt:1"]
    assert any("ch2.txt:1" in row and "検索" in row for row in driver.screen())
    assert [place(driver.type(keys)) for keys in ("<Down><CR>", back, forward * 2, forward)] == [
        PLACES[1],
        PLACES[0],
        *PLACES[2:],
    ]
    assert "No more" in driver.type(forward).message


def test_unsaved_text_is_searched_and_results_follow_edits(project):
    driver = Driver(path=project / "ch1.md").type("検索<C-]>g検索<CR><CR><CR>")
    assert place(driver.type("<M-g>n")) == ("ch1.md", 3, 3)


def test_a_search_that_finds_nothing_says_so(project):
    assert Driver(path=project / "ch1.md").type("<C-]>gxyzzy<CR>").message == "No file has xyzzy"


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (":vimgrep /検索/ *.txt<CR>", ("ch10.txt", 1, 6)),
        (":vimgrep 検索 ch2.txt<CR>", PLACES[1]),
        (":vim /検./g %<CR>:cnext<CR>", ("ch1.md", 1, 8)),
        (":vimgrep /検\\zs索/ **/wide.*<CR>", ("wide.txt", 0, 8)),
        (":vimgrep /検索/j<CR>", ("ch1.md", 0, 0)),
        (":vimgrep /検索/<CR>:clast<CR>", PLACES[3]),
        (":vimgrep /検索/ | clast | cfirst<CR>", PLACES[0]),
        (":vimgrep /検索/<CR>:2cnext<CR>", PLACES[2]),
        (":vimgrep /検索/<CR>:cc 4<CR>:cprev 2<CR>", PLACES[1]),
        (":2vimgrep /検索/<CR>:clast<CR>", PLACES[1]),
        ("/最後<CR>:vimgrep // *<CR>", ("ch10.txt", 1, 0)),
        (":vimgrep /検索/<CR>:copen<CR>jj<CR>", PLACES[2]),
        (":vimgrep /検索/ %<CR><C-o>", ("ch1.md", 0, 0)),
    ],
)
def test_vim_s_commands(project, keys, expected):
    assert place(Driver(path=project / "ch1.md", keymap="vim").type(keys)) == expected


@pytest.mark.parametrize("keys", ["q", ":cclose<CR>", "<CR>:cclose<CR>"])
def test_the_list_closes(project, keys):
    driver = Driver(path=project / "ch1.md", keymap="vim").type(":vimgrep /検索/<CR>:copen<CR>")
    assert "ch1.md:2:4: 全文を検索する。検索は速い。" in driver.screen()
    assert [window.buffer.name for window in driver.type(keys).editor.windows.all()] == ["ch1.md"]
    assert place(driver.type(":cnext<CR>")) == PLACES[1]


@pytest.mark.parametrize("keys", [":cnext<CR>", ":copen<CR>", ":vimgrep<CR>", ":vimgrep /x/ none<CR>", ":cc x<CR>"])
def test_without_results_there_is_a_message(project, keys):
    assert Driver(path=project / "ch1.md", keymap="vim").type(keys).editor.message_is_error


TEXT = "one cat\ndog\nthe cat sat\n"


def test_occur_s_lines_are_results():
    driver = Driver(TEXT).type("<M-s>ocat<CR>")
    assert len(results_of(driver.editor).items) == 2
    assert driver.type("<M-g>n<M-g>n").cursor == (2, 4)
    assert driver.type("<C-x>o<C-p><CR>").cursor == (0, 4)


def test_editing_occur_s_list_edits_the_document():
    driver = Driver(TEXT)
    document = driver.editor.buffer
    driver.type("<M-s>ocat<CR><C-x>oe<C-n><C-e>s<M-%>cat<CR>rat<CR>!<C-c><C-c>")
    assert document.file_text() == "one cats\ndog\nthe rat sat\n"
    assert driver.type("q").editor.buffer is document
    assert driver.type("<C-_><C-_>").text == TEXT


@pytest.mark.parametrize("keys", ["x", "<C-n>x", "<C-n><C-e><CR>", "<C-n><C-e><C-d>"])
def test_only_the_text_of_a_listed_line_can_be_edited(keys):
    driver = Driver(TEXT)
    document = driver.editor.buffer
    listed = driver.type("<M-s>ocat<CR><C-x>oe").text
    assert "Only the text" in driver.type(keys).message
    assert (driver.text, document.file_text()) == (listed, TEXT)
