"""An old or variant kanji that has strayed from a candidate list into modern prose: 畫面 for 画面."""

from collections.abc import Iterator

import numpy as np

from conversion.lexicon.classes import is_proper_noun
from conversion.lexicon.kanji import usual_forms
from conversion.proofreading.findings import MISCONVERSION
from conversion.proofreading.parsing import parse
from conversion.proofreading.rules.names import is_name
from conversion.proofreading.rules.rule import Batch, Note, Rule, ending_of

_LEAST_GAIN = 2500  # in the lexicon's cost, for each word that changes
_HABIT = 3  # uses, from which a form is the writer's own


def _read(batch: Batch) -> Iterator[Note]:
    manuscript = batch.manuscript
    for number, text, cost, path in batch.sentences:
        if (changed := text.translate(usual_forms())) == text or manuscript.is_dated(number):
            continue
        usual = list(changed)
        for index, (start, end, _, _) in enumerate(path):
            if is_name(text, path, index):
                usual[start:end] = text[start:end]
        usual_cost, words = parse(["".join(usual)])[0]
        found = [at for at, (start, end, _, _) in enumerate(words) if "".join(usual[start:end]) != text[start:end]]
        for at in found if cost - usual_cost > _LEAST_GAIN * len(found) else ():
            start, end, word, _ = words[at]
            forms = [char for char in text[start:end] if ord(char) in usual_forms()]
            if not is_proper_noun(word.left_id) and np.add(*manuscript.counts(forms)).min() < _HABIT:
                yield Note(number, start, end, (word.text,), reading=word.reading, ending=ending_of(words, at))


RULE = Rule(
    MISCONVERSION,
    wrong={"髙橋さんと國學院大學へ行き、畫面を見た。": "髙橋さんと國學院大學へ行き、画面を見た。"},
    right=("學校の圖書室で繪を見た。\n畫面の變化は單純である。",),
    read=_read,
)
