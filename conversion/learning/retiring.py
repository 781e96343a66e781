"""What stops counting when text is deleted or forgotten.

An entry names no document. It came from those whose text or commits hold it, and it goes with the last of them.
"""

from collections.abc import Callable, Collection, Iterable

from conversion.learning.choices import head_of
from conversion.learning.entries import Choice, Cut, Entry, Forgotten, HistoryLine, Term
from conversion.learning.words import joined
from conversion.pacing.pause import Pause, carry_on
from conversion.writer.prose import sentences


def written_form(entry: Entry | None) -> str:
    """The text that an entry stands for. A choice outlives a change of its ending."""
    match entry:
        case Term() | Forgotten():
            return entry.text
        case Choice():
            return joined(head_of(entry)).text
    return ""


def unsupported(
    entries: Iterable[Entry],
    gone: str,
    left: Collection[str],
    pause: Pause = carry_on,
    commits: Callable[[], str] | None = None,
) -> list[Entry]:
    """The entries that only the text that has `gone` spoke for.

    A term stays if a person put it there, or if the `commits` that are left have it. Where those are not known, it
    stays if it was typed more often than that text has it.
    """

    def is_wanted(term: Term) -> bool:
        return term.is_by_hand or (term.text in commits() if commits else term.uses > gone.count(term.text))

    found = []
    for entry in entries if gone else ():
        pause()
        for text in (written_form(entry), entry.before_text if isinstance(entry, Choice) else ""):
            if not text or text not in gone:
                continue
            is_left = any(text in each for each in left)
            if not (is_left or (isinstance(entry, Term) and entry.typed and is_wanted(entry))):
                found.append(entry)
                break
    return found


def unsupported_readings(
    entries: Iterable[Entry], gone: Iterable[HistoryLine], left: Iterable[HistoryLine]
) -> list[Entry]:
    """The re-cuts, and the choices that know the next word, whose kana only the commits that have `gone` had."""
    lost, kept = ("".join([line.reading for line in lines]) for lines in (gone, left))
    return [entry for entry in entries if (kana := _kana_of(entry)) and kana in lost and kana not in kept]


def _kana_of(entry: Entry) -> str:
    if isinstance(entry, Choice):
        return entry.after_reading and entry.reading + entry.after_reading
    return entry.reading if isinstance(entry, Cut) else ""


class Traces:
    """What is kept of some documents: their texts, and the commits that were made in them."""

    def __init__(self, texts: Collection[str], commits: Collection[HistoryLine]) -> None:
        self.texts, self.commits = texts, commits
        self.typed = "".join([line.text for line in commits])  # a compound may have been committed word by word

    def has(self, text: str) -> bool:
        return text in self.typed or any(text in each for each in self.texts)


def taught_only_by(
    entries: Collection[Entry], gone: Traces | None, left: Traces, pause: Pause = carry_on
) -> list[Entry]:
    """What goes when documents are forgotten. If `gone` is None, that is all that what is `left` did not teach.

    A term that a person put there stays. A choice comes from a commit, so text that merely has it does not keep it.
    """
    found = unsupported_readings(entries, gone.commits, left.commits) if gone else []
    for entry in entries:
        pause()
        match entry:
            case Term() | Forgotten():
                is_lost = not left.has(entry.text) if gone is None or gone.has(entry.text) else False
                is_lost &= not (isinstance(entry, Term) and entry.is_by_hand)
            case _ if gone is None:
                is_lost = True
            case Choice():
                head, in_context = written_form(entry), entry.before_text + entry.text
                is_lost = (
                    (gone.has(head) and head not in left.typed)
                    or (entry.text in gone.typed and entry.text not in left.typed)
                    or (gone.has(in_context) and not left.has(in_context))
                )
            case _:
                is_lost = False
        found += [entry] * is_lost
    return found


def unsupported_lines(
    lines: Iterable[HistoryLine], gone: str, left: Collection[str], pause: Pause = carry_on
) -> list[HistoryLine]:
    """The commits with a sentence that has `gone`. One without Japanese counts as a sentence."""
    found = []
    for line in lines if gone else ():
        pause()
        parts = [*filter(None, sentences(line.text))] or [line.text]
        if any(part in gone and not any(part in each for each in left) for part in parts):
            found.append(line)
    return found
