"""Time bulk edits of a large file beside real Vim, and print a Markdown table.

The figures are processor seconds for the command alone, without reading the file or drawing. kakite's include
writing its journal; Vim runs without a swap file.
"""

import argparse
import resource
import shutil
import subprocess
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from editor.cli.assembly import create_editor
from editor.files import open_file
from keymaps.keys import parse_typed
from tools.safety.scratch import enter_home
from userdata.settings import Settings


class Task(NamedTuple):
    ex: str  # what Vim runs
    emacs: str = ""  # the nearest in Emacs keys
    compared: bool = True  # not where Vim takes quadratic time, which is minutes


TASKS = {
    "replace": Task("%s/word/x/g", "<M-x>replace-string<Enter>word<Enter>x<Enter>"),
    "replace with groups": Task(r"%s/\(w\)\(ord\)/\2\1/g", r"<M-x>replace-regexp<Enter>\(w\)\(ord\)<Enter>\2\1<Enter>"),
    # In Emacs a line also starts after the final newline.
    "replace line starts": Task("%s/^/# /", "<M-x>replace-regexp<Enter>^<Enter># <Enter><C-a><C-k>"),
    "replace line ends": Task(r"%s/\n/ /", "<M-x>replace-string<Enter><C-q><C-j><Enter> <Enter>", compared=False),
    "join": Task("%j", "<C-x>h<M-^>"),
    "delete matching lines": Task("g/tree/d", "<M-x>flush-lines<Enter>tree<Enter>"),
    "replace in matching lines": Task("g/tree/s/word/x/g"),
    "join matching lines": Task("g/tree/j"),
    "double matching lines": Task("g/tree/t."),
    "reverse by moving": Task("g/^/m0"),
    "keys on matching lines": Task("g/tree/normal A;"),
    "sort": Task("sort", "<C-x>h<M-x>sort-lines<Enter>"),
    "indent": Task("%>", "<C-x>h<C-u>8<C-x><Tab>"),
    "fill": Task("normal gggqG", "<C-u>50<C-x>f<C-x>h<M-q>"),
}
_WORDS = ["word"] * 8 + ["tree", "a", "house", "of", "the", "river", "図書館の", "窓から、"]
_PARAGRAPH = 8  # lines
_VIM = ["vim", "-N", "-u", "NONE", "-i", "NONE", "-n", "-es", "--cmd", "set enc=utf-8 tw=50"]


def document(size: int) -> str:
    random = Random(1)
    lines = [" ".join(random.choices(_WORDS, k=12)) if (row + 1) % _PARAGRAPH else "" for row in range(8000)]
    lines = lines * (1 + size // len("\n".join(lines).encode()))
    return "\n".join(lines).encode()[:size].decode(errors="ignore").rpartition("\n")[0] + "\n"


def in_kakite(text: str, keymap: str, keys: str, path: Path, repeats: int) -> tuple[float, str]:
    """The least seconds, and the resulting text. A first run on a few lines loads the commands."""
    times = []
    for sample in (text[:500], *[text] * repeats):
        path.write_text(sample, "utf-8")
        editor = create_editor(Settings(keymap=keymap, private=True))  # or the next run starts at this one's cursor
        open_file(editor, path)
        start = time.process_time()
        for key in parse_typed(keys):
            editor.feed(key)
        times.append(time.process_time() - start)
        editor.hooks.fire(editor.hooks.exiting, True)
        if editor.message_is_error and sample is text:
            raise RuntimeError(f"{keys}: {editor.message_text}")
    return min(times[1:]), editor.buffer.file_text()


def in_vim(text: str, command: str, path: Path, repeats: int) -> tuple[float, str]:
    """The least seconds beyond those of starting and reading the file, and the resulting text."""

    def run(*commands: str) -> float:
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        subprocess.run([*_VIM, *(f"+{each}" for each in commands), path], stdin=subprocess.DEVNULL, check=True)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    path.write_text(text, "utf-8")
    seconds = min(run(command, "q!") for _ in range(repeats)) - min(run("q!") for _ in range(repeats))
    run(command, "wq")
    return seconds, path.read_text("utf-8")


def _cells(task: Task, text: str, larger: str | None, path: Path, repeats: int) -> list[str]:
    keys = f":set tw=50<Enter>:{task.ex}<Enter>"
    ours, result = in_kakite(text, "vim", keys, path, repeats)
    emacs, other = in_kakite(text, "emacs", task.emacs, path, repeats) if task.emacs else (None, result)
    vim = in_vim(text, task.ex, path, repeats) if task.compared and shutil.which("vim") else None
    if text in (result, other):
        raise RuntimeError(f"{task.ex} or {task.emacs} changes nothing")
    # Blanks aside, since Japanese is filled and joined differently.
    if len({"".join(each.split()) for each in (result, other, vim[1] if vim else result)}) > 1:
        raise RuntimeError(f"{task.ex} gives different texts in Vim, under Vim keys and under Emacs keys")
    figures = [vim and vim[0], ours, emacs, vim and ours / vim[0], vim and emacs and emacs / vim[0]]
    if larger:
        figures.append(in_kakite(larger, "vim", keys, path, 1)[0] / ours)
        figures.append(emacs and in_kakite(larger, "emacs", task.emacs, path, 1)[0] / emacs)
    return ["" if figure is None else f"{figure:.2f}" for figure in figures]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.speed.bulk", description=__doc__)
    parser.add_argument("--megabytes", type=float, default=3)
    parser.add_argument("--only", nargs="+", choices=TASKS, default=list(TASKS), metavar="TASK")
    parser.add_argument("--growth", action="store_true", help="also time kakite at ten times the size")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    size = int(arguments.megabytes * 1_000_000)
    text, larger = document(size), document(10 * size) if arguments.growth else None
    heads = ["", "Vim, s", "Vim keys, s", "Emacs keys, s", "Vim keys over Vim", "Emacs keys over Vim"]
    heads += ["growth, Vim keys", "growth, Emacs keys"] * arguments.growth
    print(f"| {' | '.join(heads)} |\n|{' --- |' * len(heads)}")
    with TemporaryDirectory() as home:
        enter_home(Path(home))
        for name in arguments.only:
            cells = _cells(TASKS[name], text, larger, Path(home, "sample.txt"), arguments.repeats)
            print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
