"""Build the list of Latin words with their costs, and the model of their letters: python -m tools.latin_words CORPUS"""

import argparse
import lzma
import math
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

import numpy as np
from sudachipy import Dictionary
from wordfreq import get_frequency_dict

from conversion.composing.latin import WORD_LIST
from conversion.composing.mending.sounds import LETTER_STEPS, LETTERS
from conversion.storage.archive import pack_archive
from conversion.storage.mapping import DATA
from tools.models.corpus import sources
from tools.models.progress import counted

_WORD = re.compile(r"(?<![A-Za-z])[A-Za-z][a-z]{1,19}(?![A-Za-z])|(?<=[a-z])[A-Z][a-z]{2,19}")
_AMONG_JAPANESE = re.compile(r"(?<![A-Za-z])[A-Za-z]{1,20}(?= ?[ぁ-ヺ一-龯])")
_TECHNICAL = Path(__file__).with_name("technical_words.txt")
_TECHNICAL_COST = 10  # nats, at most
_FEWEST_USES = 2
_ENGLISH_WORDS = 20_000
# The shares of: words just before Japanese, all the corpus's words, English at large, and every listed word alike.
_SHARES = (0.45, 0.2, 0.2, 0.15)


def letter_trigrams(words: Iterable[str]) -> np.ndarray:
    """Each letter's cost after two others, smoothed toward its cost after one."""
    letters = np.frombuffer(("``" + "``".join(words) + "`").encode(), np.uint8).astype(int) - ord("`")
    counts = np.zeros((LETTERS,) * 3)
    np.add.at(counts, (letters[:-2], letters[1:-1], letters[2:]), 1)
    counts[:, 0, 0] = 0
    pairs = counts.sum(0) + 1
    counts += 10 * pairs / pairs.sum(1, keepdims=True)
    return (-LETTER_STEPS * np.log(counts / counts.sum(2, keepdims=True))).round().astype(np.uint8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder of .txt or .txt.xz files")
    uses: Counter[str] = Counter()
    among_japanese: Counter[str] = Counter()
    for path in counted(sources(parser.parse_args().corpus).values(), "reading the corpus"):
        with (lzma.open if path.suffix == ".xz" else open)(path, "rt", encoding="utf-8") as file:
            text = "\n".join(re.findall("[A-Za-z][ -~]*.?", file.read()))
        uses.update(map(str.lower, _WORD.findall(text)))
        among_japanese.update(map(str.lower, _AMONG_JAPANESE.findall(text)))
    english = {word: share for word, share in get_frequency_dict("en").items() if re.fullmatch("[a-z]{3,20}", word)}
    words = {word for word, count in (uses | among_japanese).items() if count >= _FEWEST_USES}
    words.update(sorted(english, key=english.__getitem__, reverse=True)[:_ENGLISH_WORDS])
    for entry in counted(Dictionary().entries(), "reading Sudachi's dictionary"):
        if re.fullmatch("[A-Za-z]{3,20}", entry.surface()):
            words.add(entry.surface().lower())

    tables = (among_japanese, uses, english, dict.fromkeys(words, 1))
    weights = [share / sum(table.values()) for share, table in zip(_SHARES, tables, strict=True)]
    costs = dict.fromkeys(_TECHNICAL.read_text("ascii").partition("\n")[2].split(), _TECHNICAL_COST)
    for word in words:
        likelihood = sum(weight * table.get(word, 0) for weight, table in zip(weights, tables, strict=True))
        cost = round(-math.log(likelihood))
        costs[word] = min(cost, costs.get(word, cost))
    WORD_LIST.write_text("".join(f"{word} {costs[word]}\n" for word in sorted(costs)), "ascii")
    (DATA / "letters.bin").write_bytes(pack_archive({"trigrams": letter_trigrams(words)}))


if __name__ == "__main__":
    main()
