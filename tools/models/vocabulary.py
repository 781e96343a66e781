"""The table of words that completion spells readings with: the models' own tokens, and the commonest other words."""

import math
import re
from collections import defaultdict
from pathlib import Path

import numpy as np

from conversion.completion import sounds
from conversion.completion.vocabulary import STEPS, Habit, hash_of
from conversion.lattice.bunsetsu import FOLLOWERS
from conversion.lexicon.classes import Role, class_name, roles
from conversion.ranking.tokens import RESERVED, Tokens
from conversion.ranking.words import PRIOR_STEPS
from conversion.script.kana import KANJI, KANJI_CLASS, to_hiragana
from conversion.storage.archive import pack_archive, read_archive, unpack_lines
from conversion.types import NAT
from tools.models.entries import all_words, class_shares

_SIZE = 1 << 16
_RAREST_READING = 6.5  # nats
_RAREST_OWN = 13.5  # nats: a word that has no token of its own is at least this rare
_WORD = re.compile(f"[ぁ-ゖァ-ヺー{KANJI_CLASS}]{{2,12}}")
_AS_TYPED = str.maketrans("!?()~", "！？（）〜")  # the corpus has these narrow
_STEMS = ("未然", "連用タ接続", "連用ゴザイ接続", "連用デ接続", "連用ニ接続", "仮定形", "ガル接続", "体言接続特殊")


def build(out: Path) -> None:
    tokens = Tokens(out / "tokens.bin")
    priors = read_archive(out / "priors.bin")["costs"] / PRIOR_STEPS
    token_costs = -read_archive(out / "neural.bin")["unigram"]
    texts = [text.translate(_AS_TYPED) for text in unpack_lines(tokens.texts)]
    token_of = {text: token for token, text in enumerate(texts) if text}
    costs = dict(zip(texts, token_costs.tolist(), strict=False))

    words, single = all_words(), (tokens.counts == 1).tolist()
    firsts = tokens.sequence[tokens.starts].tolist()
    shared = {
        word.text: (float(priors[entry, 0]), firsts[entry])
        for entry, word in enumerate(words)
        if single[entry] and firsts[entry] >= tokens.first_shared and word.text not in token_of
        if _WORD.fullmatch(word.text) and len(word.reading) <= sounds.LONGEST
    }
    for text in sorted(shared, key=lambda text: shared[text])[: _SIZE - len(texts)]:
        cost, token_of[text] = shared[text]
        costs[text] = max(cost, _RAREST_OWN, float(token_costs[token_of[text]]))
        texts.append(text)

    readings: dict[str, dict[str, float]] = defaultdict(dict)
    classes: dict[str, dict[int, float]] = defaultdict(lambda: defaultdict(float))
    shares = class_shares()
    for entry, word in enumerate(words):
        if word.text in token_of:
            readings[word.text][word.reading] = float(priors[entry, 1])
            classes[word.text][_habit(word.left_id, word.right_id)] += shares[word.left_id] * math.exp(-word.cost / NAT)
    entries = sorted(
        (sounds.encode(reading), number, rarity)
        for number, text in enumerate(texts)
        for reading, rarity in (readings[text] if KANJI.search(text) else {to_hiragana(text): 0.0}).items()
        if sounds.SPOKEN.fullmatch(reading) and len(reading) <= sounds.LONGEST and rarity <= _RAREST_READING
    )
    usual = np.full(len(texts), -1, np.int32)
    for entry in sorted(range(len(entries)), key=lambda entry: -entries[entry][2]):
        usual[entries[entry][1]] = entry
    hashes = np.array([hash_of(text) for text in texts[RESERVED:]], np.uint64)
    assert len(set(hashes.tolist())) == len(hashes)
    habits = [max(classes[text].items(), key=lambda item: item[1], default=(0, 0))[0] for text in texts]
    word_costs = [*token_costs[:RESERVED].tolist(), *(costs[text] for text in texts[RESERVED:])]
    arrays = {
        "texts": np.frombuffer("".join(texts).encode("utf-16-le"), np.uint8),
        "starts": np.cumsum([0, *(len(text.encode("utf-16-le")) // 2 for text in texts)]).astype(np.int32),
        "tokens": np.array([token_of.get(text, number) for number, text in enumerate(texts)], np.uint16),
        "habits": np.array(habits, np.uint8),
        "costs": (np.array(word_costs) * STEPS).round().clip(0, 255).astype(np.uint8),
        "hashes": np.sort(hashes),
        "hashed": (hashes.argsort() + RESERVED).astype(np.uint16),
        "readings": np.array([code for code, _, _ in entries], f"S{sounds.LONGEST}"),
        "words": np.array([number for _, number, _ in entries], np.uint16),
        "rarities": np.array([round(rarity * STEPS) for _, _, rarity in entries], np.uint8),
        "usual": usual,
    }
    (out / "vocabulary.bin").write_bytes(pack_archive(arrays))


def _habit(left: int, right: int) -> int:
    role, parts = roles()[right], class_name(right).split(",")
    leads = role in (Role.PREFIX, Role.OPENING)
    is_stem = parts[5].startswith(_STEMS) or (parts[5] == "連用形" and parts[4] in ("特殊・マス", "特殊・デス"))
    return (
        Habit.FOLLOWS * (roles()[left] in FOLLOWERS and not class_name(left).startswith("記号,アルファベット"))
        | Habit.UNFINISHED * (leads or is_stem)
        | Habit.LEADS * leads
    )
