"""IDIOM shape classes from the positions of a kanji's parts in KanjiVG."""

import json
import re
from collections import defaultdict
from importlib.metadata import distribution
from pathlib import Path
from xml.etree import ElementTree

from conversion.script.kana import is_kanji

_CODES = {"left": "1", "right": "1", "top": "2", "bottom": "2"}
# A part that wraps two sides is `other`, yet some see 道 as left-right and 店 as top-bottom.
_SECOND_CODES = {"nyo": "1", "tare": "2"}


def _position(part: ElementTree.Element) -> str | None:
    return next((value for name, value in part.attrib.items() if name.endswith("}position")), None)


def _points(stroke: ElementTree.Element) -> list[complex]:
    """The ends of a stroke's curves. KanjiVG draws with moves and cubic curves only."""
    points = [0j]
    for command, rest in re.findall("([MCS])([^MCS]*)", stroke.attrib["d"], re.IGNORECASE):
        numbers = [float(number) for number in re.findall(r"-?(?:\d*\.\d+|\d+)", rest)]
        size = {"m": 2, "c": 6, "s": 4}[command.lower()]
        for end in range(size, len(numbers) + 1, size):
            points.append(complex(*numbers[end - 2 : end]) + (points[-1] if command.islower() else 0))
    return points[1:]


def _gaps(kanji: ElementTree.Element) -> list[str]:
    """The codes of straight cuts that pass between the strokes, as in 川 and 街."""
    strokes = [_points(part) for part in kanji.iter() if "d" in part.attrib]
    codes = []
    for code, axis in (("1", "real"), ("2", "imag")):
        spans = sorted((min(along := [getattr(p, axis) for p in stroke]), max(along)) for stroke in strokes)
        if any(max(high for _, high in spans[:cut]) + 2 < spans[cut][0] for cut in range(1, len(spans))):
            codes.append(code)
    kinds = [value[0] for part in kanji.iter() for name, value in part.attrib.items() if name.endswith("}type")]
    # A roof (食, 金) reaches down beside what it covers, and still looks like a top.
    return codes + ["2"] * (kinds[:2] == ["㇒", "㇏"] and len(kinds) > 3)


def classify(svg: str) -> str:
    """The codes that a kanji accepts, the main one first."""
    kanji = ElementTree.fromstring(svg)[0][0]
    parts = list(kanji)
    while len(parts) == 1 and _position(parts[0]) is None and len(parts[0]):
        parts = list(parts[0])
    positions = [_position(part) for part in parts]
    named = [position for position in positions if position]
    codes = [_CODES.get(position, "3") for position in named] or ["3"]
    codes += [_SECOND_CODES[position] for position in named if position in _SECOND_CODES]
    if codes[0] == "3":
        codes += _gaps(kanji)
    # Where a part has no position or is a single stroke (旧, 百), the split is easy to miss.
    if None in positions or any(sum("d" in piece.attrib for piece in part.iter()) == 1 for part in parts):
        codes.append("3")
    return "".join(dict.fromkeys(codes))


def build(out: Path) -> None:
    groups: dict[str, str] = defaultdict(str)
    for file in sorted(distribution("kanjivg").files or ()):
        if (
            re.fullmatch(r"[0-9a-f]{5}\.svg", file.name)
            and is_kanji(kanji := chr(int(file.stem, 16)))
            and kanji != "々"
        ):
            groups[classify(file.read_text("utf-8"))] += kanji
    table = {"format": 1, "shapes": dict(sorted(groups.items()))}
    (out / "shapes.json").write_text(json.dumps(table, ensure_ascii=False, indent=0) + "\n", "utf-8")
