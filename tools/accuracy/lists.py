"""Candidate lists: where the right spelling stands when the first is wrong, and how much a writer reads past."""

import argparse
import time
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from statistics import mean, median

from conversion.composing.states import PAGE_SIZE, Converting
from conversion.learning.learner import Learner
from conversion.types import Bunsetsu
from editor.ime.host import Headless
from editor.ime.profile import composer_for
from tools.sets import Row, read_set
from userdata.settings import Settings


def corrections(row: Row, converted: tuple[Bunsetsu, ...]) -> Iterator[tuple[int, str]]:
    """(index, right text) of each bunsetsu that is the only wrong one in a bunsetsu of the reference."""
    index_at = {at: i for i, at in enumerate(accumulate((len(each.reading) for each in converted), initial=0))}
    for text, reading, end in zip(row.texts, row.readings, accumulate(map(len, row.readings)), strict=True):
        if end not in index_at or end - len(reading) not in index_at:
            continue
        first = index_at[end - len(reading)]
        parts = [each.text for each in converted[first : index_at[end]]]
        for index in range(len(parts)) if "".join(parts) != text else ():
            before, after = "".join(parts[:index]), "".join(parts[index + 1 :])
            if text.startswith(before) and text[len(before) :].endswith(after):
                yield first + index, text[len(before) : len(text) - len(after)]
                break


def measure(rows: list[Row], show_missing: bool) -> str:
    host, learner = Headless(Settings(correct_slips=False)), Learner()
    places, lengths, times = [], [], []
    for row in rows:
        composer = composer_for(host, learner)
        composer.take_up(row.reading)
        composer.convert()
        converted = composer.state
        assert isinstance(converted, Converting)
        for index, right in corrections(row, converted.bunsetsu):
            composer.state = converted
            composer.move_focus(index)
            started = time.process_time()
            composer.step_candidate(1)
            times.append(1000 * (time.process_time() - started))
            assert isinstance(composer.state, Converting) and composer.state.menu
            texts = [candidate.text for candidate in composer.state.menu.candidates]
            lengths.append(len(texts))
            places.append(texts.index(right) + 1 if right in texts else float("inf"))
            if show_missing and places[-1] > PAGE_SIZE:
                print(f"  {right} at {places[-1]}: {' '.join(texts[:PAGE_SIZE])}")
    shares = (100 * mean(place <= limit for place in places) for limit in (2, 3, PAGE_SIZE, max(lengths)))
    cells = (len(places), *(f"{share:.1f}" for share in shares), f"{median(lengths):.0f}", f"{median(times):.1f}")
    return " | ".join(map(str, cells))


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.accuracy.lists", description=__doc__)
    parser.add_argument("sets", type=Path, nargs="+", metavar="SET")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take every Nth sentence")
    parser.add_argument("--missing", action="store_true", help="print the spellings that are not on the first page")
    options = parser.parse_args()
    print("| set | corrections | second % | by third % | first page % | listed % | median length | median ms |")
    for path in options.sets:
        print(f"| {path.stem} | {measure(read_set(path)[:: options.every], options.missing)} |")


if __name__ == "__main__":
    main()
