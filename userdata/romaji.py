"""Reading the user's own romaji table: keys, text, and optionally the keys that stay pending."""

import re
from pathlib import Path

from conversion.composing.romaji import Rule
from conversion.kana import compose_kana, to_narrow
from userdata.language import tr
from userdata.textfile import TextFileError, has_invalid_bytes, printable, read_rows, read_text

FORMAT_VERSION = 1
_LARGEST_FILE = 1 << 20
_LONGEST_KEYS = 16
_LONGEST_TEXT = 40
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
    rules, problems = [], []
    # A rule may be for the key #, so a comment needs a space after it.
    for row in read_rows(lines, comments=("# ", "##", "#\u3000"), is_data=_is_rule):
        if row.heading or (row.cells[0].startswith("#") and len(row.cells) == 1):
            continue
        keys, text, pending = (*row.cells, "", "")[:3]
        rule = Rule(to_narrow(keys), text if len(text) == 1 and text in "ﾞﾟ" else compose_kana(text), to_narrow(pending))
        if fault := _fault(rule):
            problems.append(tr(f"{name}, line {row.number}: {fault}", f"{name} の {row.number} 行目: {fault}"))
        else:
            rules.append(rule)
    if not rules and not problems:
        problems.append(tr(f"{name} holds no romaji rules", f"{name} にローマ字の規則がありません"))
    return rules, problems


def _is_rule(cells: list[str]) -> bool:
    return len(cells) >= 2 and " " not in cells[0] and to_narrow(cells[0]).isascii()


def _fault(rule: Rule) -> str:
    if has_invalid_bytes("".join(rule)) or _CONTROL.search("".join(rule)):
        return tr("it holds bytes that are not text", "文字として読めないバイトがあります")
    if not rule.keys or not (rule.text or rule.pending):
        return tr("a rule needs keys, a tab, and the text that they give", "入力と出力をタブで区切って書いてください")
    if not rule.keys.isascii() and rule.text.isascii() and rule.text.isalpha():
        return tr("the keys go first, then the kana", "入力（ローマ字）を先に、出力（かな）を後に書いてください")
    if len(rule.keys) > _LONGEST_KEYS or len(rule.text) > _LONGEST_TEXT:
        return tr(
            f"a rule may have {_LONGEST_KEYS} keys and {_LONGEST_TEXT} characters at most",
            f"入力は {_LONGEST_KEYS} 文字まで、出力は {_LONGEST_TEXT} 文字までです",
        )
    if len(rule.pending) >= len(rule.keys):
        return tr("the pending keys must be fewer than the rule's own", "次の入力は、入力より短くしてください")
    return ""
