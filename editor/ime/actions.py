"""What the keys of Japanese input can be bound to, by name. The editor makes a command of each."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from conversion.composing.composer import Composer
from conversion.composing.notices import Notice
from conversion.composing.transliteration import Script
from conversion.lexicon import shapes
from conversion.suggestions.offer import Offer
from conversion.types import MAX_READING
from editor.ime.field import Field
from editor.ime.profile import style_of
from editor.ime.state import InputState, Step
from userdata.language import tr


class Action(NamedTuple):
    run: Callable[[InputState, Field], object]
    english: str
    japanese: str
    internal: bool = True  # it makes sense only as a key, so it is not offered by name


def _toggle_live_conversion(session: InputState, field: Field) -> None:
    settings = session.host.settings
    settings.live_conversion = not settings.live_conversion
    on, off = tr("Live conversion is on", "ライブ変換: オン"), tr("Live conversion is off", "ライブ変換: オフ")
    session.tell(on if settings.live_conversion else off)


def _insert_other_space(session: InputState, field: Field) -> None:
    """Inside a reading it is always narrow, since there it parts Latin words."""
    if session.composition and session.composition.composer.takes_text:
        session.act(Composer.type_space)
    else:
        session.flush()
        session.insert(" " if style_of(session.host.settings).wide_space else "　", field)


def _take_offer(
    take: Callable[[Composer, tuple[Offer, ...]], Notice | None], session: InputState, field: Field
) -> None:
    shown = session.composition.offers() if session.composition else ()
    if not (shown and shown[0].goes_on):
        field.find_terms()
    session.act(lambda composer: take(composer, shown))


def _mark(shape: int, session: InputState, field: Field) -> None:
    if session.composition and session.composition.tables == ("suggesting",):
        session.flush()
    session.act(lambda composer: composer.mark_shape(shape), session.composition or session.begin(field))


def _act(step: Step, session: InputState, field: Field) -> None:
    session.act(step)


_SHAPES = {
    "mark-left-right": (shapes.LEFT_RIGHT, "Shape code 1: left-right, as 漢", "字形符号 1: 左右に分かれる字（漢）"),
    "mark-top-bottom": (shapes.TOP_BOTTOM, "Shape code 2: top-bottom, as 字", "字形符号 2: 上下に分かれる字（字）"),
    "mark-other": (shapes.OTHER, "Shape code 3: any other shape, as 事", "字形符号 3: そのほかの字（事）"),
    "mark-dummy": (shapes.DUMMY, "Shape code 0: one kanji, or katakana", "字形符号 0: 一字の語の終わり、カタカナ"),
    "mark-name": (shapes.NAME, "Shape code 4: a personal name", "字形符号 4: 人名"),
}

_OF_COMPOSER: dict[str, tuple[Step, str, str]] = {
    "convert": (Composer.convert, "Convert the reading", "読みを変換する"),
    "move-reading-left": (lambda c: c.move_cursor(-1), "Move left in the reading", "読みの中で左へ動く"),
    "move-reading-right": (lambda c: c.move_cursor(1), "Move right in the reading", "読みの中で右へ動く"),
    "move-to-reading-start": (lambda c: c.move_cursor(-MAX_READING), "Go to the reading's start", "読みの先頭へ動く"),
    "move-to-reading-end": (lambda c: c.move_cursor(MAX_READING), "Go to the reading's end", "読みの末尾へ動く"),
    "delete-reading-backward": (Composer.delete_backward, "Delete backward in the reading", "読みの前の字を消す"),
    "delete-reading-forward": (Composer.delete_forward, "Delete forward in the reading", "読みの次の字を消す"),
    "end-latin-word": (Composer.end_latin_word, "End the Latin word here", "ここまでを英単語とする"),
    "return-to-reading": (Composer.return_to_reading, "Return to the reading", "読みに戻す"),
    "next-candidate": (lambda c: c.step_candidate(1), "Select the next candidate", "次の候補を選ぶ"),
    "previous-candidate": (lambda c: c.step_candidate(-1), "Select the previous candidate", "前の候補を選ぶ"),
    "next-candidate-page": (lambda c: c.step_page(1), "Show the next page of candidates", "候補の次のページへ"),
    "previous-candidate-page": (lambda c: c.step_page(-1), "Show the previous page", "候補の前のページへ"),
    **{
        f"pick-candidate-{n}": (partial(Composer.pick, number=n), f"Pick candidate {n}", f"{n} 番の候補を選ぶ")
        for n in range(1, 10)
    },
    "forget-candidate": (Composer.forget, "Forget what was learned of this candidate", "この候補の学習を消す"),
    "next-bunsetsu": (lambda c: c.move_focus(1), "Go to the next bunsetsu", "次の文節へ動く"),
    "previous-bunsetsu": (lambda c: c.move_focus(-1), "Go to the previous bunsetsu", "前の文節へ動く"),
    "first-bunsetsu": (lambda c: c.move_focus(-MAX_READING), "Go to the first bunsetsu", "最初の文節へ動く"),
    "last-bunsetsu": (lambda c: c.move_focus(MAX_READING), "Go to the last bunsetsu", "最後の文節へ動く"),
    "shorten-bunsetsu": (lambda c: c.resize(-1), "Shorten the bunsetsu", "文節を縮める"),
    "lengthen-bunsetsu": (lambda c: c.resize(1), "Lengthen the bunsetsu", "文節を伸ばす"),
    "take-next-cut": (Composer.take_next_cut, "Take the next-best cut", "次に良い区切り方にする"),
    "undo-recut": (Composer.undo_recut, "Undo the last re-cut", "直前の切り直しを取り消す"),
    "start-recut": (Composer.start_recut, "Re-cut with a cursor", "読みに戻してカーソルで切り直す"),
    "move-cut-left": (lambda c: c.move_cut(-1), "Move the cut left", "区切りを左へ動かす"),
    "move-cut-right": (lambda c: c.move_cut(1), "Move the cut right", "区切りを右へ動かす"),
    "try-cut": (Composer.try_cut, "Convert on trial", "試しに変換する"),
    "cancel-recut": (Composer.cancel_recut, "Restore the conversion", "切り直しをやめて元に戻す"),
    "spell-in-hiragana": (lambda c: c.spell(Script.HIRAGANA), "Spell in hiragana", "ひらがなにする"),
    "spell-in-katakana": (lambda c: c.spell(Script.KATAKANA), "Spell in katakana", "カタカナにする"),
    "spell-in-half-width": (lambda c: c.spell(Script.HALF_WIDTH), "Spell in half-width kana", "半角カタカナにする"),
    "spell-in-wide-latin": (lambda c: c.spell(Script.WIDE_LATIN), "Spell in wide Latin letters", "全角英数にする"),
    "spell-in-narrow-latin": (lambda c: c.spell(Script.NARROW_LATIN), "Spell in Latin letters", "半角英数にする"),
}

ACTIONS = {
    "toggle-japanese": Action(
        lambda session, field: session.toggle(field),
        "Turn Japanese input on or off",
        "日本語入力のオンとオフを切り替える",
        internal=False,
    ),
    "toggle-live-conversion": Action(
        _toggle_live_conversion, "Convert while typing, or stop that", "ライブ変換のオンとオフを切り替える", False
    ),
    "undo-commit": Action(
        lambda session, _: session.undo_commit(),
        "Take the last commit back to its candidates",
        "直前の確定を取り消して候補に戻す",
        internal=False,
    ),
    "insert-other-space": Action(
        _insert_other_space, "Type a space of the other width", "設定と逆の幅の空白を入力する"
    ),
    "commit": Action(lambda session, _: session.flush(), "Commit the text being composed", "入力中の文字列を確定する"),
    "drop-reading": Action(lambda session, _: session.drop(), "Drop the reading", "入力中の読みを捨てる"),
    "select-suggestion": Action(
        partial(_take_offer, Composer.suggest), "Select the first suggestion", "最初の予測候補を選ぶ"
    ),
    "take-next-bunsetsu": Action(
        partial(_take_offer, Composer.take_bunsetsu),
        "Take the suggestion's next bunsetsu only",
        "予測候補を一文節だけ採る",
    ),
    **{name: Action(partial(_mark, shape), english, japanese) for name, (shape, english, japanese) in _SHAPES.items()},
    **{
        name: Action(partial(_act, step), english, japanese) for name, (step, english, japanese) in _OF_COMPOSER.items()
    },
}
