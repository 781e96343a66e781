"""Romaji sent to the editor a key at a time, with a stopwatch on each."""

import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from conversion.composing.reading import Reading, Typist
from conversion.rewriters.style import Style
from conversion.script.romaji import default_table
from tools.accuracy.mending import spell
from tools.session import KAKITE, Session, running
from tools.sets import Row

INTERVAL = 0.03  # seconds from key to key, as in a fast typist's bursts
PAINTED = "\x1b[?25h"  # the cursor comes back at the end of each frame
DOCUMENT = "sample.md"
_TYPABLE = re.compile("[ぁ-わをんー、。]+")


class Stroke(NamedTuple):
    kana: int  # in the reading so far
    echo: float  # milliseconds until a frame shows the key
    settled: float  # and until the last frame before the next key
    spells: bool  # whether it finished a kana


def readings(sentences: list[Row], sizes: range = range(1, 1000)) -> list[str]:
    return [row.reading for row in sentences if len(row.reading) in sizes and _TYPABLE.fullmatch(row.reading)]


def romaji(reading: str) -> str:
    return spell(reading, hepburn=True)


@contextmanager
def editing(home: Path, settings: str = "") -> Iterator[tuple[Session, float]]:
    """The editor with Japanese input on, and the milliseconds to its first paint."""
    (folder := home / ".config/kakite").mkdir(parents=True, exist_ok=True)
    (folder / "settings.toml").write_text("start_in_japanese = true\n" + settings)
    with running([*KAKITE, DOCUMENT], home) as session:
        session.exchange("", DOCUMENT)
        yield session, (time.perf_counter() - session.started) * 1000


def type_keys(session: Session, keys: str, interval: float = INTERVAL, last_interval: bool = True) -> list[Stroke]:
    """A key is echoed by the frame that has its letter or kana, and not by a late one that converts the key before."""
    typist, reading, strokes = Typist(default_table(), Style()), Reading(), []
    for count, key in enumerate(keys, 1):
        reading = typist.type(reading, key)
        shown, start = reading.pending[-1:] or reading.left[-1].char, time.perf_counter()
        echo = session.exchange_frame(key, shown, PAINTED)
        if last_interval or count < len(keys):
            session.pause(start + interval - time.perf_counter())
        strokes.append(Stroke(len(reading.left), echo, (session.last_output - start) * 1000, not reading.pending))
    return strokes


def commit(session: Session) -> None:
    session.exchange("\r\r", PAINTED)
    session.pause(10 * INTERVAL)
