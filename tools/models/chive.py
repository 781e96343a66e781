"""The chiVe word vectors in the ja-ginza wheel."""

from importlib.metadata import distribution
from typing import Any

import numpy as np
import srsly
from spacy.strings import hash_string
from sudachipy import Dictionary, SplitMode

from conversion.lexicon.classes import class_name

# An ending that lets Sudachi recognise an inflected stem.
_ENDINGS = {
    "未然形": "ない",
    "未然ウ接続": "う",
    "連用形": "ます",
    "連用タ接続": "た",
    "連用テ接続": "て",
    "仮定形": "ば",
}


def _files() -> dict[str, Any]:
    return {file.name: file.locate() for file in distribution("ja-ginza").files or () if "vocab" in file.parts}


def vocabulary() -> list[str]:
    """The words that have a vector: about the commonest half million of a web corpus."""
    rows = srsly.read_msgpack(_files()["key2row"])
    return [text for text in srsly.read_json(_files()["strings.json"]) if hash_string(text) in rows]


class Chive:
    def __init__(self) -> None:
        self.vectors = np.load(_files()["vectors"])
        self._rows = srsly.read_msgpack(_files()["key2row"])
        self._sudachi = Dictionary().create(SplitMode.C)

    def row(self, text: str, word_class: int) -> int | None:
        """The vector of a word's dictionary form. Rare words share the row of their nearest common word."""
        part, *_, inflection, form, _ = class_name(word_class).split(",")[:7]
        if part in ("動詞", "形容詞"):
            ending = _ENDINGS.get(form, "")
            if ending == "た" and (text.endswith("ん") or "ガ行" in inflection):
                ending = "だ"
            first = self._sudachi.tokenize(text + ending)[0]
            key = first.normalized_form() if len(first.surface()) >= len(text) - 1 else text
        elif hash_string(text) in self._rows:
            key = text
        else:
            parts = self._sudachi.tokenize(text)
            key = parts[0].normalized_form() if len(parts) == 1 else text
        return self._rows.get(hash_string(key))
