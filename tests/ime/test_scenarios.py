"""Runs each scenario of scenarios/*.txt in a bare input session, and in the editor under both key maps.

A scenario starts at a line `= its name`. Each further line is a word and its value, which is in JSON's quotes if it is
empty or has a line break or a space at either end.

To begin with: `set` a setting as in settings.toml; a `file` name, for its markup; the text `before` and `after`.
Then: `keys` are typed; `choose` presses Space until the current bunsetsu is spelled so; `cut-after` resizes it until it
has this reading. The other words check what is there: see CHECKS.
"""

import json
import operator
import tomllib
from pathlib import Path

import pytest

from conversion.composing.display import Look
from conversion.composing.states import Trial
from conversion.learning.learner import Learner
from editor.ime import warmup
from editor.ime.field import TextField
from editor.ime.host import Headless
from editor.ime.profile import key_tables
from editor.ime.session import Session
from editor.text.errors import CommandError
from editor.text.position import Pos
from keymaps.keys import parse_typed
from tests.japanese.writer import Writer
from userdata.settings import Settings


class Bare:
    """A client with no editor: two strings."""

    def __init__(self, settings, file, before, after):
        warmup.start()
        warmup.wait()
        self.notice = ""
        host = Headless(Settings(**settings), pytest.fail)
        learner = Learner()
        learner.private = host.settings.private
        self.session, self._field = Session(host, key_tables(host)), TextField(learner, before, after, file)

    def type(self, keys):
        for key in parse_typed(keys):
            try:
                output = self.session.send(key, self._field)
            except CommandError as error:
                self.notice = str(error)
                continue
            self.notice = output.notice
            if not output.taken:
                self._field.let_through(key)
            self.session.follow_cursor(self._field)

    @property
    def text(self):
        return self._field.before + self._field.after


class InEditor:
    def __init__(self, settings, path, before, after, keymap):
        if path:
            path.write_text(before + after, "utf-8")
        self._writer = Writer(before + after, keymap, path=path, **settings)
        self._writer.editor.cursor = Pos(before.count("\n"), len(before.rpartition("\n")[2]))
        self.session = self._writer.layer.session

    def type(self, keys):
        for key in parse_typed(keys):
            self._writer.type(key if len(key) == 1 else f"<{key}>").advance(0.001)

    notice = property(lambda self: self._writer.message)
    text = property(lambda self: self._writer.written)


def parts(client, *looks):
    composition = client.session.composition
    return (
        "".join(text for look, text in composition.inline().parts if not looks or look in looks) if composition else ""
    )


def conversion(client):
    state = client.session.composition.composer.state
    return state.result if isinstance(state, Trial) else state


def rows(client):
    page = client.session.composition.page()
    return [row.text for row in page.rows] if page else []


def candidates(client):
    """The whole open list, or else the suggestions."""
    menu = getattr(conversion(client), "menu", None)
    return [candidate.text for candidate in menu.candidates] if menu else rows(client)


def current(client):
    return parts(client, Look.CURRENT, Look.CURRENT_MENDED)


def cut(client):
    return "|".join(each.reading for each in conversion(client).bunsetsu)


CHECKS = {
    "text": (lambda client: client.text, operator.eq),  # all that is written
    "shows": (parts, operator.eq),  # the text being composed
    "shows-not": (parts, operator.ne),
    "shows-first": (parts, str.startswith),
    "shows-last": (parts, str.endswith),
    "cursor": (lambda client: str(client.session.composition.inline().cursor), operator.eq),
    "current": (current, operator.eq),
    "cut": (cut, operator.eq),
    "cut-first": (cut, str.startswith),
    "rows": (lambda client: " ".join(rows(client)), operator.eq),
    "dimmed": (lambda client: "".join(client.session.composition.beyond()[:1]), operator.eq),  # after the cursor
    "lists": (candidates, lambda found, wanted: set(wanted.split()) <= set(found)),
    "lists-not": (candidates, lambda found, unwanted: set(unwanted.split()).isdisjoint(found)),
    "notice": (lambda client: client.notice, operator.contains),
}


def choose(client, text):
    for _ in range(300):
        if current(client) == text:
            return
        client.type(" ")
    pytest.fail(f"{text} is not among {candidates(client)}")


def cut_after(client, reading):
    for _ in range(40):
        if (now := cut(client).split("|")[conversion(client).focus]) == reading:
            return
        client.type("<S-Left>" if len(now) > len(reading) else "<S-Right>")
    pytest.fail(cut(client))


STEPS = {"keys": lambda client, keys: client.type(keys), "choose": choose, "cut-after": cut_after}


def scenarios():
    for path in sorted(Path(__file__).with_name("scenarios").glob("*.txt")):
        for block in f"\n{path.read_text('utf-8')}".split("\n= ")[1:]:
            name, *lines = block.split("\n")
            pairs = [line.split(maxsplit=1) for line in lines if line and not line.startswith("#")]
            steps = [(word, json.loads(value) if value[0] == '"' else value) for word, value in pairs]
            yield pytest.param(steps, id=f"{path.stem}: {name}")


@pytest.mark.parametrize("keymap", [None, "emacs", "vim"], ids=["bare", "emacs", "vim"])
@pytest.mark.parametrize("steps", list(scenarios()))
def test_scenario(steps, keymap, tmp_path):
    settings = tomllib.loads("\n".join(value for word, value in steps if word == "set"))
    file, before, after = (dict(steps).get(word, "") for word in ("file", "before", "after"))
    if keymap:
        client = InEditor(settings, tmp_path / file if file else None, before, after, keymap)
    else:
        client = Bare(settings, file, before, after)
    assert steps[-1][0] in CHECKS, "a scenario ends with a check"
    for number, (word, value) in enumerate(steps):
        if word in CHECKS:
            look, agrees = CHECKS[word]
            assert agrees(found := look(client), value), f"{word} {value}, but found {found!r} after {steps[:number]}"
        elif word not in ("set", "file", "before", "after"):
            STEPS[word](client, value)
