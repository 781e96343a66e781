"""Stretches of the keys that may have been meant as they are: Latin words, file names, addresses and versions."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from conversion.composing.latin import PARTICLE
from conversion.composing.mending import prices
from conversion.composing.mending.letters import LONGEST_NOUN, letter_price, unit_cost, units_at
from conversion.composing.mending.records import Proposal
from conversion.composing.mending.typed import FIXED, KANA, Typed
from conversion.composing.mending.words import LETTERS, LONGEST_WORD, LatinWords, is_listed
from conversion.composing.reading import Cell
from conversion.script.romaji import RomajiTable

# Keys that spell kana, but that Japanese seldom needs.
_ODD = re.compile("[lxqv]|c[aiueo]|[tdw]h|[wy][ie]|[a-z]w[aiueo]|z[hjkl]")
_NO_START = re.compile("(?:^|(?<=[を、。「(]))[んっ](?![でだてと])")  # んです and って go on from a commit
_BEFORE_LAST_PART = re.compile("[A-Z][A-Za-z]*[a-z](?=[A-Z])")
_JOINTS = "-_./"
_MOST_JOINTS = 3
_LABEL = re.compile(r"(?<=\()(?:[a-fi]|iii?|iv|vi{1,3}|ix)(?=\))")  # of a figure's part, or an item
_WITH_LABEL = re.compile(r"([a-z]{2,})\((?:[a-f]|[ivx]{2,4})\)")
_NAME_GOES_ON = re.compile(r"[/_=]|[?&][\w-]+=", re.ASCII)
_SHORTEST_ROMAJI = 4  # letters of a word that is also good romaji; a list has shorter ones too
_BEFORE_ODD_KEY = 12  # keys of an unlisted word
_KANA_COST = 2.5  # nats, roughly
_AFTER_PARTICLE = re.compile("(?<=[はがをにでとのもへや])|(?<=から|より|[しっいん][たてだ]|[すあいれ]る)")
_EXTENSIONS = (
    "7z bat bib bin bmp c cc cfg cjs conf cpp cs css csv db dll doc docx el env exe gif go gz h hpp htm html ico ini "
    "ipynb jar java jpeg jpg js json jsx kt lock log lua md mjs mov mp3 mp4 org pdf php pl png ppt pptx ps1 py rb rs "
    "rst scss sh sql svg swift tar tex tgz toml ts tsv tsx txt vim vue wasm wav webp xls xlsx xml xz yaml yml zip "
    "com net jp io dev edu gov info"
)
_SENTENCE_ENDS = "desu masu masen masenn shita sita tta suru iru aru nai kudasai desune dayo dane"
_DOTFILES = "bashrc zshrc vimrc profile env venv git github gitignore gitconfig ssh config emacs editorconfig htaccess"


class _Form(NamedTuple):
    """Wherever `sign` is found in the keys, stretches around it that are `whole` are proposed, less `bonus` nats."""

    sign: re.Pattern[str]
    whole: re.Pattern[str]
    bonus: float
    before: int  # keys that it may have on either side of the sign
    after: int


def _form(sign: str, whole: str, bonus: float, before: int, after: int) -> _Form:
    return _Form(re.compile(sign, re.ASCII), re.compile(whole, re.ASCII), bonus, before, after)


def _after_dot(names: str) -> str:
    return rf"\.(?:{'|'.join(sorted(names.split(), key=len, reverse=True))})"


_SCHEME = r"(?:(?:https?|ftp|file|ssh)://|www\.)"
_EXTENSION, _DOTFILE = _after_dot(_EXTENSIONS), _after_dot(_DOTFILES)
_NO_SENTENCE = "".join(f"(?<!{ending})" for ending in _SENTENCE_ENDS.split())
_PATH = r"(?:~|\.\.?)?/"
_VERSION = r"v?\d+(?:\.\d+)+(?:[-+.]?(?:alpha|beta|rc|dev|pre|post|x)(?:\.?\d+)?)?"
_ARGUMENTS = r"(?:[a-z0-9](?:[-+*/^,][a-z0-9])*)?"
_FORMS = (
    _form(_SCHEME, _SCHEME + r"(?:(?!https?:)[!-~])*[\w/=#]", 70, 0, 500),
    _form(r"(?<=\w)@\w", r"\w[\w.+-]*@(?:[\w-]+\.)+[a-z]{2,6}", 45, 40, 60),
    _form(rf"(?<=\w){_NO_SENTENCE}{_EXTENSION}", rf"(?:{_PATH})?\w[\w./-]*{_EXTENSION}", 13, 60, 5),
    _form(_DOTFILE, _DOTFILE, 13, 1, 0),
    _form(r"~/[\w.]|/(?:etc|usr|var|tmp|home|opt|dev|bin|mnt)/", _PATH + r"[\w./-]*[\w/]", 35, 0, 100),
    _form(r"(?<=[a-z])_[a-z]", r"[A-Za-z]\w*[a-z0-9]", 15, 30, 40),
    _form(r"(?<=[b-df-hj-mp-tv-z])-\d", r"[A-Za-z]+(?:-\d+(?:\.\d+)*)+", 10, 12, 12),  # utf-8
    _form(r"(?<=[A-Za-z])\(", rf"[A-Za-z]\w*\({_ARGUMENTS}\)", 14, 30, 20),  # print(), O(n)
    _form(r"(?<=[a-z])-[A-Z][a-z]", r"[a-z]-[A-Z][a-z]+", 15, 1, 12),  # e-Stat
    _form(r"[cg]\+\+|[cf]#", r"[cg]\+\+|[cf]#", 15, 0, 0),
    _form(r"\d\.\d+(?:\.\d+)*[-+.]?[abrdpx]|v\d+\.\d", _VERSION, 10, 6, 24),
)


def is_odd(cell: Cell) -> bool:
    return cell.guessed or (cell.stray and (cell.keys.isalpha() or cell.keys == "_")) or _is_rare(cell.keys)


@lru_cache(1024)
def _is_rare(keys: str) -> bool:
    return bool(_ODD.match(keys))


class English:
    def __init__(self, table: RomajiTable, words: LatinWords) -> None:
        self._table, self._words = table, words

    def typed_price(self, typed: Typed, start: int, end: int) -> float:
        """What the Latin letters of a stretch cost as it stands, which a proposal to replace it saves."""
        price = 0.0
        for run in LETTERS.finditer(typed.text, start, end):
            cost = self._words.cost(run[0])
            before, after = typed.text[run.start() - 1 : run.start()], typed.text[run.end() : run.end() + 1]
            laughs = not run[0].strip("w") and not after.isalpha()
            if typed.cells[run.start()].stray and not (before.isdigit() or after.isdigit() or laughs):  # 5kg, mp3
                cost += prices.STRAY
            if before.isdigit():
                cost = min(cost, unit_cost(run[0]))
            elif len(run[0]) == 1:
                cost = min(cost, self._letter_price(typed, run.start(), run[0], typed.text[run.end() :]))
            price += prices.LATIN + cost
        return price

    def letters(self, typed: Typed, start: int) -> Iterator[Proposal]:
        """The units, or the single letter, that may begin at the character `start`."""
        first = typed.offsets[start]
        if not typed.is_boundary(start) or not LETTERS.match(typed.keys, first, first + 1):
            return
        if (label := _LABEL.match(typed.keys, first)) and (found := self._rest(typed, label.end())):
            yield Proposal(start, found[0], label[0], prices.LATIN + prices.LABEL, origin=start)
            return
        counts = typed.text[max(0, start - 1) : start].isdigit()
        odd = self._first_odd_key(typed, start)
        # The k of ka is no letter, but that of kka may be, and so may the i of i.
        if not counts and first < odd and len(typed.cells[start].keys) > 1:
            return
        for word in units_at(typed.keys, first) if counts else typed.keys[first]:
            if found := self._rest(typed, first + len(word)):
                end, rest, _ = found
                following = rest + typed.text[end : end + LONGEST_NOUN]
                cost = unit_cost(word, following) if counts else self._letter_price(typed, start, word, following)
                if _NO_START.match(typed.text, start) and not typed.keys.startswith(2 * word, first):
                    cost -= prices.NO_START
                elif first + len(word) <= odd:
                    cost += prices.SPELLS_KANA if counts or cost == prices.KNOWN_TERM else prices.GOOD_ROMAJI
                if cost < math.inf:
                    yield Proposal(start, end, word + rest, prices.LATIN + cost, origin=start)

    def _letter_price(self, typed: Typed, start: int, letter: str, following: str) -> float:
        if math.isinf(opening := self._opening_price(typed, start)):
            return opening
        return max(0, opening - prices.AFTER_PARTICLE) + letter_price(letter, following, self._words.has_letter(letter))

    def words(self, typed: Typed, start: int, known: bool = False) -> Iterator[Proposal]:
        """Those that begin at the character `start`. With `known`, only known ones before a particle or the end."""
        first = typed.offsets[start]
        yield from self.letters(typed, start)
        letters = LETTERS.match(typed.keys, first, first + LONGEST_WORD)
        if not letters or not typed.is_boundary(start) or typed.is_letter(start - 1):
            return
        odd = self._first_odd_key(typed, start)
        ends = dict(self._known(typed.keys, first, _MOST_JOINTS))
        unlisted = range(odd + 1, letters.end() + 1) if odd - first <= _BEFORE_ODD_KEY else range(0)
        for last in sorted({*ends, *unlisted}):
            word, is_romaji = typed.keys[first:last], last <= odd
            if len(word) < (_SHORTEST_ROMAJI - known if is_romaji else 2) or not (found := self._rest(typed, last)):
                continue
            end, rest, price = found
            if is_romaji and not known and not is_listed(LETTERS.findall(word)[0]):
                continue  # a document may hold Japanese in romaji too
            if (is_romaji and typed.keys[last : last + 1].isdigit() and not known) or (
                word[-1].isupper() and odd == last - 1
            ):
                continue  # はば300px and このEを, not haba300px and こnoEを
            is_known, closes = last in ends or self._words.is_known(word), self._follows_word(typed, end, rest)
            is_known |= word.isupper()
            if (is_known and closes) if known else (is_known or (closes and not price)):
                price -= prices.ODD_KEYS * sum(
                    _is_rare(cell.keys) for cell in typed.cells[start:end] if not cell.char.isascii()
                )
                cost = min(ends.get(last, math.inf), self._words.cost(word) if word.isalpha() else math.inf)
                price += prices.LATIN + (max(cost, prices.LEAST_ROMAJI) + prices.GOOD_ROMAJI if is_romaji else cost)
                if word + rest != typed.text[start:end]:
                    yield Proposal(start, end, word + rest, price, origin=start)

    def names(self, typed: Typed) -> Iterator[Proposal]:
        """File names, URLs, mail addresses and version numbers, with each start and end that they may have."""
        keys, offsets = typed.keys, typed.offsets
        for form in _FORMS:
            for sign in form.sign.finditer(keys):
                starts = range(bisect_left(offsets, sign.start() - form.before), bisect_left(offsets, sign.start() + 1))
                for start in starts:
                    if math.isinf(opening := self._opening_price(typed, start) if form.before else 0):
                        continue
                    first = offsets[start]
                    longest = typed.is_boundary(start) and form.whole.match(keys, first, sign.end() + form.after)
                    for last in range(sign.start() + 2, longest.end() + 1) if longest else ():
                        if form.whole.fullmatch(keys, first, last) and (found := self._rest(typed, last)):
                            end, rest, price = found
                            if self._follows_word(typed, end, rest) and not _NAME_GOES_ON.match(keys, last):
                                if self._is_labelled_word(typed, start, last):
                                    continue
                                price += opening + prices.LATIN + self._words.name_cost(keys[first:last])
                                if self._first_odd_key(typed, start) < last or "@" in sign[0] or "/" in sign[0]:
                                    price -= form.bonus  # but iku.go may well be Japanese
                                yield Proposal(start, end, keys[first:last] + rest, price, origin=start)

    def _is_labelled_word(self, typed: Typed, start: int, last: int) -> bool:
        """Whether keys that look like a call are a Japanese word and a label: zu(b) is 図（b）, but sqrt(b) a call."""
        found = _WITH_LABEL.fullmatch(typed.keys, typed.offsets[start], last)
        return found is not None and self._first_odd_key(typed, start) >= found.end(1)

    @staticmethod
    def _opening_price(typed: Typed, start: int) -> float:
        """Of a name that starts at this character, where nothing else shows its start."""
        before = typed.text[max(0, start - 1) : start]
        if before.isascii() and before.isalnum():
            return math.inf
        if not (before and KANA.fullmatch(before)):
            return 0
        is_particle = start > 1 and _AFTER_PARTICLE.match(typed.text, start)
        return prices.AFTER_PARTICLE if is_particle else prices.AFTER_KANA

    def _known(self, keys: str, first: int, joints: int) -> Iterator[tuple[int, float]]:
        """(end, cost) of the known words that start at `first`, and of those joined to more: docker-compose."""
        letters = LETTERS.match(keys, first, first + LONGEST_WORD)
        if letters and (inner := _BEFORE_LAST_PART.match(letters[0])):  # MatchIt is known by its last part
            for size in self._words.known_starts(letters[0][inner.end() :]):
                if size > 1:
                    yield (last := first + inner.end() + size), self._words.cost(keys[first:last])
        for size in self._words.known_starts(letters[0] if letters else ""):
            last, cost = first + size, self._words.cost(keys[first : first + size])
            yield last, cost
            if joints and last < len(keys) and keys[last] in (_JOINTS if size > 1 else "-"):  # k-means
                for end, more in self._known(keys, last + 1, joints - 1):
                    if end > last + 2:
                        yield end, cost + prices.JOINT + more

    @staticmethod
    def _first_odd_key(typed: Typed, start: int) -> int:
        """Where the keys from a character on first fail to be ordinary romaji, if they soon do."""
        for at, cell in enumerate(typed.cells[start : start + LONGEST_WORD], start):
            if is_odd(cell):
                return typed.offsets[at]
        return len(typed.keys) + _BEFORE_ODD_KEY + 1

    @staticmethod
    def _follows_word(typed: Typed, end: int, rest: str) -> bool:
        """Whether what comes next is a particle or the like, a mark, or nothing."""
        following = rest + typed.text[end : end + 4]
        return not following[:1].isalpha() or bool(PARTICLE.match(following))

    def _rest(self, typed: Typed, last: int) -> tuple[int, str, float] | None:
        """If a word ends before the key `last`: where the reading goes on as it was, the text so far, and its price.

        In kotlinno the word takes half of an ん, and leaves no for の.
        """
        end = bisect_left(typed.offsets, last)
        if not typed.is_boundary(end):
            end = typed.after(end)
        inside = end
        while 0 < end < len(typed.cells) and typed.cells[end].guessed and typed.cells[end - 1].guessed:
            end += 1  # the word that the typist guessed at is cut short
        price, word_end = prices.SHORTENED * (end > inside), end
        for _ in range(3):
            keys = typed.keys[last : typed.offsets[end]]
            more = typed.keys[typed.offsets[end] : typed.offsets[end] + 1].isalpha()
            text, pending = self._table.to_kana(keys, final=not more)
            if not KANA.fullmatch(text) or FIXED in keys:
                break
            if not pending:
                return None if typed.is_letter(end) else (end, text, price)
            end = typed.after(end)
        found = self._with_latin(typed.keys[last : typed.offsets[word_end]]) if price else None
        return (word_end, *found) if found else None

    def _with_latin(self, keys: str, words: int = 2) -> tuple[str, float] | None:
        """Romaji in which known words cover the letters that spell nothing, with their cost: tonpmde is とnpmで."""
        pieces, _ = self._table.parse(keys, final=True)
        stray = next((index for index, piece in enumerate(pieces) if piece.stray), None)
        if stray is None:
            return "".join(piece.text for piece in pieces), 0.0
        ways = []
        for index in range(1, stray + 1) if words else ():
            kana = "".join(piece.text for piece in pieces[:index])
            first = sum(len(piece.keys) for piece in pieces[:index])
            for size in self._words.known_starts(keys[first:]) if PARTICLE.match(kana) else ():
                word = keys[first : first + size]
                if size > 1 and (rest := self._with_latin(keys[first + size :], words - 1)):
                    ways.append((kana + word + rest[0], prices.LATIN + self._words.cost(word) + rest[1]))
        return min(ways, key=lambda way: way[1] + _KANA_COST * len(LETTERS.sub("", way[0])), default=None)
