"""What the ranking is fitted on: the converter's own doubts about sentences whose text is known.

Each place in a sentence is a contest between the path and the detours that cover it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from conversion.lattice.building import build as build_lattice
from conversion.lattice.margins import with_stubs
from conversion.ranking.context import context_of, joints_of
from conversion.ranking.decoder import Decoding
from conversion.ranking.evidence import weigh
from conversion.ranking.models import Models
from conversion.ranking.sparse import SPARSE_BITS
from conversion.writer.writing import Writing
from tools.models.cases import Case
from tools.models.progress import counted
from tools.sets import edit_distance

_WIDTH = 1.25  # rivals that conversion just misses teach too


@dataclass
class Contests:
    """A row for each detour. `members` lists each contest's rows, -1 for the path; `starts` is where each begins."""

    dense: np.ndarray
    hashed: sparse.csr_matrix
    errors: np.ndarray  # more than the path has
    members: np.ndarray
    starts: np.ndarray
    weights: np.ndarray  # [contest]


def doubts(models: Models, case: Case, width: float, writing: Writing | None = None) -> tuple[Decoding, np.ndarray]:
    """A case's first path and detours, and for each detour how many more characters than the path it gets wrong."""
    context = replace(context_of(models, case.before, case.after), writing=writing)
    lattice = with_stubs(build_lattice(case.reading), joints_of(models, context, case.reading))
    decoding = Decoding(models, lattice, context, width)
    paths = [decoding.first_path] + [decoding.along(decoding.first_path, [detour]) for detour in decoding.detours]
    wrong = np.array([edit_distance(case.text, decoding.text(path)) for path in paths])
    return decoding, wrong[1:] - wrong[0]


def collect(models: Models, cases: list[Case], weight: float = 1.0) -> Contests:
    dense, hashed, errors, members, starts = [], [], [], [], []
    for case in counted(cases, "weighing detours", len(cases)):
        decoding, wrong = doubts(models, case, _WIDTH)
        scene, path, detours = decoding.scene, decoding.first_path, decoding.detours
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
        errors += wrong.tolist()
    rest = map(np.array, (errors, members, starts, [weight] * len(starts)))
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
        np.concatenate([part.weights for part in parts]),
    )
