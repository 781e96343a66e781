"""Swapping two neighbouring things, or dragging one past several."""

from collections.abc import Callable

from editor.commands.motion import edge_error, position_after
from editor.emacs.base.command import Context, emacs_command, repeated
from editor.emacs.moving.marks import swap_point_and_mark
from editor.emacs.moving.motions import move_sentences
from editor.emacs.scan.expressions import expression_edge, is_filler, is_symbol
from editor.emacs.scan.prose import paragraph_edge
from editor.emacs.scan.words import word_edge
from editor.text.errors import CommandError
from editor.text.position import Pos
from userdata.language import tr

Span = tuple[Pos, Pos]
Mover = Callable[[int], None]


def _swap(c: Context, one: Span, other: Span) -> Pos:
    """Return where the later of the two places now ends."""
    (start, end), (later_start, later_end) = sorted(((min(one), max(one)), (min(other), max(other))))
    if end > later_start:
        raise CommandError(tr("There are not two things to transpose", "入れ替える対象が見つかりません"))
    earlier, later = c.buffer.text(start, end), c.buffer.text(later_start, later_end)
    between = c.buffer.text(end, later_start)
    c.buffer.replace(later_start, later_end, earlier)
    c.buffer.replace(start, end, later)
    return start.after(later + between + earlier)


def _transpose_spans(c: Context, span: Callable[[int], Span]) -> None:
    """`span(n)` gives the far and the near edge of the next n things. A count of 0 swaps those at point and mark."""
    if c.n == 0:
        with c.excursion():
            here = span(1)
            c.point = c.mark
            _swap(c, here, span(1))
        swap_point_and_mark(c)
        return
    dragged = span(-1)
    if c.n > 0:
        c.point = _swap(c, dragged, span(c.n))
    else:
        c.point = dragged[0]
        passed = span(c.n)
        moved = c.buffer.text(min(dragged), max(dragged))
        _swap(c, dragged, passed)
        c.point = passed[0].after(moved)


def _transpose(c: Context, move: Mover) -> None:
    def span(count: int) -> Span:
        move(count)
        far = c.point
        move(-count)
        return far, c.point

    c.buffer.check_writable()
    _transpose_spans(c, span)


@emacs_command("transpose-characters", "Swap the characters around the cursor", "カーソルの前後の文字を入れ替える")
def transpose_characters(c: Context) -> None:
    def move(count: int) -> None:
        c.point, reached = position_after(c.buffer, c.point, count)
        if not reached:
            raise edge_error(count)

    if c.count is None and c.point.col == len(c.line):
        move(-1)
    _transpose(c, move)


@emacs_command("transpose-words", "Swap the words around the cursor", "カーソルの前後の単語を入れ替える")
def transpose_words(c: Context) -> None:
    def move(count: int) -> None:
        c.point = word_edge(c.text, c.point, count)

    _transpose(c, move)


@emacs_command("transpose-lines", "Swap this line and the one before", "この行と前の行を入れ替える")
def transpose_lines(c: Context) -> None:
    def move(count: int) -> None:
        number, last = c.point.line + count, len(c.text) - 1
        if number > last:
            c.buffer.insert(c.text.end, repeated("\n", number - last))
        c.point = c.text.line_start(number)

    _transpose(c, move)


@emacs_command("transpose-sentences", "Swap the sentences around the cursor", "カーソルの前後の文を入れ替える")
def transpose_sentences(c: Context) -> None:
    _transpose(c, lambda count: move_sentences(c, count))


@emacs_command("transpose-paragraphs", "Swap the paragraphs around the cursor", "カーソルの前後の段落を入れ替える")
def transpose_paragraphs(c: Context) -> None:
    def move(count: int) -> None:
        c.point = paragraph_edge(c.text, c.point, count, c.modes.fill_prefix)

    _transpose(c, move)


@emacs_command("transpose-expressions", "Swap the expressions around the cursor", "カーソルの前後の式を入れ替える")
def transpose_expressions(c: Context) -> None:
    def skip(direction: int, belongs: Callable[[str], bool]) -> None:
        while (char := c.text.beside(c.point, direction)) and belongs(char):
            c.point = c.text.shift(c.point, direction)

    def span(count: int) -> Span:
        """From inside a symbol, that symbol counts as the earlier of the two."""
        direction = 1 if count > 0 else -1
        if is_symbol(c.text.beside(c.point, -direction)) and is_symbol(c.text.beside(c.point, direction)):
            skip(-direction, is_symbol)
        skip(-direction, is_filler)
        far = expression_edge(c.text, c.point, count)
        skip(direction, is_filler)
        return far, c.point

    _transpose_spans(c, span)
