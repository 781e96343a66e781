"""The long checks in tools/safety, at a small size."""

import os
import subprocess
import sys

import pytest

from tests.support.terminal import ROOT

ESCAPES = """
import os, subprocess, sys
from tools.safety.scratch import Scratch
victim = sys.argv[1]
with Scratch() as scratch:
    (scratch.fresh() / "link").symlink_to(victim)
    for attempt in ("open(victim, 'w')", "open('link', 'a')", "os.remove(victim)", "os.rename('link', victim)",
                    "os.mkdir(victim + '2')", "subprocess.run(['true'])", "open('inside', 'w')"):
        try:
            eval(attempt)
            print(attempt)
        except PermissionError:
            pass
"""


def python(*arguments):
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, capture_output=True, text=True, check=False)


def test_random_commands_are_confined(tmp_path):
    (victim := tmp_path / "victim").write_text("safe")
    assert python("-c", ESCAPES, victim).stdout == "open('inside', 'w')\n"
    assert (victim.read_text(), os.listdir(tmp_path)) == ("safe", ["victim"])


@pytest.mark.parametrize(
    ("tool", "size", "summary"),
    [
        ("kills", "--kills=2", "2 kills"),
        ("random_keys", "--keys=200", "vim, Japanese on: 200 keys"),
        ("fuzz", "--inputs=30", "journal: 15 inputs"),
    ],
)
def test_no_fault_is_found(tool, size, summary):
    result = python("-m", f"tools.safety.{tool}", size)
    assert (result.returncode, summary in result.stdout) == (0, True), result.stdout + result.stderr
