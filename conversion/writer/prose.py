"""What a document teaches: its Japanese sentences, without code, addresses and markup. This loads no data."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from conversion.markup import Syntax, prose_spans, syntax_of
from conversion.pacing.pause import Pause, carry_on
from conversion.script.kana import KANJI_CLASS, compose_kana

_TEXT_SUFFIXES = (".txt", ".text", ".adoc", ".asciidoc", ".re", ".typ", ".textile", ".wiki")
_JAPANESE = re.compile(f"[ぁ-ヺ{KANJI_CLASS}]")
_SENTENCE = re.compile("[^。．\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd]{1,2000}[。．]?[」』）]*")


def is_document(path: PurePath) -> bool:
    """Whether a file's name is that of prose, and not of a program or of data."""
    suffix = path.suffix.lower()
    return suffix in _TEXT_SUFFIXES or (syntax_of(path) is not syntax_of("") and suffix not in (".sty", ".cls"))


def sentences(text: str, syntax: Syntax | None = None) -> Iterator[str]:
    """Every sentence of the prose, or the part of one between pieces of markup. One without Japanese is left empty."""
    for start, end in prose_spans(text, syntax or syntax_of("")):
        for found in _SENTENCE.finditer(text, start, end):
            sentence = compose_kana(found[0]).strip()
            yield sentence if _JAPANESE.search(sentence) else ""


def sentences_of(text: str, syntax: Syntax | None = None, pause: Pause = carry_on) -> str:
    """A sentence a line. One that is repeated is there once, so that boilerplate is not taken for a habit."""
    found = {}
    for sentence in sentences(text, syntax):
        pause()
        found[sentence] = f"{sentence}\n" if sentence else ""
    return "".join(found.values())
