"""How keys are read: English words kept, right keys left alone, and slips mended. Readings are compared, not texts."""

import argparse
import random
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from conversion.converter import Converter
from conversion.learning.learner import Learner
from conversion.lexicon.classes import class_name
from conversion.script.kana import KANJI_CLASS, to_hiragana
from conversion.script.romaji import default_table
from editor.ime.host import Headless
from editor.ime.profile import composer_for
from tools.models.corpus import read
from tools.sets import Row, read_set
from userdata.settings import Settings

_JAPANESE = f"[ぁ-ゖァ-ヺー{KANJI_CLASS}]"
_LATIN = {
    "English": "[A-Za-z]{2,}",
    "a single letter": "[A-Za-z]",
    "a unit after digits": "[0-9]+ ?[A-Za-z]{1,3}(?:/[a-z])?",
    "kana after digits, typed rightly": "[0-9]+",
}
_TYPABLE = re.compile("[ぁ-ゔー、。・「」]+")
_LIKE_SINGLE_N = re.compile("[^ん][なにぬねの]|ん[あいうえおやゆよ]")
_HEPBURN = {"si": "shi", "ti": "chi", "tu": "tsu", "hu": "fu", "zi": "ji", "sy": "sh", "ty": "ch", "zy": "j"}
_KEYS = {rule.text: rule.keys for rule in reversed(default_table().rules.values()) if not rule.pending}
_KEYS |= {"ん": "N", "っ": "Q", "ふぁ": "fa", "ふぃ": "fi", "ふぇ": "fe", "ふぉ": "fo"}
_KANA = re.compile("|".join(map(re.escape, sorted(_KEYS, key=len, reverse=True))))
_ROWS = "qwertyuiop asdfghjkl zxcvbnm"
_RARE = 7000  # a cost in the lexicon
_CONTEXT = 2000


class Case(NamedTuple):
    kind: str
    keys: str
    wanted: str
    context: str = ""


def spell(reading: str, hepburn: bool, n: str = "nn") -> str:
    def keys(kana: re.Match[str]) -> str:
        found = _KEYS[kana[0]]
        return _HEPBURN.get(found[:2], found[:2]) + found[2:] if hepburn else found

    typed = re.sub("Q([bcdfghjkprstvwyz])", r"\1\1", _KANA.sub(keys, reading)).replace("Q", "xtu")
    return re.sub("N(?=[aiueonyN]|$)", n, typed).replace("N", "n")


def slip(keys: str, rng: random.Random) -> str:
    at = rng.choice([pair.start() for pair in re.finditer("(?=[a-z]{2})", keys)] or [0])
    key, following, place = keys[at], keys[at + 1 : at + 2], _ROWS.find(keys[at])
    neighbour = rng.choice(_ROWS[max(0, place - 1) : place + 2].replace(key, "").strip() or key)
    return (
        keys[:at]
        + rng.choice((neighbour + following, following, key + key + following, following + key))
        + keys[at + 2 :]
    )


def english_cases(converter: Converter, text: str, count: int) -> Iterator[Case]:
    """Clauses with one Latin word or number, typed with no space and no change of mode."""
    for name, latin in _LATIN.items():
        clause = f"(?:^|(?<=[、。，]))({_JAPANESE}{{0,20}}) ?\\$?({latin})\\$? ?({_JAPANESE}{{1,25}})(?=[、。，])"
        found_all = re.finditer(clause, text, re.M)
        clauses = list({each[2] + each[3][:2] * (name != "English"): each for each in found_all}.values())
        for found in random.Random(0).sample(clauses, min(count, len(clauses))):
            # Read as a whole, since 値 and 人 sound otherwise after a letter or a number.
            word = found[2].replace(" ", "")
            before, after = (_reading(converter, each) for each in (found[1], word + found[3]))
            after = after[len(word) :]
            if _TYPABLE.fullmatch(before + after):
                kind = f"English {_english_kind(word)}" if name == "English" else name
                keys, wanted = spell(before, True) + word + spell(after, True), before + word + after
                yield Case(kind, keys, wanted)
                yield Case(f"{kind}, after its document", keys, wanted, text[: found.start()][-_CONTEXT:])


def _reading(converter: Converter, text: str) -> str:
    return "".join(word.text if word.text.isascii() else to_hiragana(word.reading) for word in converter.read(text))


def _english_kind(word: str) -> str:
    is_romaji = not re.search("[a-zぁぃぅぇぉ]", default_table().to_kana(word, final=True)[0])
    return "with a capital" if not word.islower() else "that is good romaji" if is_romaji else "in small letters"


def japanese_cases(converter: Converter, rows: list[Row]) -> Iterator[Case]:
    rng = random.Random(0)
    for number, row in enumerate(rows):
        hepburn = bool(number % 2)
        style = "Hepburn" if hepburn else "Kunrei"
        if _TYPABLE.fullmatch(row.reading):
            keys = spell(row.reading, hepburn)
            yield Case("sentence typed rightly", keys, row.reading)
            yield Case(f"one letter, {style}", slip(keys, rng), row.reading)
            if (single := spell(row.reading, hepburn, "n")).rstrip("n") != keys.rstrip("n"):
                yield Case("single n", single, row.reading)
        for reading, text in zip(row.readings, row.texts, strict=True):
            if _TYPABLE.fullmatch(reading) and _LIKE_SINGLE_N.search(reading):
                yield Case(
                    "bunsetsu that could hold a single n, typed rightly, alone", spell(reading, hepburn), reading
                )
            words = converter.read(text)
            if _TYPABLE.fullmatch(reading) and any(
                "固有名詞" in class_name(w.left_id) or w.cost > _RARE for w in words
            ):
                yield Case("name or rare word typed rightly, alone", spell(reading, hepburn), reading)


def read_as(case: Case) -> str:
    composer = composer_for(Headless(Settings()), Learner(), case.context)
    for key in case.keys:
        composer.type(key)
    return composer.mend(composer.typist.finish(composer.state.reading)).reading.text


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.accuracy.mending", description=__doc__)
    parser.add_argument("--sets", type=Path, nargs="*", default=[], metavar="SET", help="for slips and names")
    parser.add_argument("--texts", type=Path, nargs="*", default=[], metavar="TEXT", help="for English words")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use every Nth sentence of a set")
    parser.add_argument("--words", type=int, default=300, metavar="N", help="English words from each text")
    parser.add_argument("--errors", action="store_true", help="print each case that fails")
    options = parser.parse_args()
    converter = Converter()
    cases = [case for path in options.texts for case in english_cases(converter, read(path), options.words)]
    cases += [case for path in options.sets for case in japanese_cases(converter, read_set(path)[:: options.every])]
    outcomes = defaultdict(list)
    for case in cases:
        reading = read_as(case)
        outcomes[case.kind].append(reading == case.wanted)
        if options.errors and reading != case.wanted:
            print(case.kind, case.wanted, reading, sep="\t")
    print("| keys | cases | read as meant % |")
    for kind, results in sorted(outcomes.items()):
        print(f"| {kind} | {len(results)} | {100 * sum(results) / len(results):.1f} |")


if __name__ == "__main__":
    main()
