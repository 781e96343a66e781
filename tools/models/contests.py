"""What the ranking is fitted on: the converter's own doubts about sentences whose text is known.

Each place in a sentence is a contest between the path and the detours that cover it.
"""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from conversion.lattice.building import build as build_lattice
from conversion.ranking.context import context_of
from conversion.ranking.decoder import Decoding
from conversion.ranking.evidence import weigh
from conversion.ranking.models import Models
from conversion.ranking.sparse import SPARSE_BITS
from conversion.script.kana import KANJI_CLASS
from tools.models.progress import counted
from tools.sets import Row, edit_distance

Example = tuple[str, str, str]  # context, reading, text

_NOUN = re.compile(f"([{KANJI_CLASS}]{{2,}})([がのをにはでともへや][のはも]?、?|する|して|した)")
_LAST_NOUN = re.compile(f"(.*[{KANJI_CLASS}])([がのをは]、?)")
# The chances that a sentence comes after its document, and that a part of it, a noun or a noun phrase is a case too.
_WITH_CONTEXT, _PART, _BARE_NOUN, _NOUN_PHRASE = 0.5, 0.15, 0.1, 0.15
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


def examples(rows: list[Row]) -> Iterator[Example]:
    """Sentences, most after their document so far, and parts of them down to a bare noun, as writers also convert."""
    rng, document, before = random.Random(0), "", ""
    for row in rows:
        before = before if row.document == document else ""
        yield before if rng.random() < _WITH_CONTEXT else "", row.reading, row.text
        if len(row.texts) > 2 and rng.random() < _PART:
            first = rng.randrange(len(row.texts))
            part = slice(first, first + rng.randint(1, 3))
            context = before + "".join(row.texts[:first]) if rng.random() < 0.7 else ""
            yield context, "".join(row.readings[part]), "".join(row.texts[part])
        for index, (reading, text) in enumerate(zip(row.readings, row.texts, strict=True)):
            noun = _NOUN.fullmatch(text)
            if noun and reading.endswith(noun[2]) and rng.random() < _BARE_NOUN:
                context = before + "".join(row.texts[:index]) * (rng.random() < 0.5)
                yield context, reading.removesuffix(noun[2]), noun[1]
        yield from (phrase for phrase in noun_phrases(row, rng) if rng.random() < _NOUN_PHRASE)
        document, before = row.document, before + row.text


def noun_phrases(row: Row, rng: random.Random) -> Iterator[Example]:
    """A few bunsetsu that stop at a noun, as in a heading, or where a writer converts before the particle."""
    for index, (reading, text) in enumerate(zip(row.readings, row.texts, strict=True)):
        noun = _LAST_NOUN.fullmatch(text)
        if index and noun and reading.endswith(noun[2]):
            lead = slice(max(0, index - rng.randint(1, 3)), index)
            yield "", "".join(row.readings[lead]) + reading.removesuffix(noun[2]), "".join(row.texts[lead]) + noun[1]


def collect(models: Models, cases: list[Example], weight: float = 1.0) -> Contests:
    dense, hashed, errors, members, starts = [], [], [], [], []
    for context, reading, text in counted(cases, "weighing detours", len(cases)):
        decoding = Decoding(models, build_lattice(reading), context_of(models, context), _WIDTH)
        scene, path, detours = decoding.scene, decoding.first_path, decoding.detours
        if not detours:
            continue
        paths = [path] + [decoding.along(path, [detour]) for detour in detours]
        wrong = [edit_distance(text, "".join(scene.texts[node] for node in nodes)) for nodes in paths]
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
