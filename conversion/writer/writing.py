"""What a writer has written, as counts."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

import numpy as np

from conversion.pacing.pause import Pause, carry_on, in_steps
from conversion.script.kana import KANJI_CLASS
from conversion.script.marks import FORMS, forms_in_prose
from conversion.storage.archive import Array
from conversion.writer.habits import is_preferred, settle, varying_words
from conversion.writer.index import LONGEST, Index, Query
from conversion.writer.variants import open_variants

SHARED_WEIGHT = 0.5  # of a use in another folder of the repository
GROUPED, UNGROUPED = "0,000", "0000"  # how `Tally.words` counts amounts such as 12,800円 and 12800円

_KATAKANA = re.compile("[ァ-ヺ][ァ-ヺー]{1,29}")
_LATIN = re.compile("[A-Za-z][A-Za-z0-9]{1,39}")
_AMOUNT = re.compile(
    f"[1-9](?<![0-9A-Za-z,.#-].)(?:[0-9]{{0,2}}(,)[0-9,]{{3,}}|[0-9]{{3,}})(?![年月番号])[{KANJI_CLASS}]"
)
OPENING = 3  # kana by which a katakana word is filed


class Tally:
    """The counts of some texts, each of which is a sentence a line."""

    def __init__(self, texts: Sequence[str], pause: Pause = carry_on) -> None:
        self.index = Index(texts, pause)
        self.words: Counter[str] = Counter()  # katakana words, Latin ones in lower case, and amounts
        self.marks: Counter[str] = Counter()  # by form
        for text in in_steps(texts):
            pause()
            self.words.update(_KATAKANA.findall(text))
            self.marks.update(forms_in_prose(text))
            self.words.update(map(str.lower, _LATIN.findall(text)))
            self.words.update(GROUPED if comma else UNGROUPED for comma in _AMOUNT.findall(text))
        self.katakana: dict[str, list[str]] = defaultdict(list)
        for word in self.words:
            if len(word) >= OPENING and not word.isascii():
                self.katakana[word[:OPENING]].append(word)
        pause()
        variants = open_variants()
        self.spellings = variants.uses(self.index.count(variants.query))  # [likely or sure, spelling]


class Writing:
    """Tallies added up. A sign of -1 takes text out again, which is quicker than counting all the rest anew.

    `chosen` maps a word of the table of variants to the spelling that the writer has been choosing for it.
    """

    def __init__(
        self, own: Iterable[tuple[Tally, int]], shared: Iterable[Tally] = (), chosen: Mapping[int, int] | None = None
    ) -> None:
        self.own = [(tally, sign) for tally, sign in own if tally.index.size]
        self.shared = [tally for tally in shared if tally.index.size]
        self.chosen = chosen or {}
        self._parts = [*self.own, *((tally, SHARED_WEIGHT) for tally in self.shared)]
        self.size = float(sum(weight * tally.index.size for tally, weight in self._parts))

    def counts(self, query: Query) -> Array:
        total = np.zeros(len(query.low), np.float32)
        for tally, weight in self._parts:
            total += weight * tally.index.count(query)
        return total

    def count(self, text: str) -> float:
        """How often a string occurs. One of over six characters counts as its rarest six."""
        parts = [text[at : at + LONGEST] for at in range(max(1, len(text) - LONGEST + 1))]
        return float(self.counts(Query.of(parts)).min()) if text else 0.0

    def uses(self, word: str) -> tuple[int, int]:
        """How often one of `Tally.words` stands whole in this folder, and in the whole repository."""
        own = sum(sign * tally.words[word] for tally, sign in self.own)
        return own, own + sum(tally.words[word] for tally in self.shared)

    def katakana(self, opening: str) -> list[str]:
        """The katakana words that begin with three kana. `uses` says whether one was taken out again."""
        return sorted({word for tally, _ in self._parts for word in tally.katakana.get(opening, ())})

    @cached_property
    def marks(self) -> dict[str, str]:
        """The form that the documents keep to, for each mark that has one."""
        found = {}
        for mark, forms in FORMS.items():
            own = np.array([sum(sign * tally.marks[form] for tally, sign in self.own) for form in forms])
            everywhere = own + [sum(tally.marks[form] for tally in self.shared) for form in forms]
            for form, here, anywhere in zip(forms, own, everywhere, strict=True):
                if is_preferred((here, anywhere), (own.sum() - here, everywhere.sum() - anywhere)):
                    found[mark] = form
        return found

    @cached_property
    def varying(self) -> set[int]:
        return varying_words(self.spellings[0][0])

    @cached_property
    def settled(self) -> dict[int, int]:
        return settle(*self.spellings, self.chosen)

    @cached_property
    def spellings(self) -> tuple[Array, Array]:
        """As `Tally.spellings`: in this folder, and in the other folders."""
        none = np.zeros((2, len(open_variants().words)))
        own = sum((sign * tally.spellings for tally, sign in self.own), none)
        return np.maximum(own, 0), sum((tally.spellings for tally in self.shared), none)

    @cached_property
    def leanings(self) -> Array:
        """[spelling + 1, 5]: what the writer's uses say for each spelling. The last row is zeros, for other words.

        The columns are its uses, its rivals' uses, how far its share of the word is above the corpus's (as a ratio
        and as a difference), and the same for spellings of its kind in all words: some writers favour kana throughout.
        """
        variants = open_variants()
        uses = self.spellings[0][0] + SHARED_WEIGHT * self.spellings[1][0]
        totals = np.bincount(variants.words, uses)[variants.words]
        shares = (uses + variants.shares) / (totals + 1)
        above = shares - variants.shares
        room = variants.shares * (1 - variants.shares) * totals / (totals + 1)
        by_kind = np.bincount(variants.kinds, above) / (np.bincount(variants.kinds, room) + 3)
        rivals = np.maximum(totals - uses, 0)
        columns = (np.log1p(uses), np.log1p(rivals), np.log(shares / variants.shares), above, by_kind[variants.kinds])
        return np.vstack((np.column_stack(columns), np.zeros(len(columns)))).astype(np.float32)
