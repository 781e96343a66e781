"""What each homophone typically goes with, counted over the corpus by the dependency rules of the usage dictionary.

A row's key is a spelling, in any inflected form. Its values are readings, each followed by a space and its phrases.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from sudachipy import Dictionary, SplitMode, Tokenizer

from conversion.learning.parts_of_speech import PARTS_OF_SPEECH, inflect
from conversion.lexicon.classes import Role, class_name, roles
from conversion.ranking import dependencies
from conversion.ranking.dependencies import Relation
from conversion.ranking.tokens import RESERVED
from conversion.script.kana import KANJI, to_hiragana
from tools.models.entries import all_words

Key = tuple[str, str]  # a reading and a text, in the dictionary form

# How a phrase is written beside the head of a relation, and beside its dependent.
_CASES = {Relation.GA: "が", Relation.WO: "を", Relation.NI: "に", Relation.DE: "で", Relation.KARA: "から"}
_PATTERNS = {relation: ("{}" + particle, "〜" + particle + "{}") for relation, particle in _CASES.items()}
_PATTERNS |= {Relation.OF: ("{}の〜", "〜の{}"), Relation.COMPOUND: ("{}〜", "〜{}"), Relation.CLAUSE: ("", "")}
_WEIGHTS = {Relation.WO: 1.5, Relation.DE: 0.5, Relation.KARA: 0.5, Relation.OF: 0.8}
_SHOWN, _MOST_READ, _LONGEST = 3, 20, 6
_LEAST_USES, _LEAST_COUNT = 8, 2
_RIVAL_READING = 1200  # a reading that costs this much more than another of the same text is taken to be rare
_CONTENT = (Role.NOUN, Role.VERB, Role.ADJECTIVE)
_INFLECTED = (Role.VERB, Role.ADJECTIVE)


def build(work: Path) -> dict[str, list[str]]:
    forms, word_of = _words()
    texts, counts, spread = _count(work, word_of)
    spellings, readings, sudachi = defaultdict(set), defaultdict(set), Dictionary().create(SplitMode.A)
    for key, each in forms.items():
        readings[key[1]].add(key[0])
        for reading, _ in each:
            spellings[reading].add(key[1])
    phrases = _phrases(texts, counts, spread, {text for _, text in forms})
    rows: dict[str, dict[str, tuple[float, str]]] = defaultdict(dict)
    for (reading, text), each in forms.items():
        if text in phrases and any(len(spellings[form_reading]) > 1 for form_reading, _ in each):
            uses, scores = phrases[text]
            rivals = [phrases[rival][1] for rival in spellings[reading] if rival in phrases]
            if len(readings[text]) > 1 and len(each) == 1:
                likeliest = sorted(scores, key=scores.__getitem__)[-_MOST_READ:]
                scores = {phrase: scores[phrase] for phrase in likeliest if _reads(sudachi, phrase, text, reading)}
            if chosen := _choose(scores, rivals):
                for form_reading, form in each:
                    rows[form][form_reading] = max((uses, chosen), rows[form].get(form_reading, (0, "")))
    return {form: [f"{reading} {chosen}" for reading, (_, chosen) in sorted(row.items())] for form, row in rows.items()}


def _reads(sudachi: Tokenizer, phrase: str, text: str, reading: str) -> bool:
    """Whether a noun has this reading in a phrase: 端 is たん in 〜を発する, and はし in 道の〜."""
    words = sudachi.tokenize(phrase.replace("〜", text))
    return any(word.surface() == text and to_hiragana(word.reading_form()) == reading for word in words)


def _choose(scores: dict[str, float], rivals: list[dict[str, float]]) -> str:
    """A phrase that homophones share tells them apart less well. Each word is shown once."""
    best = sorted(scores, key=lambda p: (-(scores[p] ** 2) / sum(rival.get(p, 0) for rival in rivals), p))
    by_word: dict[str, str] = {}
    for phrase in best:
        by_word.setdefault("".join(KANJI.findall(phrase))[:2] or phrase, phrase)
    return " ".join(list(by_word.values())[:_SHOWN])


def _words() -> tuple[dict[Key, set[Key]], dict[tuple[str, int], str]]:
    """The forms of each word with kanji, and the dictionary form of each inflected (text, class) that has just one.

    The corpus has no readings, so a text's counts go only to its commoner readings.
    """
    entries: dict[Key, list] = defaultdict(list)
    cheapest: dict[tuple[str, bool], int] = {}
    for word in all_words():
        role = roles()[word.left_id]
        if role in _CONTENT and word.left_id == word.right_id and len(word.text) <= _LONGEST:
            entries[word.reading, word.text].append(word)
            key = (word.text, role in _INFLECTED)
            cheapest[key] = min(word.cost, cheapest.get(key, word.cost))
    forms: dict[Key, set[Key]] = defaultdict(set)
    lemmas = defaultdict(set)
    for (reading, text), words in entries.items():
        for word in words:
            name, inflects = class_name(word.left_id).split(","), roles()[word.left_id] in _INFLECTED
            if not KANJI.search(text) or word.cost > cheapest[text, inflects] + _RIVAL_READING:
                continue
            if not inflects and "固有名詞,人名" not in ",".join(name):
                forms[reading, text].add((reading, text))
            elif name[5] == "基本形":
                for form in _inflections(reading, text, name[4]):
                    for other in entries.get(form, ()):
                        if class_name(other.left_id).split(",")[4] == name[4]:
                            forms[reading, text].add(form)
                            lemmas[other.text, other.left_id].add((word.cost, text))
    return forms, {atom: min(found)[1] for atom, found in lemmas.items()}


def _inflections(reading: str, text: str, conjugation: str) -> Iterator[Key]:
    """More forms than the word has: the lexicon then says which are real."""
    for name, (ending, _) in PARTS_OF_SPEECH.items():
        if ending and reading.endswith(ending) and (name == "動詞一段") == conjugation.startswith("一段"):
            for form_reading, form, _ in inflect(reading, text, name):
                yield form_reading, form
                if form.endswith("い"):
                    yield form_reading[:-1] + "っ", form[:-1] + "っ"  # 行っ


def _count(work: Path, word_of: dict[tuple[str, int], str]) -> tuple[list[str], Counter[int], Counter[int]]:
    """Texts by number; and for each packed (relation, dependent, head) its count, and the sum of its roots by source.

    By roots, a phrase that many kinds of text use outweighs one that statutes repeat.
    """
    lines = (line.split(",") for line in (work / "segmenter/atoms.csv").read_text("utf-8").splitlines())
    atoms = [("", 0)] * RESERVED + [(row[0], int(row[1])) for row in lines]
    role = np.array([Role.EDGE] + [Role.NOUN] * (RESERVED - 1) + [roles()[kind] for _, kind in atoms[RESERVED:]])
    kinds = np.array([dependencies.kind_of(text, each) for (text, _), each in zip(atoms, role, strict=True)], np.uint8)
    numbers = {"": 0}
    word = np.array([numbers.setdefault(_shown(atom, word_of), len(numbers)) for atom in atoms])
    is_suffix = (role == Role.SUFFIX) & np.array([bool(KANJI.fullmatch(text)) for text, _ in atoms])
    counts, spread = Counter[int](), Counter[int]()
    for path in sorted((work / "text").glob("*.npy")):
        stream = np.load(path)
        words, stream_kinds = word[stream], kinds[stream]
        # 審議 and 会 are one word, and 合理化 and する one verb.
        joined = np.flatnonzero(is_suffix[stream[1:]] & (role[stream[:-1]] == Role.NOUN) & (words[:-1] > 0))
        _join(numbers, words, joined, [atoms[atom][0] for atom in stream[joined + 1].tolist()])
        verbal = np.append(stream_kinds[1:] == dependencies.SURU, False) & (stream_kinds == dependencies.NOUN)
        dependents, heads, relations = dependencies.dependencies(stream_kinds)
        is_case = np.isin(relations, list(_CASES))
        # The rules turn a passive's particles round, and take a noun before だ for a predicate.
        keep = ~is_case | (stream_kinds[dependents + 1] == relations) & (
            verbal[heads] | (stream_kinds[heads] == dependencies.PREDICATE)
        )
        keep &= (words[dependents] > 0) & (words[heads] > 0) & ~np.isin(dependents, joined)
        packed = (relations.astype(np.int64) << 1 | (verbal[heads] & is_case)) << 48 | words[dependents] << 24
        keys, found = np.unique((packed | words[heads])[keep], return_counts=True)
        for key, count in zip(keys.tolist(), found.tolist(), strict=True):
            counts[key] += count
            spread[key] += count**0.5
    return list(numbers), counts, spread


def _join(numbers: dict[str, int], words: np.ndarray, places: np.ndarray, suffixes: list[str]) -> None:
    texts = list(numbers)
    wholes = (texts[number] + suffix for number, suffix in zip(words[places].tolist(), suffixes, strict=True))
    words[places + 1] = [numbers.setdefault(text, len(numbers)) for text in wholes]


def _shown(atom: tuple[str, int], word_of: dict[tuple[str, int], str]) -> str:
    """The word that stands for an atom, or nothing if it would say little."""
    text, kind = atom
    if roles()[kind] in _INFLECTED:
        return "" if "ガル接続" in class_name(kind) else word_of.get(atom, "")
    is_plain = roles()[kind] is Role.NOUN and not any(
        each in class_name(kind) for each in ("代名詞", "詞,人名", "副詞可能")
    )
    return text if is_plain and len(text) <= _LONGEST and (KANJI.search(text) or "ァ" <= text[:1] <= "ヺ") else ""


def _phrases(
    texts: list[str], counts: Counter[int], spread: Counter[int], wanted: set[str]
) -> dict[str, tuple[float, dict[str, float]]]:
    """For each word, its uses and a score for each phrase: frequent with it, and not as frequent with everything."""
    pairs = [(key >> 49, key >> 48 & 1, key >> 24 & 0xFFFFFF, key & 0xFFFFFF, key) for key in counts]
    uses, totals = Counter[int](), Counter[int]()
    for _, _, dependent, head, key in pairs:
        for word in (dependent, head):
            uses[word] += counts[key]
            totals[word] += spread[key]
    everything = sum(spread.values())
    found: dict[str, tuple[float, dict[str, float]]] = {}
    for relation, is_verbal, dependent, head, key in pairs:
        if counts[key] < _LEAST_COUNT or relation not in _PATTERNS or dependent == head:
            continue
        surprise = np.log(spread[key] * everything / (totals[dependent] * totals[head]))
        score = _WEIGHTS.get(relation, 1) * spread[key] * min(surprise, 4)
        by_head, by_dependent = _PATTERNS[relation]
        if is_verbal:
            by_head, by_dependent = by_head + "〜", by_dependent + "する"
        if relation == Relation.CLAUSE and texts[head].endswith("い") and texts[head] in wanted:
            by_head = "〜{}"  # 暑い夏, where the rules make the adjective the head
        for word, other, pattern in ((head, dependent, by_head), (dependent, head, by_dependent)):
            if pattern and score > 0 and uses[word] >= _LEAST_USES and texts[word] in wanted:
                found.setdefault(texts[word], (uses[word], {}))[1][pattern.format(texts[other])] = score
    return found
