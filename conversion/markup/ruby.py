"""Ruby, the small reading beside a word, as Aozora Bunko and the novel sites write it in plain text."""

import re

from conversion.markup.syntax import Leaves, Region
from conversion.script.kana import KANJI_CLASS

LONGEST_BASE = 50  # characters; the novel sites allow 10 to 20, and Aozora Bunko sets no limit
_KANJI = f"{KANJI_CLASS}ヶヵ仝\ufe00-\ufe0f\U000e0100-\U000e01ef"
_LATIN = "A-Za-zÀ-ɏΑ-ωＡ-Ｚａ-ｚ0-9０-９"
_KANA = "[ぁ-ゖァ-ヺー・ゝゞヽヾ゛゜\u3099\u309a／″＼ 　\n]{1,60}"
_BASE = rf"[^\s｜|《》][^｜|《》]{{0,{LONGEST_BASE + 30}}}"  # with room for a note on a rare kanji
_NOTE = r"［＃(?:[^［］\n]|［[^［］\n]{0,200}］){0,400}］"
# With no ｜, a ruby belongs to the letters of one script that stand before it.
BARE_BASE = re.compile(f"(?:[{_KANJI}]+|[{_LATIN}]+)$")

MAY_ANNOTATE = re.compile("《|｜|［＃|ruby|<r[bpt]")  # no line has a ruby or a note without one of these

AOZORA = (
    Region("｜|", r".(?P<text>《)"),  # a bar before the bracket says that it is no ruby
    Region("｜|", f".(?={_BASE}《[^《》]{{1,100}}》)", Leaves.BASE),
    Region("｜", f".(?={_BASE}?[(（]{_KANA}[)）])", Leaves.BASE),
    Region("《", "《《(?=[^《》\n]{1,200}》》)", Leaves.BASE),  # dots for emphasis: a ruby with no reading
    Region("》", "》》", Leaves.READING, after_base=True),
    Region("《", "《(?P<text>[^《》]{1,100})》", Leaves.READING, after_base=True),
    Region("(（", f".(?P<text>{_KANA})[)）](?![^｜|《\n]{{0,{LONGEST_BASE}}}《)", Leaves.READING, after_base=True),
    Region("《", f"(?<=[{_KANJI}{_LATIN}］])《(?P<text>{_KANA})》", Leaves.READING),
    Region("［", _NOTE, Leaves.NOTE),
    Region("※", "※(?=［＃)", Leaves.GAP),  # a character that the file's encoding lacks
)

HTML_NOTATION = ("<ruby>", "<rt>", "</rt></ruby>")
HTML = (
    Region("<", "(?i:<ruby(?: [^<>]{0,200})?>)", Leaves.BASE),
    Region("<", "(?i:<rp>[^<>]{0,10}</rp>|</?rb>)", Leaves.NOTE),
    Region("<", "(?i:</ruby>)", Leaves.READING),
    Region("<", "(?i:<rt(?: [^<>]{0,200})?>(?P<text>[^<>]{0,100})(?:</rt>|(?=<)))", Leaves.READING),
)

_SIZES = "大中小"
_HEADING = re.compile("［＃(?:「(?P<title>.{1,200}?)」は|ここから)?(?:同行|窓)?(?P<size>[大中小])見出し］")


def heading_level(line: str) -> int:
    """The level that a note of Aozora Bunko's gives to its line, or 0."""
    found = _HEADING.search(line) if "見出し］" in line else None
    return _SIZES.index(found["size"]) + 1 if found else 0


def run_in_title(line: str) -> str:
    """The title of a heading that shares its line with the text."""
    found = re.search("［＃「(.{1,200}?)」は[同窓]行?.見出し］|［＃[同窓]行?.見出し］(.{1,200}?)［＃[同窓]", line)
    return found[1] or found[2] if found else ""


_FINISHED = re.compile(
    rf"｜|《{_KANA}》|{_NOTE}|(?<!@)</?ruby>|<r[pt]>[^<>]{{0,100}}</r[pt]>"
    r"|\\ruby\{([^{}]{1,100})\}\{[^{}]{0,100}\}|@<ruby>\{([^{},]{1,100}),[^{}]{0,100}\}"
)


def without_ruby(text: str) -> str:
    """Text around the cursor as it would be read aloud, in any notation. A ruby that is half typed stays."""
    return _FINISHED.sub(r"\1\2", text)
