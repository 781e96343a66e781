"""The writer's choice of punctuation and widths."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from conversion.script.kana import to_narrow, to_wide
from conversion.script.marks import FORMS
from conversion.types import Bunsetsu


@dataclass(frozen=True, slots=True)
class Style:
    comma: str = "、"
    full_stop: str = "。"
    wide_space: bool = True
    wide_digits: bool = False
    wide_latin: bool = False
    narrow_marks: str = ""  # by their keys; these keep their width, whatever was learned
    wide_marks: str = ""
    habits: Callable[[], Mapping[str, str]] = dict  # each mark's learned form; asked only when one is typed

    @property
    def space(self) -> str:
        return "　" if self.wide_space else " "

    def mark(self, key: str) -> str:
        """What a key types, if its width is set. The wide form of [ is ［, and not the 「 that it types otherwise."""
        if len(key) != 1 or key not in self.narrow_marks + self.wide_marks:
            return ""
        return key if key in self.narrow_marks else to_wide(key)

    def typed(self, text: str) -> str:
        """What a rule of the romaji table gives. A setting goes before a habit."""
        styled = self.apply(text)
        return self.habits().get(text, text) if styled == text and text in FORMS else styled

    def apply(self, text: str, keep: str = "") -> str:
        """Respell punctuation, digits and letters, but for the characters that are in `keep`."""
        return "".join(char if char in keep else self._respell(char) for char in text)

    def restyle(self, bunsetsu: Bunsetsu) -> Bunsetsu:
        """What the converter wrote follows the style. What the writer gave stays as it was given."""
        given = bunsetsu.reading
        if (text := self.apply(bunsetsu.text, given)) == bunsetsu.text:
            return bunsetsu
        return Bunsetsu(given, text, tuple(word._replace(text=self.apply(word.text, given)) for word in bunsetsu.words))

    def _respell(self, char: str) -> str:
        if char in "、。":
            return self.comma if char == "、" else self.full_stop
        narrow = to_narrow(char)
        if narrow.isascii() and narrow.isalnum():
            return to_wide(narrow) if (self.wide_digits if narrow.isdigit() else self.wide_latin) else narrow
        return self.mark(narrow) or char
