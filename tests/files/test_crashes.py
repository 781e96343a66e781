"""The real program, ended the hard way."""

import signal
import sys

import pytest

from tests.support.terminal import KAKITE, Terminal


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "a.txt"
    path.write_bytes("元の文章\r\n".encode("cp932"))
    return path


@pytest.mark.parametrize("end", ["kill", "terminate", "hang_up"])
def test_what_was_on_screen_is_recovered(file, end):
    with Terminal(file) as terminal:
        terminal.type("追加と")
        terminal.wait_for("追加と元の文章")
        if end == "hang_up":
            terminal.hang_up()
        else:
            terminal.process.send_signal(signal.SIGKILL if end == "kill" else signal.SIGTERM)
        terminal.wait_exit()
    with Terminal("--recover", file) as terminal:
        terminal.wait_for("Recovered")
        terminal.type("<C-x><C-s><C-x><C-c>")
        assert terminal.wait_exit() == 0
    assert file.read_bytes() == "追加と元の文章\r\n".encode("cp932")


def test_a_second_kakite_warns(file):
    with Terminal(file) as first:
        first.wait_for("元の文章")
        with Terminal(file) as second:
            second.wait_for(f"another kakite (process {first.process.pid})")


@pytest.mark.parametrize(("name", "cause"), [("/dev/zero", "device"), (sys.executable, "binary")])
def test_what_cannot_be_edited_is_refused(name, cause):
    with Terminal(name) as terminal:
        assert terminal.wait_exit() == 1
        assert cause in terminal.output.decode()
        assert not terminal.is_raw()


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
def test_a_file_too_large_for_a_memory_cap_is_refused(file):
    file.write_bytes(b"ab\n" * 4_000_000)
    with Terminal(file, command=["sh", "-c", 'ulimit -v 200000; exec "$@"', "sh", *KAKITE]) as terminal:
        assert terminal.wait_exit() == 1
        assert b"memory" in terminal.output
