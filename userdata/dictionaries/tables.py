"""Word lists in rows of reading, word, part of speech and comment: other programs', spreadsheets' and our own."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import NOUN
from conversion.script.kana import KANJI, to_narrow, to_wide
from userdata.dictionaries.common import VERSION_LINE, BadLine, Problem, fold, join_cells, too_few_cells
from userdata.dictionaries.grammar import find_part_of_speech, make_word
from userdata.language import tr
from userdata.textfile import find_separator, printable, split_cells, trim
from userdata.textfile.table import MOST_HEADING_ROWS

Columns = list[int | None]  # where the reading, the word, the part of speech and the comment are


class Dialect(NamedTuple):
    name: str
    comments: tuple[str, ...]  # what starts a comment line
    columns: tuple[int | None, ...] = (0, 1, 2, 3)


OWN = Dialect("kakite", ("#", "!", "//"))
MOZC = Dialect("Mozc", ("#",))
GBOARD = Dialect("Gboard", ("# Gboard", "# "), (0, 1, 3, None))  # the third column is a language
MS_IME = Dialect("MS-IME", ("!",))
ATOK = Dialect("ATOK", ("!",))
KOTOERI = Dialect("Kotoeri", ("//",))

_COLUMN_TITLES = ("よみ", "単語", "品詞", "コメント")
# As `fold` spells them. Where two columns have names of one kind, the name that comes first here wins.
_COLUMN_NAMES = [
    names.split()
    for names in (
        "よみ 読み よみがな 読みがな 読み仮名 よみ仮名 よみかた 読み方 読みかな ふりがな 振り仮名 かな ひらがな "
        "仮名 るび reading yomi kana furigana hiragana shortcut pronunciation key 入力 変換前 しょーとかっと",
        "単語 語句 表記 用語 見出し語 表層形 単語名 用語名 登録語 語 言葉 語彙 漢字 見出し 名称 名前 氏名 "
        "word text surface phrase term kanji expression value 変換 変換後 変換結果 候補 出力 日本語",
        "品詞 品詞名 pos partofspeech postag",
        "こめんと 備考 めも 注釈 comment comments note notes memo",
    )
]
_OTHER_COLUMNS = {"no", "id", "番号", "通番", "連番", "項番", *_COLUMN_NAMES[2], *_COLUMN_NAMES[3]}
_DECORATION = re.compile(r"[(\[【].*|[\W_]")  # of a column's name: 読み（必須）, part_of_speech
_KANA_CELL = re.compile("[ぁ-ゖァ-ヺーｦ-ﾟ・ ]+")
_PADDING = ' \u3000\xa0\u200b\ufeff\t,;"'
_ALL_QUOTED = re.compile(r'"(?:[^"]|"")*"(?:\t+"(?:[^"]|"")*")*\t*')
_OPENS_CELL = re.compile(r'(^|[\t,;])"[^"\t]+$')
_CLOSES_CELL = re.compile(r'[^"\t]*"([\t,;]|$)')
# ATOK writes stems, and those of the few adjectives in いい look like whole adjectives.
_STEM_IN_I = re.compile("(かわ|かっこう?|きもち|ここち|ちょうど)い$")
_MOST_LINES_IN_CELL = 20
_SAMPLE_ROWS = 200
# A reading cannot start with the sign that starts a comment, so an export widens it and says so in a comment.
_WIDENED = "kakite: the next reading starts with this line's first sign"


def dialect_of(lines: Sequence[str]) -> Dialect:
    """Which program wrote a list, by its first line. A line that holds a word is never a program's heading."""
    first = next((line.strip(_PADDING + "|") for line in lines if line.strip(_PADDING) and "sep=" not in line[:5]), "")
    if VERSION_LINE.fullmatch(first):
        return OWN
    if first.startswith("# Gboard"):
        return GBOARD
    is_row = "\t" in first or re.search(r'[,;]"?[^ -~]', first)
    if first.startswith("!") and not is_row:
        return ATOK if first.startswith("!!") else MS_IME
    rows = list(islice((line for line in lines if line.strip() and not line.startswith("//")), _SAMPLE_ROWS))
    if not any("\t" in row for row in rows) and any('","' in row for row in rows):
        return KOTOERI
    return KOTOERI if first.startswith("//") and not is_row and not any("\t" in row for row in rows) else MOZC


def format_rows(words: Iterable[UserWord], dialect: Dialect) -> Iterator[str]:
    for word in words:
        if word.reading.startswith(dialect.comments):
            yield word.reading[0] + _WIDENED
            word = word._replace(reading=to_wide(word.reading[0]) + word.reading[1:])
        yield "\t".join(word)


class Table:
    """A word list's lines. A row of column names, among the first few, decides which column is which."""

    def __init__(self, lines: list[str], dialect: Dialect) -> None:
        self._dialect = dialect
        self.lines = lines if dialect is OWN else _join_broken_cells(lines)
        self._separator, has_hint = find_separator(line for _, line in self._content(0))
        self._columns: Columns = list(dialect.columns)
        self._header: list[str] = []
        self._start = next(self._content(0))[0] if has_hint else 0  # how many lines come before the words
        self._titles: list[tuple[int, str]] = []
        self._is_swapped = self._is_unclear = False
        self._read_headings()

    def rows(self, notes: list[Problem] | None = None) -> Iterator[tuple[int, UserWord | Problem]]:
        """Each row with its line number. Given `notes`, an unknown part of speech is noted there and makes a noun."""
        for number, line in self._titles:
            yield number, Problem(number, tr("it is a title, not a word", "単語ではなく見出しの行です"), line)
        if self._is_swapped and notes is not None:
            number, line = next(self._content(self._start))
            notes.append(Problem(number, tr("the words come before the readings", "単語、読みの順に読みました"), line))
        for number, line in self._content(self._start):
            cells = self._cells(line)
            if not cells or (cells == self._header and self._dialect is not OWN):
                continue
            try:
                yield number, self._word(number, cells, notes)
            except BadLine as error:
                yield number, Problem(number, str(error), line)

    def what_is_missing(self) -> str | None:
        """Why a table that gave no word has none, if the fault lies with the whole of it and not with its rows."""
        rows = [cells for _, line in islice(self._content(0), _SAMPLE_ROWS) if (cells := self._cells(line))]
        if not next(self._content(self._start), None):
            return tr("it has no rows of words", "単語の行がありません")
        if self._header:
            return None
        if all(len(cells) == 1 for cells in rows):
            return tr(
                "it has one column, and each word needs two: its reading, then a tab or a comma, then the word",
                "列が 1 つしかありません。よみと単語を、タブかコンマで区切って書いてください",
            )
        for cells in rows[: MOST_HEADING_ROWS + 1]:
            has_reading, has_word = (not set(_names_of(cells)).isdisjoint(kind) for kind in _COLUMN_NAMES[:2])
            if has_reading != has_word:
                english, japanese = ("word", "単語") if has_reading else ("reading", "よみ")
                shown = printable(", ".join(cells), limit=40)
                return tr(
                    f"the {english} column is missing: none of {shown} is named {japanese} or {english}",
                    f"{japanese}の列がありません。見出し（{shown}）に「{japanese}」の列を加えてください",
                )
        if all(_is_part_of_speech("".join(cells[1:2])) for cells in rows):
            return tr(
                "the reading or the word is missing: only one column comes before the part of speech",
                "品詞の前に列が 1 つしかありません。よみ、単語、品詞の順に書いてください",
            )
        return None

    def count_words(self, lines: Iterable[str]) -> int:
        """The rows that a whole file has, if this table is its beginning."""
        return sum(map(self._is_content, lines)) - sum(map(self._is_content, self.lines[: self._start]))

    def append(self, words: Sequence[UserWord]) -> None:
        """Add rows in this table's own columns. A column that its header lacks is added when a word needs it."""
        columns, separator = self._columns, self._separator
        for field, default in ((2, NOUN), (3, "")):
            if columns[field] is None and any(word[field] != default or not trim(word.text) for word in words):
                width = max(len(self._cells(line)) for _, line in self._content(self._start - 1))
                self._header += [""] * (width - len(self._header)) + [_COLUMN_TITLES[field]]
                self.lines[self._start - 1] = join_cells(*self._header, separator=separator)
                columns[field] = width
        width = max(column or 0 for column in columns) + 1
        fields = [columns.index(column) if column in columns else None for column in range(width)]
        for word in words:
            self.lines.append(join_cells(*["" if at is None else word[at] for at in fields], separator=separator))

    def _is_content(self, line: str) -> bool:
        return bool(line.strip(_PADDING)) and not trim(line).startswith(self._dialect.comments)

    def _content(self, start: int) -> Iterator[tuple[int, str]]:
        return (each for each in islice(enumerate(self.lines, 1), start, None) if self._is_content(each[1]))

    def _cells(self, line: str) -> list[str]:
        """Nothing for a comment of another dialect, which has no second cell. A cell of spaces alone is kept whole."""
        # Input methods never quote, so between tabs a quote is text unless something shows a spreadsheet at work.
        is_quoted = '"' in line and (
            self._separator != "\t"
            or self._dialect is OWN
            or self._header
            or "\v" in line
            or _ALL_QUOTED.fullmatch(line)
            or _quotes_a_tab(line)
        )
        raw = split_cells(line, self._separator) if is_quoted else line.split(self._separator)
        cells = [trim(cell) or cell for cell in raw]
        while cells and not cells[-1].strip(" "):
            cells.pop()
        return [] if len(cells) == 1 and cells[0].startswith(OWN.comments) else cells

    def _read_headings(self) -> None:
        rows = ((number, line, self._cells(line)) for number, line in self._content(self._start))
        sample = list(islice((row for row in rows if row[2]), _SAMPLE_ROWS))
        for index, (number, line, cells) in enumerate(sample[: MOST_HEADING_ROWS + 1]):
            unquoted = [trim(cell) for cell in split_cells(line, self._separator)]
            if columns := _named_columns(unquoted):
                self._header = unquoted
                self._columns, self._header, self._start = columns, self._cells(line), number
            elif len(cells) >= 2 and not (KANJI.search(cells[0]) and KANJI.search(cells[1])):
                self._start = number - 1
            else:
                continue
            self._titles = [(number, line) for number, line, _ in sample[:index] if not VERSION_LINE.fullmatch(line)]
            break
        if self._dialect is not OWN and not self._header:
            self._judge_order([cells for number, _, cells in sample if len(cells) >= 2 and number > self._start])
            self._is_unclear |= any(_is_partial_header(row[2]) for row in sample if row[0] <= self._start + 1)

    def _judge_order(self, rows: list[list[str]]) -> None:
        """Without a header, notice columns that are plainly not a reading, a word and a part of speech."""

        def holds(column: int, test: Callable[[str], object]) -> bool:
            return 2 * sum(bool(test(cells[column])) for cells in rows if column < len(cells)) > len(rows)

        is_numbered = holds(0, str.isdecimal) and holds(2, bool) and self._dialect is not GBOARD
        has_early_part = holds(0, _is_part_of_speech) or holds(1, _is_part_of_speech)
        self._is_unclear = len(rows) > 1 and (is_numbered or has_early_part) and not holds(2, _is_part_of_speech)
        if any(KANJI.search(cells[0]) for cells in rows) and all(_KANA_CELL.fullmatch(cells[1]) for cells in rows):
            self._is_swapped, self._columns[:2] = True, (1, 0)

    def _word(self, number: int, cells: list[str], notes: list[Problem] | None) -> UserWord:
        if len(cells) < 2:
            raise too_few_cells()
        if self._is_unclear:
            raise BadLine(
                tr(
                    "the columns are unclear; name them in a first row, such as reading,word",
                    "列の順序がわかりません。1 行目に「よみ,単語」のような見出しを付けてください",
                )
            )
        reading, text, part, comment = (cells[at] if at is not None and at < len(cells) else "" for at in self._columns)
        if number > 1 and self.lines[number - 2][1:] == _WIDENED:
            reading = to_narrow(reading[:1]) + reading[1:]
        name = find_part_of_speech(part)
        is_unknown = name is None and notes is not None
        if name == "形容詞" and self._dialect is ATOK and _STEM_IN_I.search(fold(reading)):
            reading, text = reading + "い", text + "い"
        word = make_word(reading, text, NOUN if is_unknown else part, re.sub("[\t\v]", " ", comment), stem=True)
        if is_unknown and notes is not None:
            shown = printable(part, limit=20)
            reason = tr(f"the part of speech {shown} is not known, so it is a noun", f"品詞「{shown}」は名詞にしました")
            notes.append(Problem(number, reason, self.lines[number - 1]))
        return word


def _is_part_of_speech(cell: str) -> bool:
    return bool(cell) and not cell.isdecimal() and find_part_of_speech(cell) is not None


def _is_whole_row(line: str) -> bool:
    return any(map(_is_part_of_speech, line.split("\t")[2:3]))


def _quotes_a_tab(line: str) -> bool:
    """Whether a quoted cell holds a tab. Two quotes with the row's part of speech between them are only text."""
    cells = split_cells(line, "\t")
    keeps_part = not _is_whole_row(line) or any(map(_is_part_of_speech, cells[2:3]))
    return any("\t" in cell for cell in cells) and keeps_part


def _names_of(cells: list[str]) -> list[str]:
    return [_DECORATION.sub("", fold(cell)) for cell in cells]


def _named_columns(cells: list[str]) -> Columns | None:
    """The columns that a row names, if it names a reading and a word. The entry よみ, 単語, 名詞 names none."""
    names = _names_of(cells)
    columns = [next((names.index(name) for name in kind if name in names), None) for kind in _COLUMN_NAMES]
    if columns[0] is None:  # 読み方の例, 読みカタカナ
        columns[0] = next((at for at, name in enumerate(names) if name.startswith(("よみ", "読み"))), None)
        if columns[0] is not None and _KANA_CELL.fullmatch(cells[columns[0]]) and columns[2] is None:
            return None
    is_word = len(cells) > 2 and cells[2] and find_part_of_speech(cells[2]) is not None
    return None if None in columns[:2] or is_word else columns


def _is_partial_header(cells: list[str]) -> bool:
    """A row such as No, よみ, 意味: it does not name both columns, but shows that they are not the first two."""
    names = _names_of(cells)
    starts_with_reading = _KANA_CELL.fullmatch(cells[0]) and names[0] not in _COLUMN_NAMES[0]
    is_word = starts_with_reading or _is_part_of_speech("".join(cells[2:3]))
    names_one = any(name in kind for name in names for kind in _COLUMN_NAMES[:2])
    return names_one and not is_word and not _OTHER_COLUMNS.isdisjoint(names[:2])


def _join_broken_cells(lines: Sequence[str]) -> list[str]:
    """Put a spreadsheet's cell that has line breaks in it back on one line. The lines keep their numbers."""
    joined = list(lines)
    for index, line in enumerate(joined):
        if '"' in line and line.count('"') % 2 and _OPENS_CELL.search(line):
            rest = joined[index + 1 : index + _MOST_LINES_IN_CELL]
            last = next((count for count, each in enumerate(rest, 1) if each.count('"') % 2), 0)
            are_rows = _is_whole_row(line) and any(
                map(_is_whole_row, rest[:last])
            )  # an input method's, with a lone quote
            if last and _CLOSES_CELL.match(rest[last - 1]) and not are_rows:
                joined[index : index + last + 1] = ["\v".join([line, *rest[:last]])] + [""] * last
    return joined
