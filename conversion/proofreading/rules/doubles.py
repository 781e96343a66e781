"""A particle, a word or a mark that is typed twice: 申請書をを, 動作するする."""

import re
from collections.abc import Iterator

from conversion.lattice.graph import Piece
from conversion.lexicon.classes import Role, class_name, roles
from conversion.proofreading.findings import TYPO
from conversion.proofreading.rules.rule import Batch, Note, Parsed, Rule
from conversion.proofreading.weighing import Change, letter_gains
from conversion.script.kana import KANJI_CLASS

_WORD = f"[ァ-ヺー{KANJI_CLASS}]"
_CERTAIN = re.compile(
    f"(?<!を)をを(?!を)|(?:(?<={_WORD})|(?<=[\ufffc」』）])|(?<=\ufffc ))([がにへのはで])\\1(?=[、，\ufffc「 ]|{_WORD})"
    f"|(?<=[ぁ-ん])(?:、、|，，|。。)(?![、，。])"
)
_REPEAT = re.compile(f"([ぁ-ヺー{KANJI_CLASS}]{{2,8}}?)\\1")
_NOUN = re.compile(f"[{KANJI_CLASS}]+|[ァ-ヺ](?:ー[ァ-ヺー]+|[ァ-ヺー]{(3,)})")  # ガタガタ and ポツリポツリ are sounds
_SAID_TWICE = ("数", "代名詞", "形容動詞", "固有名詞", "ナイ形容詞")  # classes of noun: 一歩一歩
_OF_TIME = re.compile("[毎日年月週時朝晩夜今昔度回々]")  # 毎日毎日
_LEAST_GAIN = 5.0  # nats, by the character model


def _is_slip(words: list[Piece], before: Piece | None) -> bool:
    """Whether words are of a kind that nobody repeats for emphasis or rhythm."""
    role, last = roles()[words[0].word.left_id], class_name(words[-1].word.right_id)
    if role == Role.NOUN:
        text = "".join([each.word.text for each in words])
        is_word = _NOUN.fullmatch(text) and words[0].entry >= 0 and not ("副詞可能" in last and _OF_TIME.search(text))
        return bool(is_word) and not any(
            name in class_name(each.word.right_id) for name in _SAID_TWICE for each in words
        )
    if role == Role.VERB:  # 泣き泣き and 行こう行こう are meant
        return (
            "サ変" in class_name(words[0].word.left_id)
            and before is not None
            and "サ変" in class_name(before.word.right_id)
        )
    is_small = role in (Role.PARTICLE, Role.AUXILIARY, Role.FORMAL) and len(words) == 1
    return is_small and "終助詞" not in last and not last.startswith("形容詞")


def _repeats(sentence: Parsed) -> Iterator[Change]:
    text, path = sentence.text, sentence.path
    for found in _REPEAT.finditer(text):
        bounds = {piece.start: at for at, piece in enumerate(path)} | {len(text): len(path)}
        start, middle, end = found.start(), found.end(1), found.end()
        if not {start, middle, end} <= bounds.keys() or text.startswith(found[1], end) or len(set(found[1])) == 1:
            continue
        if _is_slip(path[bounds[start] : bounds[middle]], path[bounds[start] - 1] if start else None):
            yield Change(text, start, end, found[1])


def _read(batch: Batch) -> Iterator[Note]:
    for sentence in batch.sentences:
        for found in _CERTAIN.finditer(sentence.text):
            if not any(
                piece.start <= found.start() and found.end() <= piece.end and found[1] for piece in sentence.path
            ):
                yield Note(sentence.number, *found.span(), (found[0][0],))
        if changes := list(_repeats(sentence)):
            for (text, start, end, new), gain in zip(changes, letter_gains(changes), strict=True):
                if gain > _LEAST_GAIN and sum(batch.manuscript.counts([text[start:end]])) < 2:
                    yield Note(sentence.number, start, end, (new,))


RULE = Rule(
    TYPO,
    wrong={
        "申請書をを窓口に出した。": "申請書を窓口に出した。",
        "来週は東京にに行く。": "来週は東京に行く。",
        "この版でも正しく動作するする予定だ。": "この版でも正しく動作する予定だ。",
        "実験の結果結果を表に示す。": "実験の結果を表に示す。",
        "雨が降ったが、、試合は続いた。": "雨が降ったが、試合は続いた。",
    },
    right=(
        "一人一人が毎日毎日歩いた。",
        "自動でできる。",
        "ははは、いろいろあるね。",
        "犬がワンワン鳴く。",
        "そのものの形だ。",
    ),
    read=_read,
)
