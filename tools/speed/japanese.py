"""Typing Japanese, and `kakite convert`."""

import re
import subprocess
import time
import unicodedata
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tools.session import KAKITE, environment, running
from tools.sets import Row
from tools.speed.mozc import Mozc

_KEY_INTERVAL = 0.06  # a fast typist
_PAINTED = "\x1b[?25h"  # the cursor comes back at the end of each frame
_CONVERTED = "Space next"  # in the hint, on the last row to be painted
_SIGNS = {"、": ",", "。": ".", "ー": "-", "ん": "nn"}
_TYPABLE = re.compile("[ぁ-わをんー、。]{40,50}")
_TERMS = 3000


class Typing(NamedTuple):
    keys: list[float]
    spaces: list[float]
    hurried: list[float]  # Space with no pause before it, so that nothing can be done ahead
    megabytes: float | None = None
    private_megabytes: float | None = None


def typable(sentences: list[Row], count: int) -> list[str]:
    """The romaji of sentences of about 45 kana."""
    readings = [row.reading for row in sentences if _TYPABLE.fullmatch(row.reading)][:count]
    return ["".join(map(_romaji, reading)) for reading in readings]


def _romaji(kana: str) -> str:
    name = unicodedata.name(kana).lower()
    return _SIGNS.get(kana) or "x" * ("small" in name) + name.split()[-1]


def type_in_kakite(sentences: list[Row], typed: list[str]) -> Typing:
    """In a directory that has learned 3,000 terms, with suggestions on."""
    pairs = (pair for row in sentences for pair in zip(row.readings, row.texts, strict=True))
    terms = list(dict.fromkeys(pair for pair in pairs if re.fullmatch("[ぁ-んー]{4,}", pair[0])))[:_TERMS]
    if len(terms) < _TERMS:
        raise SystemExit(f"the set gives only {len(terms)} of the {_TERMS} terms to learn")
    keys: list[float] = []
    spaces: list[float] = []
    hurried: list[float] = []
    with TemporaryDirectory() as home:
        Path(home, ".kakite").mkdir(0o700)
        Path(home, ".kakite/dictionary.txt").write_text("".join(f"{a}\t{b}\t2\n" for a, b in terms), "utf-8")
        with running([*KAKITE, "sample.md"], Path(home)) as session:
            session.exchange("", "sample.md")
            session.exchange("\x1c", _PAINTED)
            session.settle()
            for index, romaji in enumerate(typed):
                for key in romaji:
                    session.pause(_KEY_INTERVAL)
                    keys.append(session.exchange(key, _PAINTED))
                session.pause(0 if index % 2 else _KEY_INTERVAL)
                (hurried if index % 2 else spaces).append(session.exchange(" ", _CONVERTED))
                session.pause(_KEY_INTERVAL)
                session.exchange("\r\r", _PAINTED)
                session.pause(5 * _KEY_INTERVAL)
            return Typing(keys, spaces, hurried, session.peak_megabytes(), session.private_megabytes())


def type_in_mozc(typed: list[str]) -> Typing:
    """The converter's share alone: no editor draws its answers."""
    mozc, keys, spaces = Mozc(), [], []
    for romaji in typed:
        keys += [mozc.press(str(ord(key))) for key in romaji]
        spaces.append(mozc.press("space"))
        mozc.cancel()
    mozc.close()
    return Typing(keys, spaces, spaces)


def convert_in_kakite(readings: list[str]) -> float:
    """Seconds, with start-up."""
    with TemporaryDirectory() as home:
        start = time.perf_counter()
        text = "".join(reading + "\n" for reading in readings).encode()
        subprocess.run([*KAKITE, "convert"], input=text, capture_output=True, env=environment(Path(home)), check=True)
        return time.perf_counter() - start


def convert_in_mozc(readings: list[str]) -> float:
    start, mozc = time.perf_counter(), Mozc()
    for reading in readings:
        mozc.convert(reading)
    mozc.close()
    return time.perf_counter() - start
