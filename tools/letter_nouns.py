"""Build the list of nouns that follow a single letter, as in x軸 and n個: python -m tools.letter_nouns CORPUS"""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from sudachipy import Dictionary

from conversion.composing.mending.letters import NOUN_LIST
from conversion.lexicon.dictionary import open_lexicon
from conversion.script.kana import LETTER_NAME, to_hiragana
from tools.models.corpus import normalise, read, sources
from tools.models.progress import counted

_NOUN = "[一-龯]{1,4}|[ァ-ヺ][ァ-ヺー]{1,11}"
_TERM = re.compile(f"([A-Za-z])({_NOUN})")
_IN_TEXT = re.compile(f"(?<=[ぁ-ヺ一-龯、。(「]) ?([A-Za-z]) ?({_NOUN})")
_COUNTED = re.compile(f"(?<=[0-9])(?:{_NOUN})")
_COUNTING_LETTERS = "knN"
_COUNTERS = 80  # the commonest nouns after a number, which may follow a letter that stands for one
_FEWEST_USES = 2


def _in_lexicon() -> Iterator[tuple[str, str]]:
    """(letter, reading of the noun) for terms such as t検定, which the lexicon reads てぃーけんてい."""
    lexicon = open_lexicon()
    for word in counted(lexicon.starting_with(""), "reading the lexicon"):
        if _TERM.fullmatch(word.text) and (name := LETTER_NAME.match(word.reading)):
            yield from ((letter, word.reading[name.end() :]) for letter in word.text[0] + word.text[0].swapcase())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path, help="a folder of .txt or .txt.xz files")
    terms: Counter[tuple[str, str]] = Counter()
    after_numbers: Counter[tuple[str, str]] = Counter()
    for path in counted(sources(parser.parse_args().corpus).values(), "reading the corpus"):
        text = normalise("\n".join(re.findall(".?.?[A-Za-zＡ-Ｚａ-ｚ0-9].{0,12}", read(path))))
        terms.update(_IN_TEXT.findall(text))
        after_numbers.update(("5", noun) for noun in _COUNTED.findall(text))
    tokenizer = Dictionary().tokenizer()

    def by_reading(counts: Counter[tuple[str, str]]) -> Counter[tuple[str, str]]:
        found: Counter[tuple[str, str]] = Counter()
        for (letter, noun), count in counts.items():
            first, *rest = tokenizer.tokenize(letter + noun)
            if first.surface() == letter and rest[0].part_of_speech()[0] in ("名詞", "接尾辞"):
                found[letter, to_hiragana(rest[0].reading_form())] += count
            elif name := LETTER_NAME.match(reading := to_hiragana(first.reading_form())):
                found[letter, reading[name.end() :]] += count
        return found

    pairs = {pair for pair, count in by_reading(terms).items() if count >= _FEWEST_USES} | set(_in_lexicon())
    counters = by_reading(after_numbers).most_common(_COUNTERS)
    # A counter of one kana would begin too many other words.
    pairs |= {(letter, each) for (_, each), _ in counters if len(each) > 1 for letter in _COUNTING_LETTERS}
    letters = defaultdict(list)
    for letter, reading in sorted(pairs):
        if re.fullmatch("[ぁ-ゖー]+", reading):
            letters[reading].append(letter)
    NOUN_LIST.write_text("".join(f"{each} {''.join(letters[each])}\n" for each in sorted(letters)), "utf-8")


if __name__ == "__main__":
    main()
