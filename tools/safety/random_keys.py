"""Type random keys under each key map, with Japanese input on and off.

Keys come in short episodes, each in a fresh editor on an awkward file. No key and no drawing may raise an
exception. After an episode the journal must give the buffer's text, and undoing everything and saving must
give the file's original bytes. A fault is shrunk to a short sequence of keys.
"""

import argparse
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from editor import files
from editor.core import registry
from editor.files import disk
from editor.files.document import Document, set_form
from editor.files.replay import recovered_lines
from editor.ime import warmup
from editor.text.buffer import Buffer
from keymaps.keys import parse_typed
from tests.support.driver import Driver
from tests.support.keys import encode_key, encode_paste
from tools.safety.faults import place_of, shrink
from tools.safety.scratch import Scratch, Stuck, impatient_user
from userdata.recovery import owned, records

_PROSE = "# 見出し\n\n吾輩は「猫」である。名前は（まだ）無い。\n"
_PROSE += '\tint f(a[1], "b c") { 41; }\n  foo bar.  Foo-baz\n\n　終わり'
DOCUMENTS = {
    "plain.md": (_PROSE + "\n").encode(),
    "odd.txt": "か\u3099👨\u200d👩\u200d👧○\x00\x1b[31m\r\n".encode() + b"\xff\xe3\x81 \r" + _PROSE.encode(),
    "cp932.txt": _PROSE.replace("\n", "\r\n").encode("cp932") + b"\xfa\x40\xee\xef\x87\x90\x81\xe0\n\x81 \r\n",
    "euc.py": b"\xad\xa1\xad\xf0\x8f\xf4\xfb\xfc\xe2\n" + _PROSE.encode("euc_jp"),
    "jis.txt": b"\x1b$@4A;z\x1b(Ja\x1b(B\x1b(B\r\n" + _PROSE.encode("iso2022_jp") + b"\n",
    "wide.txt": _PROSE.replace("\n", "\r\n").encode("utf-16"),
    "long.txt": ("長い行、long line。" * 60 + "\n" + "short\n" * 40).encode(),
    "empty.txt": b"",
    "newline.txt": b"\n",
}
SIZES = [(80, 24)] * 4 + [(10, 3), (11, 5), (33, 9), (1, 1), (2, 40), (200, 4)]

_PRINTABLE = [*map(chr, range(0x20, 0x7F)), *"あ漢ア。「」　😀\u3099"]
_CONTROL = [f"C-{letter}" for letter in "abcdefghjklnopqrstuvwxyz_]^"] + ["C-Space"]
_NAMED = ["Enter", "Esc", "Backspace", "Tab", "Space", "Left", "Right", "Up", "Down"]
_RARE = ["Home", "End", "PageUp", "PageDown", "Delete", "Insert", "S-Left", "S-Right", "S-Tab", "C-Left", "C-Right"]
_RARE += [f"F{number}" for number in range(1, 11)] + ["C-\\", "M-Backspace", "M-Space"]
_ROMAJI = "kyouha tenkiga yoi kanji shizengengoshori shigensho 25nin nn xtu GitHub kokodehakimonowo wo . , - kyou"
_COMPOSING = "Space Space Space Enter Enter Tab Left Right C-o C-l C-r C-t C-_ C-g Backspace M-0 M-1 M-2 M-3 M-4 F7 2"
_PASTES = ["", "x", "貼り\r\n付け\n", "\x1b[A\x00\t", "a b " * 40]
_VIM = (
    "dd yy p P u <C-r> . J gv v V <C-v> ci( da「 diw dap gqq gUU >> qa q @a @@ ma 'a `a / ? n * gg G x o O R cc 3"
    " <Esc> :%s/o/\\r/g<CR> :g/o/d<CR> :sort<CR>"
    ' :m0<CR> :t$<CR> :sp<CR> :vs<CR> :w<CR> :e!<CR> :%norm<Space> "a "+ f。 <C-w>w'
)
_EMACS = "<C-u> <C-y> <M-y> <C-k> <C-_> <C-Space> <C-w> <M-w> <C-s> <M-%> <C-x>r <C-x>( <C-x>) <C-x>e <C-g> <C-x><C-s>"


class Episode(NamedTuple):
    keymap: str
    japanese: bool
    document: str
    size: tuple[int, int]
    keys: list[str]  # a key's name, or "paste:" and a text, or "size:" and an index into SIZES

    def __str__(self) -> str:
        typed = "".join(key if len(key) == 1 and key != "<" else f"<{ascii(key)[1:-1]}>" for key in self.keys)
        typed = typed.replace("<<>", "<lt>").replace("\\\\>", "\\>")
        return f"{self.keymap}, Japanese {'on' if self.japanese else 'off'}, {self.document}, {self.size}: {typed}"


@dataclass
class Reach:
    """How far the keys got, since keys that all land in one prompt would prove little."""

    commands: set[str] = field(default_factory=set)
    edits: int = 0
    composing: int = 0


class Broken(Exception):
    """The editor raised nothing, but a promise does not hold."""


def random_keys(rng: random.Random, keymap: str, japanese: bool, bindings: list[tuple[str, ...]]) -> Iterator[str]:
    """Single keys, mixed with whole bindings and words so that they reach deeper than chance would."""
    other = "editor.emacs" if keymap == "vim" else "editor.vim"  # loaded in this process, but never in a real one
    specs = registry.all_commands().values()
    commands = sorted(spec.name for spec in specs if not spec.internal and other not in spec.function.__module__)
    phrases = (_VIM if keymap == "vim" else _EMACS).split()
    while True:
        roll = rng.random()
        if japanese and rng.random() < 0.4:
            if roll < 0.35:
                yield from ("Esc", "a") if keymap == "vim" and roll < 0.15 else ()
                yield from rng.choice(_ROMAJI.split())
            else:
                yield rng.choice(_COMPOSING.split())
        elif roll < 0.35:
            yield rng.choice(_PRINTABLE).replace(" ", "Space")
        elif roll < 0.45:
            yield rng.choice(_CONTROL)
        elif roll < 0.58:
            yield rng.choice(_NAMED)
        elif roll < 0.62:
            yield rng.choice(_RARE)
        elif roll < 0.65:
            yield "M-" + rng.choice(_PRINTABLE[1:95])
        elif roll < 0.82:
            yield from rng.choice(bindings)
        elif roll < 0.98:
            yield from parse_typed(rng.choice(phrases))
        elif roll < 0.987:
            yield from ("Esc", ":") if keymap == "vim" else ("C-g", "M-x")
            yield from (f"paste:{rng.choice(commands)}", "Enter")
        else:
            yield rng.choice([f"paste:{rng.choice(_PASTES)}", f"size:{rng.randrange(len(SIZES))}"])


def play(scratch: Scratch, episode: Episode, draw_every: int, reach: Reach) -> int:
    """Raises whatever goes wrong. Returns how many keys were typed, which is fewer if they quit the editor."""
    path = scratch.fresh() / episode.document
    path.write_bytes(DOCUMENTS[episode.document])
    driver = Driver(path=path, keymap=episode.keymap, size=episode.size, start_in_japanese=episode.japanese)
    editor, buffer, typed = driver.editor, driver.editor.buffer, 0
    original, form = path.read_bytes(), Document.of(buffer).form

    def read_again(buffer: Buffer) -> None:
        nonlocal original, form
        original, form = Path(buffer.path or path).read_bytes(), Document.of(buffer).form

    buffer.reset_listeners.append(read_again)
    editor.hooks.before_command.append(lambda command: reach.commands.add(command.name))
    try:
        warmup.wait()
        for typed, key in enumerate(episode.keys, 1):
            kind, _, value = key.partition(":")
            with impatient_user():
                if kind == "size":
                    editor.resize(*SIZES[int(value)])
                else:
                    driver.send(encode_paste(value) if kind == "paste" else encode_key(key))
                editor.document_window.reveal_cursor()
                if typed % draw_every == 0:
                    driver.advance(0.3).frame()
            reach.composing += editor.input_method.preedit() is not None
            if not editor.running or buffer.char_count > 200_000:
                break
        reach.edits += buffer.version
        _back_out(driver)
        driver.advance(1).frame()
        if buffer in editor.buffers:
            _check_journal(buffer)
            _check_save(driver, buffer)
            _undo_everything(driver, buffer)
            set_form(buffer, form)
            if (saved := _saved_bytes(driver, buffer)) != original:
                raise Broken(f"undoing everything gives {saved!r:.300}")
    finally:
        driver.close()
    return typed


def _back_out(driver: Driver) -> None:
    """Leave every prompt, question and mode, as a lost user would."""
    editor = driver.editor
    for attempt in range(50):
        if attempt >= 4 and not (editor.reader or editor.active_prompt or editor.input_method.preedit()):
            return
        with impatient_user():
            driver.type("<C-g>" if editor.keymap.escape_is_meta else "<Esc>")
    raise Broken("there is no way out of a prompt or a question")


def _undo_everything(driver: Driver, buffer: Buffer) -> None:
    buffer.read_only = False
    driver.editor.show_buffer(buffer)
    _back_out(driver)  # Emacs undoes only within an active region
    for _ in range(2 * (len(buffer.history.done) + 2 * len(buffer.history.undone)) + 1):
        if not buffer.history.done:
            return
        driver.type("<C-_>" if driver.editor.keymap.escape_is_meta else "u")
    raise Broken(f"undo does not get back to the start: {driver.message}")


def _check_journal(buffer: Buffer) -> None:
    if not buffer.modified or buffer.lines == [""] or buffer.path is None:
        return
    key = owned.key_of(buffer.path)
    journals = [records.parse(path.read_bytes()) for path in owned.listing(".journal") if path.name.startswith(key)]
    texts = [recovered_lines(str(journal.base).split("\n"), journal) for journal in journals]
    if journals and texts != [(buffer.file_lines(), True)]:
        raise Broken("the journal does not give the buffer's text")
    if not journals and buffer.history.saved_state is not None and buffer.lines != _lines_on_disk(buffer):
        raise Broken("unsaved edits have no journal")


def _lines_on_disk(buffer: Buffer) -> list[str]:
    encoding = Document.of(buffer).form.encoding
    data = buffer.path.read_bytes().removeprefix(encoding.bom) if buffer.path else b""
    text = encoding.decode(data).replace("\r\n", "\n").replace("\r", "\n")
    return (text.removesuffix("\n") if buffer.final_newline else text).split("\n")


def _check_save(driver: Driver, buffer: Buffer) -> None:
    """What is saved reads back as the text, unless a character does not fit or the editor warned."""
    encoding = Document.of(buffer).form.encoding
    if all(map(encoding.can_encode, set(buffer.text()))):
        _saved_bytes(driver, buffer)
        could_be_misread = any(c == "\r" or c == "\x1b" or "\udc00" <= c <= "\udcff" for c in buffer.text())
        if driver.editor.message_is_error and not could_be_misread:
            raise Broken(f"saving says: {driver.message}")


def _saved_bytes(driver: Driver, buffer: Buffer) -> bytes:
    path = Path(buffer.path or "unnamed")
    Document.of(buffer).stamp = disk.write(path, b"", force=True)  # other keys may have written the file
    files.save(driver.editor, buffer, force=True)
    return path.read_bytes()


def fault_of(
    scratch: Scratch, episode: Episode, draw_every: int = 1, reach: Reach | None = None
) -> tuple[int, str, str]:
    """The number of keys typed, and the place and message of any fault."""
    try:
        return play(scratch, episode, draw_every, reach or Reach()), "", ""
    except (Exception, Stuck) as error:
        return len(episode.keys), place_of(error), str(error)[:400]


def run(scratch: Scratch, keymap: str, japanese: bool, arguments: argparse.Namespace, known: set[str]) -> int:
    scratch.fresh()
    driver = Driver(keymap=keymap)
    bindings = sorted({keys for table in driver.editor.tables.values() for keys, _ in table.items()})
    driver.close()
    total = episodes = faults = 0
    reach = Reach()
    while total < arguments.keys:
        rng = random.Random(f"{arguments.seed} {keymap} {japanese} {episodes}")
        source = random_keys(rng, keymap, japanese, bindings)
        keys = [next(source) for _ in range(min(rng.choice([50, 200, 600]), arguments.keys - total))]
        episode = Episode(keymap, japanese, rng.choice(list(DOCUMENTS)), rng.choice(SIZES), keys)
        typed, place, message = fault_of(scratch, episode, arguments.draw_every, reach)
        total, episodes, faults = total + typed, episodes + 1, faults + bool(place)
        if place and place not in known:
            known.add(place)
            print(f"{place}: {message}\n  {_smallest(scratch, episode, place)}", flush=True)
    state = "on" if japanese else "off"
    print(
        f"{keymap}, Japanese {state}: {total:,} keys ({reach.composing:,} while composing, {reach.edits:,} edits,"
        f" {len(reach.commands)} different commands) in {episodes:,} episodes, {faults} with a fault",
        flush=True,
    )
    return faults


def _smallest(scratch: Scratch, episode: Episode, place: str) -> Episode:
    keys = shrink(episode.keys, lambda keys: fault_of(scratch, episode._replace(keys=keys))[1] == place)
    return episode._replace(keys=keys)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keys", type=int, default=200_000, help="for each key map and each state of Japanese input")
    parser.add_argument("--keymap", choices=["emacs", "vim"])
    parser.add_argument("--japanese", choices=["on", "off"])
    parser.add_argument("--draw-every", type=int, default=4, metavar="KEYS")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    known: set[str] = set()
    with Scratch() as scratch:
        faults = sum(
            run(scratch, keymap, state == "on", arguments, known)
            for keymap in ([arguments.keymap] if arguments.keymap else ["emacs", "vim"])
            for state in ([arguments.japanese] if arguments.japanese else ["off", "on"])
        )
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
