"""Each rule's own examples, through the whole proofreader."""

import random

import pytest

from conversion.markup import Document, syntax_of
from conversion.proofreading.manuscript import Writer
from conversion.proofreading.parsing import parse
from conversion.proofreading.proofreader import Proofreader
from conversion.proofreading.rules import RULES


def findings(text, name="a.md", style=True):
    reader = Proofreader([Document(text, syntax_of(name))], Writer(), style)
    return reader.findings(reader.read(range(len(reader.sentences))))


def mended(text, found):
    lines = text.split("\n")
    for finding in reversed(found):
        assert finding.stands_in(lines)
        for line, start, end, new in finding.edits(finding.proposals[0]):
            lines[line] = lines[line][:start] + new + lines[line][end:]
    return "\n".join(lines)


def test_every_rule_has_examples():
    assert all(rule.wrong and rule.right for rule in RULES)


@pytest.mark.parametrize(("kind", "wrong", "right"), [(r.kind, *pair) for r in RULES for pair in r.wrong.items()])
def test_taking_the_proposals_mends_a_wrong_example(kind, wrong, right):
    found = findings(wrong)
    assert ({finding.kind for finding in found}, mended(wrong, found)) == ({kind}, right)
    assert findings(right) == []


@pytest.mark.parametrize(("kind", "text"), [(rule.kind, text) for rule in RULES for text in rule.right])
def test_a_right_example_passes(kind, text):
    assert [each.text for each in findings(text) if each.kind in (kind, "typo", "misconversion")] == []


def test_a_sentence_is_cut_into_the_same_words_alone_and_among_others():
    texts = ["図書館で本を借りた。", "", "𠮷", "GPUで3.5倍速くなった！", "北魏の転置行列をデータベスに書く"]
    together = parse(texts)
    assert together == [parse([text])[0] for text in texts]
    assert ["".join(piece.word.text for piece in each.path) for each in together] == texts
    assert "".join(piece.word.reading for piece in together[0].path) == "としょかんでほんをかりた。"


def test_any_text_gives_findings_that_stand_where_they_say():
    rng = random.Random(0)
    parts = [*"をはのにっーがるれ。、「」（）)カ力⼤ｓs1２ \n\t\0\u3099\udc80\ufffc😀畫", "**", "`x`", "《る》", "\n\n"]
    parts += [
        "申請書",
        "できます",
        "データ",
        "サーバー",
        "サーバ",
        "である。",
        "です。",
        "起きれ",
        "づつ",
        "参照し",
        "か\u3099",
    ]
    for _ in range(60):
        text = "".join(rng.choices(parts, k=rng.randrange(1, 60)))
        for finding in findings(text, rng.choice(["a.md", "a.txt", "a.tex"])):
            assert finding.text and finding.text not in finding.proposals, text
            assert finding.stands_in(text.split("\n")), text
            assert not finding.proposals or mended(text, [finding]) != text, text
