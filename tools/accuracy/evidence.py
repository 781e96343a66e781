"""What each source of evidence adds: weights are refitted for each row, and the dev sets converted with them.

A second table leaves each kind of text out of the fit, to show how the weights carry to text that they never saw.
"""

import argparse
from collections.abc import Mapping
from pathlib import Path

from conversion.lattice.building import build
from conversion.lattice.search import lexicon_path
from conversion.learning.learner import Learner
from conversion.lists.analysis import Analysis
from conversion.ranking.models import Models, open_models
from conversion.storage.mapping import DATA
from tools.accuracy import baseline
from tools.models import edict, weights
from tools.models.contests import Contests, join
from tools.sets import Row, error_rate, read_set

SOURCES = {
    "+ word frequency, rare readings, script": ("lexicon", "script"),
    "+ frequency lists and EDICT's marks": ("standing",),
    "+ word trigrams": ("words",),
    "+ character 5-grams": ("characters",),
    "+ usage dictionary": ("usage",),
    "+ chiVe closeness to the sentence": ("topic", "document"),
    "+ recurrent model": ("recurrent",),
    "+ spelling habits": ("hashed",),
}
_SAMPLE = 600  # sentences of a kind that was left out, at least


def _lexicon_alone(reading: str) -> str:
    lattice = build(reading)
    return "".join(piece.word.text for node in lexicon_path(lattice)[1] for piece in lattice.pieces(node))


def _convert(models: Models, rows: list[Row], with_context: bool = False) -> list[str]:
    outputs, document, before = [], "", ""
    for row in rows:
        before = before if with_context and row.document == document else ""
        outputs.append(Analysis(models, row.reading, before, Learner(), (False, 3)).best.text)
        document, before = row.document, before + row.text
    return outputs


def _refitted(contests: Contests, groups: tuple[str, ...] | None = None) -> Models:
    models = open_models()
    vars(models).update(weights.fit(contests, groups))
    return models


def _print_row(*cells: str | float) -> None:
    print("", *(cell if isinstance(cell, str) else f"{cell:.2f}" for cell in cells), "", sep=" | ", flush=True)


def by_evidence(contests: Contests, sets: Mapping[str, list[Row]]) -> None:
    _print_row("character errors, %", *sets)
    for label, convert in (("two-bunsetsu longest match", baseline.convert), ("lexicon alone", _lexicon_alone)):
        _print_row(label, *(error_rate(rows, [convert(row.reading) for row in rows]) for rows in sets.values()))
    groups: tuple[str, ...] = ()
    for label, more in SOURCES.items():
        groups += more
        models = _refitted(contests, groups)
        _print_row(label, *(error_rate(rows, _convert(models, rows)) for rows in sets.values()))
    rates = (error_rate(rows, _convert(open_models(), rows, True)) for rows in sets.values())
    _print_row("shipped weights, with the document so far", *rates)


def by_kind(kinds: Mapping[str, list[Row]], parts: Mapping[str, Contests]) -> None:
    _print_row("character errors, %", "lexicon alone", "fitted without it")
    for kind, rows in kinds.items():
        sample = rows[:: max(1, len(rows) // _SAMPLE)]
        models = _refitted(join([part for name, part in parts.items() if name != kind]))
        outputs = [_lexicon_alone(row.reading) for row in sample], _convert(models, sample)
        _print_row(kind, *(error_rate(sample, output) for output in outputs))


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.accuracy.evidence", description=__doc__)
    parser.add_argument("--train", type=Path, nargs="+", required=True, metavar="SET")
    parser.add_argument("--dev", type=Path, nargs="+", required=True, metavar="SET")
    parser.add_argument("--work", type=Path, default=Path("build/models"), help="the work folder of tools.models")
    edict.add_option(parser)
    options = parser.parse_args()
    kinds = weights.kinds_of_text(options.work, options.train, options.edict)
    parts = weights.contests_by_kind(DATA, kinds)
    by_evidence(join(list(parts.values())), {path.stem: read_set(path) for path in options.dev})
    if len(kinds) > 1:
        by_kind(kinds, parts)


if __name__ == "__main__":
    main()
