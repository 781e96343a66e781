"""The mark that is likely to be typed next. Space follows a mark at once, so its reading is converted beforehand."""

from conversion.composing.mending.sounds import HISTORY, collapse, kana_costs
from conversion.lexicon.classes import class_name
from conversion.types import Word

_LIKELY = 2.5  # nats


def likely_mark(reading: str, last: Word) -> str:
    """The key of a full stop or a comma, if one may well follow a reading whose conversion ends with `last`."""
    name = class_name(last.right_id)
    if "終助詞" in name or (name.startswith(("動詞", "助動詞", "形容詞")) and ",基本形" in name):
        return "."
    if not last.text[-1:].isalnum() or kana_costs([collapse(reading[-HISTORY:]).rjust(HISTORY) + " "])[0] > _LIKELY:
        return ""
    return "," if "連用" in name or name.startswith(("助詞", "接続詞", "副詞")) else "."
