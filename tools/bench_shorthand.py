"""Replay whole documents with a simulated writer who abbreviates the terms that come again.

    python -m tools.bench_shorthand CORPUS_FOLDER

A term is a run of words without hiragana, of six kana or more, that is not a number or numbered (第十二条). This is not
the learner's own test, so a term that it failed to register counts against it. There are three writers:

- The blind one makes up a new abbreviation each time, at random, and never looks at the suggestions before Tab.
- The steady one is as blind, but keeps to an abbreviation once Tab has given its term first, and tries another if not.
- The watching one types what the blind one would, but stops as soon as its term heads the suggestions on the screen.

A fourth, for the thresholds, has a looseness of its own for each term, drawn from the range that Hasui's 24 students
gave one of the words in the paper's table 1. Each of its shorthands is new, but about that similar to the term.

Typing a term in full costs its romaji, Space and Enter, as if conversion never erred. A shorthand costs its romaji,
a Tab for each place down the list, and Enter. If it fails, the writer drops it with C-g and types the term in full.
"""

import argparse
import random
import re
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import accumulate, groupby
from pathlib import Path
from typing import NamedTuple

from conversion.converter import Converter
from conversion.learning.entries import Term
from conversion.learning.learner import Learner, Lesson
from conversion.learning.records import Commit, Suggestion
from conversion.learning.thresholds import DEFAULT_THRESHOLD, similarity
from conversion.learning.words import joined
from conversion.script.kana import KANJI_CLASS
from conversion.script.romaji import default_table
from conversion.types import Bunsetsu, Word
from tools.models.corpus import documents, sources
from tools.models.progress import counted

SOURCES = ("ict_whitepaper", "jaquad", "kyoto_wiki", "laws", "mdn_ja", "python_docs")
STYLES = ("heads", "prefix", "slip")
WRITERS = ("blind", "steady", "watching")
BY_WORD = "word by word"
# The least, the most and the mean similarity of the shorthands for each word, from the paper's table 1.
_SURVEY = (
    (0.43, 0.88, 0.64),
    (0.33, 0.57, 0.48),
    (0.23, 0.76, 0.46),
    (0.27, 0.90, 0.56),
    (0.40, 0.78, 0.58),
    (0.50, 0.89, 0.70),
    (0.36, 0.92, 0.56),
    (0.43, 0.80, 0.56),
    (0.35, 0.79, 0.58),
    (0.53, 0.80, 0.60),
)
_WAVERING = 0.04  # the standard deviation of one writer's similarities for one term
_LIST = 9
CONTEXT = 2000
LETTERS = re.compile(f"[{KANJI_CLASS}ァ-ヺー]+")
_NUMBERED = re.compile("[0-9]|第[一二三四五六七八九十百]|[一二三四五六七八九十百千万]{2}")
_MORA = re.compile(".[ゃゅょぁぃぅぇぉ]?")
_KANA = "あいうえおかきくけこさしすせそたちつてとなにのはふまみもらりるれろん"

Sentence = list[Word]


class Use(NamedTuple):
    """A term that comes again, as the writer types it."""

    words: tuple[Word, ...]
    style: str
    typed: str
    prefix: str  # what a writer who knows that only prefixes work would type
    misspelled: str  # the full reading with one slip


def keystrokes(reading: str) -> int:
    spell = default_table().spell
    return sum(
        1 if mora == "っ" else len(spell(mora)) if spell(mora).isascii() else 4 for mora in _MORA.findall(reading)
    )


def heads(words: Sequence[Word], rng: random.Random) -> str:
    """One or two morae of each part, as in しげんしょ. A long word has a part in every four morae."""
    parts = []
    for word in words:
        morae = _MORA.findall(word.reading)
        parts += [morae[start : start + 4] for start in range(0, len(morae), 4)] if len(morae) > 5 else [morae]
    typed = "".join("".join(part[: rng.choice((1, 2, 2))]) for part in parts)
    return typed if len(typed) >= 3 else "".join("".join(part[: 2 if len(parts) > 1 else 3]) for part in parts)


def prefix(reading: str, rng: random.Random) -> str:
    morae = _MORA.findall(reading)
    return "".join(morae[: max(3, round(len(morae) * rng.uniform(0.3, 0.5)))])


def as_loose_as_usual(words: Sequence[Word], rng: random.Random) -> str:
    """The start of the term or of each of its words, as like the term as this writer's shorthands for it are."""
    reading, text, *_ = joined(words)
    taste = random.Random(text)
    wanted = rng.gauss(taste.triangular(*taste.choice(_SURVEY)), _WAVERING)
    forms = list(accumulate(_MORA.findall(reading)))[1:-1]
    if len(words) > 1 and rng.random() < 0.5:
        parts = [_MORA.findall(word.reading) for word in words]
        forms = ["".join("".join(part[: rng.randint(1, 4)]) for part in parts) for _ in range(12)]
    return min(forms, key=lambda form: abs(similarity(form, reading) - wanted), default=reading)


def slip(reading: str, rng: random.Random) -> str:
    """One mora after the first is dropped, replaced, or swapped with the next."""
    morae = _MORA.findall(reading)
    at = rng.randrange(1, max(2, len(morae)))
    kinds = ["replace"] + ["drop"] * (len(morae) > 3) + ["swap"] * (at + 1 < len(morae))
    match rng.choice(kinds):
        case "replace":
            morae[at : at + 1] = [rng.choice(_KANA)]
        case "drop":
            del morae[at]
        case _:
            morae[at], morae[at + 1] = morae[at + 1], morae[at]
    return "".join(morae)


def plan(document: list[Sentence], rng: random.Random) -> Iterator[Sentence | Use]:
    """The document as commits: stretches that are typed in full, and the repeated terms between them."""
    seen: set[tuple[str, str]] = set()
    for sentence in document:
        pending: Sentence = []
        written, before = set(), ""
        for is_term, group in groupby(sentence, key=lambda word: bool(LETTERS.fullmatch(word.text))):
            words = tuple(group)
            reading, text, *_ = joined(words)
            is_term = is_term and len(reading) >= 6 and not _NUMBERED.search(before[-1:] + text)
            before = text
            if is_term and (reading, text) in seen:
                if pending:
                    yield pending
                pending = []
                style, start = rng.choice(STYLES), prefix(reading, rng)
                typed = start if style == "prefix" else heads(words, rng)
                if style == "slip":
                    typed = rng.choice((typed, start))
                    # A slip among three morae leaves too little for any reader.
                    typed = slip(typed if len(_MORA.findall(typed)) > 3 else "".join(_MORA.findall(reading)[:4]), rng)
                yield Use(words, style, typed, start, slip(reading, rng))
            else:
                pending += words
                written.add((reading, text))
        if pending:
            yield pending
        seen |= written


class Method:
    """Hasui's method as kakite has it, under the hands of one writer, with a tally of how it fared."""

    name = "a threshold for each word"

    def __init__(self, writer: str, predictions: Callable[[str], int]) -> None:
        self.writer = writer
        self.predictions = predictions
        self.tally: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self.firsts: list[bool] = []  # for each use, whether Tab gave its term first
        self._rng = random.Random(0)
        self.enter_directory()

    def enter_directory(self) -> None:
        self.learner = Learner()
        self.shortened = Counter[str]()
        self.habits: dict[str, str] = {}
        self.document = ""  # its end, as far as the editor hands it on as context

    def offers(self, typed: str) -> list[Suggestion]:
        return self.learner.suggest(typed, _LIST, self.document)

    def abbreviation(self, use: Use) -> str:
        return as_loose_as_usual(use.words, self._rng) if self.writer == BY_WORD else use.typed

    def write(self, words: Sequence[Word], shorthand: Suggestion | None = None) -> Lesson:
        whole = joined(words)
        bunsetsu = shorthand.bunsetsu if shorthand else Bunsetsu(whole.reading, whole.text, tuple(words))
        self.document = (self.document + whole.text)[-CONTEXT:]
        return self.learner.learn(Commit((bunsetsu,), shorthand=shorthand))

    def type_in_full(self, words: Sequence[Word]) -> None:
        """Count the ordinary words whose first kana reach the threshold of a term that has had two shorthands."""
        settled = {text for text, count in self.shortened.items() if count >= 2}
        for word in words if self.writer == BY_WORD and settled else ():
            if len(word.reading) > 2 and LETTERS.fullmatch(word.text):
                starts = list(accumulate(_MORA.findall(word.reading)))[1:]
                shown = {each.term.text for start in starts for each in self.offers(start) if not each.under_threshold}
                self.tally["all"]["strays"] += any(not text.startswith(word.text) for text in shown & settled)
        self.write(words)

    def shown_first(self, typed: str) -> str:
        return next((each.text for each in self.offers(typed) if not each.under_threshold), "")

    def abbreviate(self, use: Use) -> None:
        reading, text, *_ = joined(use.words)
        typed, full = self.habits.pop(text, None) or self.abbreviation(use), keystrokes(reading) + 2
        if self.writer == "watching":
            starts = list(accumulate(_MORA.findall(typed)))[1:]
            typed = next((start for start in starts if self.shown_first(start) == text), typed)
        place, taken = next(((n, each) for n, each in enumerate(self.offers(typed), 1) if each.text == text), (0, None))
        if taken and taken.is_doubtful:
            place += self.predictions(typed)
        giving_up = full if reading.startswith(typed) else keystrokes(typed) + 1 + full
        keys = keystrokes(typed) + place + 1 if taken else giving_up
        if keys > giving_up:
            keys, taken = giving_up, None
        if self.writer == "steady" and place == 1 and use.style != "slip":
            self.habits[text] = typed
        self.shortened[text] += bool(taken)
        self.firsts.append(place == 1)
        mended = self.writer == "blind" and self.shown_first(use.misspelled) == text
        for row in ("all", use.style):
            self.tally[row].update(uses=1, full=full, keys=keys, first=place == 1, mended=mended)
        self.write(use.words, taken)


class GlobalThreshold(Method):
    """Every term is held to one threshold. Its shorthands are remembered all the same."""

    name, threshold = f"one global threshold, {DEFAULT_THRESHOLD}", DEFAULT_THRESHOLD

    def write(self, words: Sequence[Word], shorthand: Suggestion | None = None) -> Lesson:
        lesson, memory = super().write(words, shorthand), self.learner.memory
        for key, _ in lesson.changes:
            if isinstance(term := memory.get(key), Term) and term.threshold != self.threshold:
                memory.put(key, replace(term, threshold=self.threshold))
        return lesson


class PrefixOnly(Method):
    """The same terms, offered when their reading starts with what was typed, the latest first."""

    name = "prefix-only prediction"

    def offers(self, typed: str) -> list[Suggestion]:
        terms = sorted(
            (t for t in self.learner.memory.terms if t.reading.startswith(typed)), key=lambda t: -t.last_used
        )
        return [Suggestion(0, typed, joined(term.words)) for term in terms[:_LIST]]


class PrefixWriter(PrefixOnly):
    name = "prefix-only, given only prefixes"

    def abbreviation(self, use: Use) -> str:
        return use.prefix


def read_documents(path: Path, characters: int, converter: Converter, seed: int) -> list[list[Sentence]]:
    """Whole documents of 1,500 to 15,000 characters, picked at random, up to about `characters` in all."""
    chosen = [each for each in documents(path) if 1500 <= sum(map(len, each)) <= 15_000]
    random.Random(seed).shuffle(chosen)
    result = []
    for document in counted(chosen, f"reading {path.name}"):
        if characters <= 0:
            break
        characters -= sum(map(len, document))
        result.append([converter.read(sentence) for sentence in document])
    return result


def replay(methods: Sequence[Method], directories: Sequence[Sequence[list[Sentence]]], seed: int) -> None:
    rng = random.Random(seed)
    for directory in counted(directories, "replaying", len(directories)):
        for method in methods:
            method.enter_directory()
        for document in directory:
            for method in methods:
                method.document = ""
            for step in plan(document, rng):
                for method in methods:
                    if isinstance(step, Use):
                        method.abbreviate(step)
                    else:
                        method.type_in_full(step)


def print_table(title: str, rows: Sequence[Sequence[Method]]) -> None:
    print(f"\n{title}: {rows[0][0].tally['all']['uses']:,} repeated terms. Keys saved, and right term first\n")
    print(f"| method | {' | '.join(WRITERS)} | first for the full reading with a slip |")
    print("| --- " * (len(WRITERS) + 2) + "|")
    for methods in rows:
        for part in ("all", *STYLES) if methods is rows[0] else ("all",):
            tallies = [method.tally[part] for method in methods]
            cells = [f"{1 - t['keys'] / t['full']:.1%}, {t['first'] / t['uses']:.1%}" for t in tallies]
            if part == "all":
                print(f"| {methods[0].name} | {' | '.join(cells)} | {tallies[0]['mended'] / tallies[0]['uses']:.1%} |")
            else:
                print(f"| … {part} | {cells[0]} | | {cells[2]} | |")


def print_thresholds(title: str, own: Method, shared: Method) -> None:
    print(f"\n{title}, for the writer whose looseness goes word by word\n")
    print("| method | keys saved | right term first | … and only by this method | other words that reach a threshold |")
    print("| --- " * 5 + "|")
    for method, other in ((own, shared), (shared, own)):
        tally = method.tally["all"]
        alone = sum(mine and not its for mine, its in zip(method.firsts, other.firsts, strict=True))
        saved, first = 1 - tally["keys"] / tally["full"], tally["first"] / tally["uses"]
        print(f"| {method.name} | {saved:.1%} | {first:.1%} | {alone} | {tally['strays']:,} |")


def print_speed(method: Method, documents: Sequence[list[Sentence]], seed: int) -> None:
    rng = random.Random(seed)
    shorthands = [step.typed for each in documents for step in plan(each, rng) if isinstance(step, Use)]
    sentences = [joined(sentence).reading[:45] for each in documents for sentence in each if sentence]
    print(f"\nLook-up among {len(method.learner.memory.terms):,} terms, in processor time\n")
    print("| reading | median | 99th percentile |\n| --- | --- | --- |")
    for name, readings in (("a shorthand", shorthands), ("a sentence of up to 45 kana", sentences)):
        times = []
        for reading in rng.choices(readings, k=2000):
            started = time.process_time()
            method.offers(reading)
            times.append(1000 * (time.process_time() - started))
        print(f"| {name} | {statistics.median(times):.2f} ms | {statistics.quantiles(times, n=100)[98]:.2f} ms |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, help="a folder of text files, with a blank line between documents")
    parser.add_argument("--sources", nargs="+", help=f"default: those of {', '.join(SOURCES)} that it has, or else all")
    parser.add_argument("--characters", type=int, default=15_000, help="from each source")
    parser.add_argument("--seed", type=int, default=2, help="the ranking was tuned on the documents of seed 1")
    arguments = parser.parse_args()
    paths = sources(arguments.corpus)
    names = arguments.sources or [name for name in SOURCES if name in paths] or list(paths)
    converter = Converter()
    texts = [d for name in names for d in read_documents(paths[name], arguments.characters, converter, arguments.seed)]
    if not texts:
        parser.error("no document of 1,500 to 15,000 characters was found")

    @cache
    def predictions(typed: str) -> int:
        return len(converter.predict(typed, _LIST))

    print(f"{len(texts)} documents, {sum(len(w.text) for d in texts for s in d for w in s):,} characters")
    for title, directories in (
        ("A directory for each document", [[document] for document in texts]),
        ("All documents in one directory", [texts]),
    ):
        rows = [
            [kind(writer, predictions) for writer in WRITERS]
            for kind in (Method, GlobalThreshold, PrefixOnly, PrefixWriter)
        ]
        own, shared = Method(BY_WORD, predictions), GlobalThreshold(BY_WORD, predictions)
        replay([own, shared, *(method for row in rows for method in row)], directories, arguments.seed)
        print_table(title, rows)
        print_thresholds(title, own, shared)
    print_speed(rows[0][0], texts, arguments.seed)


if __name__ == "__main__":
    main()
