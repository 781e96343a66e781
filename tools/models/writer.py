"""Fits the networks that weigh a writer's own text: `python -m tools.models.writer CORPUS`.

A stretch of one source stands for a writer: the text before a place is learned, and sentences after it are converted
from Sudachi's readings, whole or in pieces. Some writers have learned very little, and some another source. The other
models stay as they are, so with nothing learned nothing changes. The sentences are ones that those models never saw.
"""

import argparse
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
import torch

from conversion.ranking.evidence import extra_costs
from conversion.ranking.models import open_models
from conversion.storage.archive import pack_weights
from conversion.types import NAT
from conversion.writer import network
from conversion.writer.columns import COLUMNS, FEATURES
from conversion.writer.network import FULL, QUICK, Network
from conversion.writer.writing import Tally, Writing
from tools.models import corpus
from tools.models.cases import Case, phrase, revision
from tools.models.contests import doubts
from tools.models.cutting import held_out_of
from tools.models.progress import counted, report
from tools.models.readings import Reader
from tools.models.sources import source

# How often each source stands for a writer. Those with one author, or one house style, are the most like a user.
SOURCES = {"blog_efcl": 4, "aozora": 10, "scp_jp": 5, "python_docs": 1, "mdn_ja": 1, "pm_speeches": 0.3, "wikinews": 1}
SOURCES |= {"game_cataclysm": 1, "ami_meetings": 2, "ntrex_news": 2, "multiparty_chat": 1, "quasi_reviews": 1}
LEARNED_SIZES = (100, 1000, 5000, 20_000, 50_000, 100_000, 100_000, 100_000, 250_000, 600_000)
OTHER_KIND = 0.15  # the share of writers whose learned text is from another source
SENTENCES_A_WRITER = 40
IN_PIECES = 0.4  # the share of sentences that give a phrase and a revision in place of themselves
_MOST_AROUND = 40  # sentences of the document before a case
UNITS, EPOCHS, BATCH, RATE, DECAY = 16, 8, 64, 0.006, 0.03
MARGIN, STRICTNESS, QUICK_SHARE = 0.5, 3.0, 0.3
_MOST_DOCUMENTS, _AHEAD = 1500, 200  # of a source; and sentences after the learned ones to choose from
_WIDTH, _HOPELESS = 1.5, 11.0  # a wrong detour that is this many nats behind teaches nothing


@dataclass
class Contest:
    """One case. For each kind of term: its rows, and (detour, row, times) for how they add up to each detour."""

    terms: dict[str, tuple[np.ndarray, np.ndarray, np.ndarray]]  # counted, given, and those triples as columns
    costs: np.ndarray  # [detour]: by the other models, in nats
    errors: np.ndarray  # [detour]: more than the path has
    rivals: list[list[int]]  # detours that cover one place


def _sentences(path: Path, name: str) -> tuple[list[str], list[int]]:
    """A source's sentences in order, and which of them the other models have never seen."""
    kind = source(name)
    if kind.share < 1:
        documents = list(islice(corpus.documents(path, kind.share, the_rest=True), _MOST_DOCUMENTS))
        unseen = np.ones(len(documents), np.bool_)
    else:
        documents = list(corpus.documents(path))
        unseen = held_out_of(documents, kind.held_out)
    lines = [sentence for document in documents for sentence in document]
    return lines, np.flatnonzero(unseen.repeat([len(document) for document in documents])).tolist()


def cases(folder: Path, writers: int, seed: int = 0) -> Iterator[tuple[Writing, Case]]:
    rng, reader, files = random.Random(seed), Reader(), corpus.sources(folder)
    texts = {name: _sentences(files[name], name) for name in SOURCES}

    def place() -> tuple[list[str], list[int]]:
        lines, unseen = texts[rng.choices(list(SOURCES), list(SOURCES.values()))[0]]
        at = rng.randrange(len(unseen) // 10, len(unseen) - _AHEAD // 2)
        return lines, unseen[at : at + _AHEAD]

    for _ in range(writers):
        lines, later = place()
        learned, (end, *_) = place() if rng.random() < OTHER_KIND else (lines, later)
        size = rng.choice(LEARNED_SIZES)
        earlier = "\n".join([*learned[max(0, end - size // 10) : end], ""])[-size:]
        writing = Writing([(Tally([earlier]), 1)])
        rows = ((n, row) for n in rng.sample(later, len(later)) if (row := reader.row("", lines[n])))
        for n, row in islice(rows, SENTENCES_A_WRITER):
            before = "".join(lines[max(later[0], n - rng.randrange(_MOST_AROUND)) : n])
            if rng.random() < IN_PIECES:
                after = "".join(lines[n + 1 : n + 1 + rng.randrange(_MOST_AROUND // 4)])
                yield writing, phrase(row, before, rng)
                yield writing, revision(row, before, after, rng)
            else:
                yield writing, Case(before, row.reading, row.text)


def collect(found: Iterable[tuple[Writing, Case]]) -> Iterator[Contest]:
    models = open_models()
    for writing, case in counted(found, "weighing detours"):
        decoding, errors = doubts(models, case, _WIDTH, writing)
        scene, path, detours = decoding.scene, decoding.first_path, decoding.detours
        evidence, scene.writer = scene.writer, None
        costs = extra_costs(scene, path, detours) / NAT
        kept = np.flatnonzero((errors < 0) | (costs < _HOPELESS))
        if not len(kept) or evidence is None:
            continue
        detours = [detours[index] for index in kept]
        kinds, replaced = evidence.terms(path, detours)
        terms = {}
        for kind, (rows, (used, windows)) in kinds.items():
            table = np.hstack(rows)[used].astype(np.float16)
            _, first, same = np.unique(table.view(f"V{2 * table.shape[1]}").ravel(), True, True)
            times = np.zeros((windows.max() + 1, len(first)), np.int16)
            np.add.at(times, (windows, same), 1)
            times = times[: len(detours)] - times[replaced]
            table, times = table[first][times.any(0)], times[:, times.any(0)]
            triples = np.array([*times.nonzero(), times[times != 0]], np.int16)
            terms[kind] = (*np.hsplit(table, [rows.counted.shape[1]]), triples)
        covering = {frozenset(n for n, d in enumerate(detours) if d.start <= at < d.end) for at, _, _ in detours}
        rivals = sorted(sorted(each) for each in covering if not any(each < other for other in covering))
        yield Contest(terms, costs[kept], errors[kept], rivals)


class Batch:
    def __init__(self, contests: list[Contest]) -> None:
        firsts = np.cumsum([0] + [len(contest.costs) for contest in contests])
        self.terms = {}
        for kind in COLUMNS:
            counted_, given, triples = zip(*(contest.terms[kind] for contest in contests), strict=True)
            rows = np.cumsum([0] + [len(table) for table in given])
            moved = np.hstack([each + np.array([[firsts[n]], [rows[n]], [0]]) for n, each in enumerate(triples)])
            self.terms[kind] = [torch.from_numpy(each) for each in (np.vstack(counted_), np.vstack(given), moved)]
        self.costs = torch.tensor(np.concatenate([contest.costs for contest in contests]), dtype=torch.float32)
        # A row for each place: the path (-2), the detours there, and padding (-1).
        places = [[-2, *(firsts[n] + d for d in each)] for n, contest in enumerate(contests) for each in contest.rivals]
        width = max(map(len, places))
        self.places = torch.tensor([each + [-1] * (width - len(each)) for each in places])
        errors = torch.tensor(np.concatenate([*(contest.errors for contest in contests), (0, 99)]))[self.places]
        self.errors = (errors - errors.min(1, keepdim=True).values).clamp(max=4)

    def scores(self, networks: dict[str, Network], which: int) -> torch.Tensor:
        """[place, rival]"""
        costs = self.costs
        for kind in COLUMNS if which == FULL else ("nodes", "links"):
            net, (counted_, given, (detours, rows, times)) = networks[kind], self.terms[kind]
            units = torch.relu(torch.hstack((counted_, given)).float() @ net.hidden + net.hidden_bias)
            each = ((units @ net.weights[which] + net.weights_bias[which]) * counted_).sum(1)
            costs = costs.index_add(0, detours, each[rows] * times)
        return -torch.cat((costs, torch.tensor([0, 1e4])))[self.places]

    def loss(self, networks: dict[str, Network], which: int) -> torch.Tensor:
        """A softmax with a margin: a rival must lose by more, the more characters it gets wrong."""
        scores = self.scores(networks, which)
        return ((scores + MARGIN * self.errors).logsumexp(1) - (scores - STRICTNESS * self.errors).logsumexp(1)).sum()


def fit(contests: list[Contest], seed: int = 0) -> dict[str, Network]:
    rng = random.Random(seed)
    torch.manual_seed(seed)
    torch.set_num_threads(1)
    contests = rng.sample(contests, len(contests))
    batches = [Batch(contests[at : at + BATCH]) for at in range(0, len(contests), BATCH)]
    networks = {}
    for kind in COLUMNS:
        size, more = map(len, COLUMNS[kind])
        parts = (0.1 * torch.randn(size + more, UNITS), torch.zeros(UNITS), torch.zeros(2, UNITS, size))
        networks[kind] = Network(*(part.requires_grad_() for part in (*parts, torch.zeros(2, size))))
    optimiser = torch.optim.AdamW([part for net in networks.values() for part in net], RATE, weight_decay=DECAY)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0.01, EPOCHS * len(batches))
    for epoch in range(EPOCHS):
        total = 0.0
        for batch in rng.sample(batches, len(batches)):
            optimiser.zero_grad()
            loss = batch.loss(networks, FULL)
            (loss + QUICK_SHARE * batch.loss(networks, QUICK)).backward()
            optimiser.step()
            schedule.step()
            total += loss.item()
        report(f"epoch {epoch + 1}: loss {total / len(contests):.3f} a case")
    return networks


def save(networks: dict[str, Network]) -> None:
    arrays = {
        f"{kind}.{name}": (part.detach() * (NAT if name.startswith("weights") else 1)).numpy()
        for kind, net in networks.items()
        for name, part in net._asdict().items()
    }
    network.FILE.unlink(missing_ok=True)  # it may be mapped
    network.FILE.write_bytes(pack_weights(arrays, FEATURES))


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m tools.models.writer", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text")
    parser.add_argument("--writers", type=int, default=2200, help="default: 2200, which takes half an hour")
    options = parser.parse_args()
    save(fit(list(collect(cases(options.corpus, options.writers)))))
