"""Narrowing: showing and editing only a part of the buffer. Saving still writes all of it."""

from collections.abc import Iterator
from contextlib import contextmanager

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.base.region import Region
from editor.emacs.scan.prose import page_edge
from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.excerpt import Excerpt, InnerMark
from editor.text.headings import sections_in
from editor.text.position import Mark, Pos
from userdata.language import tr


def _narrow(c: Context, start: Pos, stop: Pos) -> None:
    """The positions are those of the whole text."""
    if c.editor.active_prompt:
        raise CommandError(tr("A prompt cannot be narrowed", "入力欄では範囲を絞り込めません"))
    whole = c.buffer.whole
    _widen(whole)
    excerpt = Excerpt(whole, start, stop)
    for window in c.editor.windows.all():
        if window.buffer is whole:
            window.cursor = max(start, min(window.cursor, stop))
    outer, inner = whole.state(Region), excerpt.state(Region)
    inner.mark, inner.ring = outer.mark and excerpt.adopt(outer.mark), list(map(excerpt.adopt, outer.ring))
    inner.active = outer.active

    def hand_back() -> None:
        outer.mark, outer.ring = inner.mark and _outer(inner.mark), list(map(_outer, inner.ring))
        outer.active = inner.active

    excerpt.on_close = hand_back


def _outer(mark: Mark) -> Mark:
    return mark.outer if isinstance(mark, InnerMark) else mark


def _widen(whole: Buffer) -> None:
    if isinstance(whole.excerpt, Excerpt):
        whole.excerpt.close()


@contextmanager
def widened(c: Context) -> Iterator[None]:
    """Work on the whole text. Afterwards it is narrowed as before, unless point has gone outside."""
    excerpt = c.buffer
    if not isinstance(excerpt, Excerpt):
        yield
        return
    start, stop = excerpt.whole.mark(excerpt.start), excerpt.whole.mark(excerpt.stop, advances=True)
    excerpt.close()
    try:
        yield
    finally:
        if start.pos <= c.point <= stop.pos:
            _narrow(c, start.pos, stop.pos)


def _narrow_to(c: Context, start: Pos, stop: Pos) -> None:
    _narrow(c, c.buffer.outward(start), c.buffer.outward(stop))
    keys = c.editor.keys_of("widen") or "widen"
    c.editor.message(tr(f"Narrowed; {keys} shows everything", f"範囲を絞り込みました。{keys} で全体に戻ります"))


@emacs_command("narrow-to-region", "Show and edit only the region", "選択範囲だけを表示して編集する")
def narrow_to_region(c: Context) -> None:
    c.confirm_once("narrow-to-region", lambda: _narrow_to(c, *c.bounds))


@emacs_command("narrow-to-page", "Show and edit only this page", "このページだけを表示して編集する")
def narrow_to_page(c: Context) -> None:
    def narrow() -> None:
        _widen(c.buffer.whole)
        stop = page_edge(c.text, c.point, 1)
        start = page_edge(c.text, stop, -1)
        start = c.text.shift(start, int(bool(start.col) and c.text.after(start) == "\n"))
        _narrow_to(c, start, max(start, c.text.shift(stop, -(c.text.before(stop) == "\f"))))

    c.confirm_once("narrow-to-page", narrow)


@emacs_command("narrow-to-section", "Show and edit only this heading's section", "この見出しの節だけを表示して編集する")
def narrow_to_section(c: Context) -> None:
    found = sections_in(c.buffer)
    if not (above := [each for each in found if each.line <= c.point.line]):
        raise CommandError(tr("There is no heading above the cursor", "カーソルより前に見出しがありません"))
    later = (each.line for each in found[len(above) :] if each.depth <= above[-1].depth)
    _narrow_to(c, Pos(above[-1].line, 0), c.text.line_start(next(later, len(c.text))))


@emacs_command("widen", "Show the whole buffer again", "絞り込みをやめて全体を表示する")
def widen(c: Context) -> None:
    _widen(c.buffer.whole)
