"""Kill the real editor with SIGKILL at random moments of typing, saving and learning.

Each round starts `kakite --recover` in a pseudo-terminal where the last was killed. After the kill, the file
must be exactly a version that was saved, the dictionary must have no damaged line and must have lost no entry
whose text is still there, and recovery must give a version at least as new as the last one seen on screen. That is
stricter than losing no edit older than a second.
"""

import argparse
import os
import random
import re
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

from conversion.learning.retiring import written_form
from editor.files import open_file
from editor.files.content import parse
from tests.support.driver import Driver
from tests.support.terminal import Terminal
from tools.safety.scratch import enter_home
from userdata.dictionaries.directory import DictionaryFile
from userdata.dictionaries.location import locate
from userdata.recovery import owned
from userdata.recovery.journal import orphans_of

_ROUNDS_PER_DOCUMENT = 10
# Typing goes on the first line. What follows has bytes that a careless save would change.
_BODIES = {
    "utf-8": "か\u3099き\r\n日本語の文章です。\n".encode() + b"\xff\n",
    "cp932": "日本語の文章です。\r\n".encode("cp932") + b"\xfa\x40\xee\xef\x87\x90\n",
}
_SYLLABLES = dict(zip(["ka", "mi", "ru", "po", "ne", "zo", "ta", "gu"], "カミルポネゾタグ", strict=True))
# For each key map: the keys that start typing at the end of the first line, and that save and go on.
_KEYS = {"emacs": ("<M-<><C-e>", "<C-x><C-s>"), "vim": ("ggA", "<C-o>:w<CR>")}


class Document:
    """A file, and what is known of it from one round to the next."""

    def __init__(self, folder: Path, rng: random.Random) -> None:
        folder.mkdir()
        self.path = folder / "thesis.txt"
        self.encoding = rng.choice(list(_BODIES))
        self.body = b"\n" + _BODIES[self.encoding] * rng.choice([1, 300, 20_000, 80_000])  # the last is over 2 MiB
        self.other_lines = parse(self.body, self.encoding).lines[1:]
        self.line = "#"
        self.saved = {self.line}
        self.learned: dict[object, str] = {}
        self.path.write_bytes(self.bytes_with(self.line))

    def bytes_with(self, line: str) -> bytes:
        return line.encode(self.encoding) + self.body


def _next_step(rng: random.Random, line: str, save: str) -> tuple[str, str]:
    """Some keys, and the first line after them."""
    roll = rng.random()
    if roll < 0.2:
        return save, line
    if roll < 0.45:  # a word that no lexicon has, made katakana with F7, which is learned
        syllables = rng.choices(list(_SYLLABLES), k=5)
        return f"<C-\\>{''.join(syllables)}<F7><CR><C-\\>", line + "".join(map(_SYLLABLES.__getitem__, syllables))
    if roll < 0.55 and len(line) > 1:
        return "<BS>", line[:-1]
    letter = rng.choice("abcdefghijklmnopqrstuvwxyz0123456789")
    return letter, line + letter


def type_and_kill(document: Document, rng: random.Random) -> tuple[list[str], int]:
    """Every version of the first line that was typed, and the index of the last one seen on screen."""
    keymap = rng.choice(list(_KEYS))
    start, save = _KEYS[keymap]
    versions, seen = [document.line], 0
    with Terminal("--keymap", keymap, "--recover", document.path, size=(200, 30)) as terminal:
        if rng.random() < 0.05:  # during start-up and recovery
            time.sleep(rng.uniform(0, 0.4))
            return versions, seen
        terminal.wait_for(document.path.name)
        terminal.type(start)
        for left in reversed(range(rng.randint(1, 30))):
            keys, line = _next_step(rng, versions[-1], save)
            terminal.type(keys)
            versions.append(line)
            if keys == save:
                document.saved.add(line)
            if left and rng.random() < 0.5 and line not in versions[seen:-1]:
                terminal.wait_until(lambda line=line: _shows(terminal, line))
                seen = len(versions) - 1
        time.sleep(rng.choice([0.001, 0.01, 0.1, 0.6]) * rng.random())
    return versions, seen


def _shows(terminal: Terminal, line: str) -> bool:
    """Whether the line is there with nothing underlined, which would mean that it is still being composed."""
    rows = terminal.screen()[:6]
    composing = any(cell.underscore for row in range(6) for cell in terminal.display.buffer[row].values())
    return not composing and re.match(re.escape(line) + "(か|日)", "".join(rows)) is not None


def check(document: Document, versions: list[str], seen: int, counts: Counter[str]) -> list[str]:
    faults = []
    data = document.path.read_bytes()
    on_disk = parse(data, document.encoding).lines
    if on_disk[0] not in document.saved or data != document.bytes_with(on_disk[0]):
        faults.append("the file is damaged")
    counts["inside an atomic write"] += any(document.path.parent.rglob(".kakite-*.tmp"))
    counts["left a journal"] += bool(orphans_of(document.path))
    lines = _recovered(document)
    if lines[0] not in versions[seen:] or lines[1:] != document.other_lines:
        faults.append(f"recovery gives {lines[0]!r}, but {versions[seen]!r} was on screen")
    document.line, document.saved = lines[0], {on_disk[0]}

    dictionary = DictionaryFile(locate(document.path))
    dictionary.reload()
    texts = {key: written_form(entry) for key, entry in dictionary.entries.items()}
    typed = {key: text for key, text in texts.items() if re.search("[カミルポネゾタグ]{5}", text)}
    lost = [text for key, text in document.learned.items() if key not in typed and all(text in v for v in versions)]
    if dictionary.problems or lost:
        faults.append(f"the dictionary is damaged: {dictionary.problems}, lost {lost}")
    counts["after learning"] += bool(typed.keys() - document.learned.keys())
    document.learned = typed
    return faults


def _recovered(document: Document) -> list[str]:
    """What `kakite --recover` shows, asked of the real thing on a copy of its journals."""
    journals = {path: (path.read_bytes(), path.stat()) for path in owned.listing(".journal")}
    driver = Driver(private=True)
    open_file(driver.editor, document.path, recover=True)
    lines = driver.editor.buffer.file_lines()
    driver.close()
    for path, (data, status) in journals.items():  # the next round recovers them again
        path.write_bytes(data)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    return lines


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    rng, counts, failures = random.Random(arguments.seed), Counter[str](), 0
    for first in range(0, arguments.kills, _ROUNDS_PER_DOCUMENT):
        with tempfile.TemporaryDirectory(prefix="kakite-safety-") as home:
            enter_home(Path(home))
            document = Document(Path(home, "work"), rng)
            for number in range(first, min(first + _ROUNDS_PER_DOCUMENT, arguments.kills)):
                for fault in check(document, *type_and_kill(document, rng), counts):
                    failures += 1
                    print(f"kill {number + 1}: {fault}", flush=True)
                if (number + 1) % 50 == 0:
                    print(f"{number + 1} of {arguments.kills}", file=sys.stderr, flush=True)
    details = ", ".join(f"{count} {what}" for what, count in counts.items())
    print(f"{arguments.kills} kills ({details}): {failures} faults")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
