"""Refits weights.bin after a change of features: `python -m tools.models.refit CORPUS --train SET...`.

The models stay as they are, and no build is needed. The fit starts from the weights that the file has, matched by the
names of their features, and keeps the hashed ones near them. So it needs fewer cases, and tips over fewer near ties.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from conversion.ranking.features import FEATURES, QUICK_FEATURES
from conversion.ranking.models import SPARSE_STEP
from conversion.storage.archive import read_archive, unpack_lines
from conversion.storage.mapping import DATA
from tools.models import corpus, edict, weights
from tools.models.contests import Contests, join
from tools.models.sources import source

# Of these kinds one case in so many is weighed, to save time. Each then counts for more.
STEPS = {"fiction": 2, "compounds": 2, "news": 4, "official": 4, "everyday": 5}
_MOST_WEIGHT = 2.5  # of a case; with more, the hashed features would learn single sentences


def carried_over(path: Path) -> dict[str, np.ndarray]:
    """The weights of a file, in the order of today's features. A new feature has 0."""
    arrays = read_archive(path)
    names = unpack_lines(arrays["features"])
    found = {"sparse": arrays["sparse"] * float(SPARSE_STEP)}
    for key, features in (("quick", QUICK_FEATURES), ("full", FEATURES)):
        by_name = dict(zip(names, arrays[key].tolist(), strict=False))
        found[key] = np.array([by_name.get(name, 0.0) for name in features])
    return found


def weighted(kind: str, contests: Contests) -> Contests:
    return replace(contests, weights=contests.weights * min(STEPS.get(kind, 1), _MOST_WEIGHT))


def _write_sentences(texts: Path, work: Path) -> None:
    """As the step `cut` does, for the sources that give cases, and without their atoms."""
    (work / "text").mkdir()
    for name, path in corpus.sources(texts).items():
        if source(name).held_out or source(name).kind == "official":
            documents = corpus.documents(path, source(name).share)
            (work / "text" / f"{name}.txt").write_text("".join("\n".join(each) + "\n\n" for each in documents), "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.models.refit", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text")
    parser.add_argument("--train", type=Path, nargs="+", required=True, metavar="SET")
    edict.add_option(parser)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as work:
        _write_sentences(options.corpus, Path(work))
        kinds = weights.kinds_of_text(Path(work), options.train, options.edict)
    weights.save(earlier := carried_over(DATA / "weights.bin"), DATA)
    parts = [weighted(kind, weights.contests_of(DATA, rows, STEPS.get(kind, 1))) for kind, rows in kinds.items()]
    weights.save(weights.fit(join(parts), hashed_from=earlier["sparse"]), DATA)


if __name__ == "__main__":
    main()
