"""A small LSTM language model over tokens. It was trained to need no softmax: a score is one dot product."""

from pathlib import Path

import numpy as np

from conversion.archive import Array, read_archive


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
        self._from_input, self._from_hidden = np.split(arrays["gates"] * halves, [width])
        self._gate_bias = arrays["gate_bias"] * halves

    def run(self, tokens: Array) -> tuple[Array, Array]:
        """The state after each token, and the log probability of each. The first, which is given, has 0."""
        vectors = self._embed(tokens)
        inputs = vectors @ self._from_input + self._gate_bias
        states = np.empty((len(tokens), 2, self._size), np.float32)
        hidden, cell = self._start
        for gates, state in zip(inputs, states, strict=True):
            gates += hidden @ self._from_hidden
            self._step(gates, cell, state[0], state[1])
            hidden, cell = state
        return states, np.append(0, self._score(states[:-1, 0], vectors[1:], tokens[1:]))

    def branch(self, states: Array, tokens: Array, lengths: Array) -> Array:
        """The log probabilities of sequences, laid end to end in `tokens`, that each go on from one of `states`."""
        # Longest first, so that the sequences still alive at a step are the first rows.
        order = (-lengths).argsort(kind="stable")
        starts = (lengths.cumsum() - lengths)[order]
        unique, places = np.unique(tokens, return_inverse=True)
        vectors = self._embed(unique)
        inputs = vectors @ self._from_input + self._gate_bias
        hidden, cell = states[order, 0], states[order, 1]
        before = np.empty((len(tokens), self._size), np.float32)  # the hidden values that predict each token
        before[starts] = hidden
        for step, alive in enumerate((lengths > np.arange(1, lengths.max())[:, None]).sum(1).tolist()):
            at, hidden, cell = starts[:alive] + step, hidden[:alive], cell[:alive]
            self._step(inputs[places[at]] + hidden @ self._from_hidden, cell, hidden, cell)
            before[at + 1] = hidden
        return self._score(before, vectors[places], tokens)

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
