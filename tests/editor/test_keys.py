import pytest

from keymaps.command import Command
from keymaps.keymap import TableKeymap
from keymaps.keys import Text, key_of, normalize, parse_keys, parse_typed, raw_of, with_meta, without_meta
from keymaps.table import KeyTable


@pytest.mark.parametrize(
    ("written", "key"),
    [
        ("C-i", "Tab"),
        ("C-M-m", "M-Enter"),
        ("M-C-F", "C-M-f"),
        ("C-/", "C-_"),
        ("C-@", "C-Space"),
        ("M-DEL", "M-Backspace"),
        ("S-a", "A"),
        ("M--", "M--"),
        ("s-left", None),
        ("Ctrl-x", None),
        ("", None),
    ],
)
def test_each_key_has_one_name(written, key):
    if key is None:
        with pytest.raises(ValueError):
            parse_keys(written)
    else:
        assert normalize(written) == key


def test_every_ascii_character_is_a_key_that_sends_it():
    for char in map(chr, range(128)):
        key = key_of(char)
        assert (raw_of(key), normalize(key), without_meta(with_meta(key))) == (char, key, key)


def test_typed_notation_leaves_unknown_brackets_as_typing():
    assert parse_typed("a <Esc><M->><lt><<div>") == ["a", "Space", "Esc", "M->", "<", *"<<div>"]


def test_a_binding_and_a_prefix_replace_each_other():
    table = KeyTable("test", {"C-x C-s": "save", "C-x r k": "kill"})
    assert table.continuations(("C-x",)) == [(("C-s",), "save"), (("r", "k"), "kill")]
    table.bind("C-x r", "other")
    assert not table.is_prefix(("C-x", "r"))
    table.bind("C-x C-s a", "deeper")
    assert table.items() == [(("C-x", "r"), "other"), (("C-x", "C-s", "a"), "deeper")]


def test_a_table_keymap_waits_in_a_prefix_and_types_the_rest():
    keymap = TableKeymap("test", KeyTable("test", {"C-x s": "save"}))
    assert (keymap.feed("C-x"), keymap.accepts_text) == ([], False)
    assert keymap.feed("s") == [Command("save")]
    assert keymap.feed("s") == keymap.feed(Text("s")) == [Command("insert-text", None, ("s",))]
    keymap.feed("C-x")
    assert keymap.feed("q") == [Command("report-unbound-key", None, ("C-x", "q"))]
