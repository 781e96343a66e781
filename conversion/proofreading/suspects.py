"""The one-step edits that would make a sentence much likelier, and the evidence on each."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from conversion.lattice.graph import Piece
from conversion.pacing.pause import Pause
from conversion.proofreading.cloze import EMPTY, FILLERS, Gaps, origins, simplify
from conversion.proofreading.manuscript import Manuscript
from conversion.proofreading.model import Model
from conversion.proofreading.parsing import parse
from conversion.proofreading.weighing import Change, letter_gains
from conversion.ranking.models import open_models
from conversion.ranking.spelled import tokens_in
from conversion.ranking.tokens import BOUNDARY
from conversion.script.kana import is_hiragana, is_katakana
from conversion.storage.archive import Array
from conversion.types import NAT

MISSING, EXTRA, WRONG, DOUBLED, SWAPPED = KINDS = range(5)
# As `Model.chances`, for the two kinds of typo that depend on a neighbour.
DOUBLED_CHANCE, SWAPPED_CHANCE = -2.8, -3.4
_WORTH_A_LOOK = 1.0  # nats: an edit's gain by the cloze model, with the chance of its typo
_WORTH_WEIGHING = 5.0  # the same, with a share of its gain by the character model
_LETTERS_SHARE = 0.4
_SURPRISING = 5.0  # nats that one of two kana must cost for their swap to be tried
_MOST_AT_A_PLACE, _NEAR = 3, 2  # edits that are weighed within so many characters of each other
_BEFORE, _AFTER = 12, 9  # characters on either side of an edit that are read into words
_AFTERMATH = 3  # characters on either side of a typo that it makes look strange
_USUAL_SURPRISE, _USUAL_SIZE = 0.8, 10  # nats a character, and how many characters' worth of trust that gets


class Suspect(NamedTuple):
    sentence: int  # among those that were given
    change: Change
    words: list[Piece]  # of the text around it as it would be, placed as in the whole sentence


class _Guess(NamedTuple):
    start: int  # in `Gaps.text`
    end: int
    new: str
    kind: int
    gain: float
    chance: float
    fit: float  # the log chance of `new` in its gap


def _log_chances(scores: Array) -> Array:
    shifted = scores - scores.max(-1, keepdims=True)
    chances: Array = shifted - np.log(np.exp(shifted).sum(-1, keepdims=True))
    return chances


def _guesses(model: Model, gaps: Gaps, surprises: Array) -> Iterator[_Guess]:
    text, places = gaps.text, np.arange(len(gaps.text))
    codes = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
    in_pairs = np.array([FILLERS.index(text[at : at + 2]) for at in gaps.pairs.tolist()], np.int64)
    is_double = (codes == np.roll(codes, 1)) & (gaps.held >= FILLERS.index("ぁ"))
    for size, starts, held, scores in (
        (0, places, np.full(len(text), EMPTY), gaps.before),
        (1, places, gaps.held, gaps.instead),
        (2, gaps.pairs, in_pairs, gaps.instead_of_pair),
    ):
        gains, chances = scores - scores[np.arange(len(held)), held][:, None], model.chances[held]
        if size == 1:
            chances[is_double, EMPTY] = DOUBLED_CHANCE
        rows, fillers = np.nonzero(gains + chances > _WORTH_A_LOOK)
        fits = _log_chances(scores[rows])[np.arange(len(rows)), fillers]
        for row, filler, fit in zip(rows.tolist(), fillers.tolist(), fits.tolist(), strict=True):
            kind = MISSING if not size else WRONG if filler else DOUBLED if size == 1 and is_double[row] else EXTRA
            if start := starts.item(row):
                yield _Guess(start, start + size, FILLERS[filler], kind, gains[row, filler], chances[row, filler], fit)
    for at in np.flatnonzero(np.maximum(surprises[:-1], surprises[1:]) > _SURPRISING).tolist():
        pair = text[at : at + 2]
        if pair[0] != pair[1] and (all(map(is_hiragana, pair)) or all(map(is_katakana, pair))):
            # No gap holds both, so their surprise stands in for the gain.
            yield _Guess(at, at + 2, pair[::-1], SWAPPED, float(surprises[at : at + 2].mean()), SWAPPED_CHANCE, 0)


def _surprises(gaps: Gaps) -> Array:
    """[position]: the cost in nats of its character, given the rest of its sentence."""
    costs: Array = -_log_chances(gaps.instead)[np.arange(len(gaps.held)), gaps.held]
    costs[np.subtract(gaps.firsts, 1)] = 0
    return costs


def _shortlist(texts: Sequence[str], gaps: Gaps, guesses: list[_Guess]) -> Iterator[tuple[int, Change, _Guess, float]]:
    """The best few at each place, with the sentence, the change to it as written, and the character model's gain."""
    simple, owners = gaps.text.split("\n")[1:], [bisect_right(gaps.firsts, guess.start) - 1 for guess in guesses]
    changes = [
        Change(simple[owner], guess.start - gaps.firsts[owner], guess.end - gaps.firsts[owner], guess.new)
        for guess, owner in zip(guesses, owners, strict=True)
    ]
    letters = letter_gains(changes)
    scores = np.array([guess.gain + guess.chance for guess in guesses]) + _LETTERS_SHARE * letters
    crowd, seen = np.zeros(len(gaps.text) + _NEAR, np.int64), set()
    for index in (-scores).argsort()[: (scores > _WORTH_WEIGHING).sum()].tolist():
        guess, owner, (_, start, end, new) = guesses[index], owners[index], changes[index]
        if crowd[guess.start] >= _MOST_AT_A_PLACE or (guess.kind == SWAPPED and letters[index] <= 0):
            continue
        if (mended := (owner, changes[index].result)) not in seen:
            seen.add(mended)
            crowd[max(0, guess.start - _NEAR) : guess.end + _NEAR] += 1
            where = origins(texts[owner])
            stop = where[end - 1] + 1 if start < end else where[start]
            yield owner, Change(texts[owner], where[start], stop, new), guess, letters[index]


def find_suspects(
    model: Model, manuscript: Manuscript, texts: Sequence[str], pause: Pause
) -> tuple[list[Suspect], Array]:
    """The suspects in some sentences of a manuscript, and the evidence as [suspect, feature]."""
    gaps = model.cloze.read([simplify(text) for text in texts], pause)
    surprises = _surprises(gaps)
    guesses = list(_guesses(model, gaps, surprises))
    pause()
    if not (kept := list(_shortlist(texts, gaps, guesses))):
        return [], np.zeros((0, 0))
    rows = []
    for owner, change, guess, letters in kept:
        first, stop = gaps.firsts[owner], gaps.firsts[owner + 1] - 1
        near = surprises[max(first, guess.start - _AFTERMATH) : min(stop, guess.end + _AFTERMATH)]
        others = surprises[first:stop].sum() - near.sum() + _USUAL_SURPRISE * _USUAL_SIZE
        strangeness = others / (stop - first - len(near) + _USUAL_SIZE)
        is_loan = any(map(is_katakana, "".join(change.windows(0, 0))))
        kinds = [guess.kind == kind for kind in KINDS]
        rows.append((guess.gain, guess.chance, guess.fit, letters, strangeness, is_loan, *kinds, near.sum()))
    changes = [change for _, change, _, _ in kept]
    words, by_words = _word_evidence(changes, pause)
    suspects = [Suspect(owner, change, path) for (owner, change, _, _), path in zip(kept, words, strict=True)]
    evidence = (rows, _left_over(model, changes, pause), by_words, _own_evidence(manuscript, changes))
    return suspects, np.column_stack(evidence)


def _left_over(model: Model, changes: list[Change], pause: Pause) -> Array:
    """[change]: how surprising the text around it still is once it is made. A true typo leaves little."""
    lefts = [simplify(change.text[max(0, change.start - _BEFORE) : change.start]) for change in changes]
    rights = [simplify(change.text[change.end : change.end + _BEFORE]) for change in changes]
    gaps = model.cloze.read([a + c.new + b for a, c, b in zip(lefts, changes, rights, strict=True)], pause)
    surprises, totals = _surprises(gaps), []
    for first, left, change, right in zip(gaps.firsts, lefts, changes, rights, strict=False):
        start = first + len(left)
        stop = start + len(change.new) + min(len(right), _AFTERMATH)
        totals.append(surprises[start - min(len(left), _AFTERMATH) : stop].sum())
    return np.array(totals)


def _word_evidence(changes: list[Change], pause: Pause) -> tuple[list[list[Piece]], Array]:
    """The words around each change once it is made, and its gains by the lexicon and by the two word models."""
    models = open_models()
    parses = parse([window for change in changes for window in change.windows(_BEFORE, _AFTER)], pause)
    runs = [[BOUNDARY, *tokens_in(models.tokens, each.path), BOUNDARY] for each in parses]
    for index, change in enumerate(changes):
        if change.end + _AFTER < len(change.text):  # the sentence goes on
            del runs[2 * index][-1], runs[2 * index + 1][-1]
    tokens, sizes = np.concatenate(runs), np.array([len(run) for run in runs])
    firsts = sizes.cumsum() - sizes
    counted, matched = models.words.costs(tokens)
    pause()
    opening = models.recurrent.run(tokens[:1])[0].repeat(len(runs), 0)
    recurrent = np.zeros(len(tokens))
    recurrent[np.delete(np.arange(len(tokens)), firsts)] = models.recurrent.branch(
        opening, np.delete(tokens, firsts), sizes - 1
    )
    by_token = np.column_stack((counted, matched == 0, -np.minimum(recurrent, 0)))
    by_token[firsts] = 0
    totals = np.column_stack((np.add.reduceat(by_token, firsts), [each.cost / NAT for each in parses]))
    paths = []
    for change, mended in zip(changes, parses[1::2], strict=True):
        shift = max(0, change.start - _BEFORE)
        paths.append([piece._replace(start=piece.start + shift, end=piece.end + shift) for piece in mended.path])
    return paths, totals[::2] - totals[1::2]


def _own_evidence(manuscript: Manuscript, changes: list[Change]) -> Array:
    """How often the writer has what is written elsewhere, and what is proposed, with one and with two neighbours."""
    strings = [window or "\n" for change in changes for size in (1, 2) for window in change.windows(size, size)]
    here, elsewhere = (each.reshape(len(changes), -1) for each in manuscript.counts(strings))
    counts: Array = np.log1p(np.maximum(here - (1, 0, 1, 0), 0) + elsewhere)
    return counts
