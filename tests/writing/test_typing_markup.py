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
