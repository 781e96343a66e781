"""Reading the user's own romaji table: keys, text, and optionally the keys that stay pending."""

import re
from collections.abc import Iterable
from pathlib import Path

from conversion.script.kana import KANJI, compose_kana, to_narrow
from conversion.script.romaji import Rule
from userdata.language import tr
from userdata.textfile import Row, TextFileError, has_invalid_bytes, printable, read_rows, read_text

FORMAT_VERSION = 1
_LARGEST_FILE = 1 << 20
_LONGEST_CELL = 300  # Mozc allows fewer: 299 bytes
_LONGEST_CHAIN = 400  # rules that one rule's pending keys set off; more is taken for a loop
_VERSION = re.compile(r"\W*kakite romaji table\W+format (\d{1,9})")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f]")


def load_rules(path: Path) -> tuple[list[Rule], list[str]]:
    """The rules that could be read, and a message for whatever could not. Mozc's exported tables are in this form."""
    try:
        return parse_rules(read_text(path, limit=_LARGEST_FILE).lines, printable(path.name))
    except TextFileError as error:
        return [], [str(error)]


def parse_rules(lines: list[str], name: str) -> tuple[list[Rule], list[str]]:
    if lines and (version := _VERSION.match(lines[0])) and int(version[1]) > FORMAT_VERSION:
        return [], [tr(f"{name} needs a newer kakite", f"{name} を読むには新しい版の kakite が必要です")]
    # A rule may be for the key #, so a comment needs a space after it.
    rows = read_rows(lines, comments=("# ", "##", "#\u3000"), is_data=_is_rule, is_blank=_is_blank)
    rules = {
        row.number: _rule(row) for row in rows if not (row.heading or (row.cells[0][:1] == "#" and not row.cells[1:]))
    }
    is_reversed = 2 * sum(map(_looks_reversed, rules.values())) > len(rules)
    faults = {number: fault for number, rule in rules.items() if (fault := _fault(rule, is_reversed))}
    sound = {number: rule for number, rule in rules.items() if number not in faults}
    # A later rule replaces an earlier one with the same keys, so the earlier one goes with it.
    looping = {rule.keys for rule in _looping_rules(sound.values())}
    loop = tr("its pending keys lead back to it for ever", "次の入力が循環して終わりません")
    faults |= {number: loop for number, rule in sound.items() if rule.keys in looping}
    problems = [
        tr(f"{name}, line {number}: {fault}", f"{name} の {number} 行目: {fault}")
        for number, fault in sorted(faults.items())
    ]
    if not rules:
        problems.append(tr(f"{name} holds no romaji rules", f"{name} にローマ字の規則がありません"))
    return [rule for number, rule in rules.items() if number not in faults], problems


def _looping_rules(rules: Iterable[Rule]) -> list[Rule]:
    """The rules to leave out so that pending keys always come to an end: of each loop, the one listed last."""
    table = {rule.keys: rule for rule in rules}
    order = {keys: place for place, keys in enumerate(table)}
    sizes = sorted({*map(len, table)}, reverse=True)

    def loop_from(keys: str) -> list[Rule]:
        # Any endless run passes through the bare keys of some rule, so no other start need be tried.
        applied: list[Rule] = []
        while keys and len(applied) < _LONGEST_CHAIN:
            if rule := next((table[keys[:size]] for size in sizes if keys[:size] in table), None):
                applied.append(rule)
            keys = rule.pending + keys[len(rule.keys) :] if rule else keys[1:]
        return [rule for rule in applied[_LONGEST_CHAIN // 2 :] if rule.pending] or applied if keys else []

    looping: list[Rule] = []
    while True:  # leaving a rule out lets shorter ones match, and these may loop in their turn
        count = len(looping)
        for keys in list(table):
            if keys in table and table[keys].pending and (loop := loop_from(keys)):
                looping.append(table.pop(max((rule.keys for rule in loop if rule.pending), key=order.__getitem__)))
        if len(looping) == count:
            return looping


def _rule(row: Row) -> Rule:
    keys, text, pending = (*row.cells, "", "")[:3]
    bare = row.line.split("\t")
    if len(bare) > 1 and bare[0].strip() and bare[1] and (not keys or not (text or pending)):
        keys, text, pending = (*bare, "")[:3]  # what looked like quoting or padding is the rule itself
    elif len(bare) > 1 and bare[0] == keys + " " and text.isspace():
        keys += " "  # z and Space give a wide space, and z alone must not
    return Rule(to_narrow(keys), text if len(text) == 1 and text in "ﾞﾟ" else compose_kana(text), to_narrow(pending))


def _is_blank(line: str) -> bool:
    """A spreadsheet's empty row. A comma, a tab and a comma are a rule."""
    return not line.strip(" \t\u3000\xa0\u200b\ufeff") or re.fullmatch(r'(?:"")?([\t,;])(?:""|\1| )*', line) is not None


def _is_rule(cells: list[str]) -> bool:
    return len(cells) >= 2 and " " not in cells[0] and not KANJI.search(cells[0])


def _looks_reversed(rule: Rule) -> bool:
    return not rule.keys.isascii() and rule.text.isascii() and rule.text.isalpha()


def _fault(rule: Rule, is_reversed: bool) -> str:
    if has_invalid_bytes("".join(rule)) or _CONTROL.search("".join(rule)):
        return tr("it holds bytes that are not text", "文字として読めないバイトがあります")
    if not rule.keys or not (rule.text or rule.pending):
        return tr("a rule needs keys, a tab, and the text that they give", "入力と出力をタブで区切って書いてください")
    if is_reversed and _looks_reversed(rule):
        return tr("the keys go first, then the kana", "入力（ローマ字）を先に、出力（かな）を後に書いてください")
    if max(map(len, rule)) > _LONGEST_CELL:
        return tr(f"a cell may have {_LONGEST_CELL} characters at most", f"1 つの欄は {_LONGEST_CELL} 文字までです")
    return ""
