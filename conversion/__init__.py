"""Kana-kanji conversion, usable without the editor. See docs/api.md."""

from typing import TYPE_CHECKING

from conversion.types import Bunsetsu, Conversion, ConversionError, Word

if TYPE_CHECKING:
    from conversion.converter import Converter
    from conversion.lexicon.shapes import parse_codes

__all__ = ["Bunsetsu", "Conversion", "ConversionError", "Converter", "Word", "parse_codes"]


def __getattr__(name: str) -> object:
    # These load NumPy and the lexicon's package, which the editor must not wait for before its first paint.
    if name == "Converter":
        from conversion.converter import Converter

        return Converter
    if name == "parse_codes":
        from conversion.lexicon.shapes import parse_codes

        return parse_codes
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
