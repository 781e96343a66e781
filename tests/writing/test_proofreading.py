"""Proofreading, in the editor and by `kakite check`."""

import io
import json
import os
import shutil
import subprocess
import sys
import threading
import time
import unicodedata

import pytest

from editor.cli import main, workers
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
    assert check("a.md", "b.txt")[1] == [
        "b.txt:2:8: spelling: 行なう: 行う? (this spelling once, the proposed one 2 times)"
    ]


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
    status, lines, errors = check("none\x1b[2J.md", "b.png", "a.md/x", "a.md")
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


def test_a_finding_in_private_text_is_not_stored_after_the_mode_is_off(tmp_path):
    driver = Driver(path=tmp_path / "a.md", private=True).paste(WRONG).type("<M-x>toggle-private-mode<CR><M-<>")
    driver.type("<C-]>s").settle().type("aq<C-]>s").settle()
    assert driver.editor.reader.label.startswith("1/2")
    assert not (tmp_path / ".kakite/accepted.txt").exists()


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


TYPOS = "前置き。\n\tabc のあと、申請書をを窓口に出した。\n"


def test_findings_are_whole_words_with_a_clear_count(file, check):
    file.write_text("会議を行う。実験を行う。調査を行なった。\n")
    assert check("a.md")[1] == ["a.md:1:16: spelling: 行なった: 行った? (this spelling once, the proposed one 2 times)"]


def test_messages_follow_the_language_and_kinds_do_not(file):
    file.write_text("会議を行う。実験を行う。調査を行なった。\n\n（あとで書く\n")
    done = run_check("a.md", LANG="ja_JP.UTF-8", LC_ALL="", LC_MESSAGES="", LANGUAGE="")
    assert done.stdout.splitlines() == [
        "a.md:1:16: spelling: 行なった: 行った？（この表記は 1 か所、提案の表記は 2 か所）",
        "a.md:3:1: typo: （あとで書く: （ が段落の中で閉じていません",
    ]


def run_check(*arguments, **environment):
    return subprocess.run([*KAKITE, "check", *arguments], capture_output=True, text=True, env=os.environ | environment)


KAKITE = [
    sys.executable,
    "-c",
    f"import sys; sys.path[:0] = {sys.path!r}; from editor.cli import main; sys.exit(main())",
]


def test_style_is_reported_only_when_asked_for(file, check):
    file.write_text("朝は早く起きれない。\n")
    assert check("a.md")[0] == 0
    assert check("--style", "a.md")[:2] == (1, ["a.md:1:5: style: 起きれない: 起きられない? (ら is dropped)"])
    assert proofread(file).message == "Proofreading found nothing"
    assert proofread(file, proofread_style=True).type("y").text == "朝は早く起きられない。\n"


@pytest.mark.parametrize(("unit", "column"), [("characters", 13), ("bytes", 27), ("cells", 27)])
def test_columns(file, check, unit, column):
    file.with_name("a.txt").write_bytes(TYPOS.encode("cp932"))
    assert check("--columns", unit, "a.txt")[1] == [f"a.txt:2:{column}: typo: をを: を?"]


@pytest.mark.skipif(not shutil.which("vim"), reason="needs Vim")
def test_vim_lands_on_the_word(file):
    file.with_name("a.txt").write_text("𠮷田です。\n" + TYPOS.replace("abc", "ab😀"))
    file.with_name("found").write_text(run_check("--columns", "bytes", "a.txt").stdout)
    commands = ["set encoding=utf-8", "cfile found", "call writefile([getline('.')[col('.') - 1 :]], 'rest')", "qa!"]
    subprocess.run(["vim", "-Nu", "NONE", "-i", "NONE", "-es", *(f"+{each}" for each in commands)], timeout=60)
    assert file.with_name("rest").read_text() == "をを窓口に出した。\n"


@pytest.mark.skipif(not shutil.which("emacs"), reason="needs Emacs")
def test_emacs_lands_on_the_word(file):
    file.with_name("a.txt").write_text(TYPOS.replace("abc", "ab😀"))
    file.with_name("found").write_text(run_check("--columns", "cells", "a.txt").stdout)
    script = """(progn (prefer-coding-system 'utf-8) (find-file "found") (compilation-mode) (compile-goto-error)
        (set-buffer "a.txt") (write-region (point) (point-max) "rest"))"""
    subprocess.run(["emacs", "-Q", "--batch", "--eval", script], timeout=60, check=True, capture_output=True)
    assert file.with_name("rest").read_text() == "をを窓口に出した。\n"


def test_standard_input(file, check, monkeypatch):
    def given(text, *arguments):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode("cp932"))))
        return check(*arguments, "-")[:2]

    assert given("\\verb|申請書をを出した|\n") == (1, ["-:1:10: typo: をを: を?"])
    assert given("\\verb|申請書をを出した|\n", "--stdin-name", "b.tex") == (0, [])
    assert given("") == (0, [])


def test_a_folder_stands_for_its_documents(file, check):
    for name in ("book/1.md", "book/part/2.tex", "book/tool.py", "book/.old/3.md", "book/build/4.md"):
        (file.parent / name).parent.mkdir(parents=True, exist_ok=True)
        (file.parent / name).write_text("申請書をを出した。\n")
    file.with_name("book").joinpath(".gitignore").write_text("build/\n")
    status, lines, _ = check("book", "book/1.md")
    assert (status, [line.split(":")[0] for line in lines]) == (1, ["book/1.md", "book/part/2.tex"])


def test_several_processes_find_the_same(file, check, monkeypatch):
    file.with_name("b.md").write_text(
        "".join(f"{n}日は晴れで、午後から風が出た。申請書をを出した。\n\n" for n in range(500))
    )
    alone = check("a.md", "b.md")[:2]
    monkeypatch.setattr(workers, "_SHARE_OF_FILES", 1000)
    monkeypatch.setattr(workers, "_cores", lambda: 2)
    assert (check("a.md", "b.md")[:2], len(alone[1])) == (alone, 503)


def test_a_block_that_is_never_closed_is_reported(file, check):
    file.write_text("例を示す。\n\n```python\nprint(1)\n")
    assert check("a.md")[:2] == (1, ["a.md:3:1: typo: ```: this block is never closed"])
    driver = proofread(file).type("y")
    assert (driver.text, driver.cursor) == (file.read_text(), (2, 0))


def test_no_part_of_a_registered_word_is_doubted(file, check):
    file.write_text("燈夜が立っていた。\n新聞社の汽車丸が取材に来た。\n")
    assert check("a.md")[0] == 1
    main(["dict", "add", "とうや", "燈夜", "given-name"])
    main(["dict", "add", "ぽっぽ", "汽車丸", "given-name"])
    assert check("a.md")[0] == 0


def test_a_word_with_ruby_was_chosen(file, check):
    file.with_name("a.txt").write_text("新聞社の汽車《きしゃ》が取材に来た。\n")
    assert check("a.txt")[0] == 0


def test_findings_accepted_with_the_release_stay_accepted(file, check):
    file.write_text("会議を行う。実験を行う。調査を行なった。\n\n**注意**それは以外な結果だった。\n")
    assert len(check("a.md")[1]) == 2
    (file.parent / ".kakite").mkdir()
    (file.parent / ".kakite/accepted.txt").write_text(
        "# kakite accepted format 1\n行なっ\t行っ\nそれは以外な結果\t意外\n"
    )
    assert check("a.md")[0] == 0


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("それは**以外**な結果だった。\n", "それは**意外**な結果だった。\n"),
        ("合格して有頂\n点になった。申請書をを出した。\n", "合格して有頂\n天になった。申請書を出した。\n"),
        (
            "申請書をを出し（写しは`a.pdf`にある。書類をを見た。\n",
            "申請書を出し（写しは`a.pdf`にある）。書類を見た。\n",
        ),
        ("「申請書をを出した。書類をを見た\n", "「申請書を出した。書類を見た」\n"),
        (
            unicodedata.normalize("NFD", "だが申請書をを出せば済む。\n"),
            unicodedata.normalize("NFD", "だが申請書を出せば済む。\n"),
        ),
    ],
)
def test_proposals_keep_markup_and_line_ends(file, wrong, right):
    file.write_text(wrong)
    driver = proofread(file)
    while driver.editor.reader:
        driver.type("y")
    assert driver.text == right


def test_a_typo_that_is_called_right_is_remembered(file, check):
    file.write_text("彼は来ないと言った」。\n\n（笑い声 # 二つ\n\n申請書をを出した。\n")
    proofread(file).type("aaa").close()
    assert check("a.md")[0] == 0


def underlined(driver):
    """What is underlined after a pause."""
    driver.frame()
    driver.advance(1)
    while any(thread.name == "proofreading" for thread in threading.enumerate()):
        time.sleep(0.02)
    return driver.settle().frame().styled("finding")


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
def test_findings_are_underlined_as_you_type(file, keymap):
    file.write_text("前置き。\n\n" + WRONG)
    driver = Driver(path=file, keymap=keymap)
    assert underlined(driver) == []
    assert underlined(driver.type("<C-]>S")) == ["以外", "汽車", "サーバ"]
    assert driver.type("<Down><Down>").frame().styled("finding") == ["汽車", "サーバ"]
    assert underlined(driver.type("<C-]>S")) == []


def test_underlines_follow_edits_and_wait_for_the_sentence_to_end(file):
    file.write_text("")
    driver = Driver(path=file, proofread_as_you_type=True).type("申請書をを出した")
    assert underlined(driver) == []
    assert underlined(driver.type("。次")) == ["をを"]
    assert driver.type("<C-a>前置き。<CR>").type("<Up>").frame().styled("finding") == ["をを"]
    assert underlined(driver.type("<Down><C-a><Right><Right><Right><C-d><Up>")) == []
