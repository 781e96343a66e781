"""Fit the network that weighs completion's opinions: python -m tools.models.completion CORPUS

Each source of the corpus plays a writer. Some of its text stands for the documents that were learned, and a passage
that the recurrent model never read is then written word by word. The network learns to give each word a high chance.
"""

import argparse
import random
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import torch

from conversion.completion.cutting import as_sentences, cut
from conversion.completion.model import LIFTED, OPINIONS, PLAIN, Model
from conversion.completion.passages import Passages
from conversion.completion.texts import recent_passages
from conversion.completion.vocabulary import Vocabulary
from conversion.ranking.models import open_models
from conversion.ranking.tokens import BOUNDARY
from conversion.storage.archive import pack_archive
from conversion.storage.mapping import DATA
from tools.models import corpus
from tools.models.cutting import held_out_of
from tools.models.progress import counted, report
from tools.models.sources import source

# Sources, with the passages taken from each. Those with long documents by one hand count most.
_WRITERS = {
    "blog_efcl": 60,
    "scp_jp": 70,
    "python_docs": 15,
    "mdn_ja": 10,
    "pm_speeches": 15,
    "diet_2024_25": 15,
    "wikipedia_countries": 15,
    "ami_meetings": 25,
    "ntrex_news": 15,
    "quasi_reviews": 10,
    "multiparty_chat": 10,
}
_LEARNED = (0, 0, 3_000, 20_000, 100_000, 100_000, 400_000)  # characters
_WRITTEN = (0, 30, 300, 1500, 1500, 6000)  # words of recent text before a passage
_PASSAGE, _COMMIT = 320, 8  # words
_UNITS, _ROUNDS, _BATCH = 32, 12, 512
_AS_TYPED = str.maketrans("!?", "！？")

Case = tuple[np.ndarray, np.ndarray, np.ndarray]  # what the gate sees, the absent opinions, and each opinion's chance


def cases_of(path: Path, name: str, rng: random.Random) -> Iterator[Case]:
    documents = list(corpus.documents(path, source(name).share))
    vocabulary, recurrent = Vocabulary(), open_models().recurrent

    def words_of(chosen: list[list[str]], size: int) -> np.ndarray:
        text = "\n".join(dict.fromkeys(sentence for each in chosen for sentence in each))[:size]
        return cut(vocabulary, as_sentences("\n" + text.translate(_AS_TYPED) + "\n"))

    is_held = held_out_of(documents, source(name).held_out)
    held = [each for each, flag in zip(documents, is_held, strict=True) if flag]
    others = [each for each, flag in zip(documents, is_held, strict=True) if not flag]
    if not others:
        held, others = held[len(held) // 2 :], held[: len(held) // 2]
    later, earlier = words_of(held, 200_000), words_of(others, max(_LEARNED))
    for _ in range(_WRITERS[name]):
        at = rng.randrange(1, len(later) - _PASSAGE)
        first, learned = max(0, at - 1 - rng.choice(_WRITTEN)), earlier[: rng.choice(_LEARNED) * 3 // 5]
        # An open document is among the learned ones, as it was when it was last read.
        saved = later[first : rng.randrange(first, at)] if len(learned) and rng.random() < 0.3 else later[:0]
        passages = Passages(np.concatenate(([BOUNDARY], learned, saved)), indexed=True)
        for start in range(at, at + _PASSAGE, _COMMIT):
            before = np.append(BOUNDARY, later[first:start])
            model = Model(recurrent, vocabulary, passages, recent_passages(before))
            place = model.place(before.tolist())
            for word in later[start : start + _COMMIT].tolist():
                if word != BOUNDARY and model.frequencies[:, word].any():
                    evidence, frequencies = model.evidence(place), model.frequencies[:, word]
                    chances = np.zeros(OPINIONS, np.float32)
                    lift = model.lifts(evidence.expectation[None], np.array([word]))[0, 0]
                    chances[:LIFTED] = lift * frequencies / evidence.totals
                    chances[LIFTED : LIFTED + PLAIN] = frequencies[1:]
                    for opinion, followers in evidence.followers:
                        chances[opinion] = np.mean(followers == word)
                    yield evidence.signs, evidence.absent, chances
                place = model.after(place, word)


def fit(cases: list[Case]) -> dict[str, np.ndarray]:
    torch.manual_seed(0)
    signs, absent, chances = (torch.from_numpy(np.array(column)) for column in zip(*cases, strict=True))
    hidden, output = torch.nn.Linear(signs.shape[1], _UNITS), torch.nn.Linear(_UNITS, OPINIONS)
    optimiser = torch.optim.AdamW([*hidden.parameters(), *output.parameters()], 0.01, weight_decay=0.02)
    for number in range(_ROUNDS):
        optimiser.param_groups[0]["lr"], total = 0.01 * (1 - number / _ROUNDS), 0.0
        for rows in torch.randperm(len(signs)).split(_BATCH):
            weights = (output(hidden(signs[rows]).tanh()) + absent[rows]).softmax(1)
            loss = -((weights * chances[rows]).sum(1) + 1e-10).log().mean()
            optimiser.zero_grad()
            loss.backward()
            optimiser.step()
            total += loss.item() * len(rows) / len(signs)
    report(
        f"{len(signs):,} words at {total:.3f} nats; {-(chances[:, 0] + 1e-10).log().mean():.3f} by the general model"
    )
    layers = {"hidden": hidden, "output": output}
    return {name: layer.weight.detach().numpy().T.copy() for name, layer in layers.items()} | {
        f"{name}_bias": layer.bias.detach().numpy() for name, layer in layers.items()
    }


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.models.completion", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder of text that the models were built from")
    parser.add_argument("--out", type=Path, default=DATA / "completion.bin")
    options = parser.parse_args()
    paths, rng = corpus.sources(options.corpus), random.Random(0)
    if missing := _WRITERS.keys() - paths.keys():
        parser.error(f"{options.corpus} lacks {', '.join(sorted(missing))}")
    cases = [case for name in counted(list(_WRITERS), "writing") for case in cases_of(paths[name], name, rng)]
    options.out.write_bytes(pack_archive(fit(cases)))


if __name__ == "__main__":
    main()
