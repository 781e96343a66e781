"""What the generator does not reach. The texts wanted in HABITS are those of Vim 9.0."""

import pytest

from editor.core import registry
from tests.support.driver import Driver
from userdata.settings import Rebinding

TEXT = "one two\nthree 4\nfive\n"
HABITS = [
    ('dddd"1pu.', "five\none two\n"),
    ("qaqqaxj@aq@a", "ne two\nhree 4\nive\n"),
    ('OAx<C-v><Esc><Esc>0"aDdd@a', "one twox\nthree 4\nfive\n"),
    ("x/e<CR>cgnX<Esc>.", "nX two\nthrXe 4\nfive\n"),
    ("xia<C-o>.b<Esc>", "abe two\nthree 4\nfive\n"),
    ('"=3*4<CR>P', "12one two\nthree 4\nfive\n"),
    ("i<C-r>=printf('%03d', 7)<CR><C-k>e'<Esc>", "007éone two\nthree 4\nfive\n"),
    ("ot<C-n><C-n><Esc>", "one two\ntwo\nthree 4\nfive\n"),
    (":%s/\\d/\\=submatch(0)+1/<CR>", "one two\nthree 5\nfive\n"),
    (":%s/e/X/gc<CR>nyq", "one two\nthrXe 4\nfive\n"),
    (":%s/\\n//<CR>", "one twothree 4five\n"),
    (":2,1d<CR>y", "five\n"),
    (":g/^/m0<CR>", "five\nthree 4\none two\n"),
    (':g/ /exe "normal! A!\\<lt>Esc>0x"<CR>', "ne two!\nhree 4!\nfive\n"),
    (":$put =range(1,2)<CR>", TEXT + "1\n2\n"),
    (":2c<CR>new<CR>.<CR>", "one two\nnew\nfive\n"),
    (":s/o/0/<CR>$&x", "0ne tw\nthree 4\nfive\n"),
    ("wvlA!<Esc>", "one tw!o\nthree 4\nfive\n"),
    ("/two/+1<CR>dN", "one two\nfive\n"),
    ("rxA<C-a><Esc>", "xne twox\nthree 4\nfive\n"),
    ("d:3<CR>", "five\n"),
    ("I<lt>b><Esc>jI<lt>/b><Esc>ggdit", "<b></b>three 4\nfive\n"),
    ("Go<Esc>ggyyGvp", TEXT + "\none two\n\n"),
    ("gUjGg;x", "NE TWO\nTHREE 4\nfive\n"),
    ("2>>G'.x", "    ne two\n    three 4\nfive\n"),
]


def start(text=TEXT, **settings):
    return Driver(text, keymap="vim", **settings)


@pytest.mark.parametrize(("keys", "wanted"), HABITS)
def test_habits(keys, wanted):
    assert start().type(keys).text == wanted


def test_an_arrow_key_starts_a_new_change_and_is_kept_in_a_macro():
    assert start().type("ia<Left>b<Esc>u").text == "a" + TEXT
    assert start().type("qaA<Left>!<Esc>jq@a").text == "one tw!o\nthree !4\nfive\n"


def test_a_file_opens_at_its_first_text():
    assert start("  ab\n").type("x").text == "  b\n"


def test_reindenting_c():
    code = "int f(a,\n        b)\n{\n    if (a)\n        g();\n"
    code += "    switch (b) {\n        case 1:\n            h();\n    }\n}\n"
    flush = "".join(line.lstrip() for line in code.splitlines(keepends=True))
    assert start(flush).type("=G").text == code


def test_a_paste_is_never_keys_and_is_undone_by_itself():
    assert start().paste("dd\n\tx").text == "dd\n\tx" + TEXT
    assert start().type("ia").paste("b\nc").type("<Esc>u").text == "a" + TEXT
    assert start().type("ve").paste("1").type("j0.").text == "1 two\n1ee 4\nfive\n"


def test_the_clipboard_registers():
    driver = start().type('"+yy')
    assert driver.editor.clipboard.paste() == "one two\n"
    driver.editor.clipboard.copy("外")
    assert driver.type('"*P').text == "外" + TEXT
    assert driver.type(":set cb=unnamedplus<CR>jyw").editor.clipboard.paste() == "three "


def test_dragging_selects():
    driver = start().send(b"\x1b[<0;2;1M\x1b[<32;2;2M\x1b[<0;2;2m")
    assert driver.type("d").text == "oree 4\nfive\n"


def test_rebinding():
    keys = (Rebinding("vim-insert", "j k", "vim-leave-insert"), Rebinding("vim-normal", "Q", "vim-delete"))
    assert start(keys=keys).type("ijajjklQwjQQ").text == "jajtwo\nfive\n"


def test_every_bound_name_is_a_command():
    names = {name for table in start().editor.tables.values() for _, name in table.items()}
    assert names <= set(registry.all_commands())


def test_the_screen_shows_the_mode_the_recording_and_the_matches():
    driver = start().type("qa/t.<CR>V")
    assert "V-LINE" in driver.screen()[-2]
    assert "recording @a" in driver.screen()[-2]
    window = driver.editor.window
    assert (0, 2, "search") in [span for decorate in driver.editor.decorators for span in decorate(window, 1)]
    driver.type("<Esc>:noh<CR>")
    assert not [span for decorate in driver.editor.decorators for span in decorate(window, 1) if span[2] == "search"]


def test_a_cancelled_search_goes_back():
    driver = start().type("/five")
    assert driver.cursor == (2, 0)
    assert driver.type("<Esc>").cursor == (0, 0)


@pytest.mark.parametrize(
    "keys", ["999999999ix<Esc>u", "yy999999999p", ":set sw=9999<CR>V999999>", ":put =range(99999999)<CR>"]
)
def test_a_huge_count_is_refused(keys):
    assert start().type(keys).text == TEXT


def test_a_read_only_buffer_is_left_alone():
    assert start().type(":set ro<CR>ddxia<Esc>yyp:%s/o/0/<CR>J>>").text == TEXT
