"""Proofreading, in the editor and by `kakite check`."""

import json

import pytest

from editor.cli import main
from editor.core.picker import picker_of
from tests.support.driver import Driver

WRONG = "それは以外な結果だった。\n新聞社の汽車が取材に来た。\nサーバーを立てる。サーバーを止める。サーバを見る。\n"
RIGHT = "それは意外な結果だった。\n新聞社の記者が取材に来た。\nサーバーを立てる。サーバーを止める。サーバーを見る。\n"


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.md").write_text(WRONG)
    return tmp_path / "a.md"


@pytest.fixture
def check(capsys):
    def run(*arguments):
        status = main(["check", *map(str, arguments)])
        out, err = capsys.readouterr()
        return status, out.splitlines(), err

    return run


def proofread(file, keymap="emacs", before="", **settings):
    return Driver(path=file, keymap=keymap, **settings).type(before + "<C-]>s").settle()


def test_check_prints_findings_and_writes_nothing(file, check, home):
    status, lines, _ = check("a.md")
    assert status == 1
    assert [line.split("?")[0].split(",")[0] for line in lines] == [
        "a.md:1:4: misconversion: 以外: 意外",
        "a.md:2:5: misconversion: 汽車: 記者",
        "a.md:3:19: spelling: サーバ: サーバー",
    ]
    assert [*file.parent.iterdir(), *home.iterdir()] == [file]


def test_right_text_passes(file, check):
    file.write_text(RIGHT)
    assert check(file) == (0, [], "")


def test_json(file, check):
    record = json.loads(check("--json", "a.md")[1][0])
    assert [record[key] for key in ("file", "line", "column", "kind", "text")] == [
        "a.md",
        1,
        4,
        "misconversion",
        "以外",
    ]
    assert record["proposals"][0] == "意外"


def test_spellings_are_compared_across_files_and_encodings(file, check):
    file.write_text("会議を行う。実験を行った。\n")
    file.with_name("b.txt").write_bytes("一行目。\r\n　明日は調査を行なう予定である。\r\n".encode("cp932"))
    assert check("b.txt")[0] == 0
    assert check("a.md", "b.txt")[1] == ["b.txt:2:8: spelling: 行なう: 行う? (used 2 times)"]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.md", "`{0}`\n```\n{0}\n```\n<!-- {0} -->\n"),
        ("a.tex", "${0}$\n\\begin{{verbatim}}\n{0}\n\\end{{verbatim}}\n"),
    ],
)
def test_code_and_markup_are_skipped(file, check, name, text):
    file.with_name(name).write_text(text.format("それは以外な結果だった。"))
    assert check(name)[:2] == (0, [])


def test_a_bad_file_is_named_and_the_others_are_checked(file, check):
    file.with_name("b.png").write_bytes(b"\x89PNG\r\n\x1a\n" + bytes(64))
    status, lines, errors = check("none\x1b[2J.md", "b.png", ".", "a.md")
    assert (status, len(lines), len(errors.splitlines())) == (2, 3, 3)
    assert "\x1b" not in errors


@pytest.mark.parametrize(("keymap", "undo"), [("emacs", "<C-_>"), ("vim", "u")])
def test_one_key_takes_each_proposal(file, keymap, undo):
    driver = proofread(file, keymap)
    assert (driver.text, driver.frame().styled("search.current")) == (WRONG, ["以外"])
    assert driver.type("yyy").text == RIGHT
    assert driver.message == "Proofreading is done"
    assert driver.type(undo).text == RIGHT.replace("サーバーを見る", "サーバを見る")


def test_skipped_findings_stay_as_the_list_of_results(file):
    driver = proofread(file).type("nnpq")
    assert (driver.text, driver.cursor) == (WRONG, (1, 4))
    assert driver.type("<M-g>n").cursor == (2, 18)


def test_the_candidates_offer_other_homophones(file):
    driver = proofread(file).type("n <C-g> ")
    labels = [item.label for item in picker_of(driver.editor).matches]
    assert labels[0] == "記者"
    driver.type("<Down>" * labels.index("貴社") + "<CR>")
    assert "の貴社が" in driver.text
    assert "サーバ" in driver.editor.reader.label


def test_what_is_called_right_is_remembered(file, check):
    proofread(file).type("naa").close()
    assert len(check(file)[1]) == 1
    assert proofread(file).editor.reader.label.startswith("1/1 以外")
    file.write_text("事件について汽車が取材して記事を書いた。\n")
    assert check(file)[0] == 1


def test_private_mode_stores_nothing(file, check):
    driver = proofread(file, private=True).type("aq<C-]>s").settle()
    assert driver.editor.reader.label.startswith("1/2")
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.parametrize(("keymap", "select"), [("emacs", "<C-n><C-Space><C-e>"), ("vim", "jV")])
def test_a_selection_limits_the_findings(file, keymap, select):
    assert proofread(file, keymap, select).editor.reader.label.startswith("1/1 汽車")


def test_it_can_be_stopped(file):
    driver = Driver(path=file).type("<C-]>sy<C-g>").settle()
    assert (driver.editor.reader, driver.text) == (None, WRONG)


def test_a_short_sentence_is_judged_by_the_meaning_of_its_words(file, check):
    file.write_text("汽車が駅に着いた。\n")
    assert check("a.md")[1] == []
    file.write_text("汽車が取材に来た。\n")
    assert [line.split("?")[0] for line in check("a.md")[1]] == ["a.md:1:1: misconversion: 汽車: 記者"]


def test_a_stray_old_form_is_found_but_not_in_a_name_or_in_old_prose(file, check):
    file.write_text("髙橋さんと國學院大學へ行き、畫面を見た。\n")
    assert [line.split("?")[0] for line in check("a.md")[1]] == ["a.md:1:15: misconversion: 畫面: 画面"]
    file.write_text("學校の圖書室で繪を見た。\n畫面の變化は單純である。\n")
    assert check("a.md")[1] == []
