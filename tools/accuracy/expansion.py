"""How well Tab expands a shorthand inside a clause, and how often it changes a clause that has none.

    python -m tools.accuracy.expansion CORPUS_FOLDER

The first half of a document gives the terms. Clauses of the second half are typed after the text before them: some with
one of those terms cut short, some in full. Half lack their last comma or full stop. Tab is pressed blind, so it takes
any completion that is in sight. It is right if it gives what Space gives for the full reading, or for a clause in
full, if it expands nothing.
"""

import argparse
import random
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from conversion.converter import Converter
from conversion.learning.learner import Learner
from conversion.learning.thresholds import after_shorthand
from conversion.learning.words import joined
from conversion.lists.analysis import Analysis
from conversion.suggestions.offer import Offer
from conversion.suggestions.preview import Keys, Previewer
from conversion.suggestions.suggester import Suggester
from conversion.types import Preference, Word
from tools.bench_shorthand import CONTEXT, LETTERS, SOURCES, Sentence, heads, prefix, read_documents
from tools.models.corpus import sources
from tools.models.progress import counted

_STOPS = "、。，．"
_CLAUSE_SIZES = range(10, 45)  # kana
_SHORTEST_TERM = 6  # kana


class Case(NamedTuple):
    context: str
    full: str
    typed: str  # the reading with one term cut short, or in full
    term: Word | None = None
    shorthand: str = ""


def _clauses(sentences: list[Sentence]) -> Iterator[list[Word]]:
    for sentence in sentences:
        clause = []
        for word in sentence:
            clause.append(word)
            if word.text in _STOPS:
                yield clause
                clause = []
        if clause:
            yield clause


def cases(document: list[Sentence], learner: Learner, count: int, rng: random.Random) -> list[Case]:
    """Up to `count` with a shorthand, and as many without."""
    half = len(document) // 2
    context, short, plain = "".join(word.text for each in document[:half] for word in each), [], []
    for clause in _clauses(document[half:]):
        full, at, context = joined(clause).reading, 0, context[-CONTEXT:]
        full = full.rstrip(_STOPS) if rng.random() < 0.5 else full
        if len(full) in _CLAUSE_SIZES and all("ぁ" <= char <= "ゖ" or char in f"ー{_STOPS}" for char in full):
            plain.append(Case(context, full, full))
            for _, group in groupby(clause, key=lambda word: bool(LETTERS.fullmatch(word.text))):
                term = joined(words := list(group))
                if len(term.reading) >= _SHORTEST_TERM and learner.memory.get(("term", term.reading, term.text)):
                    cut = rng.choice((heads(words, rng), prefix(term.reading, rng)))
                    short.append(Case(context, full, full[:at] + cut + full[at + len(term.reading) :], term, cut))
                at += len(term.reading)
        context += joined(clause).text
    return [case for each in (short, plain) for case in rng.sample(each, min(count, len(each)))]


def prepared(document: list[Sentence], is_saved: bool) -> tuple[Learner, Converter]:
    learner = Learner()
    converter = Converter(learner)
    lines = ["".join(word.text for word in sentence) for sentence in document[: len(document) // 2]]
    if is_saved:
        converter.learn("\n".join(lines), "earlier.txt")
    else:
        learner.register_terms(lines, converter.read)
    return learner, converter


def tab(learner: Learner, converter: Converter, case: Case) -> Offer | None:
    """The first of the editor's Tab list."""
    completer, keys = converter.completer(case.context), Keys(case.typed)

    def analyse(reading: str, terms: Sequence[Preference]) -> Analysis:
        return converter.analyse(reading, case.context, preferences=terms)

    suggester = Suggester(learner, case.context, analyse, converter.read, lambda: completer)
    offer = next(suggester.offers(keys, Previewer(learner, case.context, completer).offers(keys)), None)
    return offer and suggester.completed(case.typed, offer)


def measure(document: list[Sentence], is_saved: bool, count: int, rng: random.Random) -> Counter[str]:
    learner, converter = prepared(document, is_saved)
    chosen, tally = cases(document, learner, count, rng), Counter[str]()
    expected = {case: converter.convert(case.full, case.context).text for case in chosen}
    chosen = [case for case in chosen if not case.term or case.term.text in expected[case]]
    for stage in ("new", "used"):
        for case in chosen:
            key = ("term", case.term.reading, case.term.text) if case.term else None
            if stage == "used" and key:  # the clauses in full come last, and so meet all of these
                learner.memory.put(key, after_shorthand(learner.memory.get(key), case.shorthand))  # type: ignore[arg-type]
            row = f"{stage} {'short' if case.term else 'full'}"
            offer = tab(learner, converter, case)
            is_right = bool(offer and offer.text == expected[case]) if case.term else not (offer and offer.shorthands)
            tally.update({row: 1, f"{row} right": is_right})
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--seed", type=int, default=2, help="the prices were chosen on other seeds")
    parser.add_argument("--clauses", type=int, default=8, help="of each kind, from each document")
    arguments = parser.parse_args()
    paths, reader = sources(arguments.corpus), Converter()
    chosen = [paths[name] for name in SOURCES if name in paths]
    texts = [each for path in chosen for each in read_documents(path, 15_000, reader, arguments.seed)]
    print("| The first half | New shorthand | Used before | In full, unchanged | … once shorthands are in use |")
    print("| --- " * 5 + "|")
    for is_saved, title in ((False, "is on the screen"), (True, "is also learned")):
        rng, tally = random.Random(arguments.seed), Counter[str]()
        for document in counted(texts, title, len(texts)):
            tally += measure(document, is_saved, arguments.clauses, rng)
        rows = ("new short", "used short", "new full", "used full")
        cells = (f"{tally[row + ' right'] / tally[row]:.1%} of {tally[row]}" for row in rows)
        print(f"| {title} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
