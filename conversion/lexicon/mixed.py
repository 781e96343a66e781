"""Looking up words of which some kanji are already written, by representative readings (Kaneko et al.).

Each kanji of the input is replaced by its one representative reading, and the result is looked up. The lexicon's own
keys serve wherever a kanji has that reading; the index adds keys for the rest. Matches by coincidence are then removed.
"""

import json
import zlib
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from conversion.lexicon import alignment
from conversion.lexicon.dictionary import Lexicon
from conversion.script.kana import to_hiragana
from conversion.storage.archive import read_archive
from conversion.storage.mapping import DATA
from conversion.types import Word, WordList

# An extra key's CRC picks a bucket. An item there holds more bits of the CRC, the tag of a kanji that the input must
# have for the key to apply (the paper's kanji-required flag), and the number of the word's own reading.
BUCKET_BITS, CHECK_BITS, READING_BITS = 18, 5, 20
TAGS = 1 << (32 - CHECK_BITS - READING_BITS)
READINGS_IN_BLOCK = 128
_LONGEST_WORD = 20


def tag_of(char: str) -> int:
    return ord(char) % TAGS


class Key(NamedTuple):
    """How far the look-up of some finished text has got, so that it can go on with another character."""

    sounds: str  # the representative readings
    base: int | None  # where those lead in the lexicon's trie
    crc: int
    tags: int  # a bit for the tag of each given character
    room: int  # how many more characters an extra key may have


class MixedIndex:
    def __init__(self) -> None:
        arrays = read_archive(DATA / "mixed.bin")
        self.readings: dict[str, dict[str, int]] = json.loads(zlib.decompress(arrays["kanji"].data))
        self._buckets, self._keys = arrays["buckets"].data, arrays["keys"].data
        self._block_starts, self._blocks = arrays["block_starts"].data, arrays["blocks"].data
        self.align = lru_cache(4096)(self._align)
        self._entries = lru_cache(8192)(self._find_entries)
        self._block = lru_cache(64)(self._read_block)

    def representative(self, char: str) -> str:
        """A kanji's commonest reading, which the builder lists first."""
        return next(iter(self.readings.get(char, ())), None) or to_hiragana(char)

    def kanji_read(self, reading: str) -> list[str]:
        """The kanji that some word reads so, commonest first."""
        found = [(-counts[reading], kanji) for kanji, counts in self.readings.items() if reading in counts]
        return [kanji for _, kanji in sorted(found)]

    def matches(self, lexicon: Lexicon, typed: str, given: list[bool]) -> Iterator[tuple[int, int, str, int]]:
        """(start, end, reading, entry) of the words spelled by a stretch of `typed` that has a given character."""
        for start, end, reading in self.keys(lexicon, typed, given):
            if True in given[start:end]:
                needed = typed[given.index(True, start)]
                for entry in self._entries(lexicon, reading, typed[start:end], needed):
                    yield start, end, reading, entry

    def keys(self, lexicon: Lexicon, typed: str, given: list[bool]) -> list[tuple[int, int, str]]:
        """(start, end, reading) of the words that a stretch of `typed` may spell, with the excess matches."""
        sounds = [self.representative(char) for char in typed]
        offsets = [0]
        for sound in sounds:
            offsets.append(offsets[-1] + len(sound))
        position = {offset: index for index, offset in enumerate(offsets)}
        search = "".join(sounds)
        found = {
            (position[start], position[end], search[start:end])
            for start, end, _, _ in lexicon.matches(search)
            if start in position and end in position
        }
        encoded = [sound.encode("utf-8", "surrogatepass") for sound in sounds]
        tags = [1 << tag_of(char) if is_given else 0 for char, is_given in zip(typed, given, strict=True)]
        for start in range(len(typed)):
            crc = present = 0
            for at in range(start, min(start + _LONGEST_WORD, len(typed))):
                crc, present = zlib.crc32(encoded[at], crc), present | tags[at]
                for number in self.extra_keys(crc, present) if present else ():
                    block, line = divmod(number, READINGS_IN_BLOCK)
                    found.add((start, at + 1, self._block(block)[line]))
        return sorted(found)

    def whole_keys(self, text: str) -> Iterator[str]:
        """The readings of the words that may be spelled as all of `text`, with the excess matches."""
        yield (search := "".join(map(self.representative, text)))
        tags = sum({1 << tag_of(char) for char in text})
        for number in self.extra_keys(zlib.crc32(search.encode("utf-8", "surrogatepass")), tags):
            block, line = divmod(number, READINGS_IN_BLOCK)
            yield self._block(block)[line]

    def extra_keys(self, crc: int, tags: int) -> list[int]:
        """The numbers of the readings that a key's CRC may stand for, given the tags of the input's kanji."""
        bucket, check = crc >> (32 - BUCKET_BITS), crc & ((1 << CHECK_BITS) - 1)
        return [
            key & ((1 << READING_BITS) - 1)
            for key in self._keys[self._buckets[bucket] : self._buckets[bucket + 1]]
            if key >> (32 - CHECK_BITS) == check and tags >> (key >> READING_BITS) % TAGS & 1
        ]

    def listed_matches(self, words: WordList, typed: str, start: int) -> Iterator[tuple[int, Word]]:
        """(end, word) of a list's words spelled from `start`. They have no extra keys, so every reading is tried."""
        prefixes = [""]
        for at in range(start, min(start + 2 * _LONGEST_WORD, len(typed))):
            char = typed[at - 1] if typed[at] == "々" and at else typed[at]
            sounds = self.readings.get(char) or (to_hiragana(char),)
            prefixes = [longer for p in prefixes for sound in sounds if words.has_prefix(longer := p + sound)]
            if not prefixes:
                return
            for reading in prefixes:
                for word in words.words(reading):
                    if self.is_spelled(word.text, reading, typed[start : at + 1]):
                        yield at + 1, word

    def is_spelled(self, text: str, reading: str, typed: str) -> bool:
        return typed in (text, reading) or alignment.is_spelled(self.align(text, reading), typed)

    def _align(self, text: str, reading: str) -> alignment.Units:
        return alignment.align(text, reading, self.readings)

    def _find_entries(self, lexicon: Lexicon, reading: str, typed: str, needed: str) -> tuple[int, ...]:
        """Removes the excess matches: へん換 is not 変化, and へんか is not 変換."""
        texts = {entry: text for entry in lexicon.find(reading) if needed in (text := lexicon.text(entry))}
        # A kanji's reading may be too rare to be known, as 拭 has in 払拭, but the lexicon's 払しょく vouches for it.
        is_listed = typed in texts.values()
        return tuple(
            entry
            for entry, text in texts.items()
            if self.is_spelled(text, reading, typed) or (is_listed and alignment.fills_in(text, typed))
        )

    def _read_block(self, block: int) -> list[str]:
        return self.block_text(block).split("\n")

    def block_text(self, block: int) -> str:
        """A reading a line."""
        packed = self._blocks[self._block_starts[block] : self._block_starts[block + 1]]
        return zlib.decompress(packed).decode("utf-16-le")


class KeyWalker:
    """As `MixedIndex.keys`, a character at a time, for reading much text. It keeps what it unpacks: up to 6 MB."""

    def __init__(self, index: MixedIndex, lexicon: Lexicon) -> None:
        self._index, self._trie = index, lexicon.trie
        self._block_text, self._sounded = cache(index.block_text), cache(self._sound_of)
        self.first = Key("", lexicon.trie[0], 0, 0, _LONGEST_WORD)

    def extended(self, key: Key, char: str) -> tuple[Key, list[str]]:
        """The key with one more character, and the readings that its whole text may have."""
        sounds, base, crc, tags, room = key
        sound, encoded, tag = self._sounded(char)
        crc, tags, readings = zlib.crc32(encoded, crc), tags | tag, []
        for number in self._index.extra_keys(crc, tags) if tags and room > 0 else ():
            block, line = divmod(number, READINGS_IN_BLOCK)
            readings.append(self._block_text(block).split("\n", line + 1)[line])
        if base is not None:
            sounds += sound
            if (base := self._walk(base, encoded)) is not None and self._trie[2 * base + 1] == base:
                readings.append(sounds)
        return Key(sounds, base, crc, tags, room - 1), sorted(set(readings)) if len(readings) > 1 else readings

    def _sound_of(self, char: str) -> tuple[str, bytes, int]:
        sound = self._index.representative(char)
        is_kana = "ぁ" <= char <= "ゖ" or char == "ー"
        return sound, sound.encode("utf-8", "surrogatepass"), 0 if is_kana else 1 << tag_of(char)

    def _walk(self, base: int, encoded: bytes) -> int | None:
        trie = self._trie
        for byte in encoded:
            unit = 2 * (base + byte + 1)
            if trie[unit + 1] != base:
                return None
            base = trie[unit]
        return base


@cache
def open_mixed_index() -> MixedIndex:
    return MixedIndex()
