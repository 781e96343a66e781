"""Chooses the tokens, and maps each lexicon entry to its tokens."""

from array import array
from collections import Counter
from pathlib import Path

import numpy as np

from conversion.lexicon.classes import Role, class_id, class_name, roles
from conversion.ranking.tokens import BOUNDARY, DIGITS, RESERVED
from conversion.storage.archive import pack_archive, pack_lines
from tools.models import cutting, frequencies
from tools.models.chive import Chive
from tools.models.entries import all_words
from tools.models.progress import counted, report
from tools.models.segmenter import Segmenter

OWN_TOKENS = 44_000
_LIST_SIZE, _MOST_FROM_LISTS = 10_000_000, 3  # the words that a list counts for, and its limit in corpus counts
_MEANINGFUL = (Role.NOUN, Role.VERB, Role.ADJECTIVE, Role.MODIFIER, Role.SUFFIX, Role.PREFIX)


def build(work: Path, words: Path, out: Path) -> None:
    """Write tokens.bin to `out`, and the token of each atom to `work`."""
    segmenter = Segmenter(work / "segmenter")
    size = len(segmenter.atoms)
    counts = sum(part.source.weight * np.bincount(part.atoms(), minlength=size) for part in cutting.parts(work))
    token_of, table = _choose(segmenter.atoms, counts.tolist(), frequencies.lists(words))
    np.save(work / "token_of_atom.npy", token_of)

    lengths, sequence = array("B"), array("i")
    for word in counted(all_words(), "cutting the lexicon's entries", len(all_words())):
        parts = segmenter.atoms_of(word)
        lengths.append(len(parts))
        sequence.extend(parts)
    arrays = {"counts": np.array(lengths), "sequence": token_of[np.array(sequence)], **table}
    (out / "tokens.bin").write_bytes(pack_archive(arrays))
    report(f"{len(table['roles']):,} tokens; the corpus has {counts.sum():,.0f}, by weight")


def _choose(
    atoms: list[tuple[str, int]], counts: list[float], lists: dict[str, dict[str, float]]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    chive = Chive()
    by_text: Counter[str] = Counter()
    for (text, _), count in zip(atoms[RESERVED:], counts[RESERVED:], strict=True):
        by_text[text] += count
    # Of the words that the corpus has often enough to learn, those that are also common elsewhere come first.
    for text, count in by_text.items():
        elsewhere = _LIST_SIZE * sum(shares.get(text, 0) for shares in lists.values())
        by_text[text] += min(elsewhere, _MOST_FROM_LISTS * count)
    texts = [""] * RESERVED + [text for text, _ in by_text.most_common(OWN_TOKENS)]
    ids: dict[object, int] = {text: token for token, text in enumerate(texts) if text}
    token_roles = dict.fromkeys(range(RESERVED), Role.NOUN) | {BOUNDARY: Role.EDGE, DIGITS: Role.NUMBER}
    meanings: dict[int, int | None] = {}
    token_of = np.arange(len(atoms))
    # Commonest first: a token takes the role and meaning of its commonest use.
    for atom in counted(sorted(range(RESERVED, len(atoms)), key=lambda a: -counts[a]), "choosing tokens", len(atoms)):
        text, kind = atoms[atom]
        name = class_name(kind)
        row = chive.row(text, kind) if roles()[kind] in _MEANINGFUL else None
        if text in ids:
            key: object = text
        elif row is None or name.startswith(("名詞,固有名詞,人名", "名詞,固有名詞,地域")):
            key, row = ("class", class_id(name.rsplit(",", 1)[0]), "ァ" <= text[0] <= "ー"), None
        else:
            key = ("meaning", row)
        token_of[atom] = token = ids.setdefault(key, len(ids) + RESERVED)
        token_roles.setdefault(token, roles()[kind])
        meanings.setdefault(token, row)
    size = len(token_roles)
    assert size <= 1 << 16
    return token_of.astype(np.uint16), {
        "texts": pack_lines(texts),
        "first_shared": np.array([len(texts)], np.int32),
        "roles": np.array([token_roles[token] for token in range(size)], np.uint8),
        "meanings": np.array([0 if (r := meanings.get(token)) is None else r + 1 for token in range(size)], np.uint16),
    }
