"""Timing a helper for mozc.el, such as Mozc's own (Debian: emacs-mozc-bin, mozc-server)."""

import json
import os
import pwd
import subprocess
import time
from pathlib import Path
from tempfile import gettempdir
from typing import Any

HELPER = "mozc_emacs_helper"


class Helper:
    """A program behind mozc.el's protocol. `options` are those of its process."""

    def __init__(self, command: list[str], **options: Any) -> None:
        self._helper = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, **options
        )
        self._exchange("")
        self._exchange("(0 CreateSession)\n")
        self.press("on")

    def _exchange(self, request: str) -> bytes:
        assert self._helper.stdin and self._helper.stdout
        self._helper.stdin.write(request.encode())
        self._helper.stdin.flush()
        if not (reply := self._helper.stdout.readline()) or b"(error " in reply:
            raise RuntimeError(f"the helper failed: {reply!r}")
        return reply

    def press(self, key: str) -> float:
        """Send a key's name or code, and return the milliseconds until the reply."""
        start = time.perf_counter()
        self._exchange(f"(0 SendKey 1 {key})\n")
        return (time.perf_counter() - start) * 1000

    def cancel(self) -> None:
        while b"(preedit " in self._exchange("(0 SendKey 1 escape)\n"):
            pass

    def convert(self, reading: str) -> None:
        self.press(f"97 {json.dumps(reading, ensure_ascii=False)}")  # the key `a`, carrying a whole reading
        self.press("space")
        self.cancel()

    def close(self) -> None:
        self._helper.terminate()  # its output stays open for as long as the server that Mozc's started lives
        self._helper.wait()


class Mozc(Helper):
    """Nothing is committed, so it learns nothing. Its server stays up between runs, as on a desktop."""

    def __init__(self) -> None:
        account = pwd.getpwuid(os.geteuid()) if os.geteuid() else pwd.getpwnam("nobody")  # it refuses to be root
        profile = Path(gettempdir()) / f"kakite-speed-mozc-{account.pw_uid}"
        profile.mkdir(exist_ok=True)
        os.chown(profile, account.pw_uid, account.pw_gid)
        environment = {"PATH": os.environ["PATH"], "HOME": str(profile), "XDG_CONFIG_HOME": str(profile)}
        super().__init__([HELPER], user=account.pw_uid, group=account.pw_gid, env=environment)
