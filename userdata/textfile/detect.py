"""Which encoding a file is in.

Each candidate decodes a sample, and the text is priced in bits by how usual its characters are in
Japanese. The cheapest reading wins, and one that is nearly as cheap makes the answer ambiguous.
"""

import functools
import re
from collections import Counter
from typing import NamedTuple

from userdata.textfile.encodings import (
    CP932,
    EUC_JP,
    INVALID,
    ISO_2022_JP,
    UTF_8,
    UTF_16_BE,
    UTF_16_LE,
    WITH_BOM,
    Encoding,
)

_SAMPLE_BYTES = 16 * 1024
_SHORT = 256  # longer data that is valid UTF-8 is nothing else
_AMBIGUOUS_BITS = 10  # the runner-up is at least a thousandth as likely
_HANDICAP = {UTF_8: 0, ISO_2022_JP: 0, CP932: 10, EUC_JP: 11, UTF_16_LE: 16, UTF_16_BE: 17}
_UNUSUAL_BITS = 20
_HIGH_BYTES = re.compile(rb"[\x80-\xff][^\r\n]*")
_JIS_ESCAPE = re.compile(rb"\x1b(?:\$[@B]|\$\(D|\([IJ])")
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f\x7f]")
_KANJI_IN_A_LATIN_WORD = re.compile(r"(?<=[A-Za-z])[^\x00-\xff\W](?=[a-z])")


class Detection(NamedTuple):
    encoding: Encoding
    rivals: tuple[Encoding, ...] = ()  # others that read the bytes nearly as well, but differently
    binary: bool = False


def detect(data: bytes) -> Detection:
    for encoding in WITH_BOM:
        if data.startswith(encoding.bom) and not data.startswith(b"\xff\xfe\0\0"):
            return Detection(encoding)
    head = data[:_SAMPLE_BYTES]
    escape = _JIS_ESCAPE.search(data) if b"\x1b" in data else None
    if b"\0" in head and (wide := _utf_16_with_nuls(head)):
        return Detection(wide)
    if data.isascii() and (escape or len(data) > _SHORT or not _CONTROL.search(data.decode())):
        found = Detection(ISO_2022_JP if escape else UTF_8)
    else:
        found = _rank(data, escape is not None)
    if _is_binary(found.encoding.decode(head), found.encoding):
        return Detection(UTF_8, binary=True)
    return found


def with_bom_of(data: bytes, encoding: Encoding) -> Encoding:
    """The form of a named encoding that the data is in: people say "UTF-16" and leave the rest to the file."""
    for marked in WITH_BOM:
        if encoding.is_unicode and marked.unit == encoding.unit and data.startswith(marked.bom):
            return marked
    if data and encoding.bom:
        if encoding.unit == 1:
            return UTF_8
        return min((UTF_16_LE, UTF_16_BE), key=lambda wide: _price(wide.decode(data[:_SAMPLE_BYTES])))
    return encoding


def _utf_16_with_nuls(head: bytes) -> Encoding | None:
    narrow = min(_price(encoding.decode(head)) for encoding in (UTF_8, CP932, EUC_JP))
    best = min((UTF_16_LE, UTF_16_BE), key=lambda encoding: _price(encoding.decode(head)))
    text = best.decode(head)
    return best if _is_plausible(text, 16) and _price(text) + _UNUSUAL_BITS * (len(head) % 2) < narrow else None


def _rank(data: bytes, has_escapes: bool) -> Detection:
    whole = len(data) <= _SAMPLE_BYTES
    sample = data if whole else _sample(data)
    as_utf_8 = UTF_8.decode(sample)
    valid_utf_8 = not INVALID.search(as_utf_8 if whole else as_utf_8[:-3])
    if valid_utf_8 and len(sample) > _SHORT:
        return Detection(UTF_8)
    texts = {encoding: encoding.decode(sample) for encoding in (UTF_8, CP932, EUC_JP)}
    if has_escapes and not valid_utf_8 and len(_JIS_ESCAPE.findall(data)) * 8 > len(INVALID.findall(as_utf_8)):
        return Detection(ISO_2022_JP)
    if whole and len(data) % 2 == 0:  # UTF-16 has no zero byte when it is one line of Japanese
        texts |= {wide: text for wide in (UTF_16_LE, UTF_16_BE) if _is_plausible(text := wide.decode(data), 12)}
    prices = {encoding: _price(text) + _HANDICAP[encoding] for encoding, text in texts.items()}
    ranked = sorted(prices, key=prices.__getitem__)
    best = UTF_8 if valid_utf_8 and (ranked[0].unit == 1 or not _CONTROL.search(as_utf_8)) else ranked[0]
    margin = 0 if best is UTF_8 and valid_utf_8 else _AMBIGUOUS_BITS
    if best is EUC_JP and not re.search("[ぁ-ヶ]", texts[best]):
        margin += 3 * min(len(sample), 32)  # CP932's half-width kana pair up as common kanji
    rivals = tuple(
        encoding
        for encoding in ranked
        if texts[encoding] != texts[best]
        and prices[encoding] < prices[best] + margin
        and not INVALID.search(texts[encoding])
    )
    return Detection(best, rivals)


def _sample(data: bytes) -> bytes:
    """The stretches that tell encodings apart, however much ASCII lies between them."""
    parts, size = [], 0
    for match in _HIGH_BYTES.finditer(data):
        parts.append(data[match.start() : min(match.end(), match.start() + _SAMPLE_BYTES)])
        size += len(parts[-1])
        if size >= _SAMPLE_BYTES:
            return b"\n".join(parts)
    return b"\n".join(parts) + b"\n\n\n"


def _is_plausible(text: str, most_bits: float) -> bool:
    unusual = sum(count for character, count in Counter(text).items() if _bits(character) >= _UNUSUAL_BITS)
    return bool(text) and unusual * 8 <= len(text) and _price(text) <= most_bits * len(text)


def _is_binary(text: str, encoding: Encoding) -> bool:
    controls = len(_CONTROL.findall(text))
    if encoding in (UTF_8, ISO_2022_JP) and not INVALID.search(text[:-3]):
        return "\0" in text and controls >= 6 and controls > 0.3 * len(text)
    return controls >= (3 if "\0" in text else 16) and controls > 0.05 * len(text)


def _price(text: str) -> float:
    bits = sum(_bits(character) * count for character, count in Counter(text).items())
    return bits + 12 * len(_KANJI_IN_A_LATIN_WORD.findall(text))


@functools.lru_cache(maxsize=8192)
def _bits(character: str) -> float:
    """Roughly -log2 of a character's share in Japanese text."""
    if " " <= character <= "~" or character in "\t\r\n":
        return 5.5
    if "ぁ" <= character <= "ん" or character in "、。「」ー　":
        return 6.5
    if "ァ" <= character <= "ヶ":
        return 8
    if "ｱ" <= character <= "ﾟ":
        return 8.5
    if "｡" <= character <= "ｰ":
        return 10.5
    if "！" <= character <= "～" or "①" <= character <= "⑳" or character in "・々『』【】…〜−―“”’※○→":
        return 11
    if "\xa0" <= character <= "ÿ":
        return 13
    if character < "\xa0" or "\ud800" <= character <= "\uf8ff":
        return 26
    code = character.encode("euc_jp", "ignore")
    if len(code) == 2:
        return 11.5 if 0xB0 <= code[0] <= 0xCF else 15 if code[0] < 0xB0 else 18  # common kanji, signs, rare kanji
    if "\U0001f300" <= character < "\U00020000":  # emoji
        return 16
    return 24 if len(code) != 2 and character < "\u0800" else _UNUSUAL_BITS
