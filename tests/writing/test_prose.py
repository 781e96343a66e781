"""Code, mathematics, addresses and markup are not prose."""

import random

import pytest

from conversion.markup import prose_spans, syntax_of


def prose(name, text):
    return [text[start:end].strip() for start, end in prose_spans(text, syntax_of(name))]


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("a.md", "# 題\n\n- 甲と`乙`と**丙**\n```py\n丁\n```\n戊", ["題", "甲と", "と", "丙", "戊"]),
        ("a.md", "---\ntitle: 題\n---\n[甲](http://a/(b)乙)と$丙$。\n$$\n丁\n$$", ["甲", "と", "。"]),
        ("a.MD", "``甲`乙``と、閉じない`丙", ["と、閉じない`丙"]),
        ("a.md", "````\n```\n甲\n```\n````\n乙<br>丙", ["乙", "丙"]),
        ("a.md", "値は\\$5で、次は\\$6だ", ["値は", "5で、次は", "6だ"]),
        ("a.tex", "\\section{題}\\label{節}\n甲$乙$は\\cite{丙}。% 注$\n丁", ["題", "甲", "は", "。", "注$", "丁"]),
        ("a.tex", "\\begin{align*}\n甲\n\\end{align*}\n\\item 乙\\par", ["乙"]),
        ("a.org", "* 題\n#+BEGIN_SRC sh\n甲\n#+END_SRC\n[[file:乙][丙]]", ["題", "丙"]),
        ("a.rst", "題\n==\n.. code:: sh\n\n   甲\n\n乙と``丙``", ["題", "乙と"]),
        ("a.txt", "甲 https://example.org/a?b 乙 a@example.org *丙*\r\n", ["甲", "乙", "*丙*"]),
    ],
)
def test_prose(name, text, expected):
    assert prose(name, text) == expected


@pytest.mark.parametrize("name", ["a.md", "a.tex", "a.org", "a.rst", "a.txt"])
def test_spans_are_in_order_and_within_a_line(name):
    rng = random.Random(0)
    parts = [*"`$\\[](){}%*#+ \n\nあ漢a", "```", ".. code::", "\\begin{math}", "\\end{math}", "http://a"]
    for _ in range(300):
        text, at = "".join(rng.choices(parts, k=30)), 0
        for start, end in prose_spans(text, syntax_of(name)):
            assert at <= start < end <= len(text)
            assert "\n" not in text[start:end]
            at = end
