import random

import pytest

from editor.ui.parser import Mouse, Parser
from keymaps.keys import Text, normalize
from tests.support.driver import Driver


def parse(*chunks):
    parser = Parser()
    return [event for chunk in chunks for event in parser.feed(chunk)] + parser.flush()


SEQUENCES = [
    ("aあ \r\n\t\x7f\x1c".encode(), ["a", "あ", "Space", "Enter", "C-j", "Tab", "Backspace", "C-\\"]),
    (b"\x1b[A\x1bOB\x1b[1;2D\x1b[1;5C\x1b[d\x1b[Z", ["Up", "Down", "S-Left", "C-Right", "S-Left", "S-Tab"]),
    (b"\x1b[18~\x1bOP\x1b[[A\x1b[1~\x1b[4~\x1b[3;3~", ["F7", "F1", "F1", "Home", "End", "M-Delete"]),
    (b"\x1bf\x1b\x06\x1b\x7f\x1b1\x1b\x1b[A", ["M-f", "C-M-f", "M-Backspace", "M-1", "Esc", "Up"]),
    (b"\x1b[27;6;37~\x1b[105;5u\x1bOM", ["C-%", "Tab", "Enter"]),
    (b"\x1b[<0;3;2M\x1b[M#!!\x1b[M`!!", [Mouse("\x1b[<0;3;2M"), Mouse("\x1b[<0;1;1m"), Mouse("\x1b[<64;1;1M")]),
    (b"\x1b[13;130u\x1b[13;2:1u\x1b[13;2:3u\x1b[57414u\x1b[27;2;8~", ["S-Enter", "S-Enter", "Enter", "S-Backspace"]),
    ("\x1b[200~か\r\nb\r\x1b[A\x1b[201~x".encode(), [Text("か\nb\n\x1b[A", pasted=True), "x"]),
    (b"\x1b]11;rgb:00/00/00\x1b\\\x1b]52;c;YQ==\x07x", ["x"]),
    (b"\x1b[99~\x1b[?1;2c\x1b[I\x1b[12;40R\x1b[>0;1;2c\x1b[?2026;2$y\x1b[<2;1Mx", ["x"]),
    (b"\xff\xfex", ["x"]),
]


@pytest.mark.parametrize(("data", "events"), SEQUENCES)
def test_sequences_parse_alike_wherever_they_are_cut(data, events):
    assert parse(data) == events
    assert parse(*(bytes([byte]) for byte in data)) == events


@pytest.mark.parametrize("data", [b"\x1bP>|tmux 3.3\x1b\\", b"\x1bP1$r0m\x1b\\", b"\x1b_Gi=1;OK\x1b\\", b"\x1b[1;"])
def test_replies_and_broken_sequences_never_become_text(data):
    assert parse(data) == []


def test_a_fast_escape_keeps_the_keys_after_it():
    assert parse(b"\x1b") == ["Esc"]
    assert parse(b"\x1bO") == ["M-O"]
    assert parse(b"\x1bO1.") == ["M-O", "1", "."]
    assert parse(b"\x1bPjj") == ["M-P", "j", "j"]
    assert Parser(escape_is_meta=False).feed(b"\x1bOnew\x1bOA") == ["Esc", *"Onew", "Up"]
    assert parse("\x1bあ".encode()) == ["Esc", "あ"]


def test_the_linux_console_sends_escape_and_tab_for_shift_tab():
    assert Parser(linux_console=True).feed(b"\x1b\t") == ["S-Tab"]
    assert parse(b"\x1b\t") == ["M-Tab"]


def test_where_control_h_erases_it_is_backspace_with_meta_too():
    parser = Parser()
    parser.erase = "\b"
    assert parser.feed(b"\b\x1b\b\x7f") == ["Backspace", "M-Backspace", "Delete"]


@pytest.mark.parametrize("form", ["\x1b[27;{bits};{code}~", "\x1b[{code};{bits}u"])
@pytest.mark.parametrize(("keymap", "start"), [("vim", "i"), ("emacs", "")])
@pytest.mark.parametrize(("code", "bits"), [(13, 2), (13, 5), (13, 6), (32, 2), (32, 6), (9, 5), (9, 6), (127, 2)])
def test_a_modified_typing_key_that_is_not_bound_acts_as_the_plain_key(form, keymap, start, code, bits):
    plain, modified = (Driver(keymap=keymap).type(f"{start}ab") for _ in range(2))
    same = b"\0" if (code, bits) == (32, 6) else bytes([code])  # C-Space is bound
    assert modified.send(form.format(code=code, bits=bits).encode()).type("c").text == plain.send(same).type("c").text


def test_a_modified_typing_key_works_while_composing_and_keeps_its_own_binding():
    assert Driver(start_in_japanese=True).type("ka<S-CR>").text == "か"
    assert Driver(start_in_japanese=True).type("<S-Space><Space>").text == " \u3000"
    assert Driver().type("one two<C-BS>").text == "one "


def test_mouse_reports_that_mean_nothing_here_change_nothing():
    driver = Driver("abc").send(
        b"\x1b[<2;2;1M\x1b[<35;2;1M\x1b[<999;2;1M\x1b[<0;0;0M\x1b[<0;999;999M\x1b[M\x01\x01\x01"
    )
    assert (driver.text, driver.cursor.col) == ("abc", 0)


def test_a_paste_that_never_ends_is_kept():
    assert parse(b"\x1b[200~some text") == [Text("some text", pasted=True)]


def test_random_bytes_give_only_well_formed_keys():
    rng = random.Random(1)
    for _ in range(3000):
        for event in parse(bytes(rng.choices(b"\x1b\x1b\x1b[[O];;0127~^$uMmAa<P\x07\xe3\x81", k=12))):
            assert not isinstance(event, str) or normalize(event) == event
