"""Abbrevs: words that turn into longer text when a space or a sign is typed after them."""

from collections import ChainMap
from pathlib import PurePath

from editor.emacs.base.command import Context, emacs_command
from editor.emacs.changing.casing import with_capital_initials
from editor.emacs.scan.words import is_word, word_edge
from editor.help.listing import pad, show_beside
from editor.text.abbreviations import abbreviation_before
from editor.text.errors import CommandError
from editor.text.filetypes import typed_name
from editor.text.position import Mark, Pos
from userdata.language import tr


class _Abbrevs:
    def __init__(self) -> None:
        self.shared: dict[str, str] | None = None
        self.by_type: dict[str, dict[str, str]] = {}  # in place of major modes, by the suffix of a file's name


class _Recent:
    """A buffer's."""

    expansion: tuple[Mark, str, str] | None = None  # where, what was typed, and what it became
    prefix_end: Mark | None = None  # before the hyphen that M-' has put in


def _table(c: Context, local: bool) -> dict[str, str]:
    state = c.editor.state(_Abbrevs)
    if state.shared is None:
        state.shared = dict(c.editor.settings.abbreviations)
    return state.by_type.setdefault(PurePath(typed_name(c.buffer)).suffix, {}) if local else state.shared


def abbrevs_in_force(c: Context) -> ChainMap[str, str]:
    return ChainMap(_table(c, True), _table(c, False))


def expands_as_typed(c: Context) -> bool:
    own = c.modes.abbrevs
    return not c.editor.active_prompt and (bool(c.editor.settings.abbreviations) if own is None else own)


def _in_case_of(typed: str, name: str, text: str) -> str:
    if typed == name:
        return text
    if typed.isupper():
        return with_capital_initials(text) if any(map(str.isspace, text.strip())) else text.upper()
    first = next((at for at, char in enumerate(text) if is_word(char)), 0)
    return text[:first] + text[first : first + 1].upper() + text[first + 1 :]


def expand_at(c: Context, end: Pos) -> bool:
    """Expand the abbrev that ends here, if there is one."""
    line, recent, table = c.text[end.line], c.buffer.state(_Recent), abbrevs_in_force(c)
    if (mark := recent.prefix_end) and mark.pos < end and mark.pos.line == end.line and line[mark.pos.col] == "-":
        c.buffer.delete(mark.pos, c.text.shift(mark.pos, 1))
        line, end, floor = c.text[end.line], c.text.shift(end, -1), mark.pos.col
    else:
        floor = next((col for col in range(end.col, 0, -1) if not is_word(line[col - 1])), 0)
    recent.prefix_end = None
    found = abbreviation_before(table, line, end.col, is_word, floor, any_case=True)
    if not (found := found or abbreviation_before(table, line, end.col, is_word)):
        return False
    start, typed = Pos(end.line, found.start), line[found.start : end.col]
    text, point = _in_case_of(typed, found.name, table[found.name]), c.buffer.mark(c.point, advances=True)
    if c.editor.this_command == "type-character":  # so that undo brings the abbrev back
        c.buffer.boundary(c.point)
    c.buffer.replace(start, end, text)
    c.point, recent.expansion = point.pos, (c.buffer.mark(start), typed, text)
    return True


def expand_before(c: Context, char: str) -> None:
    """As this character is about to be typed."""
    if expands_as_typed(c) and not is_word(char):
        expand_at(c, c.point)


@emacs_command("toggle-abbrevs", "Expand abbrevs as they are typed, or stop that", "略語の自動展開を切り替える")
def toggle_abbrevs(c: Context) -> None:
    c.modes.abbrevs = c.switched(expands_as_typed(c))
    c.report_mode("abbrev-mode", c.modes.abbrevs)


@emacs_command("expand-abbrev", "Expand the abbrev before the cursor", "カーソルの前の略語を展開する")
def expand_abbrev(c: Context) -> None:
    if not expand_at(c, c.point):
        expand_at(c, min(c.point, word_edge(c.text, word_edge(c.text, c.point, -1), 1)))


@emacs_command("unexpand-abbrev", "Put the last abbrev back as it was typed", "最後に展開した略語を元に戻す")
def unexpand_abbrev(c: Context) -> None:
    recent = c.buffer.state(_Recent)
    if recent.expansion:
        (mark, typed, text), recent.expansion = recent.expansion, None
        if c.buffer.text(mark.pos, end := c.buffer.clamp(mark.pos.after(text))) == text:
            with c.excursion():
                c.buffer.replace(mark.pos, end, typed)


@emacs_command("abbrev-prefix-mark", "Let an abbrev start here, within a word", "語の途中のこの位置から略語を始める")
def mark_prefix(c: Context) -> None:
    if c.count is None:
        expand_abbrev(c)
    c.buffer.state(_Recent).prefix_end = c.buffer.mark(c.point)
    c.insert("-")


def _define(c: Context, local: bool, name: str, text: str, expands_at: Pos | None = None) -> None:
    if not name or any(map(str.isspace, name)):
        raise CommandError(tr("An abbrev is a word without spaces", "略語は空白を含まない語にしてください"))
    table, name = _table(c, local), name.lower()

    def define() -> None:
        if text:
            table[name] = text
        else:
            table.pop(name, None)
        if expands_at:
            expand_at(c, expands_at)

    if text and name in table:
        question = tr(
            f"{name} expands to {table[name]}. Redefine it? (y/n)",
            f"{name} は {table[name]} に展開されます。定義し直しますか? (y/n)",
        )
        c.editor.ask(question, {"y": define, "n": lambda: None})
    else:
        define()


def _declare(scope: str, english: str, japanese: str) -> None:
    local = scope == "mode"

    @emacs_command(
        f"add-{scope}-abbrev",
        f"Give the words before the cursor an abbrev, {english}",
        f"カーソルの前の語に略語を付ける（{japanese}）",
    )
    def add(c: Context) -> None:
        text = (
            "" if c.n < 0 else c.buffer.text(*(c.bounds if c.n == 0 else (word_edge(c.text, c.point, -c.n), c.point)))
        )
        label = tr(f"Abbrev for {text}: ", f"{text} の略語: ") if text else tr("Remove abbrev: ", "削除する略語: ")
        c.ask_line(label, lambda name: _define(c, local, name, text))

    @emacs_command(
        f"inverse-add-{scope}-abbrev",
        f"Make the word before the cursor an abbrev, {english}",
        f"カーソルの前の語を略語として登録する（{japanese}）",
    )
    def add_inverse(c: Context) -> None:
        start = word_edge(c.text, c.point, -max(1, c.n))
        name = c.buffer.text(start, end := word_edge(c.text, start, 1))
        c.ask_line(tr(f"Expansion of {name}: ", f"{name} の展開形: "), lambda text: _define(c, local, name, text, end))

    @emacs_command(f"define-{scope}-abbrev", f"Define an abbrev, {english}", f"略語を定義する（{japanese}）")
    def define(c: Context) -> None:
        def ask_text(name: str) -> None:
            c.ask_line(tr(f"Expansion of {name}: ", f"{name} の展開形: "), lambda text: _define(c, local, name, text))

        c.ask_line(tr("Abbrev: ", "略語: "), ask_text)


_declare("global", "for all files", "すべてのファイル用")
_declare("mode", "for files of this type", "この形式のファイル用")


@emacs_command("list-abbrevs", "List the abbrevs", "略語を一覧する")
def list_abbrevs(c: Context) -> None:
    if not (table := abbrevs_in_force(c)):
        raise CommandError(tr("No abbrev has been defined", "略語は定義されていません"))
    show_beside(
        c.editor, "*Abbrevs*", [pad(name, 16) + text.replace("\n", " ") for name, text in sorted(table.items())]
    )


@emacs_command("kill-all-abbrevs", "Forget every abbrev until kakite ends", "すべての略語を無効にする（終了するまで）")
def kill_all_abbrevs(c: Context) -> None:
    state = c.editor.state(_Abbrevs)
    state.shared, state.by_type = {}, {}
