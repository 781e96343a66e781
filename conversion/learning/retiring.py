"""What stops counting when text is deleted."""

from collections.abc import Collection, Iterable

from conversion.learning.choices import head_of
from conversion.learning.entries import Choice, Entry, HistoryLine, Term
from conversion.learning.words import joined
from conversion.pacing.pause import Pause, carry_on
from conversion.writer.prose import sentences


def written_form(entry: Entry | None) -> str:
    """The text that an entry stands for. A choice outlives a change of its ending."""
    match entry:
        case Term():
            return entry.text
        case Choice():
            return joined(head_of(entry)).text
    return ""


def unsupported(entries: Iterable[Entry], gone: str, left: Collection[str], pause: Pause = carry_on) -> list[Entry]:
    """The terms and choices that only the text that has `gone` spoke for.

    A term stays if a person put it there, or typed it more often than that text has it.
    """
    found = []
    for entry in entries if gone else ():
        pause()
        if not (text := written_form(entry)) or text not in gone:
            continue
        is_wanted = isinstance(entry, Term) and entry.typed and (entry.is_by_hand or entry.uses > gone.count(text))
        if not is_wanted and not any(text in each for each in left):
            found.append(entry)
    return found


def unsupported_lines(
    lines: Iterable[HistoryLine], gone: str, left: Collection[str], pause: Pause = carry_on
) -> list[HistoryLine]:
    """The commits with a sentence that has `gone`."""
    found = []
    for line in lines if gone else ():
        pause()
        if any(part in gone and not any(part in each for each in left) for part in sentences(line.text) if part):
            found.append(line)
    return found
