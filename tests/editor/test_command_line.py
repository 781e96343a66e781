import shutil
import subprocess
import sys

import pytest

from editor.cli import main
from tests.support.terminal import KAKITE, ROOT, Terminal


def test_version(capsys):
    assert main(["--version"]) == 0
    assert capsys.readouterr().out.startswith("kakite 0.")


@pytest.mark.parametrize(("language", "word"), [("C", "subcommands"), ("ja_JP.UTF-8", "サブコマンド")])
def test_help_follows_the_locale(capsys, monkeypatch, language, word):
    monkeypatch.setenv("LANG", language)
    with pytest.raises(SystemExit, match="0"):
        main(["--help"])
    assert word in capsys.readouterr().out


def test_without_a_terminal_there_is_a_message():
    result = subprocess.run(KAKITE, capture_output=True, stdin=subprocess.DEVNULL, start_new_session=True, cwd=ROOT)
    assert (result.returncode, result.stderr) == (1, b"kakite: editing needs a full-screen terminal\n")


def test_a_line_number_and_odd_file_names(tmp_path):
    (tmp_path / "+1").write_text("one\ntwo\n")
    with Terminal("+2", "--keymap", "vim", "--", "+1", cwd=tmp_path) as terminal:
        terminal.wait_for("+1  2:1")
        terminal.wait_for("C-\\ turns Japanese on, F1 shows help")


def test_nothing_heavy_is_imported_before_the_first_paint():
    code = (
        "import sys; from editor.cli.assembly import *; from editor.ui import screen, terminal\n"
        "for keymap in 'emacs', 'vim': screen.compose(create_editor(Settings(keymap=keymap)))\n"
        "heavy = {'numpy', 'pygments.lexers', 'conversion.lexicon'} & set(sys.modules)\n"
        "sys.exit(' '.join(heavy) or None)"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert (result.returncode, result.stderr) == (0, "")


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("tu", "tutor"),
        ("--keymap v", "vim"),
        ("convert --nb", "--nbest"),
        ("dict im", "import"),
        ("--rec", "--recover"),
    ],
)
def test_bash_completion(capsys, tmp_path, words, expected):
    assert main(["--completion", "bash"]) == 0
    trial = f"COMP_WORDS=(kakite {words}); COMP_CWORD={len(words.split())}; _kakite; echo ${{COMPREPLY[*]}}"
    script = capsys.readouterr().out + trial
    assert subprocess.check_output(["bash", "-c", script], text=True, cwd=tmp_path).strip() == expected
