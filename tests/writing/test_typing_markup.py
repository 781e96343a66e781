"""Markup is typed with Japanese input on."""

import pytest

from tests.japanese.writer import Writer


@pytest.fixture(params=["emacs", "vim"])
def write(request, tmp_path):
    def open_file(name, text=""):
        (tmp_path / name).write_text(text, "utf-8")
        return Writer(keymap=request.param, path=tmp_path / name)

    return open_file


@pytest.mark.parametrize(
    ("name", "keys", "expected"),
    [
        ("a.md", "## honwoyomu <Enter>", "## 本を読む"),
        ("a.md", "- a<Enter><Enter>  - i<Enter>", "- あ\n  - い"),
        ("a.md", "1. a<Enter><Enter>12) i<Enter>", "1. あ\n12) い"),
        ("a.md", "1.5baidesu.<Enter>", "1.5ばいです。"),
        ("a.md", "> - [ ] a<Enter><Enter>- [x] i<Enter>", "> - [ ] あ\n- [x] い"),
        ("a.md", "**juuyou** <Enter>", "**重要**"),
        ("a.md", "**juuyou <Enter>** desu<Enter>", "**重要** です"),
        ("a.md", "`pip install redis`wotukau <Enter>", "`pip install redis`を使う"),
        ("a.md", "mazu`pip install redis`wotukau <Enter>", "まず`pip install redis`を使う"),
        ("a.md", "honn `a, b.` ", "本`a, b.` "),
        ("a.md", "```sh<Enter>ls -a .<Enter>```<Enter>a.<Enter>", "```sh\nls -a .\n```\nあ。"),
        ("a.md", "$a - b$ha<Enter>$$<Enter>a.<Enter>$$<Enter>a<Enter>", "$a - b$は$$\na.\n$$\nあ"),
        ("a.md", "[honn <Enter>](https://a.jp/an-i)wo<Enter>", "[本](https://a.jp/an-i)を"),
        ("a.md", "[rinku](https://a.jp/(a))wo <Enter>", "[リンク](https://a.jp/(a))を"),
        ("a.md", "![zu]<Enter>(img/kana.png)<Enter>", "![ず](img/kana.png)"),
        ("a.md", "[kotoba](yomi)to1~2,ko-hi-<Enter>", "「ことば」（よみ）と1〜2、こーひー"),
        ("a.md", "a~~i~~<Enter>", "あ~~い~~"),
        ("a.md", "---<Enter>| a<Enter>|<Enter>|:--|", "---\n| あ|\n|:--|"),
        ("a.md", " a<Enter>", "　あ"),
        ("a.tex", "\\section{honn <Enter>}\\label{sec:a}", "\\section{本}\\label{sec:a}"),
        ("a.tex", "zu\\ref{fig-a}ha$x_i, y$da.<Enter>", "ず\\ref{fig-a}は$x_i, y$だ。"),
        ("a.tex", "\\item a<Enter>\\\\ % i<Enter>", "\\item あ\\\\ % い"),
        ("a.tex", "\\begin{align}<Enter>a.<Enter>\\end{align}a<Enter>", "\\begin{align}\na.\n\\end{align}あ"),
        ("a.org", "** a<Enter><Enter>#+title: i<Enter>", "** あ\n#+title: い"),
        ("a.org", "[[https://a.jp][a]]<Enter>", "[[https://a.jp][あ]]"),
        ("a.rst", "a<Enter><Enter>====<Enter>.. note:: ``a``i<Enter>", "あ\n====\n.. note:: ``a``い"),
        ("a.txt", "#*`a`-<Enter>", "＃＊｀あ｀ー"),
    ],
)
def test_markup_is_typed_as_it_is_meant(write, name, keys, expected):
    assert write(name).type(keys).written == expected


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
