"""ら抜き: 起きれる for 起きられる."""

import re
from collections.abc import Iterator

from conversion.lexicon.classes import class_name
from conversion.proofreading.findings import STYLE, Reason
from conversion.proofreading.parsing import entries_of, word_of
from conversion.proofreading.rules.rule import Batch, Note, Rule, ending_of

_RE = re.compile("(?<=[いきぎじちびみりえけげせぜてでねべめ見観来寝出着居似煮こ])れ(?=[るなまたてずそん])")
_OWN_WORDS = (
    "いれ",
    "あきれ",
    "さびれ",
    "しびれ",
    "きれ",
    "てれ",
    "こじれ",
    "ねじれ",
    "うちひしがれ",
)  # not from いる or あきる


def _is_ichidan(stem: str) -> bool:
    """切れる and 帰れる come from godan verbs, and are right."""
    kinds = [class_name(word_of(entry).right_id) for entry in entries_of([stem + "る"])[0]]
    is_godan = any("五段" in kind for kind in kinds) and stem != "来"
    return stem.endswith("こ") or (any("一段" in kind or "カ変" in kind for kind in kinds) and not is_godan)


def _read(batch: Batch) -> Iterator[Note]:
    for number, text, _, path in batch.sentences:
        for found in _RE.finditer(text):
            at = found.start()
            first, last = (next(n for n, piece in enumerate(path) if place < piece.end) for place in (at - 1, at))
            start, end = path[first].start, path[last].end
            stem, kind = text[start:at], class_name(path[first].word.left_id)
            if not kind.startswith("動詞") or (stem.endswith("こ") and stem != "こ" and "カ変" not in kind):
                continue
            if (stem + "れ" not in _OWN_WORDS or (stem == "い" and "非自立" in kind)) and _is_ichidan(stem):
                proposal = f"{stem}ら{text[at:end]}"
                yield Note(number, start, end, (proposal,), Reason.DROPPED_RA, ending=ending_of(path, last))


RULE = Rule(
    STYLE,
    wrong={
        "朝は早く起きれない。": "朝は早く起きられない。",
        "ここから海が見れる。": "ここから海が見られる。",
        "明日は来れますか。": "明日は来られますか。",
        "全部は食べれなかった。": "全部は食べられなかった。",
    },
    right=(
        "早く起きれば間に合う。",
        "今日は帰れない。",
        "紐が切れた。",
        "水をいれる。",
        "話を聞いてあきれた。",
        "英語がしゃべれる。",
    ),
    read=_read,
)
