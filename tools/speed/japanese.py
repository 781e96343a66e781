"""Typing Japanese, and `kakite convert`."""

import re
import subprocess
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tools.session import KAKITE, environment
from tools.sets import Row
from tools.speed import keyboard
from tools.speed.mozc import Mozc

_CONVERTED = "Space next"  # in the hint, on the last row to be painted
_TERMS = 3000


class Typing(NamedTuple):
    keys: list[float]
    spaces: list[float]
    hurried: list[float]  # Space with no pause before it, so that nothing can be done ahead
    megabytes: float | None = None
    private_megabytes: float | None = None


def typable(sentences: list[Row], count: int) -> list[str]:
    """The romaji of sentences of about 45 kana."""
    return list(map(keyboard.romaji, keyboard.readings(sentences, range(40, 51))[:count]))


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
        with keyboard.editing(Path(home)) as (session, _):
            session.settle()
            for index, romaji in enumerate(typed):
                keys += [each.echo for each in keyboard.type_keys(session, romaji, last_interval=not index % 2)]
                (hurried if index % 2 else spaces).append(session.exchange(" ", _CONVERTED))
                session.pause(keyboard.INTERVAL)
                keyboard.commit(session)
            return Typing(keys, spaces, hurried, session.peak_megabytes(), session.private_megabytes())


def type_in_mozc(typed: list[str]) -> Typing:
    """The converter's share alone: no editor draws its answers."""
    mozc, keys, spaces, hurried = Mozc(), [], list[float](), list[float]()
    for index, romaji in enumerate(typed):
        for key in romaji:
            time.sleep(keyboard.INTERVAL)
            keys.append(mozc.press(str(ord(key))))
        time.sleep(0 if index % 2 else keyboard.INTERVAL)
        (hurried if index % 2 else spaces).append(mozc.press("space"))
        mozc.cancel()
    mozc.close()
    return Typing(keys, spaces, hurried)


def convert_in_kakite(readings: list[str]) -> tuple[float, float]:
    """Seconds, with start-up, and the peak memory in megabytes."""
    with TemporaryDirectory() as home:
        (source := Path(home, "readings.txt")).write_text("".join(reading + "\n" for reading in readings), "utf-8")
        start, command = time.perf_counter(), [*KAKITE, "convert", str(source)]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment(Path(home))) as process:
            # Its resource usage will not do: that starts from the size of this process.
            peak = 0
            while process.poll() is None:
                status = Path(f"/proc/{process.pid}/status").read_text()
                peak = max([peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", status))])
                time.sleep(0.02)
        if process.returncode:
            raise SystemExit("kakite convert failed")
        return time.perf_counter() - start, peak * 1024 / 1e6


def convert_in_mozc(readings: list[str]) -> float:
    start, mozc = time.perf_counter(), Mozc()
    for reading in readings:
        mozc.convert(reading)
    mozc.close()
    return time.perf_counter() - start
