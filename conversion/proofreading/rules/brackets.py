"""A bracket that is not closed in its paragraph, or was never opened."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from conversion.markup import GAP
from conversion.proofreading.findings import TYPO, Reason
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.rules.rule import Note, Rule

_CLOSERS = dict(zip("「『（(【〈《〔［", "」』）)】〉》〕］", strict=True))
_BRACKET = re.compile(f"[{re.escape(''.join([*_CLOSERS, *_CLOSERS.values()]))}]")
_ROUND = "）)"  # writers mix the two widths
_LABEL = re.compile(
    r"(?:^|[\s、。，．,：:・*※注例問図表]|(?<=[ぁ-ん])(?=[0-9０-９a-z]))(?:[0-9０-９.]{1,5}|[A-Za-zａ-ｚＡ-Ｚア-ン一-十]|[ivx]{1,4}|[例注笑答問]|注意|参考)$"
)
_FACE = re.compile(
    r"[:;][-^']?[()]|[(（][\^＾´｀;；*＊><＞＜T_ﾟ゜・]|[\^＾´｀;；><＞＜_][)）]|[(（][笑汗泣爆涙]$|[\[［][^\[\]]{1,20}[,，][^\[\]]{1,20}[)）]|[(（][^()]{1,20}[,，][^()]{1,20}\]"
)
_QUOTED = re.compile(r"[「『\"“][（()）【】〈〉《》〔〕［］][」』\"”]")  # a bracket that is itself spoken of
_DEEPEST = 9  # open brackets among which a closing one looks for its partner
_LONGEST_QUOTE = 30  # paragraphs after which a closing bracket is no longer taken for that of an open one


class _Bracket(NamedTuple):
    char: str
    sentence: int
    at: int
    may_be_sign: bool


def _matches(opener: _Bracket, closer: _Bracket) -> bool:
    return _CLOSERS[opener.char] == closer.char or (_CLOSERS[opener.char] in _ROUND and closer.char in _ROUND)


def _brackets(manuscript: Manuscript, numbers: list[int]) -> Iterator[_Bracket]:
    for number in numbers:
        text = manuscript.sentences[number].text
        for found in _BRACKET.finditer(text):
            if not (at := found.start()) or not _QUOTED.match(text, at - 1):
                yield _Bracket(found[0], number, at, _is_sign(text, at))


def _is_sign(text: str, at: int) -> bool:
    """Whether a lone round bracket belongs to a face, an interval or the label of an item."""
    if text[at] in _ROUND and _LABEL.search(text[max(0, at - 8) : at]):
        return True
    return text[at] in "（()）［" and any(found.start() <= at < found.end() for found in _FACE.finditer(text))


def _unmatched(manuscript: Manuscript, paragraph: list[int]) -> Iterator[tuple[_Bracket, str]]:
    """Each bracket that has no partner in its paragraph, and what should stand for it if it closes another sort."""
    opened: list[_Bracket] = []
    for bracket in _brackets(manuscript, paragraph):
        if bracket.char in _CLOSERS:
            opened.append(bracket)
        elif depth := next((n for n, each in enumerate(opened[:-_DEEPEST:-1], 1) if _matches(each, bracket)), 0):
            yield from ((each, "") for each in opened[len(opened) - depth + 1 :] if not each.may_be_sign)
            del opened[-depth:]
        elif not bracket.may_be_sign:
            yield bracket, _CLOSERS[opened.pop().char] if opened and not opened[-1].may_be_sign else ""
    yield from ((each, "") for each in opened if not each.may_be_sign)


def _settle(manuscript: Manuscript, _notes: list[Note]) -> Iterator[Note]:
    sentences = manuscript.sentences
    for _, numbers in groupby(range(len(sentences)), lambda number: sentences[number].document):
        paragraphs = [list(group) for _, group in groupby(numbers, lambda number: id(sentences[number].paragraph))]
        left_open: list[tuple[int, _Bracket]] = []  # each with the number of its paragraph
        for count, paragraph in enumerate(paragraphs):
            for bracket, closer in _unmatched(manuscript, paragraph):
                recent = reversed([each for each in left_open[-_DEEPEST:] if count - each[0] <= _LONGEST_QUOTE])
                if bracket.char in _CLOSERS:
                    left_open.append((count, bracket))
                elif opener := next((each for each in recent if _matches(each[1], bracket)), None):
                    # Speech may run over several paragraphs. Any other bracket is reported once, where it opens.
                    left_open = [each for each in left_open if each is not opener or bracket.char not in "」』"]
                else:
                    reason = Reason.NONE if closer else Reason.NOT_OPENED
                    yield Note(bracket.sentence, bracket.at, bracket.at + 1, (closer,), reason)
        yield from (_closing(manuscript, each.sentence, each.at, paragraphs[count]) for count, each in left_open)


def _closing(manuscript: Manuscript, number: int, at: int, paragraph: list[int]) -> Note:
    """Speech that opens a paragraph is closed at its end, and anything else before the end of its sentence."""
    sentence = manuscript.sentences[number]
    if number == paragraph[0] and not sentence.text[:at].strip():
        last = manuscript.sentences[paragraph[-1]]
        text = sentence.text + "".join([manuscript.sentences[each].text for each in paragraph[1:]])
        is_whole = len(text) == last.offsets[-1] - sentence.offsets[0]
        text = text if is_whole else sentence.text
    else:
        text = sentence.text.rstrip("。．")
    inside = text[at:].rstrip()
    proposals = () if inside.endswith(GAP) else (inside + _CLOSERS[inside[0]],)
    return Note(number, at, at + len(inside), proposals, Reason.NOT_CLOSED)


RULE = Rule(
    TYPO,
    wrong={
        "結果を表に示す（詳細は付録にある。": "結果を表に示す（詳細は付録にある）。",
        "「おはよう。今日は早いね": "「おはよう。今日は早いね」",
        "彼は来ないと言った」。": "彼は来ないと言った。",
        "彼は「行く』と言った。": "彼は「行く」と言った。",
    },
    right=(
        "彼は「『こころ』を読んだ。面白い」と言った（本当だ)。",
        "1) 準備する。a) 道具を出す。",
        "区間 [0, 1) で考える。",
        "うれしい :)",
        "「一つ目だ。\n\n二つ目だ」",
    ),
    settle=_settle,
)
