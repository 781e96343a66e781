"""Upper, lower and title case."""

from collections.abc import Callable
from itertools import groupby

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.scan.words import is_word, word_edge
from editor.text.position import Change, Pos

Recase = Callable[[str], str]


def _each_word(text: str, recase: Recase) -> str:
    return "".join(recase("".join(run)) if wordy else "".join(run) for wordy, run in groupby(text, is_word))


def capitalized(text: str) -> str:
    return _each_word(text, str.capitalize)


def with_capital_initials(text: str) -> str:
    return _each_word(text, lambda word: word[0].title() + word[1:])


def _recase(c: Context, start: Pos, end: Pos, recase: Recase) -> Pos:
    text = recase(c.buffer.text(start, end))
    version = c.buffer.version
    c.overwrite(start, end, text)
    if start != end:
        if c.buffer.version == version:  # In Emacs this is a step for undo even if nothing changes.
            at = c.buffer.outward(start)
            c.buffer.history.record(Change(at, at, at, "", ""))
        c.region.deactivate()
    return start.after(text)


def _recase_words(c: Context, recase: Recase) -> None:
    start, end = sorted((c.point, word_edge(c.text, c.point, c.n)))
    c.point = _recase(c, start, end, recase)


def _recase_region(c: Context, recase: Recase) -> None:
    selection = c.editor.selection()
    for start, end in list(selection.ranges(c.buffer, c.editor.settings.tab_width)) if selection else [c.bounds]:
        _recase(c, start, end, recase)


@emacs_command("upcase-word", "Make the next word upper case", "次の単語を大文字にする")
def upcase_word(c: Context) -> None:
    _recase_words(c, str.upper)


@emacs_command("downcase-word", "Make the next word lower case", "次の単語を小文字にする")
def downcase_word(c: Context) -> None:
    _recase_words(c, str.lower)


@emacs_command("capitalize-word", "Capitalize the next word", "次の単語の先頭を大文字にする")
def capitalize_word(c: Context) -> None:
    _recase_words(c, capitalized)


@emacs_command("upcase-region", "Make the region upper case", "選択範囲を大文字にする")
def upcase_region(c: Context) -> None:
    c.confirm_once("upcase-region", lambda: _recase_region(c, str.upper))


@emacs_command("downcase-region", "Make the region lower case", "選択範囲を小文字にする")
def downcase_region(c: Context) -> None:
    c.confirm_once("downcase-region", lambda: _recase_region(c, str.lower))


@emacs_command("capitalize-region", "Capitalize each word of the region", "選択範囲の各単語の先頭を大文字にする")
def capitalize_region(c: Context) -> None:
    _recase_region(c, capitalized)


@emacs_command(
    "upcase-region-initials", "Raise each word's first letter, and no other", "選択範囲の各単語の先頭だけを大文字にする"
)
def upcase_initials(c: Context) -> None:
    _recase_region(c, with_capital_initials)


@emacs_command(
    "upcase-region-or-word", "Make the region or the next word upper case", "選択範囲か次の単語を大文字にする"
)
def upcase_either(c: Context) -> None:
    (_recase_region if c.has_region else _recase_words)(c, str.upper)


@emacs_command(
    "downcase-region-or-word", "Make the region or the next word lower case", "選択範囲か次の単語を小文字にする"
)
def downcase_either(c: Context) -> None:
    (_recase_region if c.has_region else _recase_words)(c, str.lower)


@emacs_command(
    "capitalize-region-or-word", "Capitalize the region or the next word", "選択範囲か次の単語の先頭を大文字にする"
)
def capitalize_either(c: Context) -> None:
    (_recase_region if c.has_region else _recase_words)(c, capitalized)
