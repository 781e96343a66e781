"""What a document teaches: its Japanese sentences, without code, addresses and markup. This loads no data."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from conversion.markup import GAP, Document, Syntax, syntax_of
from conversion.markup.naming import COMMIT, PLAIN, format_of
from conversion.pacing.pause import Pause, carry_on
from conversion.script.kana import KANJI_CLASS, compose_kana
from conversion.writer.rubies import ruby_lines

_TEXT_SUFFIXES = (".txt", ".text", ".adoc", ".asciidoc", ".typ", ".textile", ".wiki")
_JAPANESE = re.compile(f"[ぁ-ヺ{KANJI_CLASS}]")
_SENTENCE = re.compile(f"[^。．{GAP}\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffd]{{1,2000}}[。．]?[」』）]*")


def is_document(path: PurePath) -> bool:
    """Whether a file's name is that of prose, and not of a program or of data."""
    suffix = path.suffix.lower()
    return suffix in _TEXT_SUFFIXES or (format_of(path) not in (PLAIN, COMMIT) and suffix not in (".sty", ".cls"))


def sentences(text: str, syntax: Syntax | None = None) -> Iterator[str]:
    """Every sentence of the prose, or the part of one between pieces of code. One without Japanese is left empty.

    Before a paragraph's sentences comes a line for each of its rubies.
    """
    for paragraph in Document(text, syntax or syntax_of("")):
        if paragraph.rubies:
            yield from ruby_lines(paragraph)
        for found in _SENTENCE.findall(compose_kana(paragraph.text)):
            yield found.strip() if _JAPANESE.search(found) else ""


def sentences_of(text: str, syntax: Syntax | None = None, pause: Pause = carry_on) -> str:
    """A sentence a line. One that is repeated is there once, so that boilerplate is not taken for a habit.

    The rubies come first, so that a word is read by its ruby wherever it stands.
    """
    rubies, others = dict[str, None](), dict[str, None]()
    for sentence in sentences(text, syntax):
        pause()
        (rubies if sentence.startswith("｜") else others)[sentence] = None
    return "".join([f"{line}\n" for line in (*rubies, *others) if line])
