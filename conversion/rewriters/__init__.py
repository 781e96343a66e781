"""Candidates that no lexicon holds: numbers in other styles, dates, symbols, emoji, English and other kanji forms."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import takewhile

from conversion.rewriters import dates, mark_forms, numbers, postcodes, scripts, symbols
from conversion.rewriters.style import Style
from conversion.script.kana import KANJI, is_katakana
from conversion.types import Bunsetsu, Candidate

LIKELY = 4500  # words up to this cost above the likeliest stay ahead of symbols, emoji and English
_RARE = 9000  # so that in a sentence, the old form of one word comes after the homophones of the others
_LIKELY_LOANWORD = 3000
_WORDS_BEFORE_DATES = 3
_WORDS_BEFORE_SYMBOLS = 5  # at least
_EARLY_KANA = 9  # the reading itself stays ahead of symbols too, if it is on the first page
_EARLY_EMOJI = 3
_NUMBERS_RESTYLED = 3
_WORDS_WITH_VARIANTS = 3


def rewrite(
    candidates: Iterable[Candidate], following: Sequence[Bunsetsu], style: Style, now: datetime | None
) -> list[Candidate]:
    """A bunsetsu's list with the extra candidates put in, and each spelling once. Without `now`, no date of today."""
    words = _unique(candidates)
    current = words[0].bunsetsu[0]
    likely = max(_WORDS_BEFORE_SYMBOLS, len(list(takewhile(lambda word: word.cost < LIKELY, words))))
    likely = max([likely, *(at for at, word in enumerate(words[:_EARLY_KANA], 1) if word.text == current.reading)])
    found, rare_styles = _with_number_styles(words, following, style)
    split = found.index(words[likely]) if likely < len(words) else len(found)
    found, rare_words = found[:split], found[split:]
    if now:
        found[_WORDS_BEFORE_DATES:_WORDS_BEFORE_DATES] = dates.relative(current, style, now)
    widths = mark_forms.widths(current)
    is_mark = current.text == current.reading and not current.text[:1].isalnum()  # as ％で is
    marks = [*mark_forms.leaders(current), *symbols.related(current), *(widths if is_mark else ())]
    found[1:1] = [*marks, *postcodes.addresses(current, following)]

    emoji, kaomoji = symbols.emoji(current, following), symbols.kaomoji(current, following)
    english = scripts.english(current, following, style)
    # ほん may be the unit phon, but it is hardly ever meant as a loanword.
    is_loanword = any(word.cost < _LIKELY_LOANWORD and any(map(is_katakana, word.text)) for word in words)
    early = [
        *widths,
        *dates.from_digits(current, following, style),
        *symbols.named(current, following),
        *(forms[0] for forms in english if is_loanword),
        *emoji[:_EARLY_EMOJI],
        *kaomoji[:_EARLY_EMOJI],
    ]
    late = [
        *rare_styles,
        *(form for word in words[:_WORDS_WITH_VARIANTS] for form in scripts.kanji_forms(word)),
        *(form for forms in english for form in forms),
        *mark_forms.all_forms(current),
        *scripts.other_widths(current),
        *emoji,
        *kaomoji,
    ]
    return _unique([*found, *_priced(early, LIKELY), *rare_words, *_priced(late, _RARE)])


def _with_number_styles(
    words: list[Candidate], following: Sequence[Bunsetsu], style: Style
) -> tuple[list[Candidate], list[Candidate]]:
    """The words, each number followed by its usual styles; and apart from them the rare styles."""
    found: list[Candidate] = []
    rare: list[Candidate] = []
    restyled = 0
    for candidate in words:
        found.append(candidate)
        if restyled < _NUMBERS_RESTYLED and candidate.span == len(candidate.bunsetsu) == 1:
            bunsetsu = candidate.bunsetsu[0]
            if restyled and not KANJI.search(numbers.NUMBER.sub("", bunsetsu.text)):
                continue  # 3階 after 3回 is worth its styles, and 3かい is not
            if styles := numbers.main_styles(bunsetsu, style.wide_digits):
                restyled += 1
                found += [*styles, *dates.eras(bunsetsu, following, style)]
                rare += numbers.other_styles(bunsetsu)
            elif candidate is words[0]:
                found += dates.eras(bunsetsu, following, style)
    return found, rare


def _priced(candidates: list[Candidate], cost: int) -> list[Candidate]:
    return [replace(candidate, cost=cost) for candidate in candidates]


def _unique(candidates: Iterable[Candidate]) -> list[Candidate]:
    unique: dict[tuple[str, int], Candidate] = {}
    for candidate in candidates:
        unique.setdefault((candidate.text, candidate.span), candidate)
    return list(unique.values())
