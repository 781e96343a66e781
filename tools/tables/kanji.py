"""For each kanji: whether it is in the Jōyō table, its old forms, and its other variants."""

import bz2
import gzip
import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from conversion.script.kana import KANJI

# The table prints the first of each pair, and allows the second, which is the one that JIS X 0208 has.
_ALLOWED = {"𠮟": "叱", "塡": "填", "剝": "剥", "頰": "頬"}
_UNIHAN_FIELDS = ("kSemanticVariant", "kZVariant", "kSpoofingVariant")
_NAME_FORMS = {"吉": "𠮷"}  # common in names, though no Japanese character set has it


def build(share: Path, joyo: Path) -> dict[str, list[str]]:
    old = {}
    for entry in json.loads(joyo.read_text("utf-8")):
        old[KANJI.findall(entry["漢字"]["通用字体"])[0]] = list(
            filter(_is_distinct, KANJI.findall(str(entry["漢字"]["康熙字典体"])))
        )
    old |= {allowed: [] for allowed in _ALLOWED.values()}
    variants = defaultdict(list)
    pairs = [*_unihan(share / "unicode/Unihan_Variants.txt.bz2"), *_kanjidic(share / "edict/kanjidic2.xml.gz")]
    for kanji, variant in dict.fromkeys((*_NAME_FORMS.items(), *pairs)):
        # Two kanji of the table are two words, whatever their history.
        if kanji in old and (variant in old or variant in old[kanji]):
            continue
        # Beyond Windows' set, an everyday kanji has only curiosities; a rarer one has its printed form, as 鷗 for 鴎.
        if _is_distinct(variant) and (kanji not in old or kanji in _NAME_FORMS or _encodes(variant, "cp932")):
            variants[kanji].append(variant)
    for printed, allowed in _ALLOWED.items():
        variants[printed].insert(0, allowed)
        variants[allowed].insert(0, printed)
    return {
        kanji: ["j" if kanji in old else "", "".join(old.get(kanji, ())), "".join(dict.fromkeys(variants[kanji]))]
        for kanji in {*old, *variants}
    }


def _kanjidic(path: Path) -> Iterator[tuple[str, str]]:
    """Variants within JIS X 0208 and 0213, which Japanese fonts have."""
    by_code, links = {}, []
    with gzip.open(path) as file:
        for element in ElementTree.parse(file).iter("character"):
            kanji = element.findtext("literal", "")
            by_code |= {(code.get("cp_type"), code.text): kanji for code in element.iter("cp_value")}
            links += [(kanji, (link.get("var_type"), link.text)) for link in element.iter("variant")]
    for kanji, code in links:
        if code[0] in ("jis208", "jis213") and code in by_code:
            yield from ((kanji, by_code[code]), (by_code[code], kanji))


def _unihan(path: Path) -> Iterator[tuple[str, str]]:
    """Of Unihan's variants, which are mostly Chinese, only the forms that Windows added for names, such as 髙."""
    for line in bz2.decompress(path.read_bytes()).decode().splitlines():
        if not line.startswith("#") and any(field in line for field in _UNIHAN_FIELDS):
            kanji, *others = (chr(int(code, 16)) for code in re.findall(r"U\+(\w+)", line))
            for other in others:
                for common, variant in ((kanji, other), (other, kanji)):
                    if _encodes(common, "shift_jis") and _encodes(variant, "cp932") > _encodes(variant, "shift_jis"):
                        yield common, variant


def _is_distinct(form: str) -> bool:
    """Most compatibility ideographs look like the common form and are normalised to it. Names use those of Windows."""
    return unicodedata.is_normalized("NFC", form) or _encodes(form, "cp932")


def _encodes(char: str, encoding: str) -> bool:
    return bool(char.encode(encoding, "ignore"))
