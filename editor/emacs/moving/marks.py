"""Setting the mark, and marking things."""

from collections.abc import Callable

from editor.emacs.base.command import Context, GlobalMarks, emacs_command
from editor.emacs.scan.expressions import expression_edge
from editor.emacs.scan.prose import page_edge, paragraph_edge, sentence_edge
from editor.emacs.scan.text import START, Lines
from editor.emacs.scan.words import word_edge
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr


@emacs_command("place-mark", "Set the mark; with C-u, go back to it", "マークを設定する（C-u でマークへ戻る）")
def set_mark(c: Context) -> None:
    region = c.region
    if region.by_shift:
        region.deactivate()
    if c.count is not None and not (c.universal and c.n > 4):
        c.editor.this_command = "pop-mark"
        pop_mark(c)
    elif c.count is None and c.is_repeated and region.mark:
        if region.active:
            region.deactivate()
        else:
            region.active = True
        c.editor.message(
            tr("Mark activated", "選択を再開しました")
            if region.active
            else tr("Mark deactivated", "選択を解除しました")
        )
    else:
        if not region.mark or region.mark.pos != c.point:
            c.push_mark()
        region.active = True
        c.editor.message(tr("Mark set", "マークを設定しました"))


@emacs_command(
    "pop-mark", "Go to the mark, and make the one before it current", "マークへ戻り、その前のマークを呼び出す"
)
def pop_mark(c: Context) -> None:
    c.point = c.mark
    c.region.pop()


@emacs_command("pop-global-mark", "Go back to a mark in another buffer", "別のバッファのマークへ戻る")
def pop_global_mark(c: Context) -> None:
    marks = c.editor.state(GlobalMarks)
    marks[:] = [entry for entry in marks if entry[0] in c.editor.buffers]
    if not marks:
        raise CommandError(tr("No mark has been set", "マークが設定されていません"))
    marks.append(marks.pop(0))
    c.editor.show_buffer(marks[-1][0])
    c.editor.document_window.cursor = marks[-1][1].pos


def swap_point_and_mark(c: Context) -> None:
    mark = c.mark
    c.set_mark(c.point)
    c.point = mark


@emacs_command("exchange-point-and-mark", "Go to the other end of the region", "カーソルとマークを入れ替える")
def exchange_point_and_mark(c: Context) -> None:
    swap_point_and_mark(c)
    if c.count is not None and not c.region.by_shift:
        c.region.deactivate()


def _extends(c: Context) -> bool:
    return c.region.active or (c.is_repeated and c.region.mark is not None)


def _mark_things(c: Context, edge: Callable[[Lines, Pos, int], Pos]) -> None:
    if _extends(c):
        c.set_mark(edge(c.text, c.mark, -1 if c.count is None and c.mark < c.point else c.n))
    else:
        c.push_mark(edge(c.text, c.point, c.n), activate=True)


@emacs_command(
    "mark-word", "Select to the end of the word; again, the next too", "単語の末尾までを選択する（続けて押すと広げる）"
)
def mark_word(c: Context) -> None:
    _mark_things(c, word_edge)


@emacs_command("mark-expression", "Select the next balanced expression", "次の式を選択する")
def mark_expression(c: Context) -> None:
    _mark_things(c, expression_edge)


@emacs_command("mark-sentence", "Select to the end of the sentence", "文末までを選択する")
def mark_sentence(c: Context) -> None:
    c.push_mark(sentence_edge(c.text, c.mark if c.is_repeated and c.region.mark else c.point, c.n), activate=True)


@emacs_command("mark-paragraph", "Select the paragraph; again, the next too", "段落を選択する（続けて押すと広げる）")
def mark_paragraph(c: Context) -> None:
    prefix = c.modes.fill_prefix
    if not c.n:
        raise CommandError(tr("Cannot mark zero paragraphs", "0 個の段落は選択できません"))
    if _extends(c):
        c.set_mark(paragraph_edge(c.text, c.mark, c.n, prefix))
    else:
        c.push_mark(paragraph_edge(c.text, c.point, c.n, prefix), activate=True)
        c.point = paragraph_edge(c.text, c.mark, -c.n, prefix)


@emacs_command("mark-page", "Select the page between form feeds", "改ページまでの一ページを選択する")
def mark_page(c: Context) -> None:
    c.push_mark(page_edge(c.text, c.point, 1), activate=True)
    c.point = page_edge(c.text, c.mark, -1)


@emacs_command("mark-whole-buffer", "Select everything", "すべてを選択する")
def mark_whole_buffer(c: Context) -> None:
    c.push_mark()
    c.push_mark(c.text.end, activate=True)
    c.point = START
