"""Markup is typed with Japanese input on."""

import pytest

from tests.japanese.writer import Writer


@pytest.fixture(params=["emacs", "vim"])
def write(request, tmp_path):
    def open_file(name, text=""):
        (tmp_path / name).write_text(text, "utf-8")
        return Writer(keymap=request.param, path=tmp_path / name)

    return open_file


def test_the_status_line_shows_direct_input(write):
    writer = write("a.md").type("`a")
    assert " A code " in writer.screen()[-2]
    assert " あ " in writer.type("`").screen()[-2]


def test_the_toggle_gives_japanese_until_the_block_ends(write):
    writer = write("a.md", "```\nx\n# ").type("a<C-\\>a<Enter><C-\\><C-\\>a<Enter>```<Enter>`a`")
    assert writer.written == "```\nx\n# aあa\n```\n`a`"


def test_a_price_opens_no_mathematics(write):
    assert write("a.md", "$5の本").type("wo<Enter>").written == "$5の本を"


def test_removing_a_fence_ends_its_block(write):
    writer = write("a.md", "```\n\nx").type("a")
    writer.editor.buffer.delete(*map(writer.editor.buffer.clamp, ((0, 0), (0, 3))))
    assert writer.type("a<Enter>").written == "\n\nxaあ"


@pytest.mark.parametrize(
    ("name", "text", "letter"),
    [
        ("a.md", "シェルでは $$ が PID を表す。\n\n", "あ"),
        ("a.md", "$$\nx\n\n", "あ"),
        ("a.org", "#+begin_src sh\nls\n\n", "あ"),
        ("a.tex", "\\begin{verbatim}\n$$\n\\end{verbatim}\n", "あ"),
        ("a.tex", "\\begin{verbatim}\nls\n\n", "a"),
        ("a.re", "//cmd{\nls\n\nこれは本文である。\n", "あ"),
    ],
)
def test_a_stray_opener_does_not_take_the_rest_of_the_file(write, name, text, letter):
    assert write(name, text + "x").type("<Backspace>a<Enter>").written.rstrip() == text + letter


def test_a_block_that_is_closed_further_down_is_code_past_its_blank_lines(write):
    writer = write("a.org", "#+begin_src sh\n\nx\n#+end_src")
    writer.editor.cursor = writer.editor.buffer.clamp((2, 0))
    assert writer.type("a").written == "#+begin_src sh\n\nax\n#+end_src"


@pytest.mark.parametrize(("ending", "letter"), [("", "あ"), ("```sh\nls\n\n", "a")])
def test_far_down_a_long_file_the_block_is_still_known(write, ending, letter):
    writer = write("a.md", "本文である。\n\n```\nls\n\n```\n\n" * 3000 + ending + "x")
    assert writer.type("a<Enter>").written.rstrip()[-1] == letter
