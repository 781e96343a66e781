"""Trains the proofreader's cloze model, which `conversion.proofreading.cloze` describes."""

import random
import re
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from conversion.proofreading import cloze
from conversion.ranking import characters
from conversion.script.kana import compose_kana
from conversion.storage.archive import Array, pack_archive
from tools.models import corpus
from tools.models.progress import report
from tools.models.sources import WHOLE, source

FILE = "cloze.bin"
_LONGEST = 200  # characters of a sentence, as the proofreader cuts them
_CHARACTERS = 3600  # that have a vector; rarer ones share one for each script
_NGRAMS = (52_000, 46_000, 18_000)  # of each order that have a vector
_CHARACTER_WIDTH, _NGRAM_WIDTH, _UNITS, _MIXED = 48, 64, 256, 256
_ROWS, _LENGTH = 48, 72  # of a batch
_RATE, _NGRAM_RATE, _WARM_STEPS = 4e-3, 0.25, 150
_NIBBLE_STEP = 0.335  # standard deviations: the best even step for 16 levels of a normal distribution
_STRESS = {"technical": 2.6, "encyclopedia": 1.2}  # manuals and theses are what gets proofread
_MOST_READINGS = 3.0  # of one sentence, beyond which the model would learn it by heart
_SENTENCE = re.compile(r"[^。！？\n]+[。！？]*[」』）)]*")
_KANA = re.compile("[ぁ-ん]")


def _sentences(path: Path) -> list[str]:
    return [each for each in dict.fromkeys(_SENTENCE.findall(corpus.read(path))) if _KANA.search(each)]


def held_out(folder: Path) -> list[str]:
    """The sentences of the sources that no model is trained on."""
    paths = [path for name, path in corpus.sources(folder).items() if source(name).held_out == WHOLE]
    return [each for path in paths for each in _sentences(path) if len(each) < _LONGEST]


def read_corpus(folder: Path) -> Array:
    """The sentences to train on, weighted and shuffled into one stream."""
    rng, chosen = random.Random(0), []
    for name, path in corpus.sources(folder).items():
        about = source(name)
        times = min(_MOST_READINGS, about.weight * about.share * _STRESS.get(about.kind, 1))
        if about.held_out != WHOLE:
            chosen += [each for each in _sentences(path) for _ in range(int(times + rng.random()))]
    rng.shuffle(chosen)
    return characters.encode(cloze.simplify(compose_kana("\n".join(chosen))))


def vocabulary(stream: Array) -> dict[str, Array]:
    """The row of each character's vector, and the sorted keys of the commonest n-grams."""
    rows = characters.scripts().astype(np.uint16)
    commonest = np.bincount(stream, minlength=characters.SIZE).argsort()[::-1][: _CHARACTERS - characters.SCRIPTS]
    rows[commonest] = np.arange(characters.SCRIPTS, _CHARACTERS)
    arrays = {"rows": rows}
    for order, size, keys in zip(cloze.ORDERS, _NGRAMS, cloze.ngram_keys(stream[:30_000_000]), strict=True):
        distinct, counts = np.unique(keys, return_counts=True)
        arrays[f"keys{order}"] = np.sort(distinct[counts.argsort()[-size:]])
    return arrays


class Network(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.characters = nn.Embedding(_CHARACTERS, _CHARACTER_WIDTH)
        nn.init.normal_(self.characters.weight, std=0.5)
        self.readers = nn.ModuleList(nn.LSTM(_CHARACTER_WIDTH + _NGRAM_WIDTH, _UNITS) for _ in range(2))
        self.sides = nn.ModuleList(nn.Linear(_UNITS, _MIXED) for _ in range(2))
        self.mix = nn.Linear(_MIXED, _MIXED)
        self.out = nn.Linear(_MIXED, len(cloze.FILLERS))

    def forward(self, rows: Tensor, ending: Tensor, starting: Tensor, left: Tensor, right: Tensor) -> Tensor:
        """The inputs are [position, row]. `left` and `right` are the flat indexes of each gap's neighbours."""
        own = self.characters(rows)
        forwards = self.readers[0](torch.cat([own, ending], -1).bfloat16())[0]
        backwards = self.readers[1](torch.cat([own, starting], -1).bfloat16().flip(0))[0].flip(0)
        before = self.sides[0](forwards).flatten(0, 1).index_select(0, left)
        after = self.sides[1](backwards).flatten(0, 1).index_select(0, right)
        both = torch.addcmul(before + after, before, after)
        scores: Tensor = self.out(both + self.mix(both.relu()).relu())
        return scores


def _gaps(codes: Array, fillers: Array) -> tuple[Tensor, Tensor, Tensor]:
    """Every gap of a batch [position, row] that is empty or holds a filler: its two neighbours, and what it holds."""
    flat, step = codes.reshape(-1), codes.shape[1]
    places = np.arange(len(flat))
    parts = [(places[:-step], 1, np.full(len(flat) - step, cloze.EMPTY))]
    single = places[: -2 * step][flat[step:-step] != 0]
    parts.append((single, 2, fillers[flat[single + step]]))
    pairs = flat[step : -2 * step].astype(np.uint32) << 16 | flat[2 * step : -step]
    for pair in cloze.PAIRS:
        found = np.flatnonzero(pairs == (ord(pair[0]) << 16 | ord(pair[1])))
        parts.append((found, 3, np.full(len(found), cloze.FILLERS.index(pair))))
    columns = zip(*((left, left + distance * step, held) for left, distance, held in parts), strict=True)
    # One size for every batch, because the matrix library compiles a kernel for each size that it meets.
    left, right, held = (torch.from_numpy(np.resize(np.concatenate(column), 2 * len(flat))) for column in columns)
    return left, right, held


def train(stream: Array, known: dict[str, Array], minutes: float, checkpoint: Path) -> dict[str, Array]:
    """Train for so many minutes of processor time. The result so far is written to `checkpoint` now and then."""
    torch.manual_seed(0)
    torch.set_flush_denormal(True)
    network, fillers = Network(), cloze.filler_table()
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98), weight_decay=0.03, fused=True)
    firsts = np.cumsum([0, *(len(known[f"keys{order}"]) + 1 for order in cloze.ORDERS)])
    # The n-grams' vectors learn by Adagrad, with one sum for each, which touches only the rows of a batch.
    vectors, sums = torch.zeros(firsts[-1], _NGRAM_WIDTH), torch.full((firsts[-1],), 0.02)
    started, step, losses, saved = time.process_time(), 0, [], 0.0
    while (done := (time.process_time() - started) / (60 * minutes)) < 1:
        at = step * _ROWS * _LENGTH % (len(stream) - 2 * _ROWS * _LENGTH) + _LENGTH
        wide = stream[at - _LENGTH : at + (_ROWS + 1) * _LENGTH]
        ending, starting = [], []
        for order, first, keys in zip(cloze.ORDERS, firsts, cloze.ngram_keys(wide), strict=False):
            found = cloze.rows_of(known[f"keys{order}"], keys) + first
            starting.append(_batch(found))
            ending.append(_batch(np.roll(found, order - 1)))
        ngrams = torch.from_numpy(np.stack([np.stack(ending, -1), np.stack(starting, -1)])).view(-1, len(cloze.ORDERS))
        inputs = nn.functional.embedding_bag(ngrams, vectors, mode="sum").requires_grad_()
        codes = _batch(wide)
        left, right, held = _gaps(codes, fillers)
        rows = torch.from_numpy(known["rows"][codes].astype(np.int64))
        with torch.autocast("cpu", torch.bfloat16):
            scores = network(rows, *inputs.view(2, _LENGTH, _ROWS, -1), left, right)
        loss = nn.functional.cross_entropy(scores.float(), held)
        torch.autograd.backward(loss)
        step += 1
        pace = min(1, step / _WARM_STEPS, (1 - done) / 0.7 + 0.01)
        optimiser.param_groups[0]["lr"] = _RATE * pace
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        optimiser.step()
        optimiser.zero_grad()
        assert inputs.grad is not None
        slopes = inputs.grad * len(held)
        sizes = slopes.square().mean(1)
        for column in ngrams.T.contiguous():
            sums.index_add_(0, column, sizes)
            vectors.index_add_(0, column, slopes * (-_NGRAM_RATE * pace**0.5 * sums[column].rsqrt())[:, None])
        losses.append(loss.item())
        if step % 200 == 0:
            report(f"cloze: {done:.1%}, {step * _ROWS * _LENGTH:,} characters, loss {np.mean(losses[-200:]):.4f}")
        if done > saved + 0.05:
            saved = done
            checkpoint.write_bytes(pack_archive(known | _arrays(network, vectors)))
    return known | _arrays(network, vectors)


def _batch(wide: Array) -> Array:
    """[position, row], without the margin on either side."""
    return np.ascontiguousarray(wide[_LENGTH:-_LENGTH].reshape(_ROWS, _LENGTH).T)


def _arrays(network: Network, vectors: Tensor) -> dict[str, Array]:
    """Weights in half precision, and each n-gram's vector in bytes with a scale."""
    arrays = {name: each.numpy().astype(np.float16) for name, each in network.state_dict().items()}
    scales = vectors.abs().amax(1).clamp(min=1e-2) / 127
    return arrays | {"vectors": (vectors / scales[:, None]).round().char().numpy(), "scales": scales.half().numpy()}


def halved(arrays: dict[str, Array]) -> dict[str, Array]:
    """A trained model as it ships, with four bits for each number of an n-gram's vector."""
    vectors = arrays["vectors"] * arrays["scales"][:, None].astype(np.float32)
    scales = np.maximum(_NIBBLE_STEP * np.sqrt(np.square(vectors).mean(1)), 1e-4)
    numbers = (vectors / scales[:, None] + cloze.NIBBLE_ZERO).round().clip(0, 15).astype(np.uint8)
    return arrays | {"vectors": numbers[:, ::2] << 4 | numbers[:, 1::2], "scales": scales.astype(np.float16)}


def build(folder: Path, work: Path, minutes: float) -> None:
    stream = read_corpus(folder)
    (work / FILE).write_bytes(pack_archive(train(stream, vocabulary(stream), minutes, work / FILE)))
