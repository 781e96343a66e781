"""How old a text's spelling is. What would be a slip today may be an older writer's own way."""

import re
from collections import Counter
from collections.abc import Sequence
from enum import IntEnum

from conversion.lexicon.kanji import usual_forms
from conversion.pacing.pause import Pause, in_steps
from conversion.script.kana import KANJI

_OLD_SHARE, _FEWEST_OLD = 0.06, 5  # of a text's kanji, and different ones, for it to be in old kanji
_OLD_KANA = re.compile(
    "[ゐゑ]|[思言云笑使買]ひ|[思言云いま]ふ|[考答教終]へ|[あだ]らう|やう[にな]|[でま]せう|[あだなか]つ[たて]"
)
_OLD_HABITS = re.compile(
    "云[いうえっわ]|附[いかきくけ]|或[るい]|[其此][のれ処]|頗る|坐[らりるっ]|眼[をがに]|殆んど|併し|乍ら|謂わば|這入|けれども"
)
_OLD_KANA_SHARE, _HABITS_SHARE = 0.002, 0.0006  # signs for each character of the text
_FEWEST_SIGNS = 3  # different ones


class Age(IntEnum):
    MODERN = 0
    DATED = 1  # today's kana, with the kanji that older writers liked: 或る, 附ける
    OLD = 2  # the spelling of before 1946


def age_of(sentences: Sequence[str], pause: Pause) -> Age:
    text, kanji, kana, habits = "\n".join(sentences), Counter[str](), Counter[str](), Counter[str]()
    for part in in_steps([text]):
        for counts, pattern in ((kanji, KANJI), (kana, _OLD_KANA), (habits, _OLD_HABITS)):
            pause()
            counts.update(pattern.findall(part))
    old = [count for each, count in kanji.items() if ord(each) in usual_forms()]
    if len(old) >= _FEWEST_OLD and sum(old) > _OLD_SHARE * kanji.total():
        return Age.OLD
    if len(kana) >= _FEWEST_SIGNS and kana.total() > _OLD_KANA_SHARE * len(text):
        return Age.OLD
    return Age.DATED if len(habits) >= _FEWEST_SIGNS and habits.total() > _HABITS_SHARE * len(text) else Age.MODERN
