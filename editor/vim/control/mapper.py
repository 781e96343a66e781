"""Exchanging keys for others, as mappings and abbreviations say. This sits between Japanese input and the key map."""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import islice, takewhile
from typing import NamedTuple

from editor.core.editor import Editor
from editor.ime.scheduler import Timer
from editor.text import interrupt
from editor.text.abbreviations import abbreviation_before
from editor.text.errors import CommandError
from editor.text.graphemes import clusters
from editor.vim.base.mappings import INSERT, NORMAL, OPERATOR, PROMPT, VISUAL, Leaders, Mapping, in_force
from editor.vim.base.state import Vim
from editor.vim.control.expressions import evaluate
from editor.vim.scan.classes import is_keyword
from keymaps.command import Command
from keymaps.keys import Event, Text, char_of, key_of
from keymaps.table import Keys
from keymaps.vim.grammar import Arguments, Mode, VimKeymap
from keymaps.vim.notation import COMMAND, read_keys
from userdata.language import tr

_DEEPEST = 1000  # expansions in a row that run no key
_MOST_KEYS = 2_000_000  # that one typed key may lead to
_MODES = {Mode.NORMAL: NORMAL, Mode.OPERATOR: OPERATOR, Mode.INSERT: INSERT, Mode.REPLACE: INSERT}
_END_WORDS = {INSERT: ("Enter", "C-j", "Tab", "Esc", "C-o"), PROMPT: ("Enter", "C-j")}


class _Key(NamedTuple):
    event: Event
    is_given: bool = True  # typed, or played by a macro: it comes from no mapping
    remaps: bool = True
    abbreviates: bool = True

    @property
    def name(self) -> str:
        """A lone character from Japanese input can be mapped like a key, as in `inoremap 「 「」<Left>`."""
        event = self.event
        if not self.remaps or (isinstance(event, Text) and (event.pasted or len(event.text) != 1)):
            return ""
        return key_of(event.text) if isinstance(event, Text) else event


class Mapper:
    """A `KeyFilter`. As in Vim, keys wait in a queue, and a mapping puts its own at the front."""

    vim: Vim

    def __init__(self) -> None:
        self._queue: deque[_Key] = deque()
        self._is_running = False
        self._remaps = True
        self._timer: Timer | None = None
        self.last_given = 1  # how many given keys led to the command being run

    @property
    def is_idle(self) -> bool:
        """Whether a macro's keys can simply follow, in the same stream."""
        return not self._queue and self._remaps

    @contextmanager
    def apart(self, remaps: bool) -> Iterator[None]:
        """The keys of a macro or `:normal` run to their end before those that were waiting."""
        outer = self._queue, self._is_running, self._remaps
        self._queue, self._is_running, self._remaps = deque(), False, remaps
        try:
            yield
            self.flush()
        finally:
            self._queue, self._is_running, self._remaps = outer

    # For the editor

    @property
    def held(self) -> Keys:
        return () if self._is_running else tuple(key.name for key in self._queue)

    def wants(self, key: str) -> bool:
        keys = (*self.held, key)
        return any(each[: len(start)] == start for each in self._table() for start in (keys, keys[-1:]))

    def continues(self, event: Event) -> bool:
        if not self._queue:
            return False
        keys = (*self.held, _Key(event).name)
        if not (goes_on := any(each[: len(keys)] == keys for each in self._table())):
            self._run(waits=False, then=True)
        return goes_on

    def take(self, event: Event) -> None:
        if not self._is_running:
            self._queue.append(_Key(event, remaps=self._remaps))
            self._run(waits=True)
        elif isinstance(event, Text):
            self.vim.editor.deliver(event)
        else:  # a command has read this key, and hands it back
            self._queue.appendleft(_Key(event, remaps=self._remaps))

    def flush(self) -> None:
        if self._queue and not self._is_running:
            self._run(waits=False)

    # The queue

    def _mode(self) -> str:
        """Empty where a key is never mapped: within a command's name, and where it stands for itself."""
        vim, editor = self.vim, self.vim.editor
        keymap = editor.active_keymap
        if editor.reader or keymap.prefix or (isinstance(keymap, VimKeymap) and keymap.is_waiting):
            return ""
        mode = PROMPT if editor.active_prompt else _MODES.get(vim.mode, VISUAL)
        return "" if vim.options.paste and mode in _END_WORDS else mode

    def _table(self) -> dict[Keys, Mapping]:
        return dict(in_force(self.vim.editor, mode)) if (mode := self._mode()) else {}

    def _run(self, waits: bool, then: bool = False) -> None:
        """A failure drops the keys of mappings, but none that were typed. With `then` it is reported, not raised."""
        editor = self.vim.editor
        if self._timer:
            self._timer.cancel()
        self._is_running, failure = True, None
        try:
            while failure is None or (self._queue and not editor.playing):
                try:
                    self._drain(waits)
                    break
                except CommandError as error:
                    failure = error
                    self._drop_mapped()
        finally:
            self._is_running = False
            if not waits or editor.playing or not editor.running:
                self._drop_mapped() if editor.running else self._queue.clear()
        if self._queue and not editor.playing and self.vim.options.timeout:
            seconds = self.vim.options.timeoutlen / 1000
            self._timer = editor.scheduler.call_later(seconds, lambda: editor.guard(self.flush))
        if failure and not then:
            raise failure
        if failure:
            editor.report(failure)

    def _drop_mapped(self) -> None:
        self._queue = deque(key for key in self._queue if key.is_given)

    def _drain(self, waits: bool) -> None:
        editor, depth, silent = self.vim.editor, 0, False
        for _ in range(_MOST_KEYS):
            if not (self._queue and editor.running):
                if silent and not editor.message_is_error:
                    editor.message("")
                return
            interrupt.check()
            keys, mapping, may_grow = self._match()
            if may_grow and waits:
                return
            if mapping:
                self._expand(keys, mapping)
                depth, silent = depth + 1, silent or mapping.silent
                if depth > _DEEPEST:
                    break
            elif not self._abbreviate():
                self._deliver(self._queue.popleft())
                depth = 0
        raise CommandError(tr("The mapping calls itself without end", "マッピングの再帰が終わらないため中止しました"))

    def _match(self) -> tuple[Keys, Mapping | None, bool]:
        """The longest mapping at the front of the queue, and whether further keys could make a longer one."""
        keymap, first = self.vim.editor.active_keymap, self._queue[0].name
        if not first or (first == "0" and keymap.pending[-1:] and keymap.pending[-1].isdigit()):  # part of a count
            return (), None, False
        if not (table := {keys: each for keys, each in self._table().items() if keys[0] == first}):
            return (), None, False
        names = tuple(key.name for key in islice(self._queue, max(map(len, table))))
        keys = max((keys for keys in table if names[: len(keys)] == keys), key=len, default=())
        may_grow = any(len(each) > len(names) and each[: len(names)] == names for each in table)
        return keys, table.get(keys), may_grow and (not keys or table[keys].waits)

    def _keys_of(self, mapping: Mapping) -> Keys:
        if not mapping.expression:
            return mapping.keys
        return read_keys(evaluate(self.vim, mapping.expression), self.vim.editor.state(Leaders))

    def _expand(self, keys: Keys, mapping: Mapping) -> None:
        vim = self.vim
        if given := sum(self._queue.popleft().is_given for _ in keys):
            self.last_given = given
            if not (vim.editor.playing or vim.editor.active_prompt) and (not vim.insertion or vim.insertion.moved):
                vim.end_undo_step()
        new = [_Key(key, False, mapping.remaps, mapping.remaps) for key in self._keys_of(mapping)]
        if tuple(key.event for key in new[: len(keys)]) == keys:  # `map n nzz` is not recursive
            new[0] = new[0]._replace(remaps=False)
        self._queue.extendleft(reversed(new))

    def _abbreviate(self) -> bool:
        """If the next key ends an abbreviation, put the keys that replace that before it."""
        vim, editor, key, mode = self.vim, self.vim.editor, self._queue[0], self._mode()
        if mode not in _END_WORDS or not (key.abbreviates and self._remaps):
            return False
        if not (table := in_force(editor, mode, abbreviations=True)):
            return False
        event, prompt = key.event, editor.active_prompt
        char = char_of(event) if isinstance(event, str) else "" if event.pasted else event.text[:1]
        if event not in _END_WORDS[mode] and (not char or is_keyword(char)):
            return False
        row, col = editor.cursor
        line, insertion = editor.buffer.lines[row], vim.insertion
        if prompt and prompt.label.endswith((":", "/", "?")):
            floor = len("'<,'>") * line.startswith("'<,'>")
        elif insertion and not prompt and not insertion.moved and insertion.cursor == vim.cursor:
            floor = insertion.start.col * (insertion.start.line == row)
        else:
            return False
        by_name = {"".join(keys): each for keys, each in table.items()}
        if not (found := abbreviation_before(by_name, line, col, is_keyword, floor)):
            return False
        mapping = by_name[found.name]
        new = [_Key("C-h", False, False, False) for _ in clusters(found.name)]
        new += [_Key(each, False, mapping.remaps, False) for each in self._keys_of(mapping)]
        self._queue[0] = key._replace(remaps=False, abbreviates=False)
        self._queue.extendleft(reversed(new))
        return True

    def _deliver(self, key: _Key) -> None:
        """A mapping's keys count as a macro's: they make one undo step."""
        editor, event = self.vim.editor, key.event
        if key.is_given:
            self.last_given = 1
        with nullcontext() if key.is_given else editor.replaying():
            if event == COMMAND:
                self._run_command()
            elif key.is_given or not self._for_japanese_input(editor, event):
                editor.deliver(event)

    def _run_command(self) -> None:
        keys = [str(key.event) for key in takewhile(lambda key: key.event != "Enter" and not key.is_given, self._queue)]
        if len(keys) == len(self._queue) or self._queue[len(keys)].is_given:
            raise CommandError(tr("<Cmd> must end with <CR>", "<Cmd> は <CR> で終えてください"))
        for _ in range(len(keys) + 1):
            self._queue.popleft()
        line = "".join(char_of(key) or "" for key in keys)
        self.vim.editor.run_for_key(Command("vim-run-line", None, (Arguments(char=line),)))

    @staticmethod
    def _for_japanese_input(editor: Editor, event: Event) -> bool:
        """A mapping's letters are never composed, but it can press keys such as C-^."""
        if isinstance(event, str) and not editor.reader and editor.input_method.wants(event):
            return editor.input_method.handle(event)
        editor.input_method.flush()
        return False


def mapper_of(vim: Vim) -> Mapper:
    """Keys take the way through it only once something is defined: see `start_mapping`."""
    mapper = vim.editor.state(Mapper)
    mapper.vim = vim
    return mapper


def start_mapping(vim: Vim) -> None:
    vim.editor.key_filter = mapper_of(vim)
