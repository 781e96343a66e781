"""The documents that were learned, and their counts. NumPy loads only when there is something to count."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from conversion.pacing.pause import Pause, carry_on, lines_of
from conversion.writer.rubies import Pair, pairs_by_reading, without_rubies

if TYPE_CHECKING:
    from conversion.writer.writing import Tally, Writing

_RECOUNT_FROM = 0.1  # the share of the text that must have changed for all of it to be counted anew


class Counts(NamedTuple):
    """Never changed, so a thread can make the next while this one is in use."""

    texts: tuple[str, ...] = ()  # what the first of `own` counted
    own: tuple[tuple["Tally", int], ...] = ()  # then the sentences that were added since, and those that went
    shared_texts: tuple[str, ...] = ()
    shared: tuple["Tally", ...] = ()
    rubies: Mapping[str, list[Pair]] = {}  # of both, by reading

    def updated(self, texts: Iterable[str], shared_texts: Iterable[str], pause: Pause = carry_on) -> "Counts":
        """Copies of one text count once."""
        texts, shared_texts = list(texts), list(shared_texts)
        counts = self._recounted(map(without_rubies, texts), map(without_rubies, shared_texts), pause)
        return counts._replace(rubies=pairs_by_reading((*texts, *shared_texts)))

    def _recounted(self, texts: Iterable[str], shared_texts: Iterable[str], pause: Pause) -> "Counts":
        now = dict.fromkeys(filter(None, texts))
        others = tuple(text for text in dict.fromkeys(shared_texts) if text and text not in now)
        if not now and not others:
            return Counts()
        from conversion.writer.writing import Tally

        shared = self.shared if others == self.shared_texts else (Tally(others, pause),)
        before = set(self.texts)
        old, new = [text for text in self.texts if text not in now], [text for text in now if text not in before]
        added, gone = difference(old, new, pause) if self.own else ("", "")
        if not self.own or len(added) + len(gone) > _RECOUNT_FROM * sum(map(len, now)):
            return Counts(tuple(now), ((Tally(list(now), pause), 1),), others, shared)
        changes = [(Tally([text], pause), sign) for text, sign in ((added, 1), (gone, -1)) if text]
        return Counts(self.texts, (self.own[0], *changes), others, shared)


def difference(old: list[str], new: list[str], pause: Pause = carry_on) -> tuple[str, str]:
    """The sentences that were added, and those that went."""
    if not old or not new:
        return "".join(new), "".join(old)
    balance: dict[str, int] = {}
    for sign, texts in ((1, new), (-1, old)):
        for text in texts:
            for line in lines_of(text, pause):
                balance[line] = balance.get(line, 0) + sign
    added = "".join([f"{line}\n" * count for line, count in balance.items() if count > 0])
    return added, "".join([f"{line}\n" * -count for line, count in balance.items() if count < 0])


class Library:
    """Each text is as `prose.sentences_of` gives it."""

    def __init__(self, texts: Mapping[str, str] | None = None, shared: Mapping[str, str] | None = None) -> None:
        self.texts = dict(texts or {})  # by the document's name
        self.shared = dict(shared or {})  # those of the repository's other folders
        self._counts: Counts = Counts()
        self._is_counted = False

    @property
    def counts(self) -> Counts:
        if not self._is_counted:
            self.take(self.texts, self.shared, self._counts.updated(self.texts.values(), self.shared.values()))
        return self._counts

    def put(self, name: str, text: str) -> None:
        """An empty text removes the document."""
        self.texts.pop(name, None)
        self.texts |= {name: text} if text else {}
        self._is_counted = False

    def replace(self, texts: Mapping[str, str], shared: Mapping[str, str]) -> None:
        self.texts, self.shared, self._is_counted = dict(texts), dict(shared), False

    def take(self, texts: dict[str, str], shared: dict[str, str], counts: Counts) -> None:
        """Replace everything with what was read and counted elsewhere."""
        self.texts, self.shared, self._counts, self._is_counted = texts, shared, counts, True

    def without(self, names: Iterable[str], texts: Iterable[str] = ()) -> "Library":
        """A library that lacks some documents, given by name or by their text, and any copies of them."""
        gone = {*texts, *(each[name] for name in names for each in (self.texts, self.shared) if name in each)}
        other = Library(*({n: t for n, t in each.items() if t not in gone} for each in (self.texts, self.shared)))
        other._counts = self._counts
        return other

    def writing(self) -> "Writing | None":
        if not (counts := self.counts).own:
            return None
        from conversion.writer.writing import Writing

        return Writing(counts.own, counts.shared)
