"""Reading a folder of training text into sentences."""

import lzma
import random
import re
from collections.abc import Iterator
from pathlib import Path

from conversion.script.kana import compose_kana, to_narrow

_ASIDE = re.compile(r"\s*\([^()]*\)")
_SENTENCE = re.compile(r"[^。!?]+[。!?]*」?")
_COMMA = re.compile(r"(?<![0-9]),|,(?![0-9])")


def normalise(text: str) -> str:
    return _COMMA.sub("、", compose_kana(to_narrow(text)))


def sources(folder: Path) -> dict[str, Path]:
    return {path.name.split(".")[0]: path for path in sorted(folder.iterdir()) if ".txt" in path.suffixes}


def read(path: Path) -> str:
    data = path.read_bytes()
    return (lzma.decompress(data) if path.suffix == ".xz" else data).decode("utf-8-sig").replace("\r\n", "\n")


def documents(path: Path, share: float = 1.0, the_rest: bool = False) -> Iterator[list[str]]:
    """Each document's sentences, without asides in brackets, and without long sentences that were seen before.

    They are those of a `share` of the documents, or of `the_rest`.
    """
    rng, seen = random.Random(0), set()
    for document in read(path).split("\n\n"):
        if (rng.random() >= share) != the_rest:
            continue
        sentences = []
        for line in normalise(document).split("\n"):
            for sentence in _SENTENCE.findall(_ASIDE.sub("", _ASIDE.sub("", line))):
                sentence = "".join(sentence.split())
                if 0 < len(sentence) < 400 and (len(sentence) < 12 or sentence not in seen):
                    seen.add(sentence)
                    sentences.append(sentence)
        if sentences:
            yield sentences
