"""A kana or a particle that is missing, extra, doubled, swapped or wrong, where the models agree on how to mend it."""

import re
from collections import defaultdict
from collections.abc import Iterator

from conversion.proofreading.findings import TYPO
from conversion.proofreading.manuscript import JAPANESE, Manuscript
from conversion.proofreading.model import open_model
from conversion.proofreading.parsing import STAND_IN
from conversion.proofreading.rules.rule import Batch, Note, Rule, by_group, ending_of
from conversion.proofreading.suspects import Suspect, find_suspects
from conversion.proofreading.weighing import Change

_NAME_ENDS = re.compile("(?<=[ァ-ヺー])[ァ-ヺー]{0,9}(?:さん|氏|くん|君|ちゃん|先生|教授|博士)")
_KANA = re.compile("[ぁ-ヺ]")
THRESHOLD = 2.1  # log odds, chosen on the dev set of real typos
_DATED, _SPOKEN = 2.0, 0.7  # more is needed in a text of older habits, and in speech, which drops its particles
_SUSPECTED, _HABIT = 0.0, 3  # an oddity that is suspected so many times is the writer's own way, such as いいぢゃん
_PARTICLES = "をのがにはとで"  # go wrong in the same way again and again, so it takes more context to make a habit
_CLOSE_SECOND = 2.5  # log odds below the best, for an edit to be offered beside it
_APART = 4  # characters within which two edits are taken for ways to mend one typo
_LONGEST_NEIGHBOUR = 5  # characters of a word that is shown only because it stands before the edit


def _read(batch: Batch) -> Iterator[Note]:
    manuscript, model = batch.manuscript, open_model()
    sentences = [each for each in batch.sentences if _KANA.search(each.text) and not manuscript.is_old(each.number)]
    if not sentences:
        return
    suspects, features = find_suspects(model, manuscript, [each.text for each in sentences], batch.pause)
    by_sentence = defaultdict(list)
    for odds, suspect in zip(model.judge(features).tolist() if suspects else (), suspects, strict=True):
        text, start, end, _ = suspect.change
        # A line may stop anywhere, as a heading or a note does, and a name may be anything.
        if start < len(text) and not _NAME_ENDS.match(text, end):
            by_sentence[suspect.sentence].append((odds, suspect))
    for index, found in by_sentence.items():
        found.sort(key=lambda each: -each[0])
        while found and found[0][0] > _SUSPECTED:
            odds, best = found[0]
            near = [each for each in found if abs(each[1].change.start - best.change.start) <= _APART]
            found = [each for each in found if each not in near]
            start, end = _whole_words(best)
            text, changes = best.change.text, [each.change for other, each in near if other > odds - _CLOSE_SECOND]
            proposals = [
                text[start : c.start] + c.new + text[c.end : end] for c in changes if start <= c.start <= c.end <= end
            ]
            if start < end and proposals[0]:
                yield Note(
                    sentences[index].number,
                    start,
                    end,
                    tuple(filter(None, proposals)),
                    weight=odds,
                    group=_oddity(best.change),
                )


def _oddity(change: Change) -> str:
    is_particle = all(each in _PARTICLES for each in change.windows(0, 0))
    return change.windows(*((1, 2) if is_particle or change.start == change.end else (0, 1)))[0]


def _threshold(manuscript: Manuscript, note: Note) -> float:
    is_spoken = manuscript.sentences[note.sentence].is_inside("「『", "」』", note.start)
    return THRESHOLD + _DATED * manuscript.is_dated(note.sentence) + _SPOKEN * is_spoken


def _settle(manuscript: Manuscript, notes: list[Note]) -> Iterator[Note]:
    for alike in by_group(notes):
        if len({manuscript.sentences[note.sentence].text for note in alike}) < _HABIT:
            yield from (note for note in alike if note.weight > _threshold(manuscript, note))


def _whole_words(suspect: Suspect) -> tuple[int, int]:
    """The stretch to show, as it is written: the word that is mended, or else the words on either side."""
    (text, start, end, new), path = suspect.change, suspect.words
    stop = start + len(new)
    shown = [at for at, piece in enumerate(path) if piece.start < stop and start < piece.end]
    if sum(len(path[at].word.text) for at in shown) <= max(len(new), 1) + 1:
        first, last = (path[shown[0]].start, path[shown[-1]].end) if shown else (start, start)
        before = [
            at for at, piece in enumerate(path) if piece.end == first and start - piece.start <= _LONGEST_NEIGHBOUR
        ]
        after = [at for at, piece in enumerate(path) if piece.start == last]
        words = [at for at in before + after if JAPANESE.search(path[at].word.text)]
        shown = sorted(shown + (words or [at for at in before + after if path[at].word.text != STAND_IN][-1:]))
    if not shown:
        return start, end
    last = path[shown[-1]].end + len(ending_of(path, shown[-1]))
    return min(start, path[shown[0]].start), min(len(text), max(last, stop) - stop + end)


RULE = Rule(
    TYPO,
    wrong={
        "この関数は文字列を返すことできます。": "この関数は文字列を返すことができます。",
        "詳しくは次の章を参照しください。": "詳しくは次の章を参照してください。",
        "昨日は会議に参加できませでした。": "昨日は会議に参加できませんでした。",
        "新しいプログラミグ言語を学んでいます。": "新しいプログラミング言語を学んでいます。",
        "ご協力ありがとうごさいました。": "ご協力ありがとうございました。",
    },
    right=("この関数は文字列を返すことができます。", "ねえ、それ取ってくれる？", "重みは非負にする。"),
    read=_read,
    settle=_settle,
    margin=2,  # one typo makes its neighbours look wrong too
)
