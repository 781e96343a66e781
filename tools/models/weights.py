"""Fits the weights of all evidence on the train sets.

Each place in a sentence is a contest between the path and the detours that cover it. The loss is a softmax with a
margin: a rival must lose by more, the more characters it gets wrong.
"""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

from conversion.archive import pack_archive
from conversion.kana import KANJI_CLASS
from conversion.lattice.building import build as build_lattice
from conversion.ranking.context import context_of
from conversion.ranking.decoder import Decoding
from conversion.ranking.evidence import FEATURES, QUICK_FEATURES, weigh
from conversion.ranking.habits import SPARSE_BITS
from conversion.ranking.models import Models
from conversion.types import NAT
from tools.models.progress import counted, report
from tools.sets import Row, edit_distance

Example = tuple[str, str, str]  # context, reading, text

MARGIN, STRICTNESS, DENSE_DECAY, SPARSE_DECAY = 1.0, 3.0, 3.0, 8.0
_NOUN = re.compile(f"([{KANJI_CLASS}]{{2,}})([がのをにはでともへや][のはも]?、?|する|して|した)")
_FIRST_GUESS = {"lexicon.cost": 0.6, "lexicon.link": 0.6, "words.bigram": 0.4, "words.inner_bigrams": 0.4}
_FIRST_GUESS |= {"script.guessed": 2.0, "script.guessed_length": 1.2}


@dataclass
class Contests:
    """A row for each detour. `members` lists each contest's rows, -1 for the path; `starts` is where each begins."""

    dense: np.ndarray
    hashed: sparse.csr_matrix
    errors: np.ndarray  # more than the path has
    members: np.ndarray
    starts: np.ndarray
    places: np.ndarray  # example, start and end
    path_errors: np.ndarray  # by example


def examples(rows: list[Row]) -> Iterator[Example]:
    """Sentences, most after their document so far, and parts of them down to a bare noun, as writers also convert."""
    rng, document, before = random.Random(0), "", ""
    for row in rows:
        before = before if row.document == document else ""
        yield before if rng.random() < 0.8 else "", row.reading, row.text
        if len(row.texts) > 2 and rng.random() < 0.15:
            first = rng.randrange(len(row.texts))
            part = slice(first, first + rng.randint(1, 3))
            context = before + "".join(row.texts[:first]) if rng.random() < 0.7 else ""
            yield context, "".join(row.readings[part]), "".join(row.texts[part])
        for index, (reading, text) in enumerate(zip(row.readings, row.texts, strict=True)):
            noun = _NOUN.fullmatch(text)
            if noun and reading.endswith(noun[2]) and rng.random() < 0.25:
                context = before + "".join(row.texts[:index]) * (rng.random() < 0.5)
                yield context, reading.removesuffix(noun[2]), noun[1]
        document, before = row.document, before + row.text


def collect(models: Models, cases: list[Example], width: float = 1.0) -> Contests:
    dense, hashed, errors, members, starts, places, path_errors = [], [], [], [], [], [], []
    for number, (context, reading, text) in enumerate(counted(cases, "weighing detours", len(cases))):
        decoding = Decoding(models, build_lattice(reading), context_of(models, context), width)
        scene, path, detours = decoding.scene, decoding.first_path, decoding.detours
        paths = [path] + [decoding.along(path, [detour]) for detour in detours]
        wrong = [edit_distance(text, "".join(scene.texts[node] for node in nodes)) for nodes in paths]
        path_errors.append(wrong[0])
        if not detours:
            continue
        evidence = weigh(scene, path, detours)
        owners = np.broadcast_to(evidence.owners, evidence.sparse.shape).ravel()
        shape = (owners.max() + 1, 1 << SPARSE_BITS)
        windows = sparse.csr_matrix((np.ones(len(owners), np.float32), (owners, evidence.sparse.ravel())), shape)
        hashed.append(windows[: len(detours)] - windows[evidence.replaced].sorted_indices())
        dense.append(evidence.dense.astype(np.float32))
        covering = {
            frozenset(row for row, other in enumerate(detours, len(errors)) if other.start <= at < other.end)
            for at in {detour.start for detour in detours}
        }
        for contest in sorted(sorted(rows) for rows in covering if not any(rows < other for other in covering)):
            starts.append(len(members))
            members += [-1, *contest]
        errors += [count - wrong[0] for count in wrong[1:]]
        places += [(number, detour.start, detour.end) for detour in detours]
    rest = map(np.array, (errors, members, starts, places, path_errors))
    return Contests(np.concatenate(dense), sparse.vstack(hashed, "csr"), *rest)


def join(parts: list[Contests]) -> Contests:
    rows = np.cumsum([0] + [len(part.errors) for part in parts])
    members = np.cumsum([0] + [len(part.members) for part in parts])
    return Contests(
        np.concatenate([part.dense for part in parts]),
        sparse.vstack([part.hashed for part in parts], "csr"),
        np.concatenate([part.errors for part in parts]),
        np.concatenate([np.where(part.members < 0, -1, part.members + rows[n]) for n, part in enumerate(parts)]),
        np.concatenate([part.starts + members[n] for n, part in enumerate(parts)]),
        np.concatenate([part.places for part in parts]),
        np.concatenate([part.path_errors for part in parts]),
    )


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
        loss += sign * (top + np.log(totals)).sum()
        gradient -= sign * shares / totals.repeat(sizes)
    return loss, np.bincount(members + 1, gradient, len(costs) + 1)[1:]


def _minimise(
    contests: Contests, dense: np.ndarray, hashed: sparse.csr_matrix, offset: np.ndarray | float = 0.0
) -> tuple[np.ndarray, np.ndarray]:
    # Whitening the dense features, many of which nearly repeat each other, saves most of the iterations.
    count = dense.shape[1]
    curvature = 0.03 * (dense.T @ dense).astype(np.float64) + DENSE_DECAY * np.eye(count)
    whiten = np.linalg.inv(np.linalg.cholesky(curvature)).T
    scales = (0.03 * np.bincount(hashed.indices, hashed.data**2, hashed.shape[1]) + SPARSE_DECAY) ** -0.5

    def objective(point: np.ndarray) -> tuple[float, np.ndarray]:
        first, second = whiten @ point[:count], scales * point[count:]
        loss, slope = _loss(contests, dense @ first.astype(np.float32) + hashed @ second.astype(np.float32) + offset)
        slope = slope.astype(np.float32)
        loss += (DENSE_DECAY * first @ first + SPARSE_DECAY * second @ second) / 2
        gradients = whiten.T @ (slope @ dense + DENSE_DECAY * first), scales * (slope @ hashed + SPARSE_DECAY * second)
        return loss, np.concatenate(gradients)

    start = np.zeros(count + len(scales))
    point = optimize.minimize(objective, start, jac=True, method="L-BFGS-B", options={"maxiter": 60, "maxcor": 6}).x
    return whiten @ point[:count], scales * point[count:]


def fit(contests: Contests, groups: tuple[str, ...] | None = None) -> dict[str, np.ndarray]:
    """Weights in units of cost. With `groups`, only features whose names start so are used; `hashed` is one group."""
    used = np.array([groups is None or name.startswith(groups) for name in FEATURES])
    seen = np.bincount(contests.hashed.indices, minlength=1 << SPARSE_BITS)
    columns = np.flatnonzero((seen > 2) & (groups is None or "hashed" in groups))
    dense, hashed = contests.dense * used, contests.hashed[:, columns]
    full, weights = _minimise(contests, dense, hashed)
    quick, _ = _minimise(contests, dense[:, : len(QUICK_FEATURES)], hashed[:, :0], hashed @ weights)
    table = np.zeros(1 << SPARSE_BITS)
    table[columns] = weights
    return {"quick": NAT * quick, "full": NAT * full, "sparse": (NAT * table).round().astype(np.int16)}


def first_guess() -> dict[str, np.ndarray]:
    full = NAT * np.array([_FIRST_GUESS.get(name, 0.0) for name in FEATURES])
    return {"quick": full[: len(QUICK_FEATURES)], "full": full, "sparse": np.zeros(1 << SPARSE_BITS, np.int16)}


def save(weights: dict[str, np.ndarray], out: Path) -> None:
    (out / "weights.bin").unlink(missing_ok=True)  # it may be mapped
    (out / "weights.bin").write_bytes(pack_archive(weights))


def build(rows: list[Row], out: Path) -> None:
    """The first round finds weights good enough that the second sees the detours that conversion will see."""
    cases = list(examples(rows))
    save(first_guess(), out)
    for part in (cases[::4], cases):
        contests = collect(Models(out), part)
        report(f"fitting on {len(contests.errors):,} detours")
        save(fit(contests), out)
