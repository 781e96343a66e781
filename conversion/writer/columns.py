"""The names of what the writer's networks read. `ranking.writer` fills the columns, and writer.bin lists them.

A count is given as log(1 + count), and `has_` says whether it is at least one.
"""

from typing import NamedTuple

from conversion.writer.index import LONGEST


class Columns(NamedTuple):
    counted: tuple[str, ...]  # what comes from the writer's text, and is zero when there is none
    given: tuple[str, ...]  # what says how far to trust that


# How a word is counted: anywhere, as a whole run of kanji or katakana, as one but for its last kana, at a run's start
# or end, without any okurigana, and in kana.
WAYS = ("anywhere", "whole", "stem", "opens_run", "closes_run", "core", "in_kana")
# What the writer's uses say for a word's spelling. See `Writing.leanings`.
LEANINGS = ("spelling.uses", "spelling.rival_uses", "spelling.ratio", "spelling.lead", "spelling.kind_lead")
SHAPES = ("starts_kanji", "starts_katakana", "starts_hiragana", "ends_hiragana", "one_character", "two_characters")
ROLES = ("noun", "predicate", "modifier", "number", "affix", "formal_noun", "particle")
JOINS = ((1, 1), (2, 1), (1, 2), (2, 2), (3, 1), (1, 3), (3, 3))  # characters before and after a link
SCRIPTS = ("hiragana", "katakana", "kanji")
# How much was learned, and how much commoner the reading's likely words are there than in the corpus.
SETTING = ("learned_size", "on_subject")

COLUMNS = {
    "nodes": Columns(
        (*WAYS, "has_anywhere", "has_whole", "has_stem", "expected", *LEANINGS),
        (*SHAPES, *ROLES, "rarity", "characters", "kana", "corpus_share", "has_variants", "is_extra", *SETTING),
    ),
    "links": Columns(
        (*(f"join.{a}.{b}" for a, b in JOINS), "has_join.1.1", "has_join.2.2", "has_join.3.3", "both_seen"),
        (*(f"{side}.{trait}" for side in ("first", "second") for trait in (*SHAPES, "anywhere")), *SETTING),
    ),
    # For strings of each length that end at the character, and for those that end just before it.
    "characters": Columns(
        (
            *(f"ending.{length}" for length in range(1, LONGEST + 1)),
            *(f"history.{length}" for length in range(1, LONGEST)),
            *(f"has_ending.{length}" for length in (1, 2, 3, 4)),
            *(f"gain.{length}" for length in (2, 4, 6)),
        ),
        (*SCRIPTS, *(f"after_{script}" for script in SCRIPTS), "corpus_cost", *SETTING),
    ),
}
FEATURES = tuple(f"{kind}.{name}" for kind, columns in COLUMNS.items() for name in (*columns.counted, *columns.given))
