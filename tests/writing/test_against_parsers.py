"""Generated documents are read as markdown-it-py and docutils read them: the same prose, and the same headings."""

import random
import re
from itertools import count

import pytest

from conversion.markup import Document, syntax_of

WORD = re.compile(r"語\d+")


def numbered(text):
    """Each 語 becomes a word of its own, which tells where it ended up."""
    numbers = count()
    return re.sub("語", lambda _: f"語{next(numbers)}", text)


def ours(name, text):
    document = Document(text, syntax_of(name))
    paragraphs = [WORD.findall(paragraph.text) for paragraph in document]
    headings = [(heading.level, WORD.findall(heading.title)) for heading in document.headings]
    return [words for words in paragraphs if words], headings


MARGINS = ["", "", "", "", "", " ", "  ", "   ", "    ", "\t", "> ", ">", "- ", "* ", "1. ", "2) ", "-   ", "-\t"]
LINES = ["語", "語", "語 **語** 語", "語 `語` 語", "[語](a) 語", "", "", "", "# 語", "## 語 ##", "#語", "```", "``` sh"]
LINES += ["~~~", "````", "===", "---", "***", "-", "<pre>語", "語</pre>\n", "<!-- 語 -->"]


def markdown_document(rng):
    lines = ["".join(rng.choices(MARGINS, k=rng.choice([1, 1, 2, 3]))) + rng.choice(LINES) for _ in range(8)]
    return numbered("\n" + "\n".join(lines) + "\n")


def markdown_it_reading(parser, text):
    tokens, paragraphs, headings = parser.parse(text), [], []
    for before, token in zip([None, *tokens], tokens, strict=False):
        if token.type == "inline":
            shown = " ".join(each.content for each in token.children if each.type in ("text", "html_inline"))
            paragraphs.append(WORD.findall(re.sub("<!--.*?-->|<pre>.*?</pre>", "", shown)))
            if before.type == "heading_open":
                headings.append((int(before.tag[1]), WORD.findall(token.content)))
    return [words for words in paragraphs if words], headings


def test_markdown_is_read_as_markdown_it_reads_it():
    parser, rng = pytest.importorskip("markdown_it").MarkdownIt("commonmark"), random.Random(0)
    texts = [markdown_document(rng) for _ in range(2000)]
    differing = [text for text in texts if ours("a.md", text) != markdown_it_reading(parser, text)]
    # In places markdown-it lets a mark that is indented as code go on with a quotation, or end a paragraph inside one.
    # The specification does not.
    assert [text for text in differing if not re.search(r"\S\n[ >]*(?: {4}|\t)\s*[-#>`~<*12]", text)] == []
    assert len(differing) < len(texts) / 100


def indented(text, lead):
    return lead + text.replace("\n", "\n" + " " * len(lead))


def rst_body(rng, depth):
    def inner():
        return "\n\n".join(rst_body(rng, depth + 1) for _ in range(rng.randint(1, 2)))

    flat = [
        "語",
        "語\n語 **語** 語",
        "語 ``語`` `語 <http://a>`_ 語",
        "語::\n\n  語\n\n   語",
        "語\n語 ::\n\n 語",
        "::\n\n    語",
        ".. code:: text\n   :number-lines:\n\n   語\n\n   語",
        ".. math::\n\n   語",
        ".. 語\n   語\n\n   語",
        ">>> 語\n語",
        ".. _a: http://a",
        "- 語\n  語\n- 語",
        "語\n  語",
        ":a: 語\n:b: 語",
    ]
    if depth > 1 or rng.random() < 0.7:
        return rng.choice(flat)
    lead = rng.choice(["- ", "1. ", "#. ", ".. note:: ", ".. [1] "])
    if lead.startswith(".."):
        return lead + "語\n\n" + indented(inner(), "   ")
    return indented(inner(), lead)


def rst_document(rng):
    styles, parts, level = rng.sample([(mark, over) for mark in "=-~.:_`^#" for over in (0, 1)], 3), [], 0
    for _ in range(6):
        if rng.random() < 0.35:
            level = rng.randint(1, min(3, level + 1))
            mark, has_overline = styles[level - 1]
            parts.append(f"{mark * 12}\n" * has_overline + f"{rng.choice(['', '1. '])}語\n{mark * 12}")
        else:
            parts.append(rst_body(rng, 0))
    return numbered("\n\n".join(parts) + "\n")


def docutils_reading(text):
    from docutils import core, nodes

    settings = {"report_level": 5, "halt_level": 5, "doctitle_xform": False, "docinfo_xform": False}
    tree, paragraphs, headings = core.publish_doctree(text, settings_overrides=settings), [], []
    for node in tree.findall(lambda node: isinstance(node, nodes.paragraph | nodes.title | nodes.term)):
        texts = [each for each in node.findall(nodes.Text) if not isinstance(each.parent, nodes.literal)]
        if not isinstance(node.parent, nodes.system_message):
            paragraphs.append(WORD.findall(" ".join(texts)))
        if isinstance(node, nodes.title):
            depth, parent = 0, node.parent
            while isinstance(parent, nodes.section):
                depth, parent = depth + 1, parent.parent
            headings.append((depth, paragraphs[-1]))
    return [words for words in paragraphs if words], headings


def test_restructuredtext_is_read_as_docutils_reads_it():
    pytest.importorskip("docutils")
    rng = random.Random(0)
    for _ in range(200):
        text = rst_document(rng)
        assert ours("a.rst", text) == docutils_reading(text), text
