"""Killing and yanking."""

from editor.commands.motion import edge_error, position_after
from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.kill_ring import KILL, KillRing, RectangleText
from editor.emacs.changing import rectangles
from editor.emacs.moving.motions import goes_by_rows, move_sentences, row_start
from editor.emacs.scan.expressions import expression_edge
from editor.emacs.scan.prose import paragraph_edge
from editor.emacs.scan.text import BLANKS, START
from editor.emacs.scan.words import word_edge
from editor.text.errors import CommandError
from editor.text.lookalikes import is_same
from editor.text.position import Pos
from keymaps.emacs.grammar import Minus
from userdata.language import tr

_YANK = "yank-last-kill"


def kill(c: Context, origin: Pos, target: Pos) -> None:
    """In a read-only buffer the text is still copied."""
    c.editor.state(KillRing).add(c.editor, c.buffer.text(min(origin, target), max(origin, target)), target < origin)
    c.editor.this_command = KILL
    c.delete(origin, target)
    c.region.deactivate()


def take_region(c: Context, delete: bool) -> str:
    """The text of the region, be it a rectangle."""
    if c.region.rectangular:
        return rectangles.take(c, delete)
    return c.delete(*c.bounds) if delete else c.buffer.text(*c.bounds)


@emacs_command("kill-region", "Cut the region", "選択範囲を切り取る")
def kill_region(c: Context) -> None:
    if c.region.rectangular:
        c.editor.state(KillRing).add(c.editor, take_region(c, True))
        c.editor.this_command = KILL
        c.region.deactivate()
    else:
        kill(c, c.mark, c.point)


@emacs_command("copy-region", "Copy the region", "選択範囲をコピーする")
def copy_region(c: Context) -> None:
    c.editor.state(KillRing).add(c.editor, take_region(c, False), c.point < c.mark)
    c.region.deactivate()


@emacs_command("delete-region", "Delete the region without keeping it", "選択範囲を削除する（キルリングに入れない）")
def delete_region(c: Context) -> None:
    c.delete(*c.bounds)


@emacs_command(
    "kill-line", "Cut to the end of the line, or the line end itself", "行末までを切り取る（行末では改行を）"
)
def kill_line(c: Context) -> None:
    text, (number, col) = c.text, c.point
    if goes_by_rows(c):
        target = row_start(c, c.n)
        if c.count is None and col < len(c.line):
            target = min(target, text.line_end(number))
    elif c.count is not None:
        target = text.line_start(number + c.count)
    elif c.point == text.end:
        raise edge_error(1)
    else:
        target = text.line_end(number) if c.line[col:].strip(BLANKS) else text.line_start(number + 1)
    kill(c, c.point, target)


@emacs_command("kill-whole-line", "Cut the whole line", "行全体を切り取る")
def kill_whole_line(c: Context) -> None:
    text, number = c.text, c.point.line
    if c.n and not c.line and c.point == (text.end if c.n > 0 else START):
        raise edge_error(c.n)
    if c.editor.last_command != KILL:
        c.editor.state(KillRing).push("")
        c.editor.last_command = KILL
    if c.n < 0:
        kill(c, c.point, text.line_end(number))
        kill(c, c.point, text.line_end(number + c.n))
    else:
        kill(c, c.point, Pos(number, 0))
        kill(c, c.point, text.line_start(number + c.n) if c.n else text.line_end(number))


@emacs_command("kill-word", "Cut to the end of the word", "単語の末尾までを切り取る")
def kill_word(c: Context) -> None:
    kill(c, c.point, word_edge(c.text, c.point, c.n, c.editor.settings.bunsetsu_motion))


@emacs_command("kill-word-backward", "Cut back to the start of the word", "単語の先頭までを切り取る")
def kill_word_backward(c: Context) -> None:
    kill(c, c.point, word_edge(c.text, c.point, -c.n, c.editor.settings.bunsetsu_motion))


@emacs_command("kill-bunsetsu", "Cut to the end of the bunsetsu", "文節の末尾までを切り取る")
def kill_bunsetsu(c: Context) -> None:
    kill(c, c.point, word_edge(c.text, c.point, c.n, by_bunsetsu=True))


@emacs_command("kill-bunsetsu-backward", "Cut back to the start of the bunsetsu", "文節の先頭までを切り取る")
def kill_bunsetsu_backward(c: Context) -> None:
    kill(c, c.point, word_edge(c.text, c.point, -c.n, by_bunsetsu=True))


def _kill_sentences(c: Context, count: int) -> None:
    origin = c.point
    move_sentences(c, count)
    kill(c, origin, c.point)


@emacs_command("kill-sentence", "Cut to the end of the sentence", "文末までを切り取る")
def kill_sentence(c: Context) -> None:
    _kill_sentences(c, c.n)


@emacs_command("kill-sentence-backward", "Cut back to the start of the sentence", "文頭までを切り取る")
def kill_sentence_backward(c: Context) -> None:
    _kill_sentences(c, -c.n)


@emacs_command("kill-paragraph", "Cut to the end of the paragraph", "段落の末尾までを切り取る")
def kill_paragraph(c: Context) -> None:
    kill(c, c.point, paragraph_edge(c.text, c.point, c.n, c.modes.fill_prefix))


@emacs_command("kill-paragraph-backward", "Cut back to the start of the paragraph", "段落の先頭までを切り取る")
def kill_paragraph_backward(c: Context) -> None:
    kill(c, c.point, paragraph_edge(c.text, c.point, -c.n, c.modes.fill_prefix))


@emacs_command("kill-expression", "Cut the next balanced expression", "次の式を切り取る")
def kill_expression(c: Context) -> None:
    kill(c, c.point, expression_edge(c.text, c.point, c.n))


@emacs_command("kill-expression-backward", "Cut the previous balanced expression", "前の式を切り取る")
def kill_expression_backward(c: Context) -> None:
    kill(c, c.point, expression_edge(c.text, c.point, -c.n))


def _zap(c: Context, inclusive: bool) -> None:
    def zap(char: str) -> None:
        pos, direction = c.point, -1 if c.n < 0 else 1
        if not inclusive:
            pos = position_after(c.buffer, pos, direction)[0]
        left = abs(c.n)
        while left:
            origin, pos = pos, position_after(c.buffer, pos, direction)[0]
            if pos == origin:
                raise CommandError(tr(f"Not found: {char}", f"見つかりません: {char}"))
            left -= is_same(c.buffer.text(min(origin, pos), max(origin, pos)).lower(), char.lower())
        kill(c, c.point, pos if inclusive else position_after(c.buffer, pos, -direction)[0])

    c.ask_character(tr("Zap to character: ", "この文字まで切り取る: "), zap)


@emacs_command("zap-to-character", "Cut through the next given character", "指定した文字までを切り取る")
def zap_to_character(c: Context) -> None:
    _zap(c, True)


@emacs_command("zap-up-to-character", "Cut up to the next given character", "指定した文字の手前までを切り取る")
def zap_up_to_character(c: Context) -> None:
    _zap(c, False)


@emacs_command("append-next-kill", "Join the next cut to the last one", "次に切り取る文字列を直前のものにつなげる")
def append_next_kill(c: Context) -> None:
    c.editor.this_command = KILL
    c.editor.message(tr("If the next command is a kill, it will append", "次の切り取りは直前のものに追加されます"))


def insert_killed(c: Context, text: str) -> None:
    if isinstance(text, RectangleText):
        rectangles.insert(c, text)
    else:
        c.insert(text)


def _put_point_first(c: Context) -> None:
    mark = c.mark
    c.region.place(c.buffer, c.point)
    c.point = mark


@emacs_command(
    "yank-last-kill", "Paste the last cut or copied text", "最後に切り取った（コピーした）文字列を貼り付ける"
)
def yank(c: Context) -> None:
    c.editor.this_command = ""
    c.buffer.check_writable()
    c.push_mark()
    steps = 0 if c.universal else -2 if isinstance(c.count, Minus) else c.n - 1
    insert_killed(c, c.editor.state(KillRing).rotate(c.editor, steps))
    if c.universal:
        _put_point_first(c)
    c.editor.this_command = _YANK


@emacs_command(
    "yank-earlier-kill", "Swap the pasted text for an earlier cut", "貼り付けた文字列を、その前に切り取ったものに替える"
)
def yank_pop(c: Context) -> None:
    ring = c.editor.state(KillRing)
    if c.editor.last_command != _YANK:
        _choose_kill(c, ring)
        return
    c.editor.this_command = _YANK
    was_first = c.point < c.mark
    if ring.entries and isinstance(ring.entries[ring.index], RectangleText):
        rectangles.take(c, True)
        c.point = c.bounds[0]
    else:
        c.delete(*c.bounds)
    c.region.place(c.buffer, c.point)
    insert_killed(c, ring.rotate(c.editor, c.n))
    if was_first:
        _put_point_first(c)


def _choose_kill(c: Context, ring: KillRing) -> None:
    def insert(text: str) -> None:
        c.push_mark()
        c.insert(text)
        if c.universal:
            _put_point_first(c)

    ring.rotate(c.editor, 0)
    prompt = c.ask_line(
        tr("Yank from the kill ring (M-p, Tab): ", "キルリングから貼り付け (M-p, Tab): "),
        insert,
        complete=lambda typed: [entry for entry in dict.fromkeys(ring.entries) if entry.startswith(typed)],
    )
    prompt.history = ring.entries[::-1]


@emacs_command("erase-buffer", "Delete all the text", "バッファの内容をすべて削除する")
def erase_buffer(c: Context) -> None:
    c.confirm_once("erase-buffer", lambda: c.delete(START, c.text.end))
