"""What each source of evidence adds: weights are refitted for each row, and the dev sets converted with them.

The last rows leave a whole kind of text out of the fit, to show how the weights carry to text unlike the train sets.
"""

import argparse
import copy
from pathlib import Path

from conversion.analysis import Analysis
from conversion.lattice.building import build
from conversion.lattice.search import lexicon_path
from conversion.ranking.models import Models, open_models
from tools.accuracy import baseline
from tools.models import weights
from tools.sets import Row, error_rate, read_set

SOURCES = {
    "+ word frequency, rare readings, script": ("lexicon", "script"),
    "+ word trigrams": ("words",),
    "+ character 5-grams": ("characters",),
    "+ usage dictionary": ("usage",),
    "+ chiVe closeness to the sentence": ("topic", "document"),
    "+ recurrent model": ("recurrent",),
    "+ spelling habits of the train sets": ("hashed",),
}


def _lexicon_alone(reading: str) -> str:
    lattice = build(reading)
    return "".join(piece.word.text for node in lexicon_path(lattice)[1] for piece in lattice.pieces(node))


def _convert(models: Models, rows: list[Row], with_context: bool = False) -> list[str]:
    outputs, document, before = [], "", ""
    for row in rows:
        before = before if with_context and row.document == document else ""
        outputs.append(Analysis(models, row.reading, before, None, (False, 3)).best.text)
        document, before = row.document, before + row.text
    return outputs


def _refitted(contests: weights.Contests, groups: tuple[str, ...] | None = None) -> Models:
    models = copy.copy(open_models())
    vars(models).update(weights.fit(contests, groups))
    return models


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.accuracy.evidence", description=__doc__)
    parser.add_argument("--train", type=Path, nargs="+", required=True, metavar="SET")
    parser.add_argument("--dev", type=Path, nargs="+", required=True, metavar="SET")
    options = parser.parse_args()
    sets = [read_set(path) for path in options.dev]

    def show(label: str, outputs: list[list[str]]) -> None:
        rates = (f"{error_rate(rows, output):.2f}" for rows, output in zip(sets, outputs, strict=True))
        print("", label, *rates, "", sep=" | ", flush=True)

    print("", "character errors, %", *(path.stem for path in options.dev), "", sep=" | ")
    for label, convert in (("two-bunsetsu longest match", baseline.convert), ("lexicon alone", _lexicon_alone)):
        show(label, [[convert(row.reading) for row in rows] for rows in sets])
    parts = [weights.collect(open_models(), list(weights.examples(read_set(path)))) for path in options.train]
    contests, groups = weights.join(parts), ()
    for label, more in SOURCES.items():
        groups += more
        models = _refitted(contests, groups)
        show(label, [_convert(models, rows) for rows in sets])
    show("shipped weights, with the document so far", [_convert(open_models(), rows, True) for rows in sets])
    for path, part in zip(options.train, parts, strict=True):
        models = _refitted(part)
        show(f"fitted on {path.stem} only", [_convert(models, rows) for rows in sets])


if __name__ == "__main__":
    main()
