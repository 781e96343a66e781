"""Everything that the Japanese guide shows is done as written. Each chapter has a folder of its own.

A block that is named for a file either is that file, or has keys to type in it. A `console` block has commands.
"""

import re
import shlex
from pathlib import Path

import pytest

from editor.cli import main
from editor.learning.session import session_of
from editor.text.position import Pos
from tests.japanese.writer import Writer
from userdata.settings_file import parse_settings

GUIDE = (Path(__file__).parents[2] / "docs/guide.ja.md").read_text("utf-8")
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
CHAPTERS = {chapter.partition("\n")[0]: BLOCK.findall(chapter) for chapter in re.split(r"(?<=\n\n)## ", GUIDE)[1:]}


def type_example(path, body, keymap):
    steps = [re.fullmatch("(前|キー|選ぶ|結果)　+(.*)", line).groups() for line in body.splitlines()]
    before, _, after = dict(steps).get("前", "").partition("▌")
    path.write_text(before + after, "utf-8")
    writer = Writer(keymap=keymap, path=path)
    writer.editor.cursor = Pos(0, len(before))
    writer.settle()
    for word, value in steps:
        if word == "キー":
            writer.type(value).settle()
        elif word == "選ぶ":
            writer.choose(value)
    assert (writer.written, writer.shown) == ("\n".join(value for word, value in steps if word == "結果"), ""), body
    session_of(writer.editor).flush()
    writer.close()


def run_commands(body, capfd):
    for command, *printed in (each.splitlines() for each in f"\n{body}".split("\n$ ")[1:]):
        program, *arguments = shlex.split(command)
        assert program == "kakite"
        capfd.readouterr()
        main(arguments)
        assert "".join(capfd.readouterr()).splitlines() == printed


@pytest.mark.parametrize("keymap", ["emacs", "vim"])
@pytest.mark.parametrize("title", [title for title, blocks in CHAPTERS.items() if any(name for _, name, _ in blocks)])
def test_a_chapter(title, keymap, tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LANG", "ja_JP.UTF-8")
    for language, name, body in CHAPTERS[title]:
        if "結果　" in body:
            type_example(tmp_path / name, body, keymap)
        elif name:
            (tmp_path / name).write_text(body, "utf-8")
        elif language == "console":
            run_commands(body, capfd)
        else:
            assert language == "toml"
            assert parse_settings(body, tmp_path)[1] == []


def test_each_key_after_the_prefix_is_bound():
    tables = Writer().editor.tables.values()
    keys = set(re.findall(r"`C-\] (\S+)`", GUIDE))
    assert len(keys) > 10
    assert [key for key in keys if not any(table.lookup(("C-]", key)) for table in tables)] == []
