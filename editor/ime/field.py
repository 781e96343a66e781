"""Where text is typed, as the input method sees it: the text on both sides of a cursor, and a way to add to it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple, Protocol

if TYPE_CHECKING:
    from conversion.learning.learner import Learner
    from conversion.learning.records import Commit
    from conversion.markup.syntax import State, Syntax

CONTEXT = 2000  # characters on each side of the cursor that a conversion reads


class Line(NamedTuple):
    """The cursor's line, in a document whose markup changes how keys are read."""

    syntax: "Syntax"
    state: "State"  # in which the line starts
    before: str
    after: str
    above: str  # the line before it


class Field(Protocol):
    """`covered` is text before the cursor that is being converted again. It stays there until the commit."""

    is_on: bool  # Japanese input

    @property
    def accepts_text(self) -> bool:
        """False where a letter is a command, as in Vim's Normal mode."""

    @property
    def is_read_only(self) -> bool: ...

    @property
    def is_in_sight(self) -> bool:
        """Whether keys still go here."""

    @property
    def version(self) -> int:
        """Changes with the text."""

    def around(self, covered: str) -> tuple[str, str]:
        """The text before what is covered, and the text after the cursor."""

    def line(self) -> Line | None:
        """None where keys are read as in plain text."""

    def begin(self) -> "Learner":
        """A composition starts here. Raises CommandError if none may."""

    def find_terms(self) -> None:
        """The writer asks for suggestions: register now the terms that were left for a pause."""

    def insert(self, text: str) -> None:
        """Type text that needs no composing."""

    def amend(self, column: int, mark: str) -> None:
        """Replace one character of the cursor's line."""

    def write(self, text: str, covered: str) -> None:
        """Put a commit in, as one edit."""

    def teach(self, learner: "Learner", commit: "Commit") -> Callable[[], object]:
        """Learn from what was just written. Returns what takes the lesson back."""

    def leave(self, covered: str) -> None:
        """The composition is over, whether it was written or dropped."""

    def take_back(self, text: str) -> bool:
        """Delete what was last written, unless the text or the cursor has changed since."""


class TextField:
    """A field that is two strings."""

    accepts_text = is_in_sight = True
    is_read_only = False

    def __init__(self, learner: "Learner", before: str = "", after: str = "", name: str = "") -> None:
        """The suffix of `name` tells the markup."""
        self.learner, self.before, self.after = learner, before, after
        self.is_on = True
        self._name = name
        self._written_at = -1

    @property
    def version(self) -> int:
        return hash((self.before, self.after))

    def around(self, covered: str) -> tuple[str, str]:
        return self.before.removesuffix(covered)[-CONTEXT:], self.after[:CONTEXT]

    def line(self) -> Line | None:
        from conversion.markup.lines import read_line
        from conversion.markup.syntax import State, syntax_of
        from conversion.markup.typing import settled

        if not (syntax := syntax_of(self._name)).keys:
            return None
        (*above, before), (after, *below) = self.before.split("\n"), self.after.split("\n")
        state = State()
        for text in above:
            state = read_line(syntax, state, text)[1]
        return Line(syntax, settled(syntax, state, [before + after, *below]), before, after, "".join(above[-1:]))

    def begin(self) -> "Learner":
        return self.learner

    def find_terms(self) -> None:
        pass

    def insert(self, text: str) -> None:
        self.before += text

    def amend(self, column: int, mark: str) -> None:
        at = self.before.rfind("\n") + 1 + column
        self.before = self.before[:at] + mark + self.before[at + 1 :]

    def write(self, text: str, covered: str) -> None:
        self.before = self.before.removesuffix(covered) + text
        self._written_at = self.version

    def teach(self, learner: "Learner", commit: "Commit") -> Callable[[], object]:
        lesson = learner.learn(commit)
        return lambda: learner.revert(lesson)

    def leave(self, covered: str) -> None:
        pass

    def take_back(self, text: str) -> bool:
        if is_there := self._written_at == self.version:
            self.before = self.before.removesuffix(text)
        return is_there

    def let_through(self, key: str) -> None:
        """Follow a key that the input method did not take. After any but typing, the cursor may be anywhere."""
        if key == "Backspace":
            self.before = self.before[:-1]
        elif typed := key if len(key) == 1 else {"Space": " ", "Enter": "\n", "C-j": "\n", "Tab": "\t"}.get(key):
            self.before += typed
        elif self.before and not self.before.endswith("\n"):
            self.before += "\n"
