"""A program's own `Learned`, written against the release, still steers a converter."""

import pytest

from conversion import Converter, Word
from conversion.lexicon.classes import class_id
from conversion.types import FORCED, Learned, Preference


def noun(reading, text):
    return Word(reading, text, class_id("名詞,一般"), class_id("名詞,一般"), 3000)


class Glossary:
    def has_prefix(self, reading):
        return "かきてる".startswith(reading)

    def words(self, reading):
        if reading == "かきてる":
            yield noun(reading, "柿照")

    def suppresses_any(self):
        return True

    def is_suppressed(self, reading, text):
        return text == "本"

    def preferences(self, reading, context):
        if reading.startswith("きしゃ"):
            yield Preference(0, 3, (noun("きしゃ", "喜捨"),), FORCED)

    def cuts(self, reading):
        return iter(())


class Declared(Glossary, Learned):
    pass


@pytest.mark.parametrize("learned", [Glossary, Declared])
def test_the_released_protocol_is_enough(learned):
    converter = Converter(learned())
    assert converter.convert("かきてるがきた").text == "柿照が来た"
    assert converter.expand("きしゃがくる").text == "喜捨が来る"
    assert "本" not in [each.text for each in converter.nbest("ほん", 5)]
    converter.forget("notes.md")
    with pytest.raises(TypeError, match="cannot learn"):
        converter.learn("本を読む。")


def test_a_calls_preferences_count_in_that_call_alone():
    converter = Converter()
    preferences = [Preference(0, 3, (noun("きしゃ", "喜捨"),), FORCED)]
    assert converter.analyse("きしゃがくる", preferences=preferences).best.text == "喜捨が来る"
    assert "喜捨" not in converter.convert("きしゃがくる").text
