"""Trains the recurrent language model.

It is a small LSTM, trained by noise-contrastive estimation so that a score needs no softmax. A token's vector is
the sum of its own, its characters' and a projection of its chiVe vector, which carries what the corpus is too small
to teach.
"""

from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from conversion.archive import pack_archive, unpack_lines
from conversion.ranking.tokens import BOUNDARY, Tokens
from tools.models.chive import Chive
from tools.models.progress import report

WIDTH, HIDDEN = 128, 256
LANES, STEPS, NOISE = 64, 32, 512
# How often a source's sentences are seen in an epoch, where that is not once.
REPEATS = {"aozora": 0.6, "laws": 0.5, "mdn_ja": 0.6, "kyoto_wiki": 0.7, "ict_whitepaper": 0.8, "realpersonachat": 0.8}
REPEATS |= dict.fromkeys(("jaquad", "jsquad", "wiki_ner"), 1.5)


class Table:
    """Vectors of which a step touches few, each with its own RMSprop scale."""

    def __init__(self, values: torch.Tensor) -> None:
        self.values = values
        self._squares = torch.zeros(len(values))
        self._updates = torch.zeros(len(values))

    def take(self, rows: torch.Tensor) -> torch.Tensor:
        self._rows, self._taken = rows, self.values[rows].requires_grad_()
        return self._taken

    def step(self, rate: float) -> None:
        rows, gradient = self._rows, self._taken.grad
        self._updates[rows] += 1
        self._squares[rows] = 0.99 * self._squares[rows] + 0.01 * gradient.square().mean(1)
        scale = (self._squares[rows] / (1 - 0.99 ** self._updates[rows])).sqrt() + 1e-9
        self.values[rows] = self._taken.detach() - rate * gradient / scale[:, None]


class Network(nn.Module):
    def __init__(self, tokens: Tokens, unigram: torch.Tensor) -> None:
        super().__init__()
        size = len(tokens.roles)
        chive = functional.normalize(torch.from_numpy(Chive().vectors))
        self.chive = torch.cat([torch.zeros(1, chive.shape[1]), chive - chive.mean(0)])
        self.meanings = torch.from_numpy(tokens.meanings.astype(np.int64))
        letters: dict[str, int] = {}
        self.spellings = torch.zeros(size, 3, dtype=torch.long)
        for token, text in enumerate(unpack_lines(tokens.texts)):
            if text:
                marks = (text[0], text[1:2] or "alone", "end" + text[-1])
                self.spellings[token] = torch.tensor([letters.setdefault(m, len(letters) + 1) for m in marks])
        self.own = Table(torch.randn(size, WIDTH) * 0.02)
        self.letters = Table(torch.randn(len(letters) + 1, WIDTH) * 0.02)
        self.bias = Table(unigram.log()[:, None].clone())
        self.from_chive = nn.Linear(chive.shape[1], WIDTH, bias=False)
        nn.init.normal_(self.from_chive.weight, std=0.12)
        self.lstm = nn.LSTM(WIDTH, HIDDEN)
        self.output = nn.Linear(HIDDEN, WIDTH)

    def vectors(self, ids: torch.Tensor) -> torch.Tensor:
        letters, places = self.spellings[ids].unique(return_inverse=True)
        spelled = functional.embedding_bag(places, self.letters.take(letters), mode="mean")
        return self.own.take(ids) + spelled + self.from_chive(self.chive[self.meanings[ids]])


def _epoch(sources: dict[str, np.ndarray], rng: np.random.Generator) -> np.ndarray:
    """Sentences in random order, so that the model expects nothing of the sentence before."""
    sentences = []
    for name, stream in sources.items():
        parts = np.split(stream, np.flatnonzero(stream == BOUNDARY)[:-1] + 1)
        order = np.resize(rng.permutation(len(parts)), int(len(parts) * REPEATS.get(name, 1)))
        sentences += [parts[index] for index in order]
    return np.concatenate([sentences[index] for index in rng.permutation(len(sentences))])


def build(sources: dict[str, np.ndarray], out: Path, epochs: int = 5) -> None:
    torch.manual_seed(0)
    rng = np.random.default_rng(0)
    tokens = Tokens(out / "tokens.bin")
    stream = np.concatenate([_epoch(sources, rng) for _ in range(epochs)])
    unigram = torch.from_numpy(np.bincount(stream, minlength=len(tokens.roles)) / epochs + 0.5).float()
    unigram /= unigram.sum()
    noise = unigram**0.7 / (unigram**0.7).sum()
    log_noise, cumulative = (NOISE * noise).log(), noise.double().cumsum(0)
    lanes = stream[: len(stream) // LANES * LANES].reshape(LANES, -1).T
    network = Network(tokens, unigram)
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.99), weight_decay=0.02, fused=True)
    total = (len(lanes) - 1) // STEPS
    halved = torch.cpu._is_avx512_bf16_supported()  # twice as fast where the processor has it, and slower elsewhere
    state, running = None, 0.0
    for step in range(total):
        batch = torch.from_numpy(lanes[step * STEPS : (step + 1) * STEPS + 1].astype(np.int64))
        drawn = torch.searchsorted(cumulative, (torch.arange(NOISE) + torch.rand(NOISE)).double() / NOISE)
        ids, places = torch.cat([batch.flatten(), drawn.clamp(max=len(noise) - 1)]).unique(return_inverse=True)
        vectors = network.vectors(ids).index_select(0, places)
        biases = (network.bias.take(ids)[:, 0] - log_noise[ids]).index_select(0, places)
        inputs, targets, negatives = slice(STEPS * LANES), slice(LANES, -NOISE), slice(-NOISE, None)
        with torch.autocast("cpu", torch.bfloat16, enabled=halved):
            hidden, state = network.lstm(vectors[inputs].view(STEPS, LANES, WIDTH), state)
            guess = network.output(hidden.flatten(0, 1)).float()
            wrong = (guess @ vectors[negatives].T).float() + biases[negatives]
        state = (state[0].detach(), state[1].detach())
        right = (guess * vectors[targets]).sum(1) + biases[targets]
        loss = (functional.softplus(-right).sum() + functional.softplus(wrong).sum()) / len(right)
        optimiser.zero_grad()
        loss.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        pace = min((step + 1) / 200, 1.0, 1.3 * (1 - step / total) + 0.01)
        optimiser.param_groups[0]["lr"] = 0.004 * pace
        optimiser.step()
        for table, rate in ((network.own, 0.008), (network.letters, 0.006), (network.bias, 0.01)):
            table.step(rate * pace)
        running += loss.item()
        if step % 250 == 249:
            report(f"recurrent model: step {step + 1:,} of {total:,}, loss {running / 250:.3f}")
            running = 0.0
        if step % 2000 == 1999 or step == total - 1:
            _export(network, unigram, lanes[:200], out)


@torch.no_grad()
def _export(network: Network, unigram: torch.Tensor, sample: np.ndarray, out: Path) -> None:
    vectors = network.vectors(torch.arange(len(unigram)))
    # A sentence starts from the mean of the states that sentences start from.
    state, starts = None, []
    for row in torch.from_numpy(sample.astype(np.int64)):
        _, state = network.lstm(vectors[row][None], state)
        starts.append(torch.cat(state)[:, row == BOUNDARY])
    scales = vectors.abs().amax(1) / 127
    lstm = network.lstm
    arrays = {
        "vectors": (vectors / scales[:, None]).round().to(torch.int8),
        "scales": scales,
        "bias": network.bias.values[:, 0],
        "unigram": unigram.log(),
        "gates": torch.cat([lstm.weight_ih_l0, lstm.weight_hh_l0], 1).T.contiguous(),
        "gate_bias": lstm.bias_ih_l0 + lstm.bias_hh_l0,
        "output": network.output.weight.T.contiguous(),
        "output_bias": network.output.bias,
        "start": torch.cat(starts, 1).mean(1),
    }
    staged = out / "neural.tmp"
    staged.write_bytes(pack_archive({name: array.detach().numpy() for name, array in arrays.items()}))
    staged.replace(out / "neural.bin")
