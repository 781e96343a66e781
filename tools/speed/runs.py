"""How the editor's work grows on a long run of one kind of character, such as digits, marks or one kanji.

    python -m tools.speed.runs [--only WAY...] [--kinds KIND...]

For each way of meeting a run it prints the kind that costs most and the kind that grows most.
"""

import argparse
import io
import random
import time
from collections.abc import Callable
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from editor.cli import main as kakite
from editor.ime import warmup
from tests.support.driver import Driver
from tools.safety.scratch import enter_home
from tools.speed.patterns import Endless, giving_up

GROWTH = 4  # the long run over the short one, so linear work grows by as much
_PATIENCE = 20  # seconds of processor time

# What a run is drawn from: as keys with Japanese input on, and as text in a document.
TYPED = {
    "digits": list("0123456789"),
    "figures": ["1", "000", ",000", ".5"],
    "numerals": ["iti", "ni", "san", "go", "juu", "hyaku", "sen", "man"],
    "one numeral": ["go"],
    "stops": ["."],
    "marks": list(",.-/[]!?~()"),
    "markup": list("*_`$#>|\\{["),
    "one kana": ["a"],
    "one kanji": ["ki"],
    "one letter": ["w"],
    "consonants": list("kstnhmrgzdbp"),
    "latin": ["Ab", "c", "a.", "1", "e", "_"],
}
WRITTEN = {
    "digits": list("0123456789０１２"),
    "figures": ["1", "000", ",000", ".5"],
    "numerals": list("〇一二三四五六七八九十百千万億"),
    "marks": list("、。「」（）・ー…！？"),
    "one kana": ["あ"],
    "one kanji": ["木"],
    "katakana": list("アイカサタナーッヴ"),
    "latin": ["a", "b", ".", "-", "/", "@"],
    "spaces": list(" \t\u3000"),
    "markup": list("*_`$#<>|\\{}[]()!~:《》｜"),
    **{f"only {mark}": [mark] for mark in (*"*_`$[<\\{>-「《", "[a](")},
}
SUFFIXES = (".md", ".tex", ".txt", ".rst", ".org", ".html")


def run_of(pieces: list[str], length: int) -> str:
    return "".join(random.Random(length).choices(pieces, k=length))


def _typing(run: str, keys: str, path: Path | None = None, **settings: object) -> str:
    driver = Driver(path=path, **settings).type("<C-\\>")
    warmup.wait()
    driver.type(run + keys).frame()
    Driver.close_all()
    return driver.text.strip()


def _candidates(run: str, folder: Path) -> str:
    return _typing(run, "  <CR>")


def _mending(run: str, folder: Path) -> str:
    """The slip is in the first word, so that the whole reading is searched for one."""
    return _typing(f"watsihah{run}desu", "  <C-i><CR>")


def _suggestions(run: str, folder: Path) -> str:
    return _typing(run, "<Tab><CR>")


def _live(run: str, folder: Path) -> str:
    (path := folder / "live.md").write_text("")
    return _typing(run, "<CR>", path, live_conversion=True)


def _documents(run: str, folder: Path) -> list[Path]:
    for path in (paths := [folder / f"run{suffix}" for suffix in SUFFIXES]):
        path.write_text(f"{run}\n\n今日は{run}について書く。\n\nユーザーとユーザーとユーザがいる。\n")
    return paths


def _markup(run: str, folder: Path) -> str:
    """Drawing a line that holds the run, and typing at its end."""
    for path in _documents(run, folder):
        driver = Driver(path=path).type("<M-g>g3<CR><C-e><C-\\>")
        warmup.wait()
        driver.type("*kyou`a`[ha] <CR>").frame()
        Driver.close_all()
    return driver.text


def _command(*arguments: object) -> str:
    output = io.TextIOWrapper(printed := io.BytesIO(), encoding="utf-8", write_through=True)
    with redirect_stdout(output), redirect_stderr(io.StringIO()) as errors:
        status = kakite(list(map(str, arguments)))
    if status not in (0, 1):
        raise RuntimeError(errors.getvalue())
    return printed.getvalue().decode()


def _proofreading(run: str, folder: Path) -> str:
    return _command("check", *_documents(run, folder))


def _learning(run: str, folder: Path) -> str:
    return _command("dict", "learn", "--directory", folder, _documents(run, folder)[0])


class Way(NamedTuple):
    meet: Callable[[str, Path], str]  # given the run and a folder; returns the text that results
    kinds: dict[str, list[str]]
    length: int  # of the short run, in pieces


WAYS = {
    "candidates": Way(_candidates, TYPED, 40),
    "mending": Way(_mending, TYPED, 40),
    "suggestions": Way(_suggestions, TYPED, 40),
    "live": Way(_live, TYPED, 40),
    "markup": Way(_markup, WRITTEN, 2000),
    "proofreading": Way(_proofreading, WRITTEN, 500),
    "learning": Way(_learning, WRITTEN, 2000),
}


def _seconds(way: Way, kind: str, length: int) -> float:
    with TemporaryDirectory() as home:
        enter_home(Path(home))
        (folder := Path(home, "work")).mkdir()
        start = time.thread_time()
        try:
            with giving_up(_PATIENCE):
                way.meet(run_of(way.kinds[kind], length), folder)
        except Endless:
            return float("inf")
        return time.thread_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", choices=WAYS, default=list(WAYS), metavar="WAY")
    parser.add_argument("--kinds", nargs="*", metavar="KIND", help="print a row for each of these, or for every kind")
    arguments = parser.parse_args()
    print("| Way | Kind | Length | Processor time, s | At four times the length, s | Growth |\n" + "| --- " * 6 + "|")
    for name in arguments.only:
        way = WAYS[name]
        kinds = [kind for kind in way.kinds if kind in (arguments.kinds or way.kinds)]
        _seconds(way, "numerals", 4)  # loads the models
        times = {kind: [_seconds(way, kind, way.length * scale) for scale in (1, GROWTH)] for kind in kinds}
        if arguments.kinds is None:
            dearest = max(kinds, key=lambda kind: times[kind][1])
            kinds = list(dict.fromkeys([dearest, max(kinds, key=lambda kind: times[kind][1] / times[kind][0])]))
        for kind in kinds:
            short, long = times[kind]
            print(f"| {name} | {kind} | {way.length:,} | {short:.2f} | {long:.2f} | {long / short:.1f} |", flush=True)


if __name__ == "__main__":
    main()
