"""Chooses the tokens, maps each lexicon entry to its tokens, and writes the corpus as tokens."""

from array import array
from collections import Counter
from pathlib import Path

import numpy as np

from conversion.archive import pack_archive, pack_lines
from conversion.lexicon.classes import Role, class_id, class_name, roles
from conversion.ranking.tokens import BOUNDARY, DIGITS, RESERVED, UNKNOWN
from tools.models import corpus
from tools.models.chive import Chive
from tools.models.entries import all_words
from tools.models.progress import counted, report
from tools.models.segmenter import Segmenter

OWN_TOKENS = 44_000
_MEANINGFUL = (Role.NOUN, Role.VERB, Role.ADJECTIVE, Role.MODIFIER, Role.SUFFIX, Role.PREFIX)


def build(texts: Path, work: Path, out: Path) -> None:
    """Write tokens.bin to `out`, and each source's sentences and tokens to `work`."""
    segmenter = Segmenter(work / "segmenter")
    streams = {}
    (work / "text").mkdir(exist_ok=True)
    for name, path in corpus.sources(texts).items():
        atoms = array("i")
        with (work / "text" / f"{name}.txt").open("w", encoding="utf-8") as file:
            for sentences in counted(corpus.documents(path, corpus.SHARES.get(name, 1.0)), f"cutting {name}"):
                file.write("\n".join(sentences) + "\n")
                for sentence in sentences:
                    atoms.extend(segmenter.cut(sentence))
                    atoms.append(BOUNDARY)
        streams[name] = np.array(atoms)

    counts = sum(np.bincount(stream, minlength=len(segmenter.atoms)) for stream in streams.values())
    token_of, table = _choose(segmenter.atoms, counts.tolist())
    np.save(work / "token_of_atom.npy", token_of)
    for name, stream in streams.items():
        np.save(work / "text" / f"{name}.npy", token_of[stream])

    atom_of = {atom: index for index, atom in enumerate(segmenter.atoms)}
    lengths, sequence = array("B"), array("i")
    for word in counted(all_words(), "cutting the lexicon's entries", len(all_words())):
        atom = atom_of.get((word.text, word.left_id)) if word.left_id == word.right_id else None
        parts = [atom] if atom else segmenter.cut(corpus.normalise(word.text)) or [UNKNOWN]
        lengths.append(len(parts))
        sequence.extend(parts)
    arrays = {"counts": np.array(lengths), "sequence": token_of[np.array(sequence)], **table}
    (out / "tokens.bin").write_bytes(pack_archive(arrays))
    report(f"{len(table['roles']):,} tokens; the corpus has {counts.sum():,}")


def _choose(atoms: list[tuple[str, int]], counts: list[int]) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    chive = Chive()
    by_text: Counter[str] = Counter()
    for (text, _), count in zip(atoms[RESERVED:], counts[RESERVED:], strict=True):
        by_text[text] += count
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
