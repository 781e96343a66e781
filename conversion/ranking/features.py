"""The names of all the evidence that the general weights are fitted for, in the order of their columns.

weights.bin lists them, and is refused if they differ. So a change here needs a new fit.
"""

from conversion.lexicon.marks import Mark
from conversion.ranking import usage
from conversion.writer.columns import LEANINGS

MARK_FEATURES = tuple(f"standing.{mark.name.lower()}" for mark in Mark)
SCRIPT_FEATURES = ("script.hiragana", "script.katakana", "script.kanji", "script.alphanumeric", "script.mark")
SPELLING_FEATURES = tuple(f"document.{name}" for name in LEANINGS)
REPEATED_LENGTHS = (2, 3, 4)  # characters of a string that the document has too
REPEAT_FEATURES = tuple(f"document.{name}{n}" for name in ("repeats", "repeat_cost") for n in REPEATED_LENGTHS)

NODE_FEATURES = (
    # From `words`.
    *("lexicon.cost", "lexicon.nodes", "lexicon.text_frequency", "lexicon.rare_reading", "lexicon.supplement"),
    *SCRIPT_FEATURES,
    *("script.guessed", "script.guessed_length", "script.phrase"),
    *("words.tokens", "words.frequency", "words.shared", "words.shared_cost", "words.inner_bigrams"),
    *("lexicon.supplement_length", "lexicon.supplement_tokens", "lexicon.figures", "lexicon.figures_length"),
    *("standing.lift", "standing.shared_lift", "standing.kana_lift"),
    *MARK_FEATURES,
    "standing.listed_length",
    # From `topic`.
    *("topic.words", "topic.mean", "topic.nearest", "topic.repeated"),
    *("topic.rare_mean", "topic.rare_nearest", "topic.kin", "topic.rare_kin"),
    *("document.topic", "document.rare_topic", "document.nearest", "document.rare_nearest"),
    # From `document`.
    *("document.word", "document.rare_word", "document.kanji", "document.spelling"),
    *("document.uses", "document.lone_kanji", "document.stem", "document.near"),
    *SPELLING_FEATURES,
)
LINK_FEATURES = ("lexicon.link", "lexicon.end", "words.bigram", "words.end", "characters.bigram")
QUICK_FEATURES = NODE_FEATURES + LINK_FEATURES
_PLAIN_FEATURES = (
    *QUICK_FEATURES,
    *("words.trigram", "words.trigram_end", "words.unseen", "words.seen_three"),
    *("characters.5gram", "characters.5gram_end", "characters.unseen", "characters.history"),
    *REPEAT_FEATURES,
    *usage.FEATURES,
    *("recurrent.cost", "recurrent.end", "recurrent.surprise", "recurrent.shared"),
)
# Each counts once more where a detour changes the number of hiragana. That is mostly a choice between two spellings of
# one word, in which the models deserve other trust than in a choice between homophones.
FEATURES = (*_PLAIN_FEATURES, *(f"{name}.respelled" for name in _PLAIN_FEATURES))

# The templates of `sparse`: for a node, and for the ends of two nodes that meet.
NODE_TEMPLATES = ("entry", "tokens", "class_and_scripts", "form")
LINK_TEMPLATES = (
    *("token-token", "token-form", "form-token", "form-form"),
    *("class-class", "token-class", "class-token"),
)
FITTED = (*FEATURES, *(f"hashed.{name}" for name in (*NODE_TEMPLATES, *LINK_TEMPLATES)))
