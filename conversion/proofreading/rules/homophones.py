"""A word where the models would far rather have another of the same reading."""

import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from conversion.lattice.graph import SUPPLEMENT
from conversion.lexicon.classes import Role, is_proper_noun, roles
from conversion.lexicon.marks import Mark
from conversion.proofreading.findings import MISCONVERSION
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.rivals import Rival, find_rivals, is_same_word, weigh_rivals
from conversion.proofreading.rules.names import is_name
from conversion.proofreading.rules.rule import Batch, Note, Parsed, Rule, ending_of
from conversion.proofreading.weighing import Change, letter_gains
from conversion.ranking.context import context_of
from conversion.ranking.models import Models, open_models
from conversion.ranking.words import PRIOR_STEPS
from conversion.script.kana import KANJI
from conversion.storage.archive import Array
from conversion.types import NAT
from conversion.writer.variants import probe

# Scores are log odds. The weights come from logistic regression on the writers' dev sets, with planted homophones.
THRESHOLD = 4.1
_WELL_KNOWN, _KNOWN_SIZE = 1.75, 50_000  # less is needed once so many characters show which words the writer uses
_MAY_BE_HABIT = -1.3  # until then, for a lone kanji, and for another way to write the same word: 訊く, 聞く
_DATED = 2.5  # more is needed in a text of older habits
_GAIN, _LETTERS, _CLOSENESS = 0.35, 0.06, 1.4  # for each nat by all the models and by the characters, and the cosine
_LEXICON, _WORTH_WEIGHING = 0.06, 0.0  # the quick look that spares most rivals all the models
# For the logarithm of a count: of what is written in the documents, of that in other text, and of the rival in both.
_WORD_COUNTS, _PAIR_COUNTS = (-0.4, -0.3, 0.6), (-0.2, -0.5, 0.15)
_SHORT, _SHORT_SIZE = 3.0, 9  # a short sentence has less to make a gain from; this fades with more characters
# Words that are read with less certainty, or are written in many ways.
_ONE_KANJI, _PROPER_NOUN, _INFLECTED, _TO_ONE_KANJI = -1.1, -0.6, -0.4, -0.6
_TERM, _RARE = 0.4, 16.0  # in place of `_SHORT`, for a word that is rarer than so many nats
_RIVAL_RARITY = -0.035  # for each nat of its cost in the lexicon
_THROUGHOUT = 3  # other uses, from which a word that outnumbers its rival is not doubted
_MOST_PROPOSALS, _CLOSE_SECOND = 3, 0.7
_NEIGHBOURS = 20  # sentences on either side that tell the subject
_UNREADABLE = re.compile("[^ぁ-ん、，]{30,}")  # a list or classical Chinese, of which the models know nothing


def _rivals_in(sentence: Parsed) -> list[Rival]:
    skipped = {at for found in _UNREADABLE.finditer(sentence.text) for at in range(*found.span())}
    return find_rivals(sentence.path, lambda first, _: sentence.path[first].start not in skipped)


def _by_counts(manuscript: Manuscript, changes: list[Change]) -> Array:
    """[change]: what the writer's uses of the two words say, alone and beside these neighbours."""
    words, closed = zip(*(probe(word) for change in changes for word in change.windows(0, 0)), strict=True)
    here, elsewhere = manuscript.counts(words, np.array(closed))
    own, rival = np.maximum(here[::2] - 1, 0), here[1::2] + elsewhere[1::2]
    scores = np.where((own >= _THROUGHOUT) & (own > rival), -np.inf, _weighed(here, elsewhere, _WORD_COUNTS))
    for sides in ((1, 0), (0, 1)):
        scores += _weighed(*manuscript.counts([each for c in changes for each in c.windows(*sides)]), _PAIR_COUNTS)
    return scores


def _weighed(here: Array, elsewhere: Array, weights: tuple[float, float, float]) -> Array:
    """The counts are of what is written and of its rival, in turn. The use that is in doubt does not count."""
    counts = np.column_stack((np.maximum(here[::2] - 1, 0), elsewhere[::2], here[1::2] + elsewhere[1::2]))
    scores: Array = np.log1p(counts) @ weights
    return scores


def _is_term(models: Models, rival: Rival) -> bool:
    """Whether it doubts a rare word of the dictionary. No input method offers one first, so it was mostly chosen."""
    (_, _, word, entry), *rest = rival.written
    if rest or len(word.text) < 2:
        return False
    return entry == SUPPLEMENT or bool(
        entry >= 0 and models.marks[entry] & Mark.LISTED and models.priors[entry, 0] > _RARE * PRIOR_STEPS
    )


def _by_kind(models: Models, text: str, rival: Rival) -> float:
    first, last = rival.written[0], rival.written[-1]
    size = last.end - first.start
    return (
        (_TERM if _is_term(models, rival) else _SHORT * min(1, _SHORT_SIZE / len(text)) / (1 + (size == 1)))
        + _ONE_KANJI * (size == 1)
        + _PROPER_NOUN * is_proper_noun(first.word.left_id)
        + _INFLECTED * (roles()[last.word.right_id] in (Role.VERB, Role.ADJECTIVE))
        + _TO_ONE_KANJI * (size > len(rival.word.text) == 1)
        + _RIVAL_RARITY * rival.word.cost / NAT
    )


def _is_settled(manuscript: Manuscript, sentence: Parsed, rival: Rival) -> bool:
    """Whether the word is a name, or the writer has registered it, chosen it or barred its rival."""
    text, path, (reading, other, *_) = sentence.text, sentence.path, rival.word
    if any(is_name(text, path, path.index(piece)) for piece in rival.written):
        return True
    if not (learned := manuscript.writer.learned):
        return False
    start, end = rival.piece[:2]
    if learned.is_suppressed(reading, other) or any(word.text == text[start:end] for word in learned.words(reading)):
        return True
    rest = re.match("[ぁ-ん]*", text[end:])
    return any(
        each.start == 0 and each.bonus > 0 and "".join([word.text for word in each.words]).startswith(text[start:end])
        for each in learned.preferences(reading + (rest[0] if rest else ""), text[:start])
    )


def _read(batch: Batch) -> Iterator[Note]:
    manuscript, found = batch.manuscript, list[tuple[Parsed, Rival]]()
    for sentence in batch.sentences:
        batch.pause()
        found += [(sentence, rival) for rival in _rivals_in(sentence) if not manuscript.is_old(sentence.number)]
    if not found:
        return
    models = open_models()
    changes = [Change(sentence.text, *rival.piece[:2], rival.word.text) for sentence, rival in found]
    priors = _by_counts(manuscript, changes) + [_by_kind(models, sentence.text, rival) for sentence, rival in found]
    priors += _LETTERS * letter_gains(changes)
    quick = priors + [_LEXICON * rival.gain / NAT for _, rival in found]
    hopeful: dict[int, dict[Rival, float]] = defaultdict(dict)
    for index in np.flatnonzero(quick > _WORTH_WEIGHING).tolist():
        sentence, rival = found[index]
        if not _is_settled(manuscript, sentence, rival):
            hopeful[sentence.number][rival] = priors[index]
    for sentence in batch.sentences:
        if sentence.number in hopeful:
            batch.pause()
            yield from _judge(models, manuscript, sentence, hopeful[sentence.number])


def _judge(models: Models, manuscript: Manuscript, sentence: Parsed, priors: dict[Rival, float]) -> Iterator[Note]:
    number, text, _, path = sentence
    sides = (slice(max(0, number - _NEIGHBOURS), number), slice(number + 1, number + _NEIGHBOURS))
    before, after = ("\n".join(["", *(each.text for each in manuscript.sentences[side]), ""]) for side in sides)
    context = context_of(models, before, after)
    is_dated, writing = manuscript.is_dated(number), manuscript.writer.writing
    known = min(1, writing.size / _KNOWN_SIZE) if writing else 0
    threshold = THRESHOLD + _DATED * is_dated - _WELL_KNOWN * known
    scored = []
    for prior, rival in zip(priors.values(), weigh_rivals(models, text, path, list(priors), context), strict=True):
        written, is_same = text[slice(*rival.piece[:2])], is_same_word(models, rival)
        if is_dated and (is_same or any(char in rival.word.text for char in KANJI.findall(written))):
            continue  # 後仕末 is an older writer's own way
        unsure = _MAY_BE_HABIT * (is_same or len(written) == 1) * (1 - known)
        scored.append((prior + _GAIN * rival.gain / NAT + _CLOSENESS * rival.closeness + unsure, rival))
    scored.sort(reverse=True)
    taken: set[int] = set()
    for best, rival in scored:
        start, end = rival.piece[:2]
        if best > threshold and rival.gain > 0 and taken.isdisjoint(range(start, end)):
            taken.update(range(start, end))
            close = [r.word.text for score, r in scored if r.written == rival.written and score > best - _CLOSE_SECOND]
            ending = ending_of(path, path.index(rival.written[-1]))
            proposals = tuple(close[:_MOST_PROPOSALS])
            yield Note(
                number, start, end, proposals, reading=rival.word.reading, ending=ending, weight=best - threshold
            )


RULE = Rule(
    MISCONVERSION,
    wrong={
        "それは以外な結果だった。": "それは意外な結果だった。",
        "この本は内用が難しい。": "この本は内容が難しい。",
        "汽車が取材に来た。": "記者が取材に来た。",
        "例外が起きた場合を覗いて、処理は続く。": "例外が起きた場合を除いて、処理は続く。",
    },
    right=(
        *("汽車が駅に着いた。", "重みは非負にする。", "画像を二値に変換する。", "この写像の値域と核を求める。"),
        *(
            "指導してくださった高階聡史先生に感謝する。",
            "自励系を考える。自励系は解ける。自励系の例を示す。これは自励的である。",
        ),
    ),
    read=_read,
)
