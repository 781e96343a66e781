"""The corpus cut into sentences and atoms, and parted into the text that is counted and the text that is held out.

For each source, the work folder's text/ has NAME.txt, with a sentence a line and a blank line after each document,
and NAME.npy, with the atoms of each sentence and then a boundary.
"""

import random
from array import array
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

import numpy as np

from conversion.ranking.tokens import BOUNDARY
from tools.models import corpus
from tools.models.progress import counted
from tools.models.segmenter import Segmenter
from tools.models.sources import source


def build(texts: Path, work: Path) -> None:
    segmenter = Segmenter(work / "segmenter")
    (work / "text").mkdir(exist_ok=True)
    for name, path in corpus.sources(texts).items():
        atoms = array("i")
        with (work / "text" / f"{name}.txt").open("w", encoding="utf-8") as file:
            for sentences in counted(corpus.documents(path, source(name).share), f"cutting {name}"):
                file.write("\n".join(sentences) + "\n\n")
                for sentence in sentences:
                    atoms.extend(segmenter.cut(sentence))
                    atoms.append(BOUNDARY)
        np.save(work / "text" / f"{name}.npy", np.array(atoms))


def held_out_of(documents: list[list[str]], sentences: int) -> np.ndarray:
    """[document]: whether it is one of those, with about so many sentences, that stay out of the counts."""
    order = list(range(len(documents)))
    random.Random(0).shuffle(order)
    sizes = np.array([len(documents[index]) for index in order])
    held = np.zeros(len(order), np.bool_)
    held[order] = sizes.cumsum() - sizes < sentences
    return held


class Part:
    """One source, as `build` left it."""

    def __init__(self, path: Path) -> None:
        self._path, self.name, self.source = path, path.stem, source(path.stem)
        self._documents = [text.split("\n") for text in path.read_text("utf-8").split("\n\n")[:-1]]

    @cached_property
    def _is_held(self) -> np.ndarray:
        """[document]"""
        return held_out_of(self._documents, self.source.held_out)

    def documents(self, held_out: bool = False) -> list[list[str]]:
        return [document for document, held in zip(self._documents, self._is_held, strict=True) if held == held_out]

    def text(self) -> str:
        """The counted sentences, each with a line end."""
        return "".join(["\n".join(document) + "\n" for document in self.documents()])

    def atoms(self, held_out: bool = False) -> np.ndarray:
        atoms = np.load(self._path.with_suffix(".npy"))
        held = self._is_held.repeat([len(document) for document in self._documents])  # [sentence]
        return atoms[(held == held_out).repeat(np.diff(np.flatnonzero(atoms == BOUNDARY), prepend=-1))]


def parts(work: Path) -> list[Part]:
    return [Part(path) for path in sorted((work / "text").glob("*.txt"))]


def joined(streams: Sequence[tuple[np.ndarray, float]]) -> tuple[np.ndarray, np.ndarray]:
    """Weighted streams end to end, and the weight of each position."""
    weights = np.array([weight for _, weight in streams], np.float32)
    return np.concatenate([stream for stream, _ in streams]), weights.repeat([len(stream) for stream, _ in streams])
