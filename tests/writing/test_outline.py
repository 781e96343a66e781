"""The outline, and moving by headings."""

import pytest

from editor.core.picker import picker_of
from editor.text.headings import sections_in
from tests.support.driver import Driver

DOCUMENTS = {
    "a.md": "---\ntitle: x\n---\n# 序論\n本文。\n```sh\n# 注釈\n```\n## 背景\n\n結論\n====\n終わり。\n",
    "a.tex": "%\n%\n\\begin{document}\n\\chapter{序論}\n本文。\n\\begin{verbatim}\n\\section{注釈}\n\\end{verbatim}\n"
    "\\section*{背景}\n% \\section{没}\n\\chapter[短い]{結論}\\label{end}\n",
    "a.org": "\n\n\n* 序論\n本文。\n#+begin_src sh\necho\n#+end_src\n** 背景\n*強調*\n* 結論\n",
    "a.rst": "\n\n\n序論\n====\n\n本文。\n\n背景\n----\n結論\n====\n",
}


def opened(tmp_path, name, keymap="emacs"):
    (tmp_path / name).write_text(DOCUMENTS.get(name, "見出しではない\n"))
    return Driver(path=tmp_path / name, keymap=keymap)


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_outline_lists_sections_and_romaji_picks_one(tmp_path, name, keymap):
    driver = opened(tmp_path, name, keymap).type("<C-]>o")
    assert [item.label for item in picker_of(driver.editor).matches] == ["序論", "  背景", "結論"]
    assert driver.type("haikei<CR>").cursor == (8, 0)


def test_a_section_counts_its_subsections(tmp_path):
    (tmp_path / "a.md").write_text("# 一\nあいう\n## 二\nえお\n# 三\n")
    driver = Driver(path=tmp_path / "a.md").type("<C-n><C-n><C-n><C-]>o")
    picker = picker_of(driver.editor)
    assert [item.note.split()[0] for item in picker.matches] == ["12", "6", "3"]
    assert picker.current.label.strip() == "二"


@pytest.mark.parametrize("name", DOCUMENTS)
@pytest.mark.parametrize(
    ("keymap", "forward", "back"),
    [("emacs", "<C-c><C-n>", "<C-c><C-p>"), ("vim", "]]", "[["), ("vim", "<C-]>]", "<C-]>[")],
)
def test_keys_move_by_headings(tmp_path, name, keymap, forward, back):
    driver = opened(tmp_path, name, keymap)
    assert [driver.type(keys).cursor.line for keys in (forward, forward, forward, back)] == [3, 8, 10, 8]


def test_a_heading_is_a_jump_and_ends_an_operator_in_vim(tmp_path):
    driver = opened(tmp_path, "a.org", "vim").type("j<C-]>o<Down><CR>")
    assert driver.cursor.line == 8
    assert driver.type("<C-o>").cursor.line == 1
    assert driver.type("]]d]]").text == "\n\n\n** 背景\n*強調*\n* 結論\n"


def test_plain_text_has_no_outline(tmp_path):
    assert "No headings" in opened(tmp_path, "a.txt").type("<C-]>o").message


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.tex", "\\section {甲}\n\\newpage\\section{乙}\\subsection{丙\n丁}", ["甲", "乙", " 丙 丁"]),
        (
            "a.tex",
            "\\begin{comment}\n\\section{没}\n\\end{comment}\n\\iffalse\n\\section{没}\n\\fi\n\\part{甲}",
            ["甲"],
        ),
        ("a.tex", "\\newcommand{\\a}[1]{\\section{#1}}\n\\begin{Verbatim}\n$$\n\\end{Verbatim}\n\\part{甲}", ["甲"]),
        ("a.rst", "甲\n....\n\n乙\n::::\n\n丙\n____\n\n丁\n````", ["甲", " 乙", "  丙", "   丁"]),
        ("a.md", "---\n# 注\n題: 没\n---\nシェルでは $$ が PID を表す。\n# 甲《こう》", ["甲"]),
        ("a.org", "#+begin_src sh\n* 甲", ["甲"]),
        ("a.re", "= 甲\n//list[a][b]{\n# 没\n= 没\n//}\n==[column]{c} 乙\n==[/column]", ["甲", " 乙"]),
        (
            "a.txt",
            "［＃３字下げ］甲［＃「甲」は大見出し］\n［＃中見出し］乙《おつ》［＃中見出し終わり］",
            ["甲", " 乙"],
        ),
        (
            "a.txt",
            "［＃ここから小見出し］\n甲\n［＃ここで小見出し終わり］\n乙［＃「乙」は同行小見出し］本文。",
            ["甲", "乙"],
        ),
        ("a.txt", "【テキスト中に現れる記号について】\n（例）没［＃「没」は大見出し］\n" + "-" * 55, []),
    ],
)
def test_headings_as_they_are_really_written(tmp_path, name, text, expected):
    (tmp_path / name).write_text(text, "utf-8")
    found = sections_in(Driver(path=tmp_path / name).editor.buffer)
    assert [" " * each.depth + each.title for each in found] == expected


def test_a_section_is_counted_without_its_ruby(tmp_path):
    (tmp_path / "a.md").write_text("# 一\n｜魔導書《グリモワール》を開く。\n", "utf-8")
    assert sections_in(Driver(path=tmp_path / "a.md").editor.buffer)[0].characters == 3 + 7
