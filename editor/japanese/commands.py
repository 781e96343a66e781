"""The commands of a composition."""

from collections.abc import Callable
from functools import partial

from conversion.composing.composer import Composer
from conversion.composing.notices import Notice
from conversion.composing.transliteration import Script
from conversion.lexicon import shapes
from conversion.types import MAX_READING
from editor.core.editor import Editor
from editor.core.registry import command
from editor.japanese.composition import Composition, style_of
from editor.japanese.layer import layer_of
from editor.japanese.wording import notice_text
from editor.learning.session import session_of
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.keys import Text
from userdata.language import tr

Action = Callable[[Composer], Notice | None]


def act(editor: Editor, composition: Composition, action: Action) -> None:
    """Do something to a composition, which becomes the current one if it is not yet."""
    layer = layer_of(editor)
    notice = action(composition.composer)
    layer.composition = composition
    composition.plan_conversion()
    if composition.composer.is_empty:
        layer.flush()  # which deletes any text that it covered
    if notice:
        editor.message(notice_text(notice))


@command("toggle-japanese", "Turn Japanese input on or off", "日本語入力のオンとオフを切り替える")
def toggle_japanese(editor: Editor, command: Command) -> None:
    layer_of(editor).toggle()


@command("toggle-live-conversion", "Convert while typing, or stop that", "ライブ変換のオンとオフを切り替える")
def toggle_live_conversion(editor: Editor, command: Command) -> None:
    editor.settings.live_conversion = is_on = not editor.settings.live_conversion
    on, off = tr("Live conversion is on", "ライブ変換: オン"), tr("Live conversion is off", "ライブ変換: オフ")
    editor.message(on if is_on else off)


@command("compose", "Add a key to the reading", "読みに文字を加える", internal=True)
def compose(editor: Editor, command: Command) -> None:
    key, composition = command.args[0], layer_of(editor).composition
    if key.isspace() and not composition:
        _insert_space(editor, style_of(editor.settings).space if key == " " else key)
    else:
        act(editor, composition or Composition(editor), lambda composer: composer.type(key))


@command("compose-literally", "Add a key to the reading as it is", "読みに文字をそのまま加える", internal=True)
def compose_literally(editor: Editor, command: Command) -> None:
    _run(lambda composer: composer.make_literal(len(composer.typed_cells()), command.args[0]), editor, command)


@command("insert-other-space", "Type a space of the other width", "設定と逆の幅の空白を入力する", internal=True)
def insert_other_space(editor: Editor, command: Command) -> None:
    """Inside a reading it is always narrow, since there it parts Latin words."""
    layer = layer_of(editor)
    if layer.composition and layer.composition.composer.takes_text:
        act(editor, layer.composition, Composer.type_space)
    else:
        layer.flush()
        _insert_space(editor, " " if style_of(editor.settings).wide_space else "　")


def _insert_space(editor: Editor, space: str) -> None:
    editor.dispatch("Space" if space == " " else Text(space))


@command("commit", "Commit the text being composed", "入力中の文字列を確定する", internal=True)
def commit(editor: Editor, command: Command) -> None:
    layer_of(editor).flush()


@command("drop-reading", "Drop the reading", "入力中の読みを捨てる", internal=True)
def drop_reading(editor: Editor, command: Command) -> None:
    layer = layer_of(editor)
    if layer.composition:
        layer.composition.leave()
    layer.composition = None


@command("select-suggestion", "Select the first suggestion", "最初の予測候補を選ぶ", internal=True)
def select_suggestion(editor: Editor, command: Command) -> None:
    session_of(editor).scanner.hurry(editor.document_window.buffer)
    _run(Composer.suggest, editor, command)


def _mark(shape: int, editor: Editor, command: Command) -> None:
    layer = layer_of(editor)
    if layer.composition and layer.composition.tables == ("suggesting",):
        layer.flush()
    act(editor, layer.composition or Composition(editor), lambda composer: composer.mark_shape(shape))


def _run(action: Action, editor: Editor, command: Command) -> None:
    if not (composition := layer_of(editor).composition):
        raise CommandError(tr("Nothing is being composed", "入力中の文字列がありません"))
    act(editor, composition, action)


_SHAPES = {
    "mark-left-right": (shapes.LEFT_RIGHT, "Shape code 1: left-right, as 漢", "字形符号 1: 左右に分かれる字（漢）"),
    "mark-top-bottom": (shapes.TOP_BOTTOM, "Shape code 2: top-bottom, as 字", "字形符号 2: 上下に分かれる字（字）"),
    "mark-other": (shapes.OTHER, "Shape code 3: any other shape, as 事", "字形符号 3: そのほかの字（事）"),
    "mark-dummy": (shapes.DUMMY, "Shape code 0: one kanji, or katakana", "字形符号 0: 一字の語の終わり、カタカナ"),
    "mark-name": (shapes.NAME, "Shape code 4: a personal name", "字形符号 4: 人名"),
}

_ACTIONS: dict[str, tuple[Action, str, str]] = {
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

for _name, (_shape, _english, _japanese) in _SHAPES.items():
    command(_name, _english, _japanese, internal=True)(partial(_mark, _shape))
for _name, (_action, _english, _japanese) in _ACTIONS.items():
    command(_name, _english, _japanese, internal=True)(partial(_run, _action))
