import pytest

from tests.support.driver import Driver


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "one.txt").write_text("a\nb\nc\n")
    (tmp_path / "two.txt").write_text("x\ny\n")
    return tmp_path


@pytest.fixture
def driver(folder):
    return Driver(keymap="vim", path=folder / "one.txt")


@pytest.mark.parametrize(
    ("keys", "saved", "running"),
    [
        ("dd:w<CR>", "b\nc\n", True),
        ("dd:wq<CR>", "b\nc\n", False),
        ("ddZZ", "b\nc\n", False),
        ("ddZQ", "a\nb\nc\n", False),
        ("dd:q<CR>y", "b\nc\n", False),
        ("dd:q<CR>n", "a\nb\nc\n", False),
        ("dd:q<CR><Esc>", "a\nb\nc\n", True),
        ("dd:q<CR>:wq<CR>", "b\nc\n", False),
        (":sp<CR>dd:wq<CR>", "b\nc\n", True),
        ("dd:e two.txt<CR>x:q!<CR>", "a\nb\nc\n", True),
        ("dd:e two.txt<CR>:wqa<CR>", "b\nc\n", False),
        ("dd:e<CR>:w<CR>", "b\nc\n", True),
        ("dd:e!<CR>:w<CR>", "a\nb\nc\n", True),
        (":1w<CR>", "a\nb\nc\n", True),
        (":1r two.txt<CR>:x<CR>", "a\nx\ny\nb\nc\n", False),
        ("dG:w<CR>", "", True),
        ("cG<Esc>:w<CR>", "\n", True),
        (":set ff=dos<CR>:w<CR>", "a\r\nb\r\nc\r\n", True),
    ],
)
def test_saving_and_quitting(driver, folder, keys, saved, running):
    driver.type(keys)
    assert ((folder / "one.txt").read_bytes().decode(), driver.editor.running) == (saved, running)


def test_writing_elsewhere(driver, folder):
    driver.type(":2,3w %:r.part<CR>:1w >> two.txt<CR>")
    assert (folder / "one.part").read_text() == "b\nc\n"
    assert (folder / "two.txt").read_text() == "x\ny\na\n"


def test_encodings(driver, folder):
    driver.type("Cあ<Esc>:set fenc=cp932<CR>:w<CR>")
    assert (folder / "one.txt").read_bytes() == b"\x82\xa0\nb\nc\n"
    (folder / "two.txt").write_bytes(b"\xa4\xa2\n")
    assert driver.type(":e ++enc=cp932 two.txt<CR>").text == "､｢\n"
    assert driver.type(":e ++enc=euc-jp<CR>").text == "あ\n"


def test_cq_fails_for_the_caller(driver):
    assert driver.type("x:cq<CR>").editor.exit_status == 1


def test_buffers_marks_and_jumps(driver):
    assert driver.type("jmA:e +2 two.txt<CR>x").text == "x\n\n"
    assert driver.type("'Ax").text == "a\n\nc\n"
    assert driver.type("<C-o>").text == "x\n\n"
    assert driver.type("<C-^>").text == "a\n\nc\n"
    assert driver.type(":b two<CR>").text == "x\n\n"


def test_each_window_has_its_cursor(driver):
    assert driver.type(":vs<CR>G<C-w>lx<C-w>px").text == "\nb\n\n"
    assert len(driver.type(":only<CR>").editor.windows.all()) == 1


def test_quitting_the_help_goes_back_to_the_text(driver):
    assert "vim-delete" in driver.type(":help<CR>").text
    assert driver.type(":q<CR>").text == "a\nb\nc\n"
    assert driver.editor.running


@pytest.mark.parametrize(
    ("typed", "line"),
    [
        ("e tw<Tab>", "e two.txt"),
        ("1,2sor<Tab>", "1,2sort"),
        ("set noignorec<Tab>", "set noignorecase"),
        ("count-c<Tab>", "count-characters"),
        ("s/a/b/<CR>:d<CR>:s<Up>", "s/a/b/"),
        ("s/<C-r><C-w>", "s/a"),
    ],
)
def test_the_command_line(driver, typed, line):
    assert driver.type(":" + typed).editor.active_prompt.text == line
