"""Detecting and decoding what users bring."""

import io
import os
import random

import pytest

from userdata.textfile import TextFileError, decode, lookup, printable, read_rows, read_text, stream_lines

LINES = ["きょうはよい天気です。", "", "ASCII and 漢字"]
CODECS = {
    "utf-8": "utf-8",
    "utf-8-sig": "utf-8-bom",
    "utf-16": "utf-16-le-bom",
    "utf-16-le": "utf-16-le",
    "utf-16-be": "utf-16-be",
    "cp932": "cp932",
    "euc_jp": "euc-jp",
    "iso2022_jp": "iso-2022-jp",
}


class Pipe(io.BufferedIOBase):
    def __init__(self, chunks):
        self.chunks = list(chunks)

    def read1(self, size=-1):
        return self.chunks.pop(0) if self.chunks else b""


@pytest.mark.parametrize("codec", CODECS)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_every_encoding_and_line_end(codec, end):
    for final in ("", end):
        data = (end.join(LINES) + final).encode(codec)
        text = decode(data)
        assert (text.lines, text.encoding.name, text.rivals) == (LINES, CODECS[codec], ())
        for size in (1, 2, 3, 7, 1000):
            assert list(stream_lines(Pipe(data[at : at + size] for at in range(0, len(data), size)))) == LINES


@pytest.mark.parametrize("codec", ["utf-8", "cp932", "euc_jp"])
def test_japanese_far_below_ascii_is_found(codec):
    data = b"plain line\n" * 20_000 + "最後の行だけ日本語です\n".encode(codec)
    assert decode(data).lines[-1] == list(stream_lines(io.BytesIO(data)))[-1] == "最後の行だけ日本語です"


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"\xad\xa1\xa4\xc8\xad\xea\xa4\xc8\xfc\xe2\xa4\xc8\x8f\xf4\xfb", "①と㈱と髙と髙"),
        (b"\x1b$B-!$H\x1b(I1\x1b(B", "①とｱ"),
        ("日本語の文です".encode() + b"\xff", "日本語の文です\udcff"),
        (b"\x93\xfa\x96\x7b\x8c\xea\x82\xc5\x82\xb7\x81\n", "日本語です\udc81\n"),
        (b"r\xe9sum\xe9", "r\udce9sum\udce9"),
        (b"a\x00b\x1b[31m\x1b(B", "a\x00b\x1b[31m\x1b(B"),
        ("ﾃｽﾄﾃﾞｰﾀ".encode("cp932"), "ﾃｽﾄﾃﾞｰﾀ"),
    ],
)
def test_extensions_and_damage(data, expected):
    assert decode(data).text == expected


def test_a_short_file_can_be_ambiguous():
    assert [rival.name for rival in decode("ｱｲｳｴ".encode("cp932")).rivals] == ["cp932"]
    assert decode("ｱｲｳｴ".encode("cp932"), encoding="Shift_JIS").text == "ｱｲｳｴ"
    assert not decode("café".encode()).rivals


def test_a_named_encoding_follows_the_files_bom():
    assert decode(b"\xfe\xff\x30\x42", encoding="utf-16").text == "あ"
    assert decode("あ\n".encode("utf-16-be"), encoding="utf-16").text == "あ\n"
    assert decode("あ".encode("utf-8-sig"), encoding="utf8").encoding.name == "utf-8-bom"


@pytest.mark.parametrize("name", ["", "klingon", "rot13", "base64", "unicode_escape", "utf-7", "idna", "a\0", "\udcff"])
def test_unusable_encodings_are_refused(name):
    with pytest.raises(TextFileError, match="Unknown encoding"):
        lookup(name)


def test_a_line_is_yielded_before_the_next_is_read():
    pipe = Pipe(["いち\r".encode(), "\nに\n".encode(), b"3"])
    lines = stream_lines(pipe)
    assert [(next(lines), len(pipe.chunks)) for _ in range(3)] == [("いち", 2), ("に", 1), ("3", 0)]


def test_an_endless_line_is_refused():
    with pytest.raises(TextFileError, match="line 2 is longer than 100 B"):
        list(stream_lines(Pipe([b"a\n", *[b"b" * 60] * 9]), line_limit=100))


def test_what_is_not_text_is_refused_by_name(tmp_path):
    (tmp_path / "noise").write_bytes(random.Random(0).randbytes(500))
    (tmp_path / "large").write_bytes(b"a" * 2048)
    os.mkfifo(tmp_path / "pipe")
    causes = {"noise": "binary", "large": "limit is 1 KiB", "pipe": "not a regular", ".": "directory", "no": "no such"}
    for name, cause in causes.items():
        with pytest.raises(TextFileError, match=cause):
            read_text(tmp_path / name, limit=1024)


@pytest.mark.parametrize(
    "text",
    [
        "かんじ\t漢字\nあ\ta,b",
        '\n# note\nかんじ,漢字,,\n,,,\n"あ","a,b"\n',
        "私の辞書;\n;\n読み;単語\nかんじ ; 漢字\nあ;a,b",
        'sep=,\nReading,Word\nかんじ,　漢字\nあ,"a,b"',
    ],
)
def test_tables_as_spreadsheets_save_them(text):
    rows = [row for row in read_rows(text.split("\n")) if not row.heading]
    assert [row.cells for row in rows] == [["かんじ", "漢字"], ["あ", "a,b"]]
    assert all(text.split("\n")[row.number - 1] == row.line for row in rows)


def test_separators_and_quotes_can_be_data():
    assert [row.cells for row in read_rows([",\t、", '"\t”', ";\t；"])] == [[",", "、"], ['"', "”"], [";", "；"]]
    assert not next(read_rows(["よみ\t読み\t名詞"])).heading


def test_printable_spells_out_what_a_terminal_would_obey():
    assert printable("あ\x1b]0;x\x07\x9b\udcff\t", keep="\t") == "あ^[]0;x^G<U+009B>\\xff\t"
