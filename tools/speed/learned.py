"""Typing with everything on, in directories that have learned much."""

import random
import subprocess
from collections.abc import Iterator
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory

from tools.models.corpus import read
from tools.session import KAKITE, environment
from tools.sets import Row
from tools.speed import keyboard

LONG_READING, _AROUND = 200, 10  # kana
_CHAPTER = 20_000  # characters
_SLOW_INTERVAL = 0.1  # seconds, in which any conversion ends
_LIVE = "live_conversion = true\n"
_KANA = "あいうえおかきくけこさしすせそたちつてとなにのはひふほまみむめもやゆよらりるれろんがぎごじだでどばぶ"
_KANJI = "情報処理装置言語解析変換辞書構造記憶領域通信制御方式管理設計"


def teach(home: Path, source: Path, size: int) -> None:
    """Fill a directory with documents of `size` characters in all, and let it learn them."""
    text = read(source)[:size]
    if len(text) < size:
        raise SystemExit(f"{source} has only {len(text):,} of the {size:,} characters to learn")
    chapters = [home / f"chapter{at // _CHAPTER}.txt" for at in range(0, size, _CHAPTER)]
    for number, path in enumerate(chapters):
        path.write_text(text[number * _CHAPTER : (number + 1) * _CHAPTER], "utf-8")
    if chapters:
        command = [*KAKITE, "dict", "learn", *map(str, chapters)]
        subprocess.run(command, cwd=home, env=environment(home), capture_output=True, check=True)


def with_everything_on(home: Path, sentences: list[Row], repeats: int) -> Iterator[tuple[str, float]]:
    """Titled figures, for readings that go on past the 200th kana."""
    kana, size = "".join(keyboard.readings(sentences)), LONG_READING + _AROUND
    texts = [keyboard.romaji(kana[size * n : size * (n + 1)].lstrip("ゃゅょっんー")) for n in range(repeats + 1)]
    paints = []
    for _ in range(4):
        with keyboard.editing(home, _LIVE) as (_, paint):
            paints.append(paint)
    strokes = []
    with keyboard.editing(home, _LIVE) as (session, paint):
        yield "first paint, ms", median([paint, *paints])
        session.settle()
        for keys in texts[:-1]:
            strokes += keyboard.type_keys(session, keys)
            keyboard.commit(session)
        slow = [each.settled for each in keyboard.type_keys(session, texts[-1], _SLOW_INTERVAL) if each.spells]
        keyboard.commit(session)
        memory = session.peak_megabytes(), session.private_megabytes()
    yield "key, median ms", median(each.echo for each in strokes)
    yield "key, 99th percentile ms", quantiles((each.echo for each in strokes), n=100)[-1]
    for place in (20, LONG_READING):
        near = (each.echo for each in strokes if abs(each.kana - place) <= _AROUND)
        yield f"key around the {place}th kana, median ms", median(near)
    yield "kana until it is shown converted, median ms", median(slow)
    yield "... 90th percentile ms", quantiles(slow, n=10)[-1]
    yield from zip(("peak memory, MB", "... without mapped files, MB"), memory, strict=True)


def first_keys(sentences: list[Row], terms: int, delay: float) -> float:
    """The slowest key of a sentence that is begun `delay` seconds after the first paint, in milliseconds."""
    rng = random.Random(0)
    rows = (
        f"{''.join(rng.choices(_KANA, k=rng.randint(5, 14)))}\t{''.join(rng.choices(_KANJI, k=rng.randint(3, 7)))}\t2\n"
        for _ in range(terms)
    )
    with TemporaryDirectory() as home:
        Path(home, ".kakite").mkdir(0o700)
        Path(home, ".kakite/dictionary.txt").write_text("".join(rows), "utf-8")
        with keyboard.editing(Path(home), f"{_LIVE}shorthand_limit = {max(terms, 1)}\n") as (session, _):
            session.pause(delay)
            keys = keyboard.romaji(keyboard.readings(sentences, range(40, 51))[0])
            return max(each.echo for each in keyboard.type_keys(session, keys))
