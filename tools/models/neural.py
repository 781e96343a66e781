"""Trains the recurrent language model.

It is a small LSTM, trained by noise-contrastive estimation so that a score needs no softmax. A token's vector is
the sum of its own, its characters' and a projection of its chiVe vector, which carries what the corpus is too small
to teach. Training may go on from an earlier build, even one with other tokens or fewer units.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import nn
from torch.nn import functional

from conversion.ranking.tokens import BOUNDARY, RESERVED, Tokens
from conversion.storage.archive import pack_archive, read_archive, unpack_lines
from tools.models.chive import Chive
from tools.models.progress import report

WIDTH, UNITS = 128, 256
LANES, STEPS, NOISE = 128, 24, 384
_GATES = 4
_DENSE_RATE, _OWN_RATE, _LETTER_RATE, _BIAS_RATE = 0.003, 0.008, 0.005, 0.01
_GOING_ON = 0.5  # of those rates, so that a short run does not undo what a long one learned
_WARM_UP, _REPORT_EVERY, _SAVE_EVERY = 100, 200, 600  # steps


class Table:
    """Vectors of which a step touches few, each with its own RMSprop scale."""

    def __init__(self, values: torch.Tensor) -> None:
        self.values = values
        self._squares = torch.zeros(len(values))
        self._updates = torch.zeros(len(values))

    def take(self, rows: torch.Tensor) -> torch.Tensor:
        self._rows, self._taken = rows, self.values.index_select(0, rows).requires_grad_()
        return self._taken

    def step(self, rate: float) -> None:
        rows, gradient = self._rows, self._taken.grad
        self._updates[rows] = updates = self._updates[rows] + 1
        self._squares[rows] = squares = 0.99 * self._squares[rows] + 0.01 * gradient.square().mean(1)
        scale = (squares / (1 - 0.99**updates)).sqrt() + 1e-9
        self.values.index_copy_(0, rows, self._taken.detach().addcdiv_(gradient, scale[:, None], value=-rate))


class Network(nn.Module):
    def __init__(self, tokens: Tokens, unigram: torch.Tensor, units: int) -> None:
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
        self.lstm = nn.LSTM(WIDTH, units)
        self.output = nn.Linear(units, WIDTH)

    def vectors(self, ids: torch.Tensor) -> torch.Tensor:
        letters, places = self.spellings[ids].unique(return_inverse=True)
        spelled = functional.embedding_bag(places, self.letters.take(letters), mode="mean")
        return self.own.take(ids) + spelled + self.from_chive(self.chive.index_select(0, self.meanings[ids]))


def _names(tokens: Tokens) -> list[object]:
    """[token]: what it stands for in any build. That is its text, or its meaning, or else nothing."""
    texts = unpack_lines(tokens.texts)
    shared = [meaning or None for meaning in tokens.meanings[tokens.first_shared :].tolist()]
    return [*((token,) for token in range(RESERVED)), *texts[RESERVED:], *shared]


@torch.no_grad()
def _go_on_from(earlier: Path, network: Network, tokens: Tokens, unigram: torch.Tensor) -> None:
    """A build keeps only the sums of its vectors, so their three parts are found again by least squares."""
    old = {name: torch.from_numpy(array.copy()) for name, array in read_archive(earlier / "neural.bin").items()}
    token_of = {name: token for token, name in enumerate(_names(Tokens(earlier / "tokens.bin"))) if name}
    now, then = torch.tensor([(n, token_of[name]) for n, name in enumerate(_names(tokens)) if name in token_of]).T
    # A last column takes along how far the bias is from the unigram.
    wanted = torch.cat([old["vectors"] * old["scales"][:, None], (old["bias"] - old["unigram"])[:, None]], 1)[then]
    chive, spellings = network.chive[network.meanings[now]], network.spellings[now]
    mean = wanted.mean(0)
    projection = torch.linalg.solve(chive.T @ chive + torch.eye(chive.shape[1]), chive.T @ (wanted - mean))
    rest = wanted - mean - chive @ projection
    letters = torch.zeros(len(network.letters.values), WIDTH + 1)
    uses = torch.bincount(spellings.flatten(), minlength=len(letters))[:, None]
    for _ in range(8):
        left = rest - letters[spellings].mean(1)
        letters += (
            torch.zeros_like(letters).index_add_(0, spellings.flatten(), left.repeat_interleave(3, 0)) - letters
        ) / (uses + 1)
    shared = network.chive[network.meanings] @ projection + letters[network.spellings].mean(1)
    sums = (mean + shared).index_copy_(0, now, wanted)
    network.from_chive.weight[:] = projection[:, :WIDTH].T
    network.letters.values[:] = letters[:, :WIDTH]
    network.own.values[:] = (sums - shared)[:, :WIDTH]
    network.bias.values[:, 0] = unigram.log() + sums[:, WIDTH]

    # New units start at random, and unheard by the old ones.
    lstm, units = network.lstm, len(old["output"])
    gates = old["gates"].T.reshape(_GATES, units, -1)
    lstm.weight_ih_l0.view(_GATES, -1, WIDTH)[:, :units] = gates[..., :WIDTH]
    recurrent = lstm.weight_hh_l0.view(_GATES, lstm.hidden_size, -1)
    recurrent[:, :units] = functional.pad(gates[..., WIDTH:], (0, lstm.hidden_size - units))
    lstm.bias_ih_l0.view(_GATES, -1)[:, :units] = old["gate_bias"].view(_GATES, -1)
    lstm.bias_hh_l0.zero_()
    network.output.weight[:] = functional.pad(old["output"].T, (0, lstm.hidden_size - units))
    network.output.bias[:] = old["output_bias"]


def _shuffled(streams: Sequence[tuple[np.ndarray, float]], rng: np.random.Generator) -> np.ndarray:
    """Each stream's sentences so many times, in random order: the model must expect nothing of the sentence before."""
    sentences = []
    for stream, times in streams:
        ends = np.flatnonzero(stream == BOUNDARY) + 1
        order = np.resize(rng.permutation(len(ends)), int(len(ends) * times))
        starts = np.append(0, ends)
        sentences += [stream[a:b] for a, b in zip(starts[order].tolist(), ends[order].tolist(), strict=True)]
    return np.concatenate([sentences[index] for index in rng.permutation(len(sentences)).tolist()])


def _lanes(stream: np.ndarray) -> np.ndarray:
    """[position, lane]"""
    return stream[: len(stream) // LANES * LANES].reshape(LANES, -1).T


def build(
    streams: Sequence[tuple[np.ndarray, float]],
    held_out: np.ndarray,
    out: Path,
    epochs: float,
    earlier: Path | None = None,
    units: int = UNITS,
) -> None:
    """`streams` are the sources' tokens, each with its weight. `held_out` only measures."""
    torch.manual_seed(0)
    rng = np.random.default_rng(0)
    tokens = Tokens(out / "tokens.bin")
    rounds = int(np.ceil(epochs))
    lanes = np.concatenate(
        [_lanes(_shuffled([(s, w * epochs / rounds) for s, w in streams], rng)) for _ in range(rounds)]
    )
    sample = _lanes(_shuffled([(held_out, 1)], rng))[:200]
    counts = sum(weight * np.bincount(stream, minlength=len(tokens.roles)) for stream, weight in streams) + 0.5
    unigram = torch.from_numpy(counts / counts.sum()).float()
    noise = unigram**0.7 / (unigram**0.7).sum()
    log_noise, cumulative = (NOISE * noise).log(), noise.double().cumsum(0)
    network = Network(tokens, unigram, units)
    if earlier:
        _go_on_from(earlier, network, tokens, unigram)
        report(f"recurrent model: perplexity {_perplexity(network, sample):.1f} at the start")
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.99), weight_decay=0.02, fused=True)
    total = (len(lanes) - 1) // STEPS
    halved = torch.cpu._is_avx512_bf16_supported()  # twice as fast where the processor has it, and slower elsewhere
    state, running = None, 0.0
    for step in range(1, total + 1):
        batch = torch.from_numpy(lanes[(step - 1) * STEPS : step * STEPS + 1].astype(np.int64))
        drawn = torch.searchsorted(cumulative, (torch.arange(NOISE) + torch.rand(NOISE)).double() / NOISE)
        ids, places = torch.cat([batch.flatten(), drawn.clamp(max=len(noise) - 1)]).unique(return_inverse=True)
        with torch.autocast("cpu", torch.bfloat16, enabled=halved):
            vectors, biases = network.vectors(ids), network.bias.take(ids)[:, 0] - log_noise[ids]
            inputs, targets, negatives = places[: STEPS * LANES], places[LANES:-NOISE], places[-NOISE:]
            hidden, state = network.lstm(vectors.index_select(0, inputs).view(STEPS, LANES, WIDTH), state)
            guess = network.output(hidden.flatten(0, 1))
            wrong = functional.linear(guess, vectors.index_select(0, negatives), biases.index_select(0, negatives))
        state = (state[0].detach(), state[1].detach())
        right = (guess * vectors.index_select(0, targets)).sum(1) + biases.index_select(0, targets)
        # The loss is softplus(-right) + softplus(wrong). Only its slopes are needed, which cost much less.
        slopes = (-torch.sigmoid(-right.detach()) / len(right), torch.sigmoid(wrong.detach()).div_(len(right)))
        optimiser.zero_grad()
        torch.autograd.backward((right, wrong), slopes)
        nn.utils.clip_grad_norm_(network.parameters(), 1.0)
        pace = min(step / _WARM_UP, 1.0, 1.1 * (1 - step / total) + 0.01) * (_GOING_ON if earlier else 1)
        optimiser.param_groups[0]["lr"] = _DENSE_RATE * pace
        optimiser.step()
        for table, rate in ((network.own, _OWN_RATE), (network.letters, _LETTER_RATE), (network.bias, _BIAS_RATE)):
            table.step(rate * pace)
        running += functional.softplus(-right.detach()).mean().item()
        if step % _REPORT_EVERY == 0:
            report(f"recurrent model: step {step:,} of {total:,}, loss on true tokens {running / _REPORT_EVERY:.3f}")
            running = 0.0
        if step % _SAVE_EVERY == 0 or step == total:
            report(f"recurrent model: perplexity {_perplexity(network, sample):.1f} on held-out text")
            _export(network, unigram, sample, out)


@torch.no_grad()
def _perplexity(network: Network, sample: np.ndarray) -> float:
    ids = torch.from_numpy(sample.astype(np.int64))
    vectors = network.vectors(torch.arange(len(network.meanings)))
    guesses = network.output(network.lstm(vectors[ids[:-1]])[0])
    losses = [
        functional.cross_entropy(functional.linear(guess, vectors, network.bias.values[:, 0]), targets)
        for guess, targets in zip(guesses[::2], ids[1::2], strict=True)
    ]
    return torch.stack(losses).mean().exp().item()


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
