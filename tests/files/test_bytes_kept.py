"""Saving changes only the bytes that were edited."""

import random
import re
from dataclasses import replace

import pytest

from editor.files.content import UnencodableError, first_misread_line, parse, render
from editor.files.original import Splice
from userdata.textfile import lookup

# Each character with the bytes that spell it, written out so that no codec is its own judge.
SPELLINGS = {
    "cp932": [
        ("ⅰ", b"\xfa\x40"),
        ("ⅰ", b"\xee\xef"),
        ("≒", b"\x87\x90"),
        ("≒", b"\x81\xe0"),
        ("髙", b"\xfb\xfc"),
        ("髙", b"\xee\xe0"),
        ("表", b"\x95\x5c"),
        ("ｱ", b"\xb1"),
        ("\udc81 ", b"\x81 "),
    ],
    "euc-jp": [
        ("①", b"\xad\xa1"),
        ("≒", b"\xad\xf0"),
        ("≒", b"\xa2\xe2"),
        ("髙", b"\xfc\xe2"),
        ("髙", b"\x8f\xf4\xfb"),
        ("~", b"\x8f\xa2\xb7"),
        ("ｱ", b"\x8e\xb1"),
        ("か゚", b"\xa4\xf7"),
        ("\udc80", b"\x80"),
    ],
    "utf-8": [("か\u3099", b"\xe3\x81\x8b\xe3\x82\x99"), ("が", b"\xe3\x81\x8c"), ("\udcff", b"\xff"), ("a", b"a")],
    "utf-16-le": [("あ", b"\x42\x30"), ("𠮟", b"\x42\xd8\x9f\xdf"), ("\u0a0d", b"\x0d\x0a"), ("\udc00", b"\x00\xdc")],
}
JIS_PIECES = [
    b'\x1b$B$"',
    b"\x1b$@4A;z",
    b"\x1b(Ja\\",
    b"\x1b(Bb",
    b"\x1b(I1",
    b"\x1b$B-!",
    b"\x1b(B\x1b(B",
    b"\x1b$B/~",
]
JIS_PIECES += [b"\x1b(B\r\n", b"\x1b(J\n", b"\x1b$B\n", b"\x1b$(D+1", b"\xff"]


class Text:
    """Lines that report their changes, as a buffer does."""

    def __init__(self, data, encoding=None):
        content = parse(data, encoding)
        self.text, self.form = "\n".join(content.lines), content.form

    def splice(self, start, end, inserted):
        before, removed = self.text[:start], self.text[start:end]
        if self.form.original:
            self.form.original.note(Splice(before.count("\n"), start - before.rfind("\n") - 1, removed, inserted))
        self.text = before + inserted + self.text[end:]
        return start, start + len(inserted), removed

    def replace(self, old, new):
        self.splice(start := self.text.index(old), start + len(old), new)
        return self

    def saved(self, **changes):
        return render(self.text.split("\n"), replace(self.form, **changes))


@pytest.mark.parametrize("encoding", SPELLINGS)
def test_random_edits_leave_every_other_byte_alone(encoding):
    rng = random.Random(encoding)
    ends = [("-\n", f"-{end}".encode(encoding)) for end in ("\n", "\r\n", "\r")]
    typed = [(character, character.encode(encoding)) for character in "xい漢"]
    for _ in range(150):
        cells = rng.choices(SPELLINGS[encoding] + ends, k=rng.randrange(30))
        data = b"".join(code for _, code in cells)
        text, undo = Text(data, encoding), []
        assert text.text == "".join(characters for characters, _ in cells)
        for _ in range(rng.randrange(6)):
            first = rng.randint(0, len(cells))
            last, new = rng.choice([(first + rng.randint(1, 5), []), (first, rng.choices(typed, k=2))])
            start, end = (sum(len(characters) for characters, _ in cells[:index]) for index in (first, last))
            undo.append(text.splice(start, end, "".join(characters for characters, _ in new)))
            cells[first:last] = new
            assert text.saved() == b"".join(code for _, code in cells)
        for step in reversed(undo):
            text.splice(*step)
        assert text.saved() == data


def test_random_edits_in_iso_2022_jp_read_back_and_undo():
    rng = random.Random(2022)
    for _ in range(400):
        data = b"".join(rng.choices(JIS_PIECES, k=rng.randrange(12)))
        text, undo = Text(data, "iso-2022-jp"), []
        assert text.saved() == data
        for _ in range(rng.randrange(5)):
            start = rng.randint(0, len(text.text))
            undo.append(text.splice(start, start + rng.randrange(3), rng.choice(["", "x", "字", "\n", "~あ\n①"])))
            if not re.search("[\udc00-\udc7f]", text.text):
                assert Text(text.saved(), "iso-2022-jp").text == text.text
        for step in reversed(undo):
            text.splice(*step)
        assert text.saved() == data


@pytest.mark.parametrize("encoding", [*SPELLINGS, "iso-2022-jp", "utf-16-be", "latin-1", "gbk"])
def test_any_bytes_survive_an_edit_at_the_top(encoding):
    rng = random.Random(encoding)
    for _ in range(200):
        data = b"  " + rng.randbytes(rng.randrange(60))
        text = Text(data, encoding)
        assert text.saved() == data
        text.splice(0, 0, "x")
        assert text.saved() == lookup(encoding).encode("x") + data


@pytest.mark.parametrize(
    ("data", "old", "new", "expected"),
    [
        (b"\x1b$@4A;z\x1b(Ja\n", "字", "あ字", b'\x1b$@4A$";z\x1b(Ja\n'),
        (b"\x1b$B4A;z\x1b(B\n", "漢", "あ漢", b'\x1b$B$"4A;z\x1b(B\n'),
        (b"\x1b$B4A;z\x1b(B\n", "字", "x字", b"\x1b$B4A\x1b(Bx\x1b$B;z\x1b(B\n"),
        (b"\x1b$B4A;z\x1b(B\n", "字", "\n字", b"\x1b$B4A\x1b(B\n\x1b$B;z\x1b(B\n"),
        (b"a\x1b$B4A\x1b(Bb", "漢", "", b"ab"),
        (b"\x1b$B4A\x1b(B\x1b$B;z\x1b(Ba", "a", "b", b"\x1b$B4A\x1b(B\x1b$B;z\x1b(Bb"),
        (b"a\xfa\x40b\xee\xefc\n", "aⅰbⅰc", "AⅰBⅰC", b"A\xfa\x40B\xee\xefC\n"),
        (b"\xfa\x40b\r\n\xee\xefa\n", "ⅰb\nⅰa\n", "ⅰa\nⅰb\n", b"\xee\xefa\n\xfa\x40b\r\n"),
        (b"\xee\xe0\x82\xa0\n", "あ", "あ髙", b"\xee\xe0\x82\xa0\xee\xe0\n"),
        (b"\x82\xa0\n", "あ", "あ髙", b"\x82\xa0\xfb\xfc\n"),
        (b"a\nb\r\nc\n", "b", "b\nx", b"a\nb\r\nx\r\nc\n"),
        (b"a\r\nb\r\nc\n", "\nc", "", b"a\r\nb\r\n"),
        (b"a\rb\nc\n", "b", "", b"a\r\r\nc\n"),
    ],
)
def test_one_edit(data, old, new, expected):
    assert Text(data, "iso-2022-jp" if b"\x1b" in data else "cp932").replace(old, new).saved() == expected


@pytest.mark.parametrize(
    ("encoding", "expected"),
    [("cp932", b"\x81\x60\x81\x7c\x81\x5c"), ("euc-jp", b"\xa1\xc1\xa1\xdd\xa1\xbd"), ("jis", b"\x1b$B!A!]!=\x1b(B")],
)
@pytest.mark.parametrize("signs", ["〜−—", "～－―"])
def test_both_spellings_of_the_wave_dash_and_minus_save(encoding, expected, signs):
    assert Text(b"x", encoding).replace("x", signs).saved() == expected


@pytest.mark.parametrize(("encoding", "character"), [("cp932", "😀"), ("euc-jp", "¥"), ("euc-jp", "𠮟"), ("jis", "ｱ")])
def test_the_first_character_that_does_not_fit_is_found(encoding, character):
    with pytest.raises(UnencodableError) as caught:
        Text(b"a\nbc\n", encoding).replace("c", f"あ{character}{character}").saved()
    assert (caught.value.line, caught.value.column, caught.value.character, caught.value.count) == (1, 2, character, 2)


def test_another_encoding_keeps_mixed_line_ends_and_one_line_end_keeps_codes():
    text = Text(b"\xfa\x40\r\n\x82\xa0\n", "cp932")
    assert text.saved(encoding=lookup("utf-8")) == "ⅰ\r\nあ\n".encode()
    assert text.saved(newline="\n", mixed=False) == b"\xfa\x40\n\x82\xa0\n"


def test_an_invalid_byte_that_joins_new_text_is_noticed():
    text = Text(b"\x82\xa0\n\x81 \n", "cp932")
    assert first_misread_line(text.text.split("\n"), text.saved(), text.form) is None
    text.replace(" ", "あ")
    assert first_misread_line(text.text.split("\n"), text.saved(), text.form) == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-be-bom", "cp932", "iso-2022-jp"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_file_of_several_blocks(encoding, end, monkeypatch):
    monkeypatch.setattr("editor.files.content._BLOCK_BYTES", 7)
    monkeypatch.setattr("editor.files.content._BLOCK_LINES", 2)
    lines = ["上の行", "", "", "line", "これは最後の行です", ""]
    data = lookup(encoding).bom + lookup(encoding).encode(end.join(lines))
    content = parse(data)
    assert (content.lines, content.form.mixed, content.form.newline) == (lines, False, end)
    assert render(lines, content.form) == data
    assert first_misread_line(lines, data, content.form) is None
