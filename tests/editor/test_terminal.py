"""The real program in a pseudo-terminal."""

import os
import re
import signal
import sys
import termios

import pytest

from tests.support.keys import encode_paste
from tests.support.terminal import KAKITE, Terminal


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "文書.txt"
    path.write_text("はじめ\n")
    return path


def assert_left_usable(terminal):
    assert not terminal.is_raw()
    modes = dict(re.findall(rb"\x1b\[\?(\d+)([hl])", terminal.output))
    assert [modes[mode] for mode in (b"1049", b"2004", b"1000", b"7", b"25")] == [b"l", b"l", b"l", b"h", b"h"]
    assert b"Traceback" not in terminal.output
    assert b"\x1b[?12l" not in terminal.output  # which stops the cursor's blinking


def test_keys_typed_before_the_first_paint_are_kept(file):
    with Terminal("--keymap", "vim", file) as terminal:
        terminal.type("A、早い<CR>x<Esc>:wq<CR>")
        assert terminal.wait_exit() == 0
        assert_left_usable(terminal)
    assert file.read_text() == "はじめ、早い\nx\n"


def test_pastes_unknown_sequences_and_resizing(file):
    with Terminal(file) as terminal:
        terminal.wait_for("はじめ")
        terminal.send(b"\x1b[99;9~" + encode_paste("あいうえおかきく\x1b]0;title\x07\n"))
        terminal.wait_for("あいうえおかきく^[]0;title^G")
        terminal.resize(10, 3)
        terminal.type("<M-<>")
        terminal.wait_until(lambda: terminal.screen()[0] == "あいうえお")
        terminal.resize(11, 9)
        terminal.wait_for("あいうえお\nかきく^[]0;")
        assert terminal.display.title == ""


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP, None])
def test_a_signal_or_a_dropped_line_leaves_the_terminal_usable_and_the_text_recoverable(file, number):
    with Terminal(file) as terminal:
        terminal.wait_for("はじめ")
        terminal.type("unsaved")
        terminal.wait_for("unsaved")
        terminal.process.send_signal(number) if number else terminal.hang_up()
        assert terminal.wait_exit() == 128 + (number or signal.SIGHUP)
        if number:
            assert_left_usable(terminal)
    with Terminal("--recover", file) as terminal:
        terminal.wait_for("unsavedはじめ")


def test_a_crash_of_the_loop_itself_leaves_the_terminal_usable(file):
    sabotage = "from editor.ui.terminal import Terminal; Terminal._turn = lambda self: 1 / 0; "
    with Terminal(file, command=[*KAKITE[:2], sabotage + KAKITE[2]]) as terminal:
        assert terminal.wait_exit() == 70
        assert_left_usable(terminal)
        assert b"errors.log" in terminal.output


@pytest.mark.parametrize(("keymap", "keys"), [("vim", "/\\v(a+)+b<CR><C-c>"), ("emacs", "<C-M-s>\\(a+\\)+b<C-s><C-g>")])
def test_a_catastrophic_pattern_can_be_interrupted(file, keymap, keys):
    file.write_text("start\n" + "a" * 60 + "\n")
    with Terminal("--keymap", keymap, file) as terminal:
        terminal.wait_for("start")
        terminal.type(keys)
        terminal.wait_for("Interrupted")
        terminal.type("ialive")
        terminal.wait_for("alive")


def test_suspending_hands_the_terminal_back_and_fg_takes_it_again(file):
    shell = (
        "import os, signal, subprocess, sys\n"
        "signal.signal(signal.SIGTTOU, signal.SIG_IGN)\n"
        "job = subprocess.Popen(sys.argv[1:], process_group=0, preexec_fn=lambda: os.tcsetpgrp(0, os.getpid()))\n"
        "os.waitpid(job.pid, os.WUNTRACED); os.tcsetpgrp(0, os.getpid())\n"
        "input('\\x1b[2Jstopped'); os.tcsetpgrp(0, job.pid); os.killpg(job.pid, signal.SIGCONT); sys.exit(job.wait())"
    )
    with Terminal(file, command=[sys.executable, "-c", shell, *KAKITE]) as terminal:
        terminal.wait_for("はじめ")
        terminal.type("<C-z>")
        terminal.wait_for("stopped")
        assert_left_usable(terminal)
        terminal.type("<CR>")
        terminal.wait_for("はじめ")
        terminal.type("x<C-x><C-s><C-x><C-c>")
        assert terminal.wait_exit() == 0
    assert file.read_text() == "xはじめ\n"


@pytest.mark.parametrize("before", ["", "os.killpg(job.pid, signal.SIGCONT); os.waitpid(job.pid, os.WUNTRACED)"])
def test_a_suspended_editor_can_be_killed_also_after_bg(file, before):
    shell = (
        "import os, signal, subprocess, sys, tty\n"
        "signal.signal(signal.SIGTTOU, signal.SIG_IGN)\n"
        "def start(): os.tcsetpgrp(0, os.getpid()); signal.signal(signal.SIGTTOU, signal.SIG_DFL)\n"
        "job = subprocess.Popen(sys.argv[1:], process_group=0, preexec_fn=start)\n"
        "os.waitpid(job.pid, os.WUNTRACED); os.tcsetpgrp(0, os.getpid()); print('prompt', end='', flush=True)\n"
        f"{before}\n"
        "os.killpg(job.pid, signal.SIGTERM); os.killpg(job.pid, signal.SIGCONT); sys.exit(job.wait())"
    )
    with Terminal(file, command=[sys.executable, "-c", shell, *KAKITE]) as terminal:
        terminal.wait_for("はじめ")
        terminal.type("unsaved<C-z>")
        assert terminal.wait_exit() == 128 + signal.SIGTERM
        assert_left_usable(terminal)
        assert terminal.output.endswith(b"prompt")
    with Terminal("--recover", file) as terminal:
        terminal.wait_for("unsavedはじめ")


def test_backspace_follows_the_terminal_s_erase_character(file):
    with Terminal(file, command=["sh", "-c", 'stty erase "^H"; exec "$@"', "sh", *KAKITE]) as terminal:
        terminal.wait_for("はじめ")
        assert termios.tcgetattr(terminal.slave)[6][termios.VERASE] == b"\b"
        terminal.send(b"ab\bc\x7f")
        terminal.wait_for("acじめ")


def test_no_color_and_the_clipboard(tmp_path):
    (tmp_path / "a.py").write_text("import os\n")
    with Terminal(tmp_path / "a.py", env={"NO_COLOR": "1"}) as terminal:
        terminal.wait_until(lambda: terminal.display.buffer[0][0].bold)
        terminal.type("<C-Space><M-f><M-w>")
        terminal.wait_until(lambda: b"\x1b]52;c;aW1wb3J0\x07" in terminal.output)
        codes = {code for sgr in re.findall(rb"\x1b\[([\d;]*)m", terminal.output) for code in sgr.split(b";")}
        assert codes <= {b"0", b"1", b"4", b"7"}


def test_the_linux_console_gets_sixteen_colours_and_no_sequence_that_it_would_print(file):
    with Terminal("--keymap", "vim", file, env={"TERM": "linux"}) as terminal:
        terminal.wait_for("はじめ")
        terminal.type('"+yyiok')
        terminal.wait_for("okはじめ")
        assert not re.search(rb"8;5;|\x1b\]| q", terminal.output)


def test_a_folder_opens_the_picker_which_gets_the_keys_typed_at_launch(file):
    with Terminal(file.parent) as terminal:
        terminal.type("bunsho<CR>")
        terminal.wait_for("はじめ")


def test_a_file_that_cannot_be_edited_fails_as_an_editor_for_git_should(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with Terminal(tmp_path / "pipe") as terminal:
        assert terminal.wait_exit() == 1
        assert b"kakite: " in terminal.output and not terminal.is_raw()


def test_an_endless_macro_can_be_interrupted(file):
    with Terminal(file) as terminal:
        terminal.wait_for("はじめ")
        terminal.type("<C-x>(<C-f><C-b><C-x>)<C-u>99999999<C-x>e<C-g>")
        terminal.wait_for("Interrupted")


def test_a_failing_thread_is_reported_without_a_traceback(file):
    sabotage = "import editor.ui.highlight as highlight; highlight._find_lexer = None; "
    with Terminal(file.with_suffix(".py"), command=[*KAKITE[:2], sabotage + KAKITE[2]]) as terminal:
        terminal.wait_for("Internal error")
        assert b"Traceback" not in terminal.output


def test_three_presses_stop_a_command_that_never_expected_it(file):
    sabotage = "import editor.commands.editing as e; e._insert = lambda *_: any(False for _ in iter(int, 1)); "
    with Terminal(file, command=[*KAKITE[:2], sabotage + KAKITE[2]]) as terminal:
        terminal.wait_for("はじめ")
        terminal.send(encode_paste("x") + b"\x07" * 3)
        terminal.wait_for("Interrupted")


def test_input_from_a_pipe_works_where_the_event_loop_cannot_watch_the_terminal(file):
    like_kqueue = (
        "import os, selectors\n"
        "register = selectors.DefaultSelector.register\n"
        "def refusing(self, file, *rest):\n"
        "    if os.isatty(file): raise OSError(22, 'Invalid argument')\n"
        "    return register(self, file, *rest)\n"
        "selectors.DefaultSelector.register = refusing\n"
    )
    with Terminal(file, command=["sh", "-c", 'echo | "$@"', "sh", *KAKITE[:2], like_kqueue + KAKITE[2]]) as terminal:
        terminal.wait_for("はじめ")
        terminal.type("x<C-x><C-s><C-x><C-c>")
        assert terminal.wait_exit() == 0
    assert file.read_text() == "xはじめ\n"


@pytest.mark.parametrize("hangs_up", [False, True])
def test_the_signals_of_long_work_print_nothing(file, hangs_up):
    long_work = (
        "import signal\n"
        "from editor.core.registry import command\n"
        "@command('work', '', '')\n"
        "def work(editor, command):\n"
        "    for _ in range(20_000): signal.raise_signal(signal.SIGVTALRM)\n"
        f"    if {hangs_up}: signal.raise_signal(signal.SIGHUP)\n"
        "    editor.message('finished')\n"
    )
    with Terminal(file, command=[*KAKITE[:2], long_work + KAKITE[2]]) as terminal:
        terminal.wait_for("はじめ")
        terminal.type("<M-x>work<CR>")
        if not hangs_up:
            terminal.wait_for("finished")
            terminal.type("<C-x><C-c>")
        assert terminal.wait_exit() == hangs_up * (128 + signal.SIGHUP)
        assert b"wakeup" not in terminal.output and b"BlockingIOError" not in terminal.output
