"""Import and export of other programs' dictionaries."""

import plistlib
import random

import pytest

from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import PARTS_OF_SPEECH
from editor.cli import main
from tests.learning.lists import import_bytes
from userdata.dictionaries import exchange
from userdata.dictionaries.exchange import export
from userdata.textfile import TextFileError

WORDS = [
    UserWord("かきて", "書き手"),
    UserWord("むろらん", "室蘭", "地名"),
    UserWord("ぐぐる", "ググる", "動詞ラ行五段"),
]
MOZC = "かきて\t書き手\t名詞\nむろらん\t室蘭\t地名\nぐぐる\tググる\t動詞ラ行五段\n"
MS_IME = "!Microsoft IME Dictionary Tool\r\n!Format:WORDLIST\r\n\r\nかきて\t書き手\t名詞\r\n" + (
    "むろらん\t室蘭\t地名その他\r\nぐぐる\tググる\tら行五段\r\n"
)
ATOK = "!!ATOK_TANGO_TEXT_HEADER_1\r\nかきて\t書き手\t名詞*\r\nﾑﾛﾗﾝ\t室蘭\t固有地名$\r\nぐぐ\tググ\tラ行五段*\r\n"


@pytest.mark.parametrize(
    ("text", "encoding", "name"),
    [
        (MOZC, "utf-8", "Mozc"),
        (MS_IME, "utf-16", "MS-IME"),
        (MS_IME, "cp932", "MS-IME"),
        (ATOK, "utf-16", "ATOK"),
        (ATOK, "cp932", "ATOK"),
        (MOZC.replace("\n", "\r\n\r\n"), "utf-8-sig", "Mozc"),
        (MOZC.replace("\t", ","), "cp932", "Mozc"),
        (MOZC.replace("かきて", "カキテ").replace("ぐぐる", "ｸﾞｸﾞﾙ"), "utf-16-be", "Mozc"),
        ("よみ\t単語\t品詞\n" + MOZC, "euc-jp", "Mozc"),
        ("単語,読み,品詞\n書き手,かきて,名詞\n室蘭,むろらん,地名\nググる,ぐぐる,動詞ラ行五段\n", "cp932", "Mozc"),
    ],
)
def test_format_and_encoding_are_recognised(text, encoding, name):
    imported = import_bytes(text.encode(encoding))
    assert (imported.format, imported.words, imported.skipped, list(imported.rivals)) == (name, WORDS, [], [])


@pytest.mark.parametrize("encoding", ["cp932", "euc-jp", "utf-8"])
def test_one_short_row_is_enough_to_tell_the_encoding(encoding):
    imported = import_bytes("あい\t藍\n".encode(encoding))
    assert (imported.words, list(imported.rivals)) == ([UserWord("あい", "藍")], [])


def test_skipped_rows_have_their_numbers_and_reasons():
    rows = [
        "用語集",
        "かきて\t書き手",
        "よみだけ",
        "漢字\t漢字",
        "\t保下",
        "えす\ta\x1b[2Jb",
        "あ" * 101 + "\t亜",
    ]
    imported = import_bytes("\n".join(rows).encode(), encoding="utf-8")
    assert imported.words == WORDS[:1]
    causes = {1: "title", 3: "a tab", 4: "kanji", 5: "missing", 6: "control", 7: "100"}
    assert [problem.number for problem in imported.skipped] == list(causes)
    for problem in imported.skipped:
        assert causes[problem.number] in problem.reason
        assert "\x1b" not in problem.describe("words.txt")


def test_a_spreadsheet_s_cell_with_a_line_break_is_one_cell():
    imported = import_bytes('かきて,書き手,名詞,"一行目\nつぎ,次"\nじゅうしょ,"東京\nみなと",名詞\nあい,藍\n'.encode())
    assert imported.words == [UserWord("かきて", "書き手", "名詞", "一行目 つぎ,次"), UserWord("あい", "藍")]
    assert [(problem.number, "line break" in problem.reason) for problem in imported.skipped] == [(3, True)]


@pytest.mark.parametrize("kind", [plistlib.FMT_XML, plistlib.FMT_BINARY])
def test_plist(kind):
    imported = import_bytes(plistlib.dumps([{"shortcut": "かきて", "phrase": "書き手"}, {"phrase": 3}], fmt=kind))
    assert imported.words == WORDS[:1]
    assert [problem.number for problem in imported.skipped] == [2]


def test_a_plist_that_declares_entities_is_refused():
    with pytest.raises(TextFileError, match="plist is damaged"):
        import_bytes(b'<?xml version="1.0"?><!DOCTYPE plist [<!ENTITY a "aa">]><plist><array/></plist>')


@pytest.mark.parametrize("encoding", ["euc-jp", "utf-8"])
def test_skk(encoding):
    text = r""";; okuri-ari entries.
よn /読/
よm /読/[む/読/]/
たかi /高/
;; okuri-nasi entries.
かんじ /漢字/幹事;宴会の/
いま /(current-time-string)/今/
どす /(concat "DOS\057V")/
ちょう> /超/
#がつ /#1月/
"""
    imported = import_bytes(text.encode(encoding))
    assert imported.words == [
        UserWord("よむ", "読む", "動詞マ行五段"),
        UserWord("たかい", "高い", "形容詞"),
        UserWord("かんじ", "漢字"),
        UserWord("かんじ", "幹事", "名詞", "宴会の"),
        UserWord("いま", "今"),
        UserWord("どす", "DOS/V"),
        UserWord("ちょう", "超", "接頭語"),
    ]
    assert [(problem.number, "Lisp" in problem.reason) for problem in imported.skipped] == [(7, True), (10, False)]


@pytest.mark.parametrize("name", ["mozc", "msime"])
def test_export_and_import_give_the_same_words(name):
    words = [*WORDS, UserWord("きしゃ", "汽車", "抑制単語", "使わない")]
    data, left_out = export(words, name)
    assert (import_bytes(data).words, left_out) == (words, [])
    assert data.startswith(b"\xff\xfe!\0") == (name == "msime")


@pytest.mark.parametrize("name", exchange.EXPORT_FORMATS)
def test_every_part_of_speech_can_be_exported(name):
    words = [UserWord("ほげ" + each.ending, "保" + each.ending, kind) for kind, each in PARTS_OF_SPEECH.items()]
    data, left_out = export(words, name)
    assert import_bytes(data).skipped == [] or name == "skk"
    assert [word.part_of_speech for word in left_out] == ["抑制単語"] * (name == "skk")


def test_skk_export_escapes_slashes_and_never_writes_live_lisp():
    words = [UserWord("どす", "DOS/V;1"), UserWord("りすぷ", "(kill-emacs)"), WORDS[2]]
    data, _ = export(words, "skk")
    assert "ぐぐr /ググ/" in data.decode().split(";; okuri-nasi")[0]
    assert b"/(kill-emacs)/" not in data
    assert import_bytes(data).words == [words[2], *words[:2]]


def test_damaged_input_gives_words_or_a_clear_error():
    rng = random.Random(0)
    items = [{"shortcut": "かきて", "phrase": "書き手"}]
    samples = [MOZC.encode(), ATOK.encode("utf-16"), "かk /書/[く/書/]/\nあ /亜;注/\n".encode("euc-jp")]
    samples += [plistlib.dumps(items), plistlib.dumps(items, fmt=plistlib.FMT_BINARY)]
    for _ in range(600):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 3)] = rng.choice([b"", b"\t", b"\n", b'"', b"/", rng.randbytes(2)])
        try:
            words = import_bytes(bytes(data)).words
        except TextFileError:
            continue
        for name in exchange.EXPORT_FORMATS:
            assert export(words, name)[0] is not None
        assert all(word.reading and word.text and "\t" not in word.text for word in words)


@pytest.mark.parametrize("separator", "\t,;")
@pytest.mark.parametrize("header", ["", "よみ|単語|品詞|コメント\n"])
def test_a_quoted_cell_that_holds_a_tab_is_one_cell(separator, header):
    rows = 'かきて|書き手|名詞|"書く\t人"\n"よむ\tて"|読む手|名詞\nきくて|"聞く\t手"|名詞\n'
    imported = exchange.import_bytes((header + rows).replace("|", separator).encode())
    assert imported.words == [UserWord("かきて", "書き手", "名詞", "書く 人")]
    assert [each.reason for each in imported.skipped] == ["the reading has a tab in it", "the word has a tab in it"]


def test_two_quotes_in_an_input_method_s_row_are_text():
    words = exchange.import_bytes('いんち\t"\t記号\t12"\n'.encode()).words
    assert words == [UserWord("いんち", '"', "記号", '12"')]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("よみ,品詞\nかきて,名詞\n", "the word column is missing: none of よみ, 品詞 is named 単語 or word"),
        ("単語\t品詞\tコメント\n書き手\t名詞\t人\n", "the reading column is missing"),
        ("用語集\n用語,意味\n書き手,書く人\n", "the reading column is missing"),
        ("書き手\t名詞\n室蘭\t地名\n", "only one column comes before the part of speech"),
        ("書き手\n室蘭\n", "it has one column"),
        ("よみ,単語\n,書き手\n", "the reading is missing"),
        ("よみ,単語\n", "it has no rows of words"),
        ("", "it has no rows of words"),
    ],
)
def test_a_file_without_words_is_refused_with_its_cause(text, cause, tmp_path, capfd):
    (tmp_path / "list.csv").write_text(text)
    assert main(["dict", "import", str(tmp_path / "list.csv")]) != 0
    assert cause in capfd.readouterr().err.splitlines()[-1]
