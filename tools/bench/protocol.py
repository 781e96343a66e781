"""The client's side of mozc.el's protocol, for kakite's helper and Mozc's alike."""

import contextlib
import os
import pwd
import re
import signal
import subprocess
from pathlib import Path

MOZC = "mozc_emacs_helper"  # Debian: emacs-mozc-bin and mozc-server
TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"|[()]|[^\s()]+')


def parse(line: str) -> list:
    stack: list[list] = [[]]
    for token in TOKEN.findall(line):
        if token == "(":
            stack.append([])
        elif token == ")":
            done = stack.pop()
            stack[-1].append(done)
        else:
            stack[-1].append(re.sub(r"\\(.)", r"\1", token[1:-1]) if token[0] == '"' else token)
    return stack[0][0]


def field(fields: list, name: str) -> list | str:
    """What Lisp's (cdr (assq name fields)) gives."""
    found = next((each[1:] for each in fields if each[0] == name), [])
    return found[1] if len(found) == 2 and found[0] == "." else found


class Helper:
    """After each key: `segments` as readings and texts, the `focus` among them, and the `shown` list."""

    def __init__(self, command: list[str], home: Path) -> None:
        user = {}
        if os.geteuid() == 0 and Path(command[0]).name == MOZC:  # Mozc does not run as root
            nobody = pwd.getpwnam("nobody")
            user = {"user": nobody.pw_uid, "group": nobody.pw_gid}
            (home / ".config").mkdir(exist_ok=True)
            for path in (home, *home.rglob("*")):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            encoding="utf-8",
            bufsize=1,
            cwd=home / "work",
            env=environment(home),
            start_new_session=True,
            **user,
        )
        self.process.stdout.readline()
        self.session = field(self.ask("CreateSession"), "emacs-session-id")
        self.press("on")

    def ask(self, request: str) -> list:
        self.process.stdin.write(f"(0 {request})\n")
        if not (line := self.process.stdout.readline()):
            raise SystemExit(f"the helper ended at {request}")
        return parse(line)

    def press(self, key: str) -> None:
        output = field(self.ask(f"SendKey {self.session} {ord(key) if len(key) == 1 else key}"), "output")
        parts, listed = field(field(output, "preedit"), "segment"), field(output, "candidates")
        self.segments = [(field(part, "key"), field(part, "value")) for part in parts]
        self.focus = next((n for n, part in enumerate(parts) if field(part, "annotation") == "highlight"), 0)
        self.shown = [field(row, "value") for row in field(listed, "candidate")]
        self.pages = -(-int(field(listed, "size") or 0) // 9)
        self.result = field(field(output, "result"), "value") or ""

    @property
    def text(self) -> str:
        return "".join(text for _, text in self.segments)

    def has(self, index: int, text: str) -> bool:
        return index < len(self.segments) and self.segments[index][1] == text

    def close(self) -> None:
        self.ask(f"DeleteSession {self.session}")  # at which Mozc saves what it learned
        self.process.stdin.close()
        self.process.wait()
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGTERM)  # Mozc's server, which outlives its helper


def environment(home: Path) -> dict[str, str]:
    return {
        "HOME": str(home),
        "XDG_CONFIG_HOME": str(home / ".config"),
        "PATH": os.environ["PATH"],
        "LC_ALL": "C.UTF-8",
    }
