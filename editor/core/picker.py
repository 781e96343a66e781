"""The picker: a prompt with a list of choices above it, which narrows as you type."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from editor.core.editor import Editor
from editor.core.narrowing import Item, Narrowing
from editor.core.prompt import Prompt

__all__ = ["Action", "Item", "Picker", "offer", "pick", "picker_of"]

Items = Iterable[Item] | Callable[[], Iterable[Item]] | Narrowing  # the last for a list with a search of its own
# Given the typed text and the items that have it in their name, the one that Enter should take, if any.
Preference = Callable[[str, list[Item]], Item | None]


class Action(NamedTuple):
    """Something else to do with an item than choosing it."""

    hint: str  # a word for the list's last row
    function: Callable[[Item], object]
    closes: bool = False  # whether the picker closes first; if not, its items are asked for again afterwards


class Picker:
    def __init__(
        self, editor: Editor, prompt: Prompt, items: Items, prefer: Preference | None, actions: Mapping[str, Action]
    ) -> None:
        self.prompt, self.actions = prompt, actions
        self.takes_text = True  # whether an answer need not be in the list
        self.answer_of: Callable[[Item], str] = lambda item: item.label
        self.chosen: Item | None = None
        self.has_moved = False  # whether the user has gone into the list since the text last changed
        self.top = 0  # the first match in sight
        self.screen_rows = range(0)  # where the matches were last drawn
        self._editor, self._source, self._prefer = editor, items, prefer
        self._query: str | None = None
        self._matches: list[Item] = []
        self._index: int | None = None
        if not isinstance(items, Narrowing):
            items = Narrowing(editor, list(items() if callable(items) else items))
        self._narrowing = items

    @property
    def items(self) -> Sequence[Item]:
        return self._narrowing.items

    @property
    def matches(self) -> list[Item]:
        self._narrow()
        return self._matches

    @property
    def index(self) -> int | None:
        self._narrow()
        return self._index

    @property
    def current(self) -> Item | None:
        return None if (index := self.index) is None else self._matches[index]

    def _narrow(self) -> None:
        if (query := self.prompt.text) == self._query:
            return
        named, loose = self._narrowing.find(query)
        self._query, self._matches, self.top, self.has_moved = query, named + loose, 0, False
        self._index = 0 if self._matches else None
        if self._prefer:
            preferred = self._prefer(query, named)
            if preferred and preferred not in self._matches:
                self._matches.insert(0, preferred)
            self._index = self._matches.index(preferred) if preferred else None

    def select(self, index: int) -> None:
        if self.matches:
            self._index, self.has_moved = max(0, min(index, len(self._matches) - 1)), True

    def move(self, steps: int) -> None:
        """A single step goes round the ends."""
        index = self.index
        target = min(steps, 0) if index is None else index + steps
        self.select(target % len(self._matches) if abs(steps) == 1 and self._matches else target)

    def refresh(self) -> None:
        """Ask for the items again, and stay at the same place in the list."""
        if callable(self._source):
            index, top = self.index, self.top
            self._narrowing, self._query = Narrowing(self._editor, list(self._source())), None
            self.select(index or 0)
            self.top = top


class _Listing:
    """Kept with a prompt's buffer."""

    picker: Picker | None = None


def picker_of(editor: Editor) -> Picker | None:
    return editor.active_prompt.buffer.state(_Listing).picker if editor.active_prompt else None


def offer(
    editor: Editor,
    prompt: Prompt,
    items: Items,
    prefer: Preference | None = None,
    actions: Mapping[str, Action] | None = None,
) -> Picker:
    """List choices over a prompt that takes any text. Choosing an item answers it with the item's label."""
    prompt.keymap = editor.prompt_keymap.behind(editor.tables["picker"])
    picker = prompt.buffer.state(_Listing).picker = Picker(editor, prompt, items, prefer, actions or {})
    return picker


def pick(
    editor: Editor,
    label: str,
    items: Items,
    on_choose: Callable[[Item], object],
    *,
    actions: Mapping[str, Action] | None = None,
    on_text: Callable[[str], object] | None = None,
    on_cancel: Callable[[], object] | None = None,
    initial: str = "",
    start: int = 0,
) -> Picker:
    """Let the user choose an item. `on_choose`, `on_text` or `on_cancel` runs after the picker has closed.

    `actions` are by the name of their command, `delete-item` or `edit-item`. `on_text` takes an answer that is not in
    the list. `start` is the item that is selected at first.
    """

    def accept(text: str) -> None:
        if picker.chosen:
            on_choose(picker.chosen)
        elif on_text:
            on_text(text)

    # A prompt that completes starts with Japanese input off, and romaji finds Japanese here anyway.
    prompt = editor.prompt(label, accept, initial=initial, complete=lambda text: [], on_cancel=on_cancel)
    try:
        picker = offer(editor, prompt, items, actions=actions)
    except BaseException:
        editor.close_prompt()
        raise
    picker.takes_text = on_text is not None
    picker.select(start)
    return picker
