"""kakite-emacs-helper as a process, and behind the real mozc.el in a real Emacs."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from editor.cli.emacs_helper.lisp import written
from tests.support.terminal import KAKITE, ROOT, Terminal
from userdata.settings_file import settings_path

PROGRAM = "import sys; from editor.cli.emacs_helper import main; status = main(); "
HELPER = [sys.executable, "-c", PROGRAM + "sys.exit(99 if 'prompt_toolkit' in sys.modules else status)"]
MOZC_EL = next(Path("/usr/share/emacs/site-lisp").glob("**/mozc.el"), None)
needs_emacs = pytest.mark.skipif(not (shutil.which("emacs") and MOZC_EL), reason="needs Emacs and emacs-mozc")


def read(line):
    """An answer's association lists as dicts, and its repeated fields as lists."""
    stack = [[]]
    for token in re.findall(r'"(?:[^"\\]|\\.)*"|[()]|[^\s()]+', line):
        if token == "(":
            stack.append([])
        else:
            item = stack.pop() if token == ")" else json.loads(token) if token[0] == '"' else token
            stack[-1].append(item)

    def value(item):
        if isinstance(item, str):
            return item
        return {name: value(rest[1]) if rest[:1] == ["."] else list(map(value, rest)) for name, *rest in item}

    (answer,) = stack[0]
    return value(answer)


class Helper:
    def __init__(self, folder, *arguments):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        self.process = subprocess.Popen([*HELPER, *map(str, arguments)], cwd=folder, env=environment, **pipes)
        self.greeting = read(self.process.stdout.readline().decode())

    def ask(self, request):
        self.process.stdin.write((request if isinstance(request, bytes) else request.encode()) + b"\n")
        self.process.stdin.flush()
        return read(self.process.stdout.readline().decode())

    def press(self, *keys, session=1):
        """Each key is as the protocol writes it. Gives the last output."""
        return [self.ask(f"(7 SendKey {session} {key})")["output"] for key in keys][-1]

    def type(self, text, *keys, session=1):
        return self.press(*map(ord, text), *keys, session=session)

    def choose(self, keys, text):
        output = self.type(keys, "space")
        for _ in range(200):
            if shown(output) == text:
                return self.press("return")
            output = self.press("space")
        raise AssertionError(f"{text} is not offered")

    def close(self):
        assert self.process.communicate(timeout=60)[1] == b""
        return self.process.returncode


def shown(output):
    return "".join(segment["value"] for segment in output.get("preedit", {}).get("segment", ()))


def listed(output):
    return [row["value"] for row in output.get("candidates", {}).get("candidate", ())]


def notice(output):
    return output["candidates"]["candidate"][0]["annotation"]["description"]


@pytest.fixture
def start(tmp_path):
    started = []
    yield lambda *arguments: started.append(Helper(tmp_path, *arguments)) or started[-1]
    for helper in started:
        helper.process.kill()
        helper.process.communicate()


def write_settings(text):
    settings_path().parent.mkdir(parents=True, exist_ok=True)
    settings_path().write_text(text, "utf-8")


def kept_in(*folders):
    return b"".join(path.read_bytes() for folder in folders for path in folder.rglob("*") if path.is_file())


def test_a_sentence_is_typed_converted_mended_and_committed(start):
    helper = start("--suppress_stderr")
    assert helper.greeting["mozc-emacs-helper"] == "t"
    assert helper.ask("(3 CreateSession)") == {"emacs-event-id": "3", "emacs-session-id": "1", "output": {}}
    assert shown(helper.type("gakkouniik")) == "がっこうにいk"
    segments = helper.type("u", "space", "right")["preedit"]["segment"]
    assert [(each["key"], each["value"], each["annotation"]) for each in segments] == [
        ("がっこうに", "学校に", "underline"),
        ("いく", "行く", "highlight"),
    ]
    output = helper.press("space")
    assert output["candidates"] == output["candidate-window"]
    assert (output["candidates"]["focused-index"], listed(output)[0]) == ("1", "行く")
    assert shown(helper.press("left", "shift left")).startswith("学校")
    output = helper.press("95 control", "right", "f7", 97)
    assert (output["result"], shown(output)) == ({"type": "string", "value": "学校にイク"}, "あ")
    assert helper.press("109 control")["result"]["value"] == "あ"
    assert helper.press("109 control")["consumed"] == "nil"
    assert shown(helper.type("arigatougozaimsu", "space")) == "ありがとうございます"
    assert shown(helper.press("return", "93 control", 49, *b"kanji", "51 meta", "space")) == "幹事"
    assert shown(helper.press("return", '116 "か"', '116 "な"')) == "かな"
    assert helper.close() == 0


def test_what_is_let_through_is_context_and_sessions_are_apart(start):
    helper = start()
    for session, word in enumerate(("校正", "恒星"), 1):
        helper.press("off", session=session)
        assert helper.type(f"{word}について述べる。", session=session)["consumed"] == "nil"
        helper.press("on", *b"kousei", session=session)
    assert [shown(helper.press("space", session=session)) for session in (1, 2)] == ["校正", "恒星"]
    output = helper.press("120 control", session=2)  # mozc.el would drop a commit that came with a key let through
    assert (output["consumed"], output["result"]["value"]) == ("t", "恒星")


def test_a_bad_request_gets_an_error_and_the_reading_stays(start):
    helper = start()
    helper.type("neko")
    errors = {
        "": "scan-error",
        "SendKey": "scan-error",
        '(1 SendKey 1 "a)': "scan-error",
        "(1 SendKey 1 (97))": "scan-error",
        b'(1 SendKey 1 "\xff")': "scan-error",
        "(x CreateSession)": "wrong-type-argument",
        "(1 SendKey one 97)": "wrong-type-argument",
        "(1 SendKey 1 9999999)": "wrong-type-argument",
        f"(1 SendKey 1 {'9' * 5000})": "wrong-type-argument",
        "(1 Explode\\)": "void-function",
        "(1 CreateSession 1)": "wrong-number-of-arguments",
        "(1 SendKey 1)": "wrong-number-of-arguments",
    }
    assert {request: helper.ask(request)["error"] for request in errors} == errors
    assert shown(helper.press("space")) == "猫"
    assert helper.close() == 0


def test_a_missing_directory_is_named(start):
    helper = start("--directory", "nowhere")
    assert helper.greeting["error"] == "file-error"
    assert "nowhere" in helper.greeting["message"]
    assert helper.close() == 1


@pytest.mark.parametrize("ending", [None, signal.SIGHUP])
def test_helpers_learn_side_by_side_and_keep_it_when_emacs_ends(start, tmp_path, ending):
    (folder := tmp_path / "thesis").mkdir()
    first, second = start("--directory", folder), start("--directory", folder)
    first.choose("kisha", "喜捨")
    second.type("shizengengoshori", "space", "return")
    for helper in (first, second):
        if ending:
            helper.process.send_signal(ending)
            helper.process.wait(60)
        assert helper.close() == 0
    assert not (tmp_path / ".kakite").exists()
    third = start("--directory", folder)
    assert shown(third.type("kisha", "space")) == "喜捨"
    assert listed(third.press("return", *b"shigensho"))[0] == "自然言語処理"
    assert third.press("tab", "return")["result"]["value"] == "自然言語処理"


def test_it_uses_documents_that_are_learned_while_it_runs(start, tmp_path):
    helper = start()
    assert "量子誤り訂正符号" not in listed(helper.type("ryoushiaya"))
    (tmp_path / "a.md").write_text("量子誤り訂正符号を調べた。\n" * 3, "utf-8")
    subprocess.run(
        [*KAKITE, "dict", "learn", "a.md"], cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(ROOT)}, check=True
    )
    assert any(row.startswith("量子誤り訂正符号") for row in listed(helper.press("escape", *b"ryoushiaya")))


@pytest.mark.parametrize("how", ["private = true", 'private = "yes please"', "later", "key"])
def test_private_mode_keeps_nothing(start, tmp_path, home, how):
    if how.startswith("private"):
        write_settings(how)
    helper = start()
    helper.type("a", "escape")
    if how == "later":
        write_settings("private = true")
    if how == "key":
        assert "Private" in notice(helper.press("93 control", 112))
    helper.choose("kisha", "喜捨")
    assert helper.close() == 0
    assert "喜捨".encode() not in kept_in(tmp_path, home)


def test_the_writers_settings_and_keys_apply(start):
    write_settings('comma = "，"\n[keys.composing]\n"C-t" = "spell-in-katakana"\n')
    helper = start()
    assert shown(helper.type("neko,", "116 control")) == "ネコ，"
    assert "cannot take a commit back" in notice(helper.press("return", "93 control", 117))
    assert "not available in Emacs" in notice(helper.press("93 control", 111))


@pytest.mark.parametrize("live", [False, True])
def test_answers_do_not_depend_on_pauses(start, tmp_path, live):
    write_settings(f"live_conversion = {str(live).lower()}")
    keys = [*b"kyouhakaiginojunbiwoshimasita.", "space", "space", *b"kyouhakai", "tab", *b"shikasi,nen", "space"]
    runs = []
    for pauses in ([0], [0, 0.01, 0.05]):
        (folder := tmp_path / str(len(pauses))).mkdir()
        helper, chance = start("--directory", folder), random.Random(1)
        runs.append([time.sleep(chance.choice(pauses)) or helper.press(key) for key in keys])
    assert runs[0] == runs[1]


@needs_emacs
def test_lisp_reads_any_text_as_that_string(tmp_path):
    text = 'a") (kill-emacs 3) ("\\"\\\n\r\t\x1b[2J\x00\x85\u2028 1\\u0041é😀'
    (path := tmp_path / "answer").write_text(line := written({"value": text}), "utf-8")
    assert len(line.splitlines()) == 1
    form = f'(with-temp-buffer (insert-file-contents "{path}") (prin1 (append (cdar (read (current-buffer))) nil)))'
    printed = subprocess.run(["emacs", "-Q", "--batch", "--eval", form], capture_output=True, text=True, check=True)
    assert list(map(int, printed.stdout.strip("()").split())) == list(map(ord, text))


@needs_emacs
@pytest.mark.parametrize("field", ["candidates", "candidate-window"])
def test_the_stock_mozc_el_in_a_terminal(tmp_path, field):
    """Newer versions of mozc.el look for the list under another name."""
    source = MOZC_EL.read_text("utf-8").replace("output 'candidates)", f"output '{field})")
    (tmp_path / "mozc.el").write_text(source, "utf-8")
    (program := tmp_path / "kakite-emacs-helper").write_text(f"#!{sys.executable}\n{PROGRAM}\n")
    program.chmod(0o755)
    setup = '(setq mozc-helper-program-name "kakite-emacs-helper" default-input-method "japanese-mozc")'
    arguments = ("-l", "./mozc.el", "--eval", setup, "a.txt")
    path = {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    with Terminal(*arguments, cwd=tmp_path, env=path, command=["emacs", "-Q", "-nw"]) as emacs:
        emacs.wait_for("a.txt")
        emacs.type("<C-\\>gakkouniiku ")
        emacs.wait_for("学校に行く")
        emacs.type("<CR><CR>kanji  ")
        emacs.wait_for("幹事")
        emacs.type("<C-]>1<C-]>3<CR><C-]>p")
        emacs.wait_for("Private mode")
        emacs.type("<C-x><C-s>")
        emacs.wait_for("Wrote")
    assert (tmp_path / "a.txt").read_text("utf-8") == "学校に行く\n幹事\n"
