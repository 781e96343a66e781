"""A sentence in です・ます in a document of である, or the reverse. Quotations, headings and lists go their own way."""

import re
from collections import Counter
from collections.abc import Iterator

from conversion.lattice.graph import Piece
from conversion.lexicon.classes import Role, class_name, roles
from conversion.proofreading.findings import STYLE, Reason
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.parsing import entries_of, word_of
from conversion.proofreading.rules.rule import Batch, Note, Rule, by_group
from conversion.proofreading.weighing import Change, letter_gains

_POLITE, _PLAIN = "polite", "plain"
_END = re.compile("(?:か|ね|よ)?(?:[（(][^（()）]*[）)])?[。．！？]+$")
_POLITE_END = re.compile("(?:ませんでした|ましょう|ました|ません|ます|でしょう|でした|です|ください|下さい)$")
_COPULAS = {"です": "である", "でした": "であった", "でしょう": "であろう"}
_PLAIN_COPULA = re.compile("(?:である|だ|であった|だった|であろう|だろう)$")
_POLITE_COPULAS = {"だ": "です", "だった": "でした", "だろう": "でしょう"} | {
    plain: polite for polite, plain in _COPULAS.items()
}
_ENDINGS = ("ます", "ました", "ません", "ませんでした", "ましょう")
# A verb's last kana before ます, then what stands for that kana and each of `_ENDINGS` in the plain style.
_GODAN = {
    row[0]: row[1:]
    for row in map(
        str.split,
        (
            *(
                "い う った わない わなかった おう",
                "き く いた かない かなかった こう",
                "ぎ ぐ いだ がない がなかった ごう",
            ),
            *(
                "し す した さない さなかった そう",
                "ち つ った たない たなかった とう",
                "に ぬ んだ なない ななかった のう",
            ),
            *(
                "び ぶ んだ ばない ばなかった ぼう",
                "み む んだ まない まなかった もう",
                "り る った らない らなかった ろう",
            ),
        ),
    )
}
_ICHIDAN = ("る", "た", "ない", "なかった", "よう")
_IRREGULAR = {
    "し": ("する", "した", "しない", "しなかった", "しよう"),
    "き": ("くる", "きた", "こない", "こなかった", "こよう"),
    "あり": ("ある", "あった", "ない", "なかった", "あろう"),
    "ござい": ("ある", "あった", "ない", "なかった", "あろう"),
    "行き": ("行く", "行った", "行かない", "行かなかった", "行こう"),
    "いき": ("いく", "いった", "いかない", "いかなかった", "いこう"),
}
_OPENING, _CLOSING = "「『（(“", "」』）)”"


def _plain_forms(stem: str, kind: str) -> tuple[str, ...]:
    """From a verb as it stands before ます, and the name of its class."""
    if "サ変" in kind or "カ変" in kind or stem not in ("し", "き"):
        for last, forms in _IRREGULAR.items():
            if stem == last or (stem.endswith(last) and (len(last) > 1 or "変" in kind) and "一段" not in kind):
                return tuple(stem.removesuffix(last) + form for form in forms)
    if "五段" in kind and stem[-1] in _GODAN:
        return tuple(stem[:-1] + form for form in _GODAN[stem[-1]])
    return tuple(stem + form for form in _ICHIDAN)


def _to_plain(text: str, path: list[Piece], start: int, end: int) -> Change:
    """The stretch is a polite ending. What it gives has no proposal if there is no plain way to say it."""
    ending, before = text[start:end], next((piece for piece in path if piece.start < start <= piece.end), None)
    if not before:
        return Change(text, start, end, "")
    stem, kind = text[before.start : start], class_name(before.word.right_id)
    if ending in _COPULAS:
        needs_none = ending == "です" and (kind.startswith("形容詞") or "特殊・ナイ" in kind or "特殊・タ" in kind)
        if stem == "ん":
            return Change(text, before.start, end, "の" + _COPULAS[ending])
        return Change(text, before.start, end, stem) if needs_none else Change(text, start, end, _COPULAS[ending])
    if ending not in _ENDINGS:
        return Change(text, start, end, "ほしい" if stem in ("て", "で") else "")
    if before.end > start:  # one entry holds the verb and its ending
        kind = class_name(before.word.left_id)
    return Change(text, before.start, end, _plain_forms(stem, kind)[_ENDINGS.index(ending)])


def _to_polite(text: str, path: list[Piece], end: int) -> Change | None:
    """None unless the sentence ends in a predicate."""
    last = next((at for at, piece in enumerate(path) if piece.start < end <= piece.end), None)
    if last is None or roles()[path[last].word.right_id] not in (Role.VERB, Role.ADJECTIVE, Role.AUXILIARY):
        return None
    found = _PLAIN_COPULA.search(text[:end])
    if found and not (found[0] == "だ" and "特殊・タ" in class_name(path[last].word.right_id)):  # 読んだ
        return Change(text, found.start(), end, _POLITE_COPULAS[found[0]])
    if "基本形" not in class_name(path[last].word.right_id):
        return None
    verbs = (
        piece
        for piece in reversed(path[max(0, last - 2) : last + 1])
        if class_name(piece.word.left_id).startswith("動詞")
    )
    if verb := next(verbs, None):
        written, kind = text[verb.start : end], class_name(verb.word.left_id)
        stems = {written[:size] + kana for size in range(len(written) + 1) for kana in ("", *_GODAN)} - {""}
        stems &= {stem for stem, entries in zip(stems, entries_of(list(stems)), strict=True) if _is_stem(entries, kind)}
        ways = [
            Change(text, verb.start, end, stem + ending)
            for stem in sorted(stems)
            for form, ending in zip(_plain_forms(stem, kind), _ENDINGS, strict=True)
            if form == written
        ]
        if ways:
            return ways[int(letter_gains(ways).argmax())]
    start = path[last].start
    if text[start:end] == "ない" and text[start - 1 : start] in ("は", "が", "も", "で"):
        return Change(text, start, end, "ありません")
    return Change(text, start, end, text[start:end] + "です" if text[:end].endswith(("い", "かった")) else "")


def _is_stem(entries: list[int], kind: str) -> bool:
    """Whether one of the entries is a verb that inflects as `kind` does, in the form that takes ます."""
    names = (class_name(word_of(entry).right_id).split(",") for entry in entries)
    return any(name[5] == "連用形" and name[4][:4] == kind.split(",")[4][:4] for name in names)


def _is_verb(path: list[Piece], end: int) -> bool:
    """Whether the ます that ends here is the end of a verb such as 覚ます."""
    return any(
        piece.end == end and piece.word.text.endswith("ます") and "五段" in class_name(piece.word.right_id)
        for piece in path
    )


def _read(batch: Batch) -> Iterator[Note]:
    for number, text, _, path in batch.sentences:
        if not (end := _END.search(text)):
            continue
        batch.pause()
        polite = _POLITE_END.search(text[: end.start()])
        if polite and not _is_verb(path, polite.end()):
            change, variant, reason = _to_plain(text, path, *polite.span()), _POLITE, Reason.POLITE_AMONG_PLAIN
        elif plain := _to_polite(text, path, end.start()):
            change, variant, reason = plain, _PLAIN, Reason.PLAIN_AMONG_POLITE
        else:
            continue
        yield Note(number, change.start, change.end, (change.new,) if change.new else (), reason, variant=variant)


def _narrated(manuscript: Manuscript, notes: list[Note]) -> Iterator[Note]:
    """Those that are the writer's own running text, grouped by document."""
    for note in notes:
        sentence = manuscript.sentences[note.sentence]
        if sentence.paragraph.kind == "text" and not sentence.is_inside(_OPENING, _CLOSING, note.start):
            yield note._replace(group=sentence.document)


def _settle(manuscript: Manuscript, notes: list[Note]) -> Iterator[Note]:
    for uses in by_group(_narrated(manuscript, notes)):
        counts = Counter(use.variant for use in uses)
        usual = counts.most_common(1)[0][0]
        yield from (use._replace(uses=(counts[use.variant], counts[usual])) for use in uses if use.variant != usual)


_IN_PLAIN, _IN_POLITE = "本稿の目的は比較である。手法は二つある。", "今日は晴れです。散歩に行きます。"
RULE = Rule(
    STYLE,
    wrong={
        _IN_PLAIN + "結果は良好です。": _IN_PLAIN + "結果は良好である。",
        _IN_PLAIN + "結果を表に書きました。": _IN_PLAIN + "結果を表に書いた。",
        _IN_PLAIN + "差はありません。": _IN_PLAIN + "差はない。",
        _IN_PLAIN + "次に実験を説明します。": _IN_PLAIN + "次に実験を説明する。",
        _IN_POLITE + "道は静かである。": _IN_POLITE + "道は静かです。",
        _IN_POLITE + "公園で本を読んだ。": _IN_POLITE + "公園で本を読みました。",
        _IN_POLITE + "傘は持っていない。": _IN_POLITE + "傘は持っていません。",
    },
    right=(
        _IN_PLAIN + "彼は「元気です。また来ます。」と書いた。",
        _IN_PLAIN + "六時に目を覚ます。",
        _IN_POLITE + "\n\n- 傘を持つ。",
    ),
    read=_read,
    settle=_settle,
    compares=True,
)
