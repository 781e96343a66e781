"""Count what it costs to write real paragraphs, key by key, with any input method that speaks mozc.el's protocol.

usage: python -m tools.bench.typist WRITER.typing.jsonl... --run 'COMMAND' [--learn 'COMMAND'] [--style STYLE]...

COMMAND is the helper program, such as mozc_emacs_helper. It starts in a new home and folder for each writer and
style. There `--learn` is run first, with a copy of WRITER.earlier.txt as its last argument.
A line of a typing file is a paragraph: a list of bunsetsu, each a list of [reading, text] words.

phrases     converts after one to three bunsetsu, as most people do
sentences   converts at each full stop
watching    as phrases, but takes any of three shown suggestions, with Tab, whenever that saves two keys or more
glancing    as phrases, but takes only the first suggestion, and only where that saves four keys or more

The typist makes no slips, commits plain kana with Enter, and turns the input method off for Latin text (two keys).
It mends from left to right: it moves a cut that falls inside a word, and reads up to three pages of candidates.
What it cannot mend costs two keys for each key of the reading.

keys        for each character written          mends   stops to mend, in 1,000 characters
mend_keys   spent on them, in 1,000 characters  stuck   mends that failed, in 1,000 characters
shown       percent of a reading's keys after which a suggestion was in sight
errors      percent of the characters that were wrong as first converted
"""

import argparse
import json
import random
import re
import shlex
import shutil
import subprocess
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby
from pathlib import Path

from tools.bench.protocol import Helper, environment
from tools.bench.slips import typed
from tools.sets import edit_distance

Word = tuple[str, str]
MARKS = str.maketrans("！？（）〜：", "!?()~:")
STYLES = ("phrases", "sentences", "watching", "glancing")
TAKING = {"watching": (3, 2), "glancing": (1, 4)}  # suggestions read, and the least keys that one must save


def keys_of(words: list[Word]) -> str:
    return typed("".join(reading for reading, _ in words).translate(MARKS))


def text_of(words: list[Word]) -> str:
    return "".join(text for _, text in words)


def is_latin(word: Word) -> bool:
    return word[1].isascii() and not word[1].isdigit()


class Typist:
    def __init__(self, helper: Helper, style: str) -> None:
        self.helper, self.style, self.random = helper, style, random.Random(0)
        self.counts: Counter[str] = Counter()
        self.wrong: list[tuple[str, ...]] = []

    def press(self, *keys: str, mending: bool = False) -> None:
        for key in keys:
            self.helper.press(key)
        self.counts.update(keys=len(keys), mend_keys=len(keys) * mending)

    def write(self, paragraph: list[list[Word]]) -> None:
        words = [tuple(word) for bunsetsu in paragraph for word in bunsetsu]
        stops, at = set(self.stops(paragraph)), 0
        self.counts.update(characters=len(text_of(words)), keys=1)  # the Enter that commits its end
        for latin, run in groupby(words, is_latin):
            end = at + len(list(run))
            if latin:
                self.press("off", *text_of(words[at:end]), "on")
                self.counts.update(keys=at > 0)  # Enter, to commit what came before
                at = end
            while at < end:
                stop = min(each for each in stops | {end} if each > at)
                at += self.compose(words[at:stop], words[at:end])
        self.helper.press("enter")

    def stops(self, paragraph: list[list[Word]]) -> Iterator[int]:
        left = 0
        for end, bunsetsu in zip(accumulate(map(len, paragraph)), paragraph, strict=True):
            left = (left or self.random.randint(1, 3)) - 1
            if bunsetsu[-1][1] in "。！？" or (self.style != "sentences" and (not left or bunsetsu[-1][1] == "、")):
                left = 0
                yield end

    def compose(self, words: list[Word], ahead: list[Word]) -> int:
        """Write `words`, or with a suggestion some other start of `ahead`. Gives the number of words written."""
        keys, text = keys_of(words), text_of(words)
        if taken := self.type_reading(words, ahead):
            return taken
        if self.helper.text == text:
            self.press("enter")
            return len(words)
        self.press("space")
        if (first := self.helper.text) != text:
            before = self.counts["mend_keys"]
            self.counts.update(mends=1, errors=edit_distance(text, first))
            if not self.mend(words):
                self.counts.update(stuck=1, keys=2 * len(keys), mend_keys=2 * len(keys))
                while self.helper.segments:
                    self.helper.press("escape")
            self.wrong.append((keys, text, first, str(self.counts["mend_keys"] - before)))
        if self.helper.segments:
            self.helper.press("enter")  # free, since typing on commits
        return len(words)

    def type_reading(self, words: list[Word], ahead: list[Word]) -> int:
        """Gives the number of words that a suggestion wrote, if one was taken."""
        for count, key in enumerate(keys_of(words), 1):
            self.press(key)
            self.counts.update(typed=1, shown=bool(self.helper.shown))
            if self.style in TAKING and (taken := self.take_suggestion(ahead, count)):
                return taken
        return 0

    def take_suggestion(self, ahead: list[Word], spent: int) -> int:
        """A suggestion is the text for the whole reading, or … and the end of that text."""
        rows, least = TAKING[self.style]
        ends = {text: count for count, text in enumerate(accumulate(text for _, text in ahead[:40]), 1)}
        gains = []
        for index, row in enumerate(self.helper.shown[:rows]):
            for text in [each for each in ends if each.endswith(row[1:])] if row[:1] == "…" else ends.keys() & {row}:
                gain, before = (
                    len(keys_of(ahead[:count])) - spent for count in (ends[text], self.covering(ends, text, row))
                )
                gains += [(gain - index, index, text)] * (before <= 0)
        if not gains or max(gains)[0] < least:
            return 0
        _, index, text = max(gains)
        self.press(*["tab"] * (index + 1))
        if self.helper.text != text and text in self.helper.shown:  # Tab's list is in another order than what was shown
            self.press(*["tab"] * ((self.helper.shown.index(text) - index) % len(self.helper.shown)))
        if self.helper.text != text:
            self.press("escape")
            return 0
        self.helper.press("enter")
        return ends[text]

    @staticmethod
    def covering(ends: dict[str, int], text: str, row: str) -> int:
        """How many words the … of a suggestion stands for. They must have been typed."""
        return sum(len(each) <= len(text) - len(row) + 1 for each in ends) if row[:1] == "…" else 0

    def mend(self, words: list[Word]) -> bool:
        helper, text = self.helper, text_of(words)
        cuts = list(accumulate(len(reading) for reading, _ in words))
        index = 0
        while helper.text != text and index < len(helper.segments):
            start = sum(len(reading) for reading, _ in helper.segments[:index])
            rest = text[len(text_of(helper.segments[:index])) :]
            reading, shown = helper.segments[index]
            end = start + len(reading)
            wanted = {
                cut: rest[: len(rest) - len(text_of(words[n + 1 :]))] for n, cut in enumerate(cuts) if cut > start
            }
            if not (wanted[end] == shown if end in wanted else rest.startswith(shown)):
                self.press(*["right"] * (index - helper.focus), mending=True)
                nearest = sorted(wanted, key=lambda cut: (abs(cut - end), -cut))[:1]
                if not any(
                    self.spell(index, cut - start, wanted[cut]) for cut in dict.fromkeys(nearest + list(wanted)[:1])
                ):
                    return False
            index += 1
        return helper.text == text

    def spell(self, index: int, size: int, text: str) -> bool:
        """Give the segment a reading of this size, and this text."""
        helper = self.helper
        for _ in range(30):
            if index < len(helper.segments) and (gap := size - len(helper.segments[index][0])):
                self.press("shift right" if gap > 0 else "shift left", mending=True)
        if index >= len(helper.segments):
            return False
        if not helper.has(index, text):
            script = (
                "f7" if re.fullmatch("[ァ-ヶー]+", text) else "f6" if re.fullmatch("[ぁ-ゖー、。]+", text) else "space"
            )
            self.press(script, mending=True)
        for page in range(3):
            if helper.has(index, text):
                break
            if text in helper.shown:
                self.press(str(helper.shown.index(text) + 1), mending=True)
            elif page + 1 < min(3, helper.pages):
                self.press("pagedown", mending=True)
        return helper.has(index, text)

    def figures(self) -> dict[str, float]:
        size = self.counts["characters"]
        rates = {name: 1000 * self.counts[name] / size for name in ("mends", "mend_keys", "stuck")}
        shares = {"shown": self.counts["shown"] / self.counts["typed"], "errors": self.counts["errors"] / size}
        return {"keys": self.counts["keys"] / size, **rates} | {name: 100 * share for name, share in shares.items()}


class Teacher(Typist):
    """Sends each reading at once, as the kana of one key. Its keys are not counted, and it is many times as fast."""

    def type_reading(self, words: list[Word], ahead: list[Word]) -> int:
        self.helper.press(f'97 "{"".join(reading for reading, _ in words)}"')
        return 0


def measure(path: Path, command: list[str], learn: list[str], style: str, profile: Path | None = None) -> Typist:
    """`profile` is a home to start from."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        home = Path(folder)
        if profile:
            shutil.copytree(
                profile, home, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".session.ipc", ".server.lock")
            )
        (home / "work").mkdir(exist_ok=True)
        if learn:
            shutil.copy(path.with_name(path.name.replace("typing.jsonl", "earlier.txt")), home / "work/earlier.txt")
            subprocess.run(
                [*learn, "earlier.txt"], cwd=home / "work", env=environment(home), check=True, capture_output=True
            )
        return write_all(path, Typist(Helper(command, home), style))


def write_all(path: Path, typist: Typist) -> Typist:
    try:
        for line in path.read_text("utf-8").splitlines():
            typist.write(json.loads(line))
    finally:
        typist.helper.close()
    return typist


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("writers", nargs="+", type=Path)
    parser.add_argument("--run", required=True)
    parser.add_argument("--learn", default="")
    parser.add_argument("--style", action="append", choices=STYLES)
    parser.add_argument(
        "--errors", type=argparse.FileType("w", encoding="utf-8"), help="write each mend here, with its keys"
    )
    args = parser.parse_args()
    for path in args.writers:
        for style in args.style or STYLES:
            typist = measure(path, shlex.split(args.run), shlex.split(args.learn), style)
            print(
                f"{path.name.split('.')[0]:12} {style:10}",
                *(f"{k}={v:.2f}" for k, v in typist.figures().items()),
                flush=True,
            )
            for row in typist.wrong if args.errors else ():
                print(style, *row, sep="\t", file=args.errors)


if __name__ == "__main__":
    main()
