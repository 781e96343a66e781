import random

import pytest

from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from editor.text.position import Pos


def position(text, offset):
    return Pos(text.count("\n", 0, offset), offset - text.rfind("\n", 0, offset) - 1)


@pytest.mark.parametrize("seed", range(20))
def test_edits_marks_and_undo_agree_with_a_plain_string(seed):
    rng = random.Random(seed)
    text = "あい\nu\n\nえお\n"
    buffer, states, offset = Buffer.from_text(text), [text], 4
    mark = buffer.mark(position(text, offset))
    for _ in range(30):
        buffer.boundary()
        for _ in range(rng.randint(1, 3)):
            start, end = sorted(rng.choices(range(len(text) + 1), k=2))
            new = "".join(rng.choices("a漢\n", k=rng.randint(start == end, 5)))
            new_end = buffer.replace(position(text, start), position(text, end), new)
            text = text[:start] + new + text[end:]
            offset = offset if offset <= start else start if offset < end else offset + len(new) - (end - start)
            assert (buffer.text(), new_end) == (text, position(text, start + len(new)))
            assert (mark.pos, buffer.char_count) == (position(text, offset), len(text.replace("\n", "")))
        states.append(text)
    for state in reversed(states[:-1]):
        assert buffer.modified and buffer.undo()
        assert buffer.text() == state
    assert not buffer.modified and buffer.undo() is None
    for state in states[1:]:
        assert buffer.redo() and buffer.text() == state


def test_only_the_saved_state_is_unmodified():
    buffer = Buffer.from_text("a")
    buffer.insert(Pos(0, 1), "b")
    buffer.mark_saved()
    buffer.insert(Pos(0, 2), "c")
    assert buffer.undo() and not buffer.modified
    assert buffer.undo() and buffer.modified
    buffer.insert(Pos(0, 1), "x")
    assert buffer.modified


def test_undone_steps_can_be_kept_as_emacs_keeps_them():
    buffer = Buffer()
    buffer.history.keep_undone = True
    buffer.insert(Pos(0, 0), "a")
    buffer.undo()
    buffer.insert(Pos(0, 0), "b")
    assert [buffer.undo() and buffer.text() for _ in range(4)] == ["", "a", "", None]


@pytest.mark.parametrize(
    ("text", "lines"), [("", [""]), ("\n", [""]), ("a", ["a"]), ("a\n", ["a"]), ("a\n\n", ["a", ""])]
)
def test_a_hidden_final_newline_is_saved_as_it_was(text, lines):
    buffer = Buffer.from_text(text)
    buffer.hide_final_newline()
    assert (buffer.lines, buffer.file_text()) == (lines, text)


def test_a_read_only_buffer_and_a_bad_range_change_nothing():
    buffer = Buffer.from_text("ab")
    with pytest.raises(IndexError):
        buffer.delete(Pos(0, 1), Pos(0, 5))
    buffer.read_only = True
    with pytest.raises(CommandError, match="read-only"):
        buffer.insert(Pos(0, 0), "x")
    assert (buffer.text(), buffer.modified) == ("ab", False)


def test_a_failing_listener_neither_cuts_an_undo_short_nor_silences_the_next():
    buffer, heard, errors = Buffer(), [], []
    buffer.insert(buffer.insert(Pos(0, 0), "a"), "b")
    buffer.on_listener_error = errors.append
    buffer.listeners += [lambda *_: 1 / 0, lambda _, change: heard.append(change.removed)]
    buffer.undo()
    assert (buffer.text(), heard, len(errors)) == ("", ["b", "a"], 2)
