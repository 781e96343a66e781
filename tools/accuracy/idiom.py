"""Shape codes made from the reference text: how often a bunsetsu is unique and right, and the keys that it costs."""

import argparse
import re
from collections.abc import Callable
from itertools import groupby
from pathlib import Path
from unittest import mock

from conversion.converter import Converter
from conversion.lattice.numerals import NUMERALS
from conversion.lexicon import shapes
from conversion.lexicon.alignment import is_phonetic
from conversion.lexicon.mixed import open_mixed_index
from conversion.script.kana import KANJI, is_katakana, to_hiragana
from conversion.types import Conversion
from tools.sets import Row, bunsetsu_right, error_rate, read_set

Coder = Callable[[str], int]


def with_codes(converter: Converter, reading: str, text: str, code: Coder) -> str:
    """A bunsetsu's reading as the paper's rules have it typed. Compounds are coded word by word."""
    units = open_mixed_index().align(text, reading)
    cuts, at = set(), 0
    for word in converter.read(text):
        cuts.add(at := at + len(word.text))
    keys, at, word = [], 0, 0
    for chars, _ in units:
        word += at in cuts
        kind = "katakana" if is_katakana(chars[0]) else "kanji" if KANJI.match(chars) else "plain"
        keys.append((kind, word if kind == "kanji" else 0))
        at += len(chars)
    typed = ""
    for (kind, _), run in groupby(zip(keys, units, strict=True), key=lambda pair: pair[0]):
        chars, sound = map("".join, zip(*(unit for _, unit in run), strict=True))
        if kind == "plain" or chars == "ー" or not all(is_phonetic(c) for c in to_hiragana(sound)):
            typed += sound
        elif kind == "katakana" or NUMERALS.issuperset(chars):
            typed += f"{{0}}{sound}{{0}}"
        else:
            typed += f"{{{code(chars[0])}}}{sound}{{{code(chars.rstrip('々')[-1:] or chars) if len(chars) > 1 else 0}}}"
    return shapes.parse_codes(typed)


def _is_unique(converter: Converter, typed: str) -> bool:
    """Whether one candidate alone fits a bunsetsu typed by itself, among those that the lexicon writes with kanji."""
    analysis = converter.analyse(typed, lengths=[len(typed)])
    heads = {re.sub("[ぁ-ゖ]", "", c.text) for c in analysis.candidates(0) if KANJI.search(c.text)}
    return len(heads) <= 1


def _measure(converter: Converter, rows: list[Row], typed: list[list[str]], sample: int) -> str:
    results: list[Conversion] = [converter.convert("".join(parts)) for parts in typed]
    outputs = [result.text for result in results]
    with_kanji = [
        part
        for row, parts in zip(rows, typed, strict=True)
        for part, text in zip(parts, row.texts, strict=True)
        if KANJI.search(text)
    ]
    sampled = with_kanji[:: max(1, len(with_kanji) // sample)]
    unique = 100 * sum(_is_unique(converter, part) for part in sampled) / len(sampled)
    extra = 100 * (sum(len(part) for parts in typed for part in parts) / sum(len(row.reading) for row in rows) - 1)
    return f"{unique:.1f} | {bunsetsu_right(rows, outputs):.1f} | {error_rate(rows, outputs):.2f} | {extra:.0f}"


def main() -> None:
    parser = argparse.ArgumentParser("python -m tools.accuracy.idiom", description=__doc__)
    parser.add_argument("sets", type=Path, nargs="+", metavar="SET")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="use every Nth sentence")
    parser.add_argument("--sample", type=int, default=300, help="bunsetsu whose candidate lists are counted")
    parser.add_argument("--strict", action="store_true", help="the paper's style: anything outside codes stays kana")
    options = parser.parse_args()
    print("| set | codes | unique % | bunsetsu right % | character errors % | code keys for 100 kana |")
    for path in options.sets:
        rows, plain = read_set(path)[:: options.every], Converter()
        three = [
            [with_codes(plain, *pair, shapes.main_shape) for pair in zip(row.readings, row.texts, strict=True)]
            for row in rows
        ]

        def show(
            label: str, converter: Converter, typed: list[list[str]], name: str = path.stem, rows: list[Row] = rows
        ) -> None:
            print(f"| {name} | {label} | {_measure(converter, rows, typed, options.sample)} |", flush=True)

        show("none", plain, [row.readings for row in rows])
        with mock.patch.object(shapes, "has_shape", lambda *_: True):
            show("boundaries only", Converter(idiom_strict=options.strict), three)
        for count in (2, 3):
            show(str(count), Converter(idiom_strict=options.strict, idiom_codes=count), three)


if __name__ == "__main__":
    main()
