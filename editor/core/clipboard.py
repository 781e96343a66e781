"""The system clipboard: a desktop's own tool where there is one, and OSC 52, which also works over SSH."""

import os
from collections.abc import Callable

from userdata.settings import Settings

# The variable that shows that a desktop is at hand, and its commands to copy and to paste.
_TOOLS = (
    ("WAYLAND_DISPLAY", "wl-copy", "wl-paste --no-newline"),
    ("DISPLAY", "xclip -selection clipboard", "xclip -selection clipboard -out"),
    ("DISPLAY", "xsel --clipboard --input", "xsel --clipboard --output"),
    ("__CF_USER_TEXT_ENCODING", "pbcopy", "pbpaste"),
)
_TIMEOUT = 1.0


class Clipboard:
    def __init__(self, settings: Settings) -> None:
        self.send_to_terminal: Callable[[bytes], None] = lambda data: None
        self._settings = settings
        self._text = ""
        self._unsent = False

    def copy(self, text: str) -> None:
        """The text leaves at the next `flush`, so a macro that kills a thousand lines sends only the last."""
        self._text, self._unsent = text, self._settings.clipboard

    def paste(self) -> str:
        """The desktop's clipboard if it can be read, or else what was last copied here."""
        if not self._unsent and (data := self._run_tool(None)) and data != self._encoded():
            return data.decode("utf-8", "replace").replace("\r\n", "\n")
        return self._text

    def flush(self) -> None:
        if self._unsent:
            self._unsent = False
            self.send_to_terminal(self._encoded())
            self._run_tool(self._encoded())

    def _encoded(self) -> bytes:
        return self._text.encode("utf-8", "replace")

    def _run_tool(self, data: bytes | None) -> bytes | None:
        """Copy `data`, or paste if it is None."""
        tools = [(paste if data is None else copy).split() for name, copy, paste in _TOOLS if os.environ.get(name)]
        if not tools or not self._settings.clipboard:
            return None
        import subprocess

        # A copying tool stays behind to own the selection, and would hold a pipe open.
        output = subprocess.PIPE if data is None else subprocess.DEVNULL
        for tool in tools:
            try:
                return subprocess.run(
                    tool, input=data or b"", stdout=output, stderr=subprocess.DEVNULL, timeout=_TIMEOUT, check=True
                ).stdout
            except (OSError, subprocess.SubprocessError):
                continue
        return None
