import json
import subprocess

import pytest

from conversion.types import MAX_READING
from editor.cli import main
from tests.support.terminal import KAKITE
from userdata.settings_file import settings_path


@pytest.fixture
def convert(tmp_path, capfd):
    def run(data, *options):
        (tmp_path / "in").write_bytes(data.encode() if isinstance(data, str) else data)
        status = main(["convert", *options, str(tmp_path / "in")])
        return (status, *capfd.readouterr())

    return run


def test_one_result_a_line_and_nothing_written(convert, home):
    assert convert("としょかん\n\n校正の仕事。\tこうせい\n") == (0, "図書館\n\n校正\n", "")
    assert not list(home.iterdir())


def test_a_spreadsheet_s_quotes_and_further_columns(convert):
    lines = '"校正の""仕事""。"\t"こうせい"\n本を借りに\tとしょかん\tめも\n\tとしょかん\t\n"あ"と\t"ほん"を\n'
    status, output, errors = convert(lines)
    assert (status, output) == (0, '校正\n図書館\n図書館\n"本"を\n')
    assert ":2: columns after the second are ignored" in errors
    assert json.loads(convert(lines, "--json")[1].split("\n")[0])["context"] == '校正の"仕事"。'


def test_between_reads_the_text_on_both_sides(convert):
    lines = "\tはし\tを渡る。\n\tはし\tで食べる。\nここ数\tじつ\t\nここ数\tじつ\nとしょかん\n本を\t\t読む\n\n"
    assert convert(lines, "--between") == (0, "橋\n箸\n日\n日\n図書館\n\n\n", "")
    assert convert("\thashi\tを渡る。\n", "--between", "--romaji") == (0, "橋\n", "")
    assert convert("\tそしてかみ\tを切った。\n", "--between", "--shorthand") == (0, "そして髪\n", "")
    record = json.loads(convert('大きな\tはし\t"を渡る。"\n', "--between", "--json")[1])
    assert [record[name] for name in ("context", "reading", "after", "text")] == ["大きな", "はし", "を渡る。", "橋"]
    status, output, errors = convert("\tはし\tを渡る。\tめも\n", "--between")
    assert (status, output) == (0, "橋\n")
    assert ":1: columns after the third are ignored" in errors


def test_romaji_gives_what_space_would(convert, home):
    keys = "zannendesu.\n\nredisnisetsuzokusuru\n校正の仕事。\tkousei\nkyou ha hare\n"
    assert convert(keys, "--romaji") == (0, "残念です。\n\nredisに接続する\n校正\n今日は晴れ\n", "")
    assert not list(home.iterdir())


def test_romaji_follows_the_settings(convert):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text('correct_slips = false\nfull_stop = "．"\n')
    record = json.loads(convert("zannendesu.", "--romaji", "--json")[1])
    assert "".join(each["reading"] for each in record["results"][0]["bunsetsu"]) == "ざんえんです．"


def test_nbest_segments_and_codes(convert):
    assert convert("ほんをよむ", "--segments", "--nbest", "2")[1].rstrip().split("\t")[0] == "本を|読む"
    assert convert("かんじ", "--nbest", "4")[1].count("\t") == 3
    assert convert("{1}かんじ{3}", "--idiom")[1] == "幹事\n"
    assert "{1}" in convert("{1}かんじ{3}")[1]


def test_json(convert):
    record = json.loads(convert("ほんをよむ", "--json")[1])
    assert record["text"] == "本を読む"
    assert record["results"][0]["bunsetsu"] == [
        {"reading": "ほんを", "text": "本を"},
        {"reading": "よむ", "text": "読む"},
    ]


@pytest.mark.parametrize(
    "data",
    [
        "がっこうへいく\r\n".encode("utf-8-sig"),
        "がっこうへいく\t\r\n".encode("utf-16"),
        "がっこうへいく\n".encode("cp932"),
        "ガッコウヘイク\n",
        "ｶﾞｯｺｳﾍｲｸ\n",
        "か\u3099っこうへいく ",
    ],
)
def test_files_as_notepad_and_excel_save_them(convert, data):
    assert convert(data)[:2] == (0, "学校へ行く\n")


@pytest.mark.parametrize("options", [(), ("--json",)])
def test_control_characters_never_reach_the_terminal(convert, options):
    output = convert("ほん\x1b[2J\x9bほん\n", *options)[1]
    assert "本" in output
    assert not {"\x1b", "\x9b"} & set(output)


def test_a_line_too_long_is_reported_and_kept(convert):
    status, output, errors = convert("あ" * (MAX_READING + 1) + "\nとしょかん\n")
    assert (status, output) == (1, "あ" * (MAX_READING + 1) + "\n図書館\n")
    assert ":1: the reading is longer" in errors


def test_a_missing_file_or_directory_is_named(convert, capfd):
    assert main(["convert", "no-such-file"]) == 1
    assert "no-such-file" in capfd.readouterr().err
    status, _, errors = convert("あ", "--directory", "no-such-folder")
    assert status == 1
    assert "no-such-folder" in errors


def test_each_answer_comes_before_the_next_line_is_sent():
    with subprocess.Popen(
        [*KAKITE, "convert"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
    ) as process:
        for reading, text in (("としょかん", "図書館"), ("べんきょう", "勉強")):
            print(reading, file=process.stdin, flush=True)
            assert process.stdout.readline() == text + "\n"


def test_romaji_follows_the_settings_as_the_editor_does(convert):
    settings_path().parent.mkdir(parents=True)
    settings_path().write_text('idiom_style = "strict"\ncomma = "，"\nfull_stop = "．"\n', "utf-8")
    assert convert("watashiha,kanjiwokaku.\n\n", "--romaji") == (0, "わたしは，かんじをかく．\n\n", "")
