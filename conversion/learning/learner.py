"""Learning from commits, and handing what was learned to the converter."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import TYPE_CHECKING

from conversion.learning import choices, extraction, mark_choices, prices, ruby
from conversion.learning.entries import (
    LONGEST_READING,
    LONGEST_TEXT,
    Change,
    Choice,
    Cut,
    Entry,
    Forgotten,
    HistoryLine,
    Key,
    Term,
)
from conversion.learning.extraction import Found
from conversion.learning.finding import Reader, find_terms
from conversion.learning.history import History
from conversion.learning.learned import Learned
from conversion.learning.memory import Memory
from conversion.learning.records import Commit, Suggestion
from conversion.learning.retiring import unsupported
from conversion.learning.shorthand import Search
from conversion.learning.thresholds import after_shorthand, similarity, without_shorthands
from conversion.learning.userwords import WordIndex
from conversion.learning.words import ENDING, LONGEST_ENDING, PUNCTUATION, head, joined, usable
from conversion.lexicon.shapes import CODE
from conversion.pacing.pause import lines_of
from conversion.script.marks import typed_marks
from conversion.types import FORCED, Bunsetsu, LearnedCut, Preference, Word
from conversion.writer.library import Library, difference
from conversion.writer.rubies import Pair

if TYPE_CHECKING:
    from conversion.writer.writing import Writing

_UNSTORABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
_STARTING = 6  # terms or words that are looked at for a prefix


@dataclass(slots=True)
class Lesson:
    """What one commit taught, kept so that it can be taken back."""

    line: HistoryLine | None = None
    changes: list[tuple[Key, Change]] = field(default_factory=list)


class Learner(Learned):
    """One document's view of a directory's memory and of the personal dictionary."""

    def __init__(self, memory: Memory | None = None, user_words: Sequence[WordIndex] = ()) -> None:
        self.memory = memory or Memory()
        self.user_words = user_words
        self.private = False
        self.history = History()
        self.other_histories: Iterable[History] = ()  # of the directory's documents
        self._open_end: list[Word] = []
        self._ruby_kinds: dict[Pair, ruby.Kind] = {}

    def changed(self, added: HistoryLine | None = None, removed: HistoryLine | None = None) -> None:
        """Called after each change to the memory, with the change to the input history. Override it to save them."""

    @property
    def is_loading(self) -> bool:
        """Whether `catch_up` would have to wait."""
        return False

    def catch_up(self) -> None:
        """Called before a conversion. Override it to wait for whatever is still being read."""

    def withholds(self, text: str) -> bool:
        """Whether text that is already written must not be stored. Override it to know earlier private text too."""
        return self.private

    def withhold(self, commit: Commit) -> None:
        """Called in place of `learn` for private text that was converted again. Override it to know that text later."""

    # What the converter asks

    @property
    def writing(self) -> "Writing | None":
        return self.memory.habits.writing()

    @property
    def marks(self) -> dict[str, str]:
        return self.memory.habits.marks()

    def has_prefix(self, reading: str) -> bool:
        for index in self.user_words:  # noqa: SIM110 (a generator would double the time)
            if index.has_prefix(reading):
                return True
        return False

    def words(self, reading: str) -> list[Word]:
        return [word for index in self.user_words for word in index.words(reading) if self.allows(word)]

    def suppresses_any(self) -> bool:
        return any(index.suppressed for index in self.user_words)

    def is_suppressed(self, reading: str, text: str) -> bool:
        for index in self.user_words:  # noqa: SIM110
            if (reading, text) in index.suppressed:
                return True
        return False

    def preferences(self, reading: str, context: str) -> list[Preference]:
        matches = (each for each in self.memory.choices.within(reading) if not mark_choices.is_of_mark(each[1]))
        claims = choices.weigh(matches, reading, context)
        claims += self._whole_user_word(reading)
        settled = list(choices.settle(claim for claim in claims if self.allows(*claim.preference.words)))
        leanings = self.memory.chosen_words.preferences(reading)
        others = (*leanings, *self._term_preferences(reading), *self._short_user_words(reading))
        others += tuple(self._ruby_words(reading))
        return settled + [preference for preference in others if self.allows(*preference.words)]

    def cuts(self, reading: str) -> list[LearnedCut]:
        """Newer re-cuts first."""
        matches = sorted(self.memory.cuts.within(reading), key=lambda match: -match[1].last_used)
        return [LearnedCut(start, start + len(cut.first), start + len(cut.reading)) for start, cut in matches]

    def has_term(self, text: str) -> bool:
        return bool(self.memory.terms_by_text.under(text))

    def chosen_stretches(self, reading: str) -> Iterator[tuple[int, int]]:
        for start, choice in self.memory.choices.within(reading):
            whole = choice.reading.rstrip(PUNCTUATION)
            found = whole if reading.startswith(whole, start) else joined(choices.head_of(choice)).reading
            yield start, start + len(found)

    def _whole_user_word(self, reading: str) -> Iterator[choices.Claim]:
        if not self.user_words:
            return
        for end in range(len(reading), max(0, len(reading) - LONGEST_ENDING - 1), -1):
            if end <= LONGEST_READING and ENDING.fullmatch(reading, end):
                bare = not reading[end:].strip(PUNCTUATION)
                words = [word for index in self.user_words for word in index.whole(reading[:end], bare)]
                for order, word in enumerate(words):
                    yield choices.Claim((0, end, -order), Preference(0, end, (word,), FORCED))

    def _short_user_words(self, reading: str) -> Iterator[Preference]:
        for end in range(1, min(2, len(reading)) + 1):
            if ENDING.fullmatch(reading, end):
                for index in self.user_words:
                    yield from (Preference(0, end, (word,), 0) for word in index.short(reading[:end]))

    def _ruby_words(self, reading: str) -> Iterator[Preference]:
        for each in ruby.preferences(reading, self.memory.library.counts.rubies, self._ruby_kinds):
            if not self.memory.forgotten.under(each.words[0].text):
                yield each

    def _term_preferences(self, reading: str) -> Iterator[Preference]:
        """A term typed in full is spelled as it was last time."""
        latest: dict[tuple[int, str], Term] = {}
        for start, term in self.memory.terms.within(reading):
            rival = latest.setdefault((start, term.reading), term)
            if (term.typed, term.last_used) > (rival.typed, rival.last_used):
                latest[start, term.reading] = term
        for (start, _), term in latest.items():
            if (size := len(term.reading)) >= prices.SHORTEST_FAVOURED_TERM:
                # The longer the reading, the less likely it is to be there by chance.
                bonus = (prices.TYPED_TERM if term.typed else prices.FOUND_TERM) * min(size - 3, 8) // 4
                yield Preference(start, start + size, usable(term.reading, term.text, term.words), bonus)

    @property
    def term_uses(self) -> float:
        return self.memory.shorthands.uses

    def search(self, reading: str, context: str = "") -> Search:
        return Search(self.memory.shorthands, reading, context)

    @property
    def library(self) -> Library:
        return self.memory.library

    @property
    def histories(self) -> list[History]:
        others = [each for each in self.other_histories if each.lines and each is not self.history]
        return [*sorted(others, key=lambda each: next(reversed(each.lines))), self.history]

    @property
    def forgotten_texts(self) -> list[str]:
        return [mark.text for mark in self.memory.forgotten]

    def terms_starting(self, prefix: str) -> Iterator[tuple[Word, int]]:
        if len(prefix) > 1 and (group := self.memory.shorthands.by_initial.get(prefix[0])):
            for _, term in group.near(prefix, _STARTING, slips=False):
                if term.reading.startswith(prefix):
                    yield Word(term.reading, term.text, 0, 0), term.uses

    def words_starting(self, prefix: str) -> list[Word]:
        return [word for index in self.user_words for word in index.completions(prefix, _STARTING)]

    def suggest(self, reading: str, limit: int = 9, context: str = "") -> list[Suggestion]:
        terms = self.search(reading, context).suggestions(limit)
        found = [each for each in terms if not each.is_doubtful]
        if len(reading) > 1:
            texts = {each.text for each in terms}
            for word in (word for index in self.user_words for word in index.completions(reading, limit)):
                if word.text not in texts and len(found) < limit:
                    texts.add(word.text)
                    found.append(Suggestion(0, reading, word, similarity=similarity(reading, word.reading)))
        found += [each for each in terms if each.is_doubtful]
        return [each for each in found if self.allows(each.term)]

    def learn_document(self, name: str, prose: str, read: Reader) -> None:
        self._put_document(name, prose)
        self.register_terms(lines_of(prose), read)

    def forget_document(self, name: str) -> None:
        self._put_document(name, "")

    def _put_document(self, name: str, prose: str) -> None:
        library = self.memory.library
        _, gone = difference([library.texts.get(name, "")], [prose])
        library.put(name, prose)
        self.retire(unsupported(self.memory.own(), gone, library.texts.values()))

    # What the composer asks

    def learn(self, commit: Commit) -> Lesson:
        if self.private or not commit.text:
            return Lesson()
        bunsetsu = [_spelled_out(each) for each in commit.bunsetsu]
        reading = "".join(each.reading for each in (bunsetsu if commit.shorthand else commit.bunsetsu))
        line = HistoryLine(self.memory.now(), CODE.sub("", reading), commit.text)
        lesson = Lesson(line)
        if all(each.reading and each.text and not _UNSTORABLE.search(each.reading + each.text) for each in bunsetsu):
            self._learn_terms(lesson, commit, [word for each in bunsetsu for word in each.words])
            self._learn_corrections(lesson, commit, bunsetsu)
            self._trim(lesson)
        self._unforget(lesson, commit)
        self.history.add(line)
        self.changed(added=line)
        return lesson

    def revert(self, lesson: Lesson) -> None:
        for key, (before, after) in reversed(lesson.changes):
            current = self.memory.get(key)
            if current is not None or after is None:  # what was forgotten since stays forgotten
                self.memory.put(key, Change(after, before).onto(current))
        line, lesson.line, lesson.changes = lesson.line, None, []
        self._open_end = []
        if line:
            self.history.remove(line)
        self.changed(removed=line)

    def restore(self, lesson: Lesson) -> None:
        """Teach again what was reverted. `lesson` is a copy from before that."""
        for key, change in lesson.changes:
            self.memory.put(key, change.onto(self.memory.get(key)))
        if lesson.line:
            self.history.add(lesson.line)
        self.changed(added=lesson.line)

    def retire(self, entries: Iterable[Entry]) -> None:
        """Drop what no text speaks for any more. Unlike a forgotten term, it may be found again."""
        for entry in entries:
            self.memory.put(entry.key, None)
        self.changed()

    def forget(self, bunsetsu: Bunsetsu) -> bool:
        """Drop the term, the choices and the re-cuts that speak for a candidate. False if there were none."""
        memory = self.memory
        terms, doomed = self._speaking_for(bunsetsu)
        if doomed:
            readings = {bunsetsu.reading, bunsetsu.reading.strip(PUNCTUATION)}
            doomed += [cut for cut in memory.cuts if cut.first in readings or cut.second in readings]
        for entry in doomed:
            memory.put(entry.key, None)
        self.forget_terms(terms)
        return bool(terms or doomed)

    def has_learned(self, bunsetsu: Bunsetsu) -> bool:
        """Whether `forget` would find anything."""
        return any(self._speaking_for(bunsetsu))

    def _speaking_for(self, bunsetsu: Bunsetsu) -> tuple[list[Term], list[Entry]]:
        words = bunsetsu.words or _spelled_out(bunsetsu).words
        content = joined(head(words))
        terms = [term for text in {content.text, bunsetsu.text} for term in self.memory.terms_by_text.under(text)]
        marks = mark_choices.speaking_for(bunsetsu, self.memory.choices)
        whole = [
            choice
            for _, choice in self.memory.choices.within(joined(words).reading)
            if choice.text == bunsetsu.text or joined(choices.head_of(choice))[:2] == content[:2]
        ]
        return terms, [*marks, *whole, *self.memory.chosen_words.choices_with(content)]

    # What the editor asks

    def forget_line(self, line: HistoryLine) -> None:
        self.history.remove(line)
        self.changed(removed=line)

    def forget_phrase(self, text: str) -> None:
        """Stop offering a text, wherever it was learned, until it is committed again."""
        mark, library = Forgotten(text, self.memory.now()), self.memory.library
        if self.withholds(text) and not any(text in each for each in library.texts.values()):
            self.memory.borrow({mark.key: mark})  # it came from the text before the cursor, so it is not saved
        else:
            self.memory.put(mark.key, mark)
            self.changed()

    def forget_terms(self, terms: Iterable[Term]) -> None:
        for term in terms:
            mark = Forgotten(term.text, self.memory.now())
            self.memory.put(term.key, None)
            self.memory.put(mark.key, mark)
        self.changed()

    def reset_thresholds(self, terms: Iterable[Term]) -> None:
        for term in terms:
            self.memory.put(term.key, without_shorthands(term))
        self.changed()

    def register_terms(self, sentences: Iterable[str], read: Reader) -> None:
        """All at once, so that the dictionary is written once and its limit keeps the most used."""
        self.register_found({each.text: each for batch in find_terms(sentences, read) for each in batch}.values())

    def register_found(self, found: Iterable[Found]) -> None:
        """Register terms with the number of times that a document holds them. Reading it again changes nothing."""
        if not self.private:
            lesson = Lesson()
            for each in found:
                self._note(lesson, each)
            self._trim(lesson)
            self.changed()

    def _put(self, lesson: Lesson, key: Key, entry: Entry | None) -> None:
        lesson.changes.append((key, self.memory.put(key, entry)))

    def _unforget(self, lesson: Lesson, commit: Commit) -> None:
        """A forgotten text is offered again once it is written again, in one commit or in several."""
        before = commit.context[-LONGEST_TEXT:]
        for start, mark in list(self.memory.forgotten.within(before + commit.text)):
            if start + len(mark.text) > len(before):
                self._put(lesson, mark.key, None)

    def _trim(self, lesson: Lesson) -> None:
        for entry in self.memory.overflow():
            self._put(lesson, entry.key, None)

    def _note(self, lesson: Lesson, found: Found) -> None:
        """Register a term that the writer did not type as such."""
        reading, text, words, uses, by_ruby = found
        known = self.memory.terms_by_text.under(text)
        if by_ruby and known and not known[0].typed and known[0].reading != reading:  # that was only a guess
            self._put(lesson, known[0].key, None)
            known = self.memory.terms_by_text.under(text)
        if not known and not self.memory.forgotten.under(text):
            term = Term(reading, text, max(1, uses), last_used=self.memory.now(), typed=False, words=words)
            self._put(lesson, term.key, term)
        elif known and not known[0].typed and known[0].uses < uses:
            self._put(lesson, known[0].key, replace(known[0], uses=uses))

    def _use(self, lesson: Lesson, found: Found, shorthand: Suggestion | None) -> None:
        term = Term(found.reading, found.text, uses=0, words=found.words)
        for other in self.memory.terms_by_text.under(found.text):
            if other.reading == found.reading:
                term = other
            elif not other.typed:  # the writer knows the reading better than the lexicon does
                self._put(lesson, other.key, None)
        term = replace(term, uses=term.uses + 1, last_used=self.memory.now(), typed=True)
        self._put(lesson, term.key, after_shorthand(term, shorthand.typed) if shorthand else term)
        for mark in self.memory.forgotten.under(found.text):
            self._put(lesson, mark.key, None)

    def _learn_terms(self, lesson: Lesson, commit: Commit, words: list[Word]) -> None:
        found = list(extraction.extract(words))
        earlier, self._open_end = self._open_end, extraction.open_end(words)
        before = joined(earlier).text if earlier else ""
        if before and not commit.shorthand and commit.context.endswith(before) and before not in commit.text:
            # Some writers commit a compound word by word.
            known = {each.text for each in (*found, *extraction.extract(earlier))}
            found += [each for each in extraction.extract(earlier + words) if each.text not in known]
            self._open_end = extraction.open_end(earlier + words)
        for taken in commit.shorthands:
            name = taken.term[:2]
            is_term = any(each[:2] == name for each in found) or self.memory.get(("term", *name))
            found = [each for each in found if each[:2] != name]
            if is_term:
                self._use(lesson, Found(*name, (taken.term,), 1), taken)
        for each in sorted(found, key=lambda each: each.uses):
            if each.uses:
                self._use(lesson, each, None)
            else:
                self._note(lesson, each)

    def _learn_corrections(self, lesson: Lesson, commit: Commit, bunsetsu: list[Bunsetsu]) -> None:
        recuts = sorted(index for index in commit.recuts if index + 1 < len(bunsetsu))
        # Once a choice has made its spelling come first, the writer can confirm it only by accepting it.
        settling = [index for index, each in enumerate(bunsetsu) if self.memory.habits.is_settling(each.words)]
        if not (commit.chosen or recuts or settling):
            return
        ends = list(accumulate(len(each.reading) for each in bunsetsu))
        for start, old in list(self.memory.cuts.within("".join(each.reading for each in bunsetsu))):
            if [end - start for end in ends if start < end < start + len(old.reading)] != [len(old.first)]:
                self._put(lesson, old.key, None)  # the writer has now cut this stretch otherwise
        for index in recuts:
            first, second = bunsetsu[index].reading.lstrip(PUNCTUATION), bunsetsu[index + 1].reading.rstrip(PUNCTUATION)
            if first and second and len(first + second) <= LONGEST_READING:
                cut = Cut(first, second, self.memory.now())
                self._put(lesson, cut.key, cut)
        # Inside one block a learned cut is not applied, so its two bunsetsu are remembered as choices too.
        taught = {*commit.chosen, *settling, *recuts, *(index + 1 for index in recuts)}
        taught -= {index for index in commit.chosen if self._learn_marks(lesson, bunsetsu[index])}
        for index in sorted(taught & {*range(len(bunsetsu))}):
            is_shorthand = any(each.term in commit.bunsetsu[index].words for each in commit.shorthands)
            if not is_shorthand and (choice := choices.choice_at(bunsetsu, index, commit.context, self.memory.now())):
                self._put(lesson, choice.key, choice)

    def _learn_marks(self, lesson: Lesson, bunsetsu: Bunsetsu) -> bool:
        """Whether it was chosen for the form of a mark. That holds anywhere, and says nothing of its words."""
        changed = dict(mark_choices.changed_forms(bunsetsu, self.marks))
        for old in [each for each in self.memory.choices if mark_choices.has_any(each, changed)] if changed else ():
            self._put(lesson, old.key, None)  # it would bring the old form back
        for mark, form in changed.items():
            choice = Choice(mark, form, last_used=self.memory.now())
            self._put(lesson, choice.key, choice)
        return any(mark in changed for *_, mark in typed_marks(bunsetsu.reading))  # not if it was called by its name


def _spelled_out(bunsetsu: Bunsetsu) -> Bunsetsu:
    """A bunsetsu whose reading has no shape codes, and whose words spell exactly its reading and its text."""
    words = tuple(word._replace(reading=CODE.sub("", word.reading)) for word in bunsetsu.words)
    reading = "".join(word.reading for word in words) or CODE.sub("", bunsetsu.reading)
    return Bunsetsu(reading, bunsetsu.text, usable(reading, bunsetsu.text, words))
