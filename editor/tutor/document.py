"""Writing the practice document with the user's own keys, and saying when an exercise is done."""

import re

from conversion.learning.learner import Learner
from editor.core.editor import Editor
from editor.japanese.field import OwnLearner
from editor.japanese.hints import key_name
from editor.text.buffer import Buffer
from editor.tutor.exercises import CHAPTERS
from keymaps.japanese import japanese_tables
from userdata.settings import Settings

KEYS, GOAL, PRACTICE = "  キー  ：", "  お手本：", "  練習  ："
_COMMAND = re.compile("<([a-z-]+)>")
# The exercises count on these.
_STANDARD = (
    *("start_in_japanese", "comma", "full_stop", "digit_width", "latin_width", "idiom_style", "idiom_codes"),
    *("correct_slips", "live_conversion"),
)

_INTRODUCTION = """\
kakite 練習帳
=============

実際に打ちながら、kakite の日本語入力を 10 分ほどでひととおり覚えましょう。
この文書は自由に書き換えてかまいません。練習の間はふだんどおり学習しますが、
終了すれば、文書も学習したことも残りません。

[C-a] は Ctrl を押しながら a、[M-1] は Alt を押しながら 1 を打つ印です。
「練習」の行の末尾で「キー」のとおりに打ち、「お手本」と同じにしてください。
キーの間の空白は打ちません。入力中は、使えるキーが画面の最下行に出ます。
日本語入力のオンとオフは <toggle-japanese> です。最初の練習でオンにして、そのまま進みます。

{moving}
"""
_MOVING = {
    "emacs": "行の移動は <move-to-next-line> と <move-to-previous-line> か矢印キー、"
    "行末へは <move-to-end-of-line> です。\n"
    "やめるときは <quit> を押します。",
    "vim": "行の移動は <vim-move-down> と <vim-move-up>、行末から打ち始めるには <vim-append-to-line> です。\n"
    "打ち終えたら <vim-leave-insert> でノーマルモードに戻ります。ノーマルモードでは\n"
    "日本語入力は働きません。やめるときは :q と打って [Enter] を押します。",
}
_CONCLUSION = """\
自分の文書で試すこと
--------------------

文書から学ぶ
  開いた文書や保存した文書から、用語と書き方の癖（「できる」か「出来る」か、
  など）をディレクトリごとに覚えます。これまでに書いた文書をまとめて覚えさせる
  には、シェルで「kakite dict learn フォルダー名」と打ちます。

一覧から選ぶ
  <show-outline> で見出し、<list-terms> で用語、<list-input-history> で入力履歴の一覧が開きます。
  ローマ字を打つと絞り込まれ、矢印キーと [Enter] で選べます。

校正する
  <proofread> で、誤字や誤変換、表記ゆれを探します。指摘ごとに、直すなら [y]、
  飛ばすなら [n]、やめるなら [q] を押します。勝手に書き換えることはありません。

打ちながら変換する
  <toggle-live-conversion> を押すと、<convert> を押さなくても変換されていきます。


おわりに
--------

お疲れさまでした。日本語入力は <toggle-japanese> でオフに戻ります。
Alt キーが使えない端末では、<mark-left-right> の代わりに {no_meta} と打てます。
ほかのキーは <show-help> のヘルプで調べられます。
自分の文書を書くには、シェルで「kakite ファイル名」と打ってください。
"""


def open_tutor(editor: Editor) -> None:
    """Show the document. It learns in memory only, and starts from nothing."""
    for name in _STANDARD:
        setattr(editor.settings, name, getattr(Settings(), name))
    buffer = Buffer.from_text(write_document(editor), "練習帳")
    buffer.scratch = True
    buffer.state(OwnLearner).learner = Learner()
    editor.show_buffer(buffer)
    seen = buffer.version

    def praise() -> None:
        nonlocal seen
        if editor.buffer is buffer and buffer.version != seen:
            seen, line = buffer.version, editor.cursor.line
            if line and buffer.lines[line - 1].replace(GOAL, PRACTICE) == buffer.lines[line] != buffer.lines[line - 1]:
                editor.message("できました。次の練習へ進みましょう。")

    editor.hooks.after_key.append(praise)


def write_document(editor: Editor) -> str:
    keymap = editor.settings.keymap
    parts = [_INTRODUCTION.format(moving=_MOVING[keymap])]
    for chapter, (title, exercises) in enumerate(CHAPTERS.items(), 1):
        parts.append(f"\n第{chapter}章　{title}\n{'-' * (7 + 2 * len(title))}\n")
        for number, exercise in enumerate(exercises, 1):
            lines = (KEYS + exercise.keys, GOAL + exercise.goal, PRACTICE + exercise.given)
            parts.append("\n".join((f"{chapter}.{number} {exercise.title}", exercise.text, "", *lines, "")))
    without_meta = [keys for keys in editor.tables["japanese-on"].keys_for("mark-left-right") if "M-" not in keys[0]]
    parts.append("\n" + _CONCLUSION.format(no_meta=_bracketed(" ".join(without_meta[0])) if without_meta else "{1}"))
    return _COMMAND.sub(lambda found: _key_of(editor, found[1]), "\n".join(parts))


def _key_of(editor: Editor, command: str) -> str:
    """Of the Japanese tables, the one for converting is asked first: there Space is the next candidate, not Tab."""
    for name in ("converting", *japanese_tables(editor.settings.keymap), *editor.tables):
        if bound := editor.tables[name].keys_for(command):
            return _bracketed(key_name(command, bound[0]))
    return f"（{command}：キーの割り当てなし）"


def _bracketed(keys: str) -> str:
    return "".join(f"[{key}]" for key in keys.split())
