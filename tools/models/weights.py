"""Fits the weights of all evidence, on the train sets and on the text that was held out of the counts.

The loss of a contest is a softmax with a margin: a rival must lose by more, the more characters it gets wrong.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

from conversion.ranking.features import FEATURES, FITTED, QUICK_FEATURES
from conversion.ranking.models import SPARSE_STEP, Models
from conversion.ranking.sparse import SPARSE_BITS
from conversion.storage.archive import pack_weights
from conversion.types import NAT
from tools.models import cutting, readings
from tools.models.cases import cases_of
from tools.models.contests import Contests, collect, join
from tools.models.progress import report
from tools.sets import Row, read_set

MARGIN, STRICTNESS, DENSE_DECAY, SPARSE_DECAY = 1.0, 3.0, 20.0, 16.0
_REFIT_DECAY = 48.0  # of changes to earlier hashed weights, which have seen most of the same sentences once already
_MOST_OF_A_KIND = 14_000  # cases
_FIRST_ROUND = 20  # it takes one case in so many
_FIRST_GUESS = {"lexicon.cost": 0.6, "lexicon.link": 0.6, "words.bigram": 0.4, "words.inner_bigrams": 0.4}
_FIRST_GUESS |= {"script.guessed": 2.0, "script.guessed_length": 1.2}


def _loss(contests: Contests, costs: np.ndarray) -> tuple[float, np.ndarray]:
    """The loss, and its gradient by each detour's cost."""
    members, starts = contests.members, contests.starts
    sizes = np.diff(starts, append=len(members))
    errors = np.append(contests.errors, 0)[members]
    errors = np.minimum(errors - np.minimum.reduceat(errors, starts).repeat(sizes), 4)
    scores = -np.append(costs, 0)[members]
    loss, gradient = 0.0, np.zeros(len(members))
    for sign, shifted in ((1, scores + MARGIN * errors), (-1, scores - STRICTNESS * errors)):
        top = np.maximum.reduceat(shifted, starts)
        shares = np.exp(shifted - top.repeat(sizes))
        totals = np.add.reduceat(shares, starts)
        loss += sign * (top + np.log(totals)) @ contests.weights
        gradient -= shares * (sign * contests.weights / totals).repeat(sizes)
    return loss, np.bincount(members + 1, gradient, len(costs) + 1)[1:]


def _minimise(
    contests: Contests, dense: np.ndarray, hashed: sparse.csr_matrix, offset: np.ndarray, decay: float = SPARSE_DECAY
) -> tuple[np.ndarray, np.ndarray]:
    # Whitening the dense features, many of which nearly repeat each other, saves most of the iterations.
    count = dense.shape[1]
    curvature = 0.03 * (dense.T @ dense).astype(np.float64) + DENSE_DECAY * np.eye(count)
    whiten = np.linalg.inv(np.linalg.cholesky(curvature)).T
    scales = (0.03 * np.bincount(hashed.indices, hashed.data**2, hashed.shape[1]) + decay) ** -0.5

    def objective(point: np.ndarray) -> tuple[float, np.ndarray]:
        first, second = whiten @ point[:count], scales * point[count:]
        loss, slope = _loss(contests, dense @ first.astype(np.float32) + hashed @ second.astype(np.float32) + offset)
        slope = slope.astype(np.float32)
        loss += (DENSE_DECAY * first @ first + decay * second @ second) / 2
        gradients = whiten.T @ (slope @ dense + DENSE_DECAY * first), scales * (slope @ hashed + decay * second)
        return loss, np.concatenate(gradients)

    start = np.zeros(count + len(scales))
    point = optimize.minimize(objective, start, jac=True, method="L-BFGS-B", options={"maxiter": 60, "maxcor": 6}).x
    return whiten @ point[:count], scales * point[count:]


def fit(
    contests: Contests, groups: tuple[str, ...] | None = None, hashed_from: np.ndarray | None = None
) -> dict[str, np.ndarray]:
    """Weights in units of cost. With `groups`, only features whose names start so are used; `hashed` is one group.

    The hashed weights are drawn towards `hashed_from`, or else towards 0.
    """
    used = np.array([groups is None or name.startswith(groups) for name in FEATURES])
    seen = np.bincount(contests.hashed.indices, minlength=1 << SPARSE_BITS)
    columns = np.flatnonzero((seen > 2) & (groups is None or "hashed" in groups))
    dense, hashed = contests.dense * used, contests.hashed[:, columns]
    table = np.zeros(1 << SPARSE_BITS) if hashed_from is None else hashed_from / NAT
    decay = SPARSE_DECAY if hashed_from is None else _REFIT_DECAY
    full, changes = _minimise(contests, dense, hashed, contests.hashed @ table, decay)
    table[columns] += changes
    quick, _ = _minimise(contests, dense[:, : len(QUICK_FEATURES)], hashed[:, :0], contests.hashed @ table)
    return {"quick": NAT * quick, "full": NAT * full, "sparse": (NAT * table).round()}


def first_guess() -> dict[str, np.ndarray]:
    full = NAT * np.array([_FIRST_GUESS.get(name, 0.0) for name in FEATURES])
    return {"quick": full[: len(QUICK_FEATURES)], "full": full, "sparse": np.zeros(1 << SPARSE_BITS)}


def save(weights: dict[str, np.ndarray], out: Path) -> None:
    (out / "weights.bin").unlink(missing_ok=True)  # it may be mapped
    steps = (weights["sparse"] / SPARSE_STEP).round().clip(-127, 127).astype(np.int8)
    (out / "weights.bin").write_bytes(pack_weights(weights | {"sparse": steps}, FITTED))


def kinds_of_text(work: Path, sets: Sequence[Path], edict: Path) -> dict[str, list[Row]]:
    """Each train set by its name, the held-out sentences by their kind, and two kinds of phrases."""
    kinds: dict[str, list[Row]] = defaultdict(list, {path.stem: read_set(path) for path in sets})
    reader = readings.Reader()
    for part in cutting.parts(work):
        kinds[part.source.kind] += readings.held_out_rows(part, reader)
        kinds["house style"] += readings.house_style_rows(part, reader)
    kinds["compounds"] = readings.compound_rows(edict, reader)
    return {kind: [readings.modernised(row) for row in rows] for kind, rows in kinds.items() if rows}


def contests_of(folder: Path, rows: list[Row], step: int) -> Contests:
    """Cases are thinned evenly, so that no kind of text outweighs the others."""
    cases = list(cases_of(rows))
    taken = np.linspace(0, len(cases) - 1, min(len(cases), _MOST_OF_A_KIND)).astype(int)
    return collect(Models(folder), [cases[index] for index in taken[::step]])


def contests_by_kind(folder: Path, kinds: Mapping[str, list[Row]], step: int = 1) -> dict[str, Contests]:
    """The doubts of the models in `folder`, about one case in `step`."""
    with ProcessPoolExecutor() as pool:
        return dict(zip(kinds, pool.map(partial(contests_of, folder, step=step), kinds.values()), strict=True))


def build(work: Path, sets: Sequence[Path], edict: Path, out: Path) -> None:
    """The first round finds weights good enough that the second sees the detours that conversion will see."""
    kinds = kinds_of_text(work, sets, edict)
    save(first_guess(), out)
    for step in (_FIRST_ROUND, 1):
        contests = join(list(contests_by_kind(out, kinds, step).values()))
        report(f"fitting on {len(contests.errors):,} detours")
        save(fit(contests), out)
