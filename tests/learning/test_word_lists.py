"""Word lists are read as the programs and people that wrote them mean them, and their words can be typed."""

import io
import os
import pty
import random
import stat
import subprocess
import zipfile

import pytest

from conversion import Converter
from conversion.learning.entries import UserWord
from conversion.learning.parts_of_speech import inflect
from editor.cli import main
from editor.ime.directory.opening import load_learned
from tests.japanese.writer import Writer
from tests.learning.lists import import_bytes
from tests.support.terminal import KAKITE
from userdata.dictionaries import exchange, tables
from userdata.dictionaries.exchange import export
from userdata.dictionaries.grammar import make_word
from userdata.dictionaries.personal import WordFile
from userdata.textfile import TextFileError


def pairs(text, encoding="utf-8"):
    imported = import_bytes(text.encode(encoding))
    assert imported.skipped == []
    return [word[:2] for word in imported.words]


@pytest.fixture
def bring(tmp_path, capfd):
    def bring(text):
        (tmp_path / "list").write_text(text)
        assert main(["dict", "import", str(tmp_path / "list")]) == 0
        return "".join(capfd.readouterr())

    return bring


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ("いt /行/[って/行/]/", {"行く"}),
        ("きt /来/[て/来/]/\nこn /来/", {"来る"}),
        ("みm /見/[ます/見/]/", {"見る"}),
        ("およi /泳/", {"泳ぐ"}),
        ("あそn /遊/", {"遊ぶ"}),
        ("あきr /明/[ら/明/]/", {"明らか"}),
        ("かならz /必/", {"必ず"}),
        ("あたらs /新/", {"新しい"}),
        ("たb /食/", {"食べる"}),
        ("かt /勝/買/[った/買/]/[つ/勝/]/", {"勝つ", "買う"}),
    ],
)
def test_okurigana_entries_are_the_lexicon_s_own_words(entries, words):
    imported = import_bytes(entries.encode())
    assert ({word.text for word in imported.words}, imported.guesses) == (words, [])


@pytest.mark.parametrize(
    ("entries", "guesses"),
    [
        ("ぬぽr /ヌポ/\nぬぽt /ヌポ/[って/ヌポ/]/", ["ヌポる"]),
        ("ぬぽn /ヌポ/\nぬぽm /ヌポ/", ["ヌポむ"]),
        ("ぬぽk /ヌポ/\nぬぽi /ヌポ/", ["ヌポい", "ヌポく"]),
        ("ぬぽk /ヌポ/\nぬぽi /ヌポ/\nぬぽs /ヌポ/", ["ヌポい"]),
        ("ぬぽk /ヌポ/", ["ヌポく"]),
        ("ぬぽb /ヌポ/[べる/ヌポ/]/", ["ヌポべる"]),
        ("かk /書/\nかb /書/", []),
    ],
)
def test_only_what_the_lexicon_lacks_is_guessed(entries, guesses):
    assert [word.text for word in import_bytes(entries.encode()).guesses] == guesses


def test_an_skk_dictionary_spoils_no_ordinary_word(bring, tmp_path):
    readings = ["いつ", "すぐにあきる", "おおきな", "きつい", "さく", "がっこうへいった"]
    before = [Converter().convert(reading).text for reading in readings]
    assert "guesses" in bring("いt /行/\nあきr /明/[ら/明/]/\nおおk /多/\nきt /来/\nさk /鮫/\nかk /掻/\nぬぽr /ヌポ/\n")
    converter = Converter(load_learned(tmp_path)[0])
    assert [converter.convert(reading).text for reading in readings] == before
    assert converter.convert("かく").text == "掻く"
    assert "鮫く" in [each.text for each in converter.analyse("さく").candidates(0)]
    assert "ヌポった" in [each.text for each in converter.nbest("ぬぽった", 5)]


@pytest.mark.parametrize(
    "line", [";; -*- mode: fundamental; coding: euc-jis-2004 -*-", ";; -*- coding: euc-jisx0213-unix -*-"]
)
def test_an_skk_file_s_coding_line_is_believed_while_it_is_true(line):
    for encoding in ("euc-jis-2004", "utf-8", "utf-16"):
        assert pairs(line + "\nもがき /踠き/\n", encoding) == [("もがき", "踠き")]
    assert pairs(";; coding: utf-8\nねこ /猫/\n", "euc-jp") == pairs(";; coding: euc-jp\nねこ /猫/\n", "cp932")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("!?\t⁉\t記号\n#め\t目\t名詞\n//\t／\t記号\n", ["!?", "//"]),
        ("!Microsoft IME Dictionary Tool\n!め\t目\t名詞\n#め\t目\t名詞\n//\t／\t記号\n", ["#め", "//"]),
        ("!!ATOK_TANGO_TEXT_HEADER_1\n#め\t目\t名詞\n", ["#め"]),
        ('// mine\n"#め","目","普通名詞"\n//"て","手","普通名詞"\n"!","！","無品詞"\n', ["#め", "!"]),
        ("# Gboard Dictionary version:1\n#め\t目\tja-JP\nて\t手\t\n", ["#め", "て"]),
    ],
)
def test_each_program_has_its_own_comment_sign(text, readings):
    assert [reading for reading, _ in pairs(text)] == readings


def test_quotes_are_text_unless_a_spreadsheet_wrote_them():
    assert pairs('いん\t"引"\t名詞\nに\t""\t記号\n') == [("いん", '"引"'), ("に", '""')]
    for text in ('いん,"""引"""', '"いん"\t"""引"""', '読み\t単語\nいん\t"""引"""'):
        assert pairs(text) == [("いん", '"引"')]


@pytest.mark.parametrize("name", [*exchange.EXPORT_FORMATS, "words.txt"])
def test_every_word_comes_back(name):
    rng = random.Random(3)
    signs = [*"#!/\"',;|[]()<>\\=&＃！", "//", "#1", "a", "Z", "1"]

    def some(extra):
        return "".join(rng.choices([*signs, *extra], k=rng.randint(1, 3)))

    for _ in range(150):
        words = [
            make_word(some("よみぬ"), some(["語", "\xa0", "\u3000", " ", "\u202e"]), "", some("注")) for _ in range(4)
        ]
        words += [make_word("ぬぽる", "ヌポる", "verb"), make_word("くださる", "下さる", "godan")]
        if name == "words.txt":
            WordFile().change(add=words, remove=lambda word: True)
            back, left_out = (file := WordFile()).read(), file.problems
        else:
            data, left_out = export(words, name)
            imported = import_bytes(data)
            back = imported.words + imported.guesses
        assert {word[:2] for word in back} == {word[:2] for word in words if word not in left_out}
        assert not left_out or name == "skk"


@pytest.mark.parametrize(
    "text",
    [
        "用語,読み\nNumPy,なむぱい\n",
        "No.,ヨミガナ,意味,単語\n1,なむぱい,数値計算,NumPy\n",
        "社内の用語集\n\nTerm;Reading (kana);Added\nNumPy;なむぱい;2024\n",
        "品詞\t表記\tふりがな\n名詞\tNumPy\tナムパイ\n品詞\t表記\tふりがな\n",
    ],
)
def test_a_header_decides_the_columns(text):
    assert import_bytes(text.encode()).words == [UserWord("なむぱい", "NumPy")]


def test_words_before_readings_are_noticed_without_a_header():
    imported = import_bytes("形態素,けいたいそ\nトークン,とーくん\n".encode())
    assert ([word.text for word in imported.words], len(imported.notes)) == (["形態素", "トークン"], 1)


@pytest.mark.parametrize("text", ["1,ねこ,猫\n2,いぬ,犬\n", "めも\t名詞\t猫\tねこ\nめも\t名詞\t犬\tいぬ\n"])
def test_columns_in_an_unknown_order_are_not_guessed(text):
    imported = import_bytes(text.encode())
    assert (imported.words, ["first row" in problem.reason for problem in imported.skipped]) == ([], [True, True])


@pytest.mark.parametrize("header", ["No,読み,品詞", "番号,単語,品詞", "ID,よみ,製品", "読み,品詞,意味"])
def test_a_header_that_lacks_the_reading_or_the_word_imports_nothing(header):
    imported = import_bytes(f"{header}\n1,ねこ,名詞\n2,いぬ,名詞\n".encode())
    assert imported.words == [] and "first row" in imported.skipped[-1].reason


@pytest.mark.parametrize("separator", ["\t", ","])
def test_a_hand_edited_file_keeps_its_columns(separator):
    path = WordFile().path
    path.parent.mkdir(parents=True)
    path.write_text("単語|意味|よみ\n猫|動物|ねこ\nイヌ||いぬ\n".replace("|", separator))
    assert main(["dict", "add", "さる", "サル"]) == main(["dict", "add", "さぼる", "サボる", "verb"]) == 0
    assert main(["dict", "remove", "いぬ"]) == 0
    expected = "# kakite words format 1\n単語|意味|よみ|品詞\n猫|動物|ねこ\nサル||さる\nサボる||さぼる|動詞ラ行五段\n"
    assert path.read_text() == expected.replace("|", separator)
    assert [word.reading for word in WordFile().read()] == ["ねこ", "さる", "さぼる"]


@pytest.mark.parametrize(
    ("row", "word", "form"),
    [
        ("い\t逝\tカ行五段特殊", "逝く", "逝っ"),
        ("なさ\t為さ\tラ行五段特殊", "為さる", "為さい"),
        ("こ\t請\tワ行五段特殊", "請う", "請わ"),
        ("かわい\tかわい\t形容詞*", "かわいい", "かわいく"),
        ("えもい\tエモい\t形容詞", "エモい", "エモく"),
        ("やってく\tやって来\tカ変動詞", "やって来る", "やって来い"),
    ],
)
def test_atok_s_stems_and_irregular_verbs(row, word, form):
    (found,) = import_bytes(f"!!ATOK_TANGO_TEXT_HEADER_1\n{row}\n".encode()).words
    assert found.text == word
    assert form in [text for _, text, _ in inflect(*found[:3])]


def test_an_unknown_part_of_speech_makes_a_noun_with_a_note(bring):
    said = bring('"さんぽ","散歩","サ変名詞"\n"つくば","筑波","単純地名"\n"ほげ","保下","謎詞"\n')
    assert [word.part_of_speech for word in WordFile().read()] == ["名詞サ変", "地名", "名詞"]
    assert "line 3: the part of speech 謎詞 is not known, so it is a noun" in said


def test_gboard_s_archive():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("dictionary.txt", "# Gboard Dictionary version:2\nねこ\t猫\tja-JP\t\n")
    imported = import_bytes(data.getvalue())
    assert (imported.words, imported.notes) == ([UserWord("ねこ", "猫")], [])


@pytest.mark.parametrize(
    ("reading", "keys"),
    [
        (":ねこ", ":neko"),
        ("＠ねこ", "@neko"),
        ("ｎｋ", "nk"),
        ("!?", "!?"),
        ("２ひき", "2hiki"),
        ("omw", "omw"),
        ("ね-こ.", "ne-ko."),
    ],
)
@pytest.mark.parametrize("width", ["half", "full"])
def test_a_reading_can_be_typed_whatever_its_width(bring, reading, keys, width):
    bring(f"{reading}\t🐈\t記号\n")
    assert Writer(digit_width=width, latin_width=width).type(keys + " <CR>").text == "🐈"


def test_skk_readings_without_kana_convert_only_where_they_are_meant(bring, tmp_path):
    bring("100 /💯/\nno /ノー/\n")
    converter = Converter(load_learned(tmp_path)[0])
    assert [converter.convert(each).text for each in ("100", "１００", "100えん", "の")] == ["💯", "💯", "100円", "の"]


def test_a_no_break_space_is_a_word(bring, tmp_path):
    bring("すきま /\xa0/隙間/\n")
    learned, problems = load_learned(tmp_path)
    assert ([word.text for word in learned.words("すきま")], problems) == (["\xa0", "隙間"], [])


@pytest.mark.parametrize("text", ["よみ\t単語\n# mine\nあ\t亜\nい\t井\n{}", "あk /空/[く/空/]/\nい /井/\n{}"])
def test_too_many_words_are_refused_before_any_is_parsed(monkeypatch, text):
    monkeypatch.setattr(exchange, "MOST_WORDS", 2)
    monkeypatch.setattr(exchange, "_MOST_LINES", 10)
    assert import_bytes(text.format("").encode()).words
    monkeypatch.setattr(tables, "make_word", None)
    monkeypatch.setattr(exchange.skk, "make_word", None)
    with pytest.raises(TextFileError, match="at most"):
        import_bytes(text.format(text.split("\n")[-2]).encode())


def test_an_export_keeps_the_permissions_of_the_file_that_it_replaces(bring, tmp_path):
    bring("ねこ\t猫\n")
    (out := tmp_path / "out").touch(0o600)
    assert main(["dict", "export", str(out)]) == 0
    assert (stat.S_IMODE(out.stat().st_mode), out.read_text()) == (0o600, "ねこ\t猫\t名詞\t\n")


@pytest.mark.parametrize("name", exchange.EXPORT_FORMATS)
def test_an_export_cannot_steer_a_terminal(bring, name):
    bring("のぞみ\t望\u202eみ\n")
    ours, theirs = pty.openpty()
    subprocess.run([*KAKITE, "dict", "export", "--format", name], stdout=theirs, check=True)
    assert "望<U+202E>み" in os.read(ours, 4096).decode()
    os.close(ours), os.close(theirs)


@pytest.mark.parametrize("arguments", [["dict", "list", "a"], ["dict"], ["convert", "a"], ["tutor"]])
def test_a_wrong_argument_is_quoted_as_text(arguments, capfd):
    with pytest.raises(SystemExit):
        main([*arguments, "--\x1b[2J\u202e"])
    assert not {"\x1b", "\u202e"} & set(capfd.readouterr().err)
