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
from conversion.completion.model import LIFTED, OPINIONS, PLAIN, Model, Place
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
    "blog_efcl": 240,
    "scp_jp": 280,
    "python_docs": 60,
    "mdn_ja": 40,
    "pm_speeches": 60,
    "diet_2024_25": 60,
    "wikipedia_countries": 60,
    "ami_meetings": 100,
    "ntrex_news": 60,
    "quasi_reviews": 40,
    "multiparty_chat": 40,
}
_LEARNED = (0, 0, 60, 300, 2_000, 12_000, 60_000, 60_000, 240_000)  # words
_RELATED = 0.75  # the share of passages that go on from the learned documents
_WRITTEN = (0, 30, 300, 1500, 1500, 6000)  # words of recent text before a passage
_PASSAGE, _COMMIT = 96, 12  # words
_UNITS, _ROUNDS, _BATCH = 32, 12, 512
# Added to the logits. A real writer is less like the corpus, and more like their own text, than these sources are.
_FOR_THE_CORPUS = -0.5
_FOR_FOLLOWERS = 0.4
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
    later, earlier = words_of(held, 200_000), words_of(others, 2 * max(_LEARNED))
    for _ in range(_WRITERS[name]):
        at = rng.randrange(1, len(later) - _PASSAGE)
        first, size = max(0, at - 1 - rng.choice(_WRITTEN)), rng.choice(_LEARNED)
        # The documents end with what led up to the passage, as an earlier chapter does, or the open file as last read.
        end = rng.choice((first, first, rng.randrange(first, at)))
        related = later[max(0, end - size) : end] if rng.random() < _RELATED else later[:0]
        learned = np.concatenate(([BOUNDARY], earlier[: size - len(related)], related))
        passages = Passages(learned, indexed=True)
        for start in range(at, at + _PASSAGE, _COMMIT):
            before = np.append(BOUNDARY, later[first:start])
            model = Model(recurrent, vocabulary, passages, recent_passages(before))
            place = model.place(before.tolist())
            yield from cases_in(model, place, later[start : start + _COMMIT].tolist())


def cases_in(model: Model, place: Place, words: list[int]) -> Iterator[Case]:
    for word in words:
        if word != BOUNDARY and (frequencies := model.frequencies[:, word]).any():
            evidence, chances = model.evidence(place), np.zeros(OPINIONS, np.float32)
            lift = model.lifts(evidence.expectation[None], np.array([word]))[0, 0]
            chances[:LIFTED] = np.minimum(1, lift * frequencies / evidence.totals)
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
    with torch.no_grad():
        output.bias[0] += _FOR_THE_CORPUS
        output.bias[LIFTED + PLAIN :] += _FOR_FOLLOWERS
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
