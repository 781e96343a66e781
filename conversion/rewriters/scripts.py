"""The same word in other letters: its English, its kanji's old and variant forms, and other widths."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from conversion.lexicon.kanji import facts_of
from conversion.lexicon.shapes import CODE
from conversion.lexicon.tables import open_table
from conversion.rewriters.respelling import find_names, respell
from conversion.rewriters.style import Style
from conversion.script.kana import KANJI, is_katakana, to_half_kana, to_katakana, to_narrow, to_wide
from conversion.types import Bunsetsu, Candidate

_MOST_KANJI_FORMS = 8
_CODE_POINT = re.compile(r"(?<![A-Z])[Uu]\+((?:10|[0-9A-Fa-f])?[0-9A-Fa-f]{4})")
_DIGITS = 4  # of a code point, at least
# Controls, surrogates and line separators are no text, and a terminal would obey the first.
_UNWRITABLE = ("Cc", "Cs", "Cf", "Zl", "Zp")


def english(bunsetsu: Bunsetsu, following: Sequence[Bunsetsu], style: Style) -> list[list[Candidate]]:
    """For each English word that a loanword came from, its usual form first: security, Security, SECURITY."""
    table = open_table("english")
    return [
        [
            each.spelled(text)
            for text in (style.apply(word), word, word[0].upper() + word[1:], word.upper(), to_wide(word))
        ]
        for each in find_names(bunsetsu, following, table.__getitem__, whole_words=True)
        for word in table[each.name]
    ]


def kanji_forms(candidate: Candidate) -> list[Candidate]:
    """A word wholly in old forms (國學), then with one kanji changed (國学, 髙橋). Kanji that were typed stay."""
    if not candidate.span == len(candidate.bunsetsu) == 1:
        return []
    bunsetsu = candidate.bunsetsu[0]
    text = bunsetsu.text
    facts = {kanji: facts_of(kanji) for kanji in KANJI.findall(text) if kanji not in bunsetsu.reading}
    # 弁 stands for three old kanji, and nothing here says which.
    texts = [text.translate({ord(kanji): each.old for kanji, each in facts.items() if len(each.old) == 1})]
    texts += [text.replace(kanji, form) for kanji, each in facts.items() for form in each.old + each.variants]
    return [respell(bunsetsu, each) for each in list(dict.fromkeys(texts))[:_MOST_KANJI_FORMS]]


def other_widths(bunsetsu: Bunsetsu) -> list[Candidate]:
    """Letters and digits narrow and wide, and the reading in half-width kana."""
    text, reading = bunsetsu.text, CODE.sub("", bunsetsu.reading)
    texts = [to_narrow(text), to_wide(text)]
    if not KANJI.search(reading):
        if any(map(is_katakana, text)):
            texts.append(to_half_kana(text))  # its particles stay in hiragana
        texts.append(to_half_kana(to_katakana(reading)))
    return [respell(bunsetsu, each) for each in texts]


def code_points(keys: str) -> Iterator[tuple[int, int, str]]:
    """(start, end, character) for each U+9AD9 in the keys. In U+9AD9de it may end before the d or after it."""
    for found in _CODE_POINT.finditer(keys):
        for end in range(found.end(), found.start(1) + _DIGITS - 1, -1):
            char = chr(int(keys[found.start(1) : end], 16))
            category = unicodedata.category(char)
            # Python may not know the newest kanji.
            is_text = category not in _UNWRITABLE and (category != "Cn" or KANJI.match(char))
            if is_text and (end == found.end() or keys[end].islower()):
                yield found.start(), end, char
