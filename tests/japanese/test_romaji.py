import random
from pathlib import Path

import pytest

from conversion.script import romaji
from conversion.script.romaji import RomajiTable, default_table
from tests.japanese.writer import Writer
from userdata.romaji import load_rules, parse_rules


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("konnnichiha", "こんにちは"),
        ("kan'i", "かんい"),
        ("kanji", "かんじ"),
        ("hon", "ほん"),
        ("hon.", "ほん。"),
        ("shimbun", "しんぶん"),
        ("xtultultsu", "っっっ"),
        ("kittematcha", "きってまっちゃ"),
        ("pa-thi-", "ぱーてぃー"),
        ("vuvaiorin", "ゔゔぁいおりん"),
        ("zhzjzkzlz.", "←↓↑→…"),
        ("[a],i!?", "「あ」、い！？"),
        ("sisyatitu", "ししゃちつ"),
        ("whodyufyu", "うぉぢゅふゅ"),
        ("www", "www"),
        ("kyk", "kyk"),
        ("3.14to1,000to10:30to3.", "3.14と1,000と10:30と3。"),
        ("かﾞﾊﾟは゜na", "がパぱな"),
    ],
)
def test_spellings(keys, text):
    assert Writer().type(keys + "<CR>").text == text


def test_every_kana_can_be_spelled():
    table = default_table()
    for kana in map(chr, range(ord("ぁ"), ord("ゔ") + 1)):
        assert table.to_kana(table.spell(kana)) == (kana, "")


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("GitHub", "GitHub"),
        ("watashihaGitHubwotsukau.", "わたしはGitHubをつかう。"),
        ("JavaScriptnohon", "JavaScriptのほん"),
        ("GitHubtoGitLab", "GitHubとGitLab"),
        ("Unicode", "Unicode"),
        ("Chicago", "Chicago"),
        ("URLwohiraku", "URLをひらく"),
        ("Python3.12de", "Python3.12で"),
        ("Node.jsde", "Node.jsで"),
        ("C++no", "C++の"),
        ("Cgengo", "Cげんご"),
        ("Pythonde3kaikaku", "Pythonで3かいかく"),
        ("AIha2020nennni", "AIは2020ねんに"),
        ("Python3wo2kai", "Python3を2かい"),
        ("Ubuntu22.04de", "Ubuntu22.04で"),
        ("Tshatsuwokiru", "Tしゃつをきる"),
        ("Grafanawotsukau", "Grafanaをつかう"),
        ("Xcode15", "Xcode15"),
        ("AtoBnochigai", "AとBのちがい"),
        ("Anoataiha", "Aのあたいは"),
        ("Atomwo", "Atomを"),
        ("JRhigashinihon", "JRひがしにほん"),
        ("H2OtoQ&Awo", "H2OとQ&Aを"),
        ("Linuxka-neru", "Linuxかーねる"),
        ("Zxqvwotsukau", "Zxqvをつかう"),
        ("Nagano<C-q>de", "Naganoで"),
        ("GitHubde<BS><BS>b", "GitHub"),
        ("GitHubnikoukaisurukx<BS><BS>", "GitHubにこうかいする"),
    ],
)
def test_a_word_begun_with_a_capital_stays_latin(keys, text):
    assert Writer().type(keys + "<CR>").text == text


@pytest.mark.parametrize(
    ("keys", "text"),
    [
        ("Visual Studio Codewo ", "Visual Studio Codeを"),
        ("koreha Windows 11desu ", "これはWindows 11です"),
        ("GitHub wo ", "GitHubを"),
        ("GitHubto GitLab ", "GitHubとGitLab"),
        ("Git <CR>Hub ", "GitHub"),
    ],
)
def test_a_space_between_latin_words_is_kept(keys, text):
    assert Writer().type(keys + "<CR>").text == text


def test_the_documents_own_latin_words_are_known():
    assert Writer("Zokutano ").type("Zokutanode<CR>").text == "Zokutano Zokutanoで"


TABLE = "ka\tカ\nq\tん\nkk\tっ\tk\n;\tっ\n"


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode(),
        TABLE.replace("\n", "\r\n\r\n").encode("utf-16"),
        ("ローマ字表\n入力,出力,次の入力\n" + TABLE.replace("\t", ",")).encode("cp932"),
        ("# mine\n" + TABLE.replace("カ", "ｶ").replace("q", "ｑ")).encode("utf-8-sig"),
    ],
)
def test_the_users_table_replaces_ours_however_it_was_saved(tmp_path, data):
    path = tmp_path / "romaji.txt"
    path.write_bytes(data)
    assert load_rules(path)[1] == []
    assert Writer(romaji_table=str(path)).type("kkaq;a<CR>").text == "っカんっa"


@pytest.mark.parametrize(
    ("table", "keys", "text"),
    [
        ("s\t\t★\n★j\tぬ\nj\tと\n", "sjj", "ぬと"),
        ("t\t\tか\nか@\tが\nt;\tかん\n", "t@t", "がか"),
        ("x\t\tkya\nkya\tきゃ\n", "x", "きゃ"),
        ("ç\tっ\néa\tや\nñ\tn\n", "çéañ", "っやn"),
        ("zz\t" + "あ" * 90, "zz", "あ" * 90),
        ('a\tあ\n;\t;\n""\t〃\nz \t\u3000\n', ';""z', ";〃z"),
    ],
)
def test_rules_that_mozc_accepts(tmp_path, table, keys, text):
    (path := tmp_path / "romaji.txt").write_text(table)
    assert load_rules(path)[1] == []
    assert Writer(romaji_table=str(path)).type(keys + "<CR>").text == text


def test_of_a_loop_only_the_last_rule_is_refused():
    rules, problems = parse_rules(["a\t\tb", "bc\tあ\tac", "d\t\tbc", "e\tえ\te"], "t")
    assert [rule.keys for rule in rules] == ["a", "d"]
    assert [problem[:10] for problem in problems] == ["t, line 2:", "t, line 4:"]


def test_a_bad_rule_is_named_and_the_rest_load(tmp_path):
    path = tmp_path / "romaji.txt"
    path.write_text("a\tあ\nb\tぶ\tbb\n")
    writer = Writer(romaji_table=str(path))
    assert "line 2" in writer.message
    assert writer.type("a<CR>").text == "あ"


@pytest.mark.parametrize("content", [None, "", "か\tka\nき\tki\n", "# kakite romaji table, format 2\nka\tカ\n"])
def test_an_unusable_table_leaves_the_built_in_one(tmp_path, content):
    path = tmp_path / "romaji.txt"
    if content is not None:
        path.write_text(content)
    writer = Writer(romaji_table=str(path))
    assert "romaji.txt" in writer.message
    assert writer.type("ka<CR>").text == "か"


def test_any_table_that_loads_comes_to_an_end():
    rng = random.Random(1)

    def some(low, high):
        return "".join(rng.choices("abc", k=rng.randint(low, high)))

    for _ in range(300):
        rules, _ = parse_rules([f"{some(1, 3)}\t{'あ' * rng.randint(0, 2)}\t{some(0, 3)}" for _ in range(6)], "t")
        assert RomajiTable(rules).parse(some(0, 12), final=True)[1] == ""


def test_a_copy_of_the_built_in_table_loads_as_it():
    rules, problems = load_rules(Path(romaji.__file__).with_suffix(".tsv"))
    assert (rules, problems) == (list(default_table().rules.values()), [])
