"""The one reading of a document: its paragraphs as running prose, without code, mathematics, addresses and markup."""

import pickle
import random

import pytest

from conversion.markup import GAP, Document, syntax_of
from conversion.writer.prose import sentences_of

NAMES = ["a.md", "a.tex", "a.org", "a.rst", "a.re", "a.txt", "COMMIT_EDITMSG"]


def read(name, text):
    return Document(text, syntax_of(name))


def prose(name, text):
    """A bar between paragraphs, and □ for a gap."""
    return "|".join(paragraph.text for paragraph in read(name, text)).replace(GAP, "□")


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.md", "# 題\n\n- 甲と`乙`と**丙**\n```py\n丁\n```\n戊", "題|甲と□と丙|戊"),
        ("a.md", "---\ntitle: 題\n---\n[甲](http://a/(b)乙)と$丙$。\n$$\n丁\n$$", "甲と□。□"),
        ("a.md", "---\n# 注\n題名: 甲\n---\n乙", "乙"),
        ("a.md", "---\n甲である。\n\n---\n乙", "甲である。|乙"),
        ("a.MD", "``甲`乙``と、閉じない`丙", "□と、閉じない`丙"),
        ("a.md", "````\n```\n甲\n```\n````\n乙<br>丙", "乙|丙"),
        ("a.md", "値は\\$5で、次は\\$6だ", "値は$5で、次は$6だ"),
        ("a.md", "甲は$5 で、乙は$10 だ。$HOMEと$PATH", "甲は$5 で、乙は$10 だ。$HOMEと$PATH"),
        ("a.md", "シェルでは $$ が PID を表す。\n甲は $$ だ。\n\n乙", "シェルでは $$ が PID を表す。甲は $$ だ。|乙"),
        ("a.md", "甲\n\n$$\na\n\nb\n$$\n乙", "甲|□乙"),
        ("a.md", "- ~~~\n  甲\n  ~~~\n- 乙\n\n> ```\n> 丙\n\n丁", "乙|丁"),
        ("a.md", "甲\n\n    乙\n\n- 丙\n\n    丁\n\n      戊", "甲|丙|丁"),
        ("a.md", "<pre>\n甲\n\n乙\n</pre>\n<!--\n丙\n\n-->\n丁<!-- 戊\n己 -->庚", "丁庚"),
        (
            "a.md",
            "この本は内\n用が **難** しい[^1]。one\ntwo\n\n[^1]: 注\n    記",
            "この本は内用が難しい。one two|注記",
        ),
        ("a.md", "> 甲\n> 乙\n丙\n\n| 丁 | 戊 |\n|--|--|\n|己|庚|", "甲乙丙|丁|戊|己|庚"),
        ("a.md", "甲^[注]は![図](a.png)[@b]と[乙][c]と[丙]", "甲は□と乙と[丙]|注|図"),
        ("a.md", ":::message\n甲\n:::\n!!! note\n    乙\n\n    丙", "甲|乙|丙"),
        ("a.tex", "\\section{題}\\label{節}\n甲$乙$は\\cite{丙}。% 注$\n丁", "題|甲□は□。丁|注$"),
        ("a.tex", "\\begin{align*}\n甲\n\\end{align*}\n\\item 乙\\par", "乙"),
        ("a.tex", "\\begin{Verbatim}\n$$\n\\end{Verbatim}\n甲\\verb|$$|", "甲□"),
        ("a.tex", "\\textcolor{red}{以外}な\\footnote{注\n{\\bf 記}}結果\\\\[2mm]乙", "以外な結果|注記|乙"),
        ("a.tex", "甲\n\\iffalse\n\\ifx a\\else 乙\\fi\n\n丙\n\\fi\n丁", "甲丁"),
        ("a.tex", "式\n\\[\nx\n\\]\nとなる。", "式□となる。"),
        ("a.tex", "\\newcommand{\\a}[1]{甲#1}\n\\begin{tabular}{|c|c|}\n乙 & 丙 \\\\\n", "乙|丙"),
        ("a.tex", "シェルの $$ は番号。\n\n\\item[甲] 乙", "シェルの□は番号。|乙|甲"),
        ("a.md", "甲  \n乙\\\n丙", "甲|乙|丙"),
        ("a.rst", ".. list-table:: 表\n   :widths: 1\n\n   * - 甲\n     - 乙", "表|1|甲|乙"),
        ("a.org", "* 題 :tag:\n#+BEGIN_SRC sh\n甲\n#+END_SRC\n[[file:乙][丙]]", "題|丙"),
        ("a.org", ": 甲\n# 乙\n:PROPERTIES:\n:A: 丙\n:END:\n丁 /戊/ と =己= [fn::注]", "丁戊と□|注"),
        ("a.org", "#+begin_src sh\n甲\n* 乙\n#+end_src", "甲|乙"),
        ("a.rst", "題\n==\n.. code:: sh\n\n   甲\n\n乙と``丙``", "題|乙と□"),
        ("a.rst", "例::\n\n   甲\n\n   乙\n\n丙 [1]_ 。\n\n.. [1] 丁\n   戊\n\n.. 己\n   庚", "例|丙。|丁戊"),
        ("a.rst", ".. note:: 甲\n\n   `乙 <http://a>`_ と :ref:`丙`", "甲|乙と□"),
        ("a.re", "= 題\n#@# 注\n甲@<code>{乙\\}}と@<b>{丙}@<fn>{a}\n丁", "題|甲□と丙丁"),
        ("a.re", "//list[id][説明]{\n# 甲\n//}\n//footnote[a][注]\n乙\n\n * 丙\n * 丁", "説明|注|乙|丙|丁"),
        (
            "a.re",
            "//table[a][表]{\n甲\t乙\n------------\n丙\t丁\n//}\n@<href>{http://a, 戊}@<m>$己$",
            "表|甲|乙|丙|丁|戊□",
        ),
        ("a.txt", "甲 https://example.org/a?b 乙 a@example.org *丙*\r\n", "甲□乙□ *丙*"),
        ("a.re", " * 項目の\n   続き\n本文の\n続き。", "項目の続き|本文の続き。"),
        ("a.txt", "はじめに\nこの本は内\n用が難しい。\n　次の段落。", "はじめに|この本は内用が難しい。|　次の段落。"),
        ("a.txt", "りんご\nみかん\n「甲」\n乙と言った。", "りんご|みかん|「甲」|乙と言った。"),
        ("a.txt", "《《甲》》と※［＃「木＋吶」、1-2］［＃改頁］と｜《乙》", "甲と□と《乙》"),
        ("a.txt", "絵画《モナ・リザの微笑》と、その《ひまわり》", "絵画《モナ・リザの微笑》と、その《ひまわり》"),
        ("COMMIT_EDITMSG", "甲\n\n# 乙\n# --- >8 ---\n丙", "甲"),
    ],
)
def test_prose(name, text, expected):
    assert prose(name, text) == expected


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "その｜蒼刃《あおば》と旗《はた》"),
        ("a.txt", "その|蒼刃《あおば》と｜旗（はた）"),
        ("a.md", "その<ruby>蒼刃<rp>(</rp><rt>あおば</rt><rp>)</rp></ruby>と旗《はた》"),
        ("a.md", "その蒼\n刃《あお\nば》と｜旗《は\nた》"),
        ("a.md", "| その蒼刃《あおば》と旗《はた》 |"),
        ("a.tex", "その\\ruby[g]{蒼刃}{あお|ば}と\\ruby{旗}{はた}"),
        ("a.re", "その@<ruby>{蒼刃, あおば}と@<ruby>{旗,はた}"),
    ],
)
def test_ruby_is_taken_out_and_kept_beside_the_prose(name, text):
    (paragraph,) = read(name, text)
    assert paragraph.text == "その蒼刃と旗"
    assert paragraph.rubies == [("蒼刃", "あおば", 2, 4), ("旗", "はた", 5, 6)]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.md", "甲\n\n```sh\n乙", [(2, 0, "```")]),
        ("a.md", "> ~~~\n\n$$\nx\n\n甲である。\n\n<!--", [(0, 2, "~~~"), (2, 0, "$$"), (7, 0, "<!--")]),
        ("a.md", "シェルでは $$ が PID を表す。\n\n---\n```\n```", []),
        ("a.tex", "甲 \\[ x\n\n\\begin{verbatim}\n乙", [(0, 2, "\\["), (2, 0, "\\begin{verbatim}")]),
        (
            "a.org",
            "#+begin_src\n#+begin_src\n* 甲\n#+begin_quote",
            [(0, 0, "#+begin_src"), (1, 0, "#+begin_src"), (3, 0, "#+begin_quote")],
        ),
        ("a.re", "//list[a][b]{\n\n//note{\n//cmd{\n//}", [(0, 0, "//list"), (2, 0, "//note")]),
        ("a.rst", "例::\n\n  甲", []),
    ],
)
def test_blocks_that_are_never_closed(name, text, expected):
    assert read(name, text).unclosed == expected


def test_a_word_is_found_again_across_markup_and_a_line_end():
    (paragraph,) = read("a.md", "\n- この本は**内**\n  用が")
    assert paragraph.places(4, 6) == [(1, 8, 9), (2, 2, 3)]
    assert paragraph.places(0, 3) == [(1, 2, 5)]


@pytest.mark.parametrize("name", NAMES)
def test_each_character_of_the_prose_is_where_the_map_says(name):
    rng = random.Random(0)
    parts = [
        *"`$\\[](){}%*#+|<>-:= \t\n\n\nあ漢a｜《》。",
        "```",
        ".. code::",
        "\\begin{math}",
        "\\end{math}",
        "http://a",
    ]
    parts += ["\\footnote{", "<!--", "-->", "//list{", "//}", "@<b>{", "#+begin_src", "［＃", "］", "<rt>", "<ruby>"]
    for _ in range(400):
        document, seen = read(name, "".join(rng.choices(parts, k=30))), set()
        for paragraph in document:
            assert all(paragraph.text[ruby.start : ruby.end] == ruby.base for ruby in paragraph.rubies)
            for index, char in enumerate(paragraph.text):
                if char not in (GAP, " "):
                    line, column = place = paragraph.place(index)
                    assert document.lines[line][column] == char
                    assert place not in seen
                    seen.add(place)
        assert all(each.mark in document.lines[each.line] for each in document.unclosed)
        assert all(each.line < len(document.lines) for each in document.headings)


@pytest.mark.parametrize("name", NAMES[:-1])
@pytest.mark.parametrize("width", [9, 14, 23])
def test_a_wrapped_manuscript_teaches_what_an_unwrapped_one_does(name, width):
    text = "この本は内容が難しいので、何度も読み返した。「分からない。もう一度。」と言いながら、最後の章まで進んだ。"
    wrapped = "\n".join(text[at : at + width] for at in range(0, len(text), width))
    assert sentences_of(wrapped, syntax_of(name)) == sentences_of(text, syntax_of(name))


def test_a_syntax_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(syntax_of("a.re"))) is syntax_of("b.re")
