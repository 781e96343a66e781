"""A small LSTM language model over tokens. It was trained to need no softmax: a score is one dot product."""

from collections.abc import Sequence
from copy import copy
from itertools import accumulate
from pathlib import Path

import numpy as np

from conversion.storage.archive import Array, read_archive

# A reading that grows by a kana is mostly read as before, so recent work is kept.
_KEPT_RUNS, _LONGEST_KEPT, _KEPT_BRANCHES = 3, 400, 1000
_FEW = 3  # rows, which are multiplied faster one by one


class Recurrent:
    def __init__(self, path: Path) -> None:
        arrays = read_archive(path)
        # Vectors are [token, width] in bytes, with a scale for each. They serve as both input and output.
        self._vectors, self._scales, self._bias = arrays["vectors"], arrays["scales"], arrays["bias"]
        # `output` is [unit, width]. A state, such as `start`, is [2, unit]: the hidden values, then the cells.
        self._output, self._output_bias, self._start = arrays["output"], arrays["output_bias"], arrays["start"]
        self.unigram = arrays["unigram"]  # [token]: its log probability with no context
        self._size = size = self._start.shape[1]
        # `gates` is [width + unit, 4 * unit]: the input, forget, candidate and output gates, side by side.
        # sigmoid(x) is (tanh(x / 2) + 1) / 2, so one tanh serves the four gates.
        halves = np.full(4 * size, 0.5, np.float32)
        halves[2 * size : 3 * size] = 1
        width = self._vectors.shape[1]
        self._from_input, from_hidden = np.split(arrays["gates"] * halves, [width])
        self._from_input, self._from_hidden = self._from_input.copy(), from_hidden.T.copy()  # [4 * unit, unit]
        self._gate_bias = arrays["gate_bias"] * halves
        self._runs: tuple[tuple[list[int], Array, Array], ...] = ()
        self._branches: dict[tuple[int, ...], Array] = {}

    def afresh(self) -> "Recurrent":
        """The same weights, with none of the recent work."""
        other = copy(self)
        other._runs, other._branches = (), {}
        return other

    def run(self, tokens: Array) -> tuple[Array, Array]:
        """The state after each token, and the log probability of each. The first, which is given, has 0."""
        listed, known = tokens.tolist(), 0
        states, scores = np.empty((len(tokens), 2, self._size), np.float32), np.zeros(len(tokens))
        for earlier, earlier_states, earlier_scores in self._runs:
            same = next((at for at, (a, b) in enumerate(zip(earlier, listed, strict=False)) if a != b), None)
            if (same := min(len(earlier), len(listed)) if same is None else same) > known:
                known, states[:same], scores[:same] = same, earlier_states[:same], earlier_scores[:same]
        if known == len(tokens):
            return states, scores
        vectors = self._embed(tokens[known:])
        hidden, cell = states[known - 1] if known else self._start
        for gates, state in zip(vectors @ self._from_input + self._gate_bias, states[known:], strict=True):
            gates += self._from_hidden.dot(hidden)
            self._step(gates, cell, hidden := state[0], new_cell := state[1])
            cell = new_cell
        first = max(known, 1)
        scores[first:] = self._score(states[first - 1 : -1, 0], vectors[first - known :], tokens[first:])
        if len(tokens) <= _LONGEST_KEPT:
            self._runs = ((listed, states, scores), *self._runs[: _KEPT_RUNS - 1])
        return states, scores

    def branch_off(self, path: list[int], states: Array, leaves: list[int], branches: Sequence[list[int]]) -> Array:
        """As `branch`, for sequences that each follow the first `leaves[n]` tokens of a `path` that was run."""
        if len(self._branches) > _KEPT_BRANCHES:
            self._branches = {}
        kept, histories = self._branches, list(accumulate(path, lambda history, token: hash((history, token))))
        keys = [(histories[leave - 1], *branch) for leave, branch in zip(leaves, branches, strict=True)]
        if new := {key: leave - 1 for key, leave in zip(keys, leaves, strict=True) if key not in kept}:
            tokens, lengths = [token for key in new for token in key[1:]], [len(key) - 1 for key in new]
            scores = self.branch(states[list(new.values())], np.array(tokens), np.array(lengths))
            for key, end in zip(new, accumulate(lengths), strict=True):
                kept[key] = scores[end - len(key) + 1 : end]
        return np.concatenate([kept[key] for key in keys])

    def branch(self, states: Array, tokens: Array, lengths: Array) -> Array:
        """The log probabilities of sequences, laid end to end in `tokens`, that each go on from one of `states`."""
        # Longest first, so that the sequences still alive at a step are the first rows.
        order = (-lengths).argsort(kind="stable")
        starts = (lengths.cumsum() - lengths)[order]
        unique: dict[int, int] = {}
        places = np.array([unique.setdefault(token, len(unique)) for token in tokens.tolist()])
        vectors = self._embed(np.array(list(unique)))
        inputs = vectors @ self._from_input + self._gate_bias
        hidden, cell = states[order, 0], states[order, 1]
        before = np.empty((len(tokens), self._size), np.float32)  # the hidden values that predict each token
        before[starts] = hidden
        for step, alive in enumerate((lengths > np.arange(1, lengths.max())[:, None]).sum(1).tolist()):
            at, hidden, cell = starts[:alive] + step, hidden[:alive], cell[:alive]
            gates = inputs[places[at]]
            if alive > _FEW:
                gates += self._from_hidden.dot(hidden.T).T
            else:
                for row in range(alive):
                    gates[row] += self._from_hidden.dot(hidden[row])
            self._step(gates, cell, hidden, cell)
            before[at + 1] = hidden
        return self._score(before, vectors[places], tokens)

    def advance(self, state: Array, token: int) -> Array:
        """The state after one more token."""
        gates = (self._vectors[token] * self._scales[token]) @ self._from_input + self._gate_bias
        gates += self._from_hidden.dot(state[0])
        after = np.empty_like(state)
        self._step(gates, state[1], after[0], after[1])
        return after

    def expectation(self, state: Array) -> Array:
        """[width]: what a state expects next, to be multiplied with `targets`."""
        expected: Array = state[0] @ self._output + self._output_bias
        return expected

    def targets(self, tokens: Array) -> tuple[Array, Array]:
        """Vectors and offsets: `vectors @ expectation + offsets` is the log of each token's chance over its usual."""
        return self._embed(tokens), self._bias[tokens] - self.unigram[tokens]

    def _embed(self, tokens: Array) -> Array:
        vectors: Array = self._vectors[tokens] * self._scales[tokens][:, None]
        return vectors

    def _step(self, gates: Array, cell: Array, new_hidden: Array, new_cell: Array) -> None:
        size = self._size
        np.tanh(gates, out=gates)
        opened = gates * np.float32(0.5)
        opened += np.float32(0.5)
        np.add(opened[..., size : 2 * size] * cell, opened[..., :size] * gates[..., 2 * size : 3 * size], out=new_cell)
        np.multiply(opened[..., 3 * size :], np.tanh(new_cell), out=new_hidden)

    def _score(self, hidden: Array, vectors: Array, tokens: Array) -> Array:
        scores: Array = np.einsum("ij,ij->i", hidden @ self._output + self._output_bias, vectors) + self._bias[tokens]
        return scores
