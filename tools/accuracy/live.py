"""Live conversion: how often text changes behind the last two bunsetsu, and its errors beside those of Space."""

import argparse
from pathlib import Path

from conversion.composing import display, live
from conversion.composing.composer import Composer
from conversion.learning.learner import Learner
from editor.ime.host import Headless
from editor.ime.profile import composer_for
from tools.sets import error_rate, read_set
from userdata.settings import Settings

_LAST = 2


def _composer(is_live: bool) -> Composer:
    return composer_for(Headless(Settings(correct_slips=False, live_conversion=is_live)), Learner())


def type_live(reading: str) -> tuple[str, int]:
    """What Enter commits, and how many characters changed text that stood before the last two bunsetsu."""
    composer, behind, changes = _composer(True), "", 0
    for char in reading:
        composer.type(char)
        composer.convert_live()
        text = "".join(part.text for part in display.inline(composer).parts)
        changes += not text.startswith(behind)
        shown, _ = composer.converted_so_far()
        behind = "".join(each.text for each in shown.bunsetsu[:-_LAST]) if shown else ""
    return composer.commit().text, changes


def type_and_convert(reading: str) -> str:
    composer = _composer(False)
    for char in reading:
        composer.type(char)
    composer.convert()
    return composer.commit().text


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy.live", description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path)
    parser.add_argument("--rows", type=int, default=300, help="sentences, spread evenly over each set")
    parser.add_argument("--steadiness", type=int, default=live.STEADINESS)
    parser.add_argument("--open", type=int, default=live.OPEN)
    arguments = parser.parse_args()
    live.STEADINESS, live.OPEN = arguments.steadiness, arguments.open
    print("| Set | Kana that change earlier text, % | Character errors, % | With Space, % |\n|" + " --- |" * 4)
    for path in arguments.sets:
        rows = read_set(path)
        rows = rows[:: max(1, len(rows) // arguments.rows)][: arguments.rows]
        texts, changes = zip(*(type_live(row.reading) for row in rows), strict=True)
        share = 100 * sum(changes) / sum(len(row.reading) for row in rows)
        errors = error_rate(rows, list(texts)), error_rate(rows, [type_and_convert(row.reading) for row in rows])
        print(f"| {path.stem} | {share:.2f} | {errors[0]:.2f} | {errors[1]:.2f} |", flush=True)


if __name__ == "__main__":
    main()
