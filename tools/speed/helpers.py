"""kakite-emacs-helper beside Mozc's helper, a sentence each in turn, so that a busy moment falls on both."""

import shutil
import sys
import time
from pathlib import Path

from tools.session import environment
from tools.speed import keyboard, mozc
from tools.speed.japanese import Typing

LEARNED = 100_000  # characters
_KAKITE = [sys.executable, "-c", "from editor.cli.emacs_helper import main; main()"]
_PHRASE = 12  # keys: people convert a few words at a time


def type_in_each(home: Path, typed: list[str]) -> dict[str, Typing]:
    """Each sentence is typed whole at a writer's pace, and then in phrases with no pause, which gives `hurried`."""
    helpers = {"kakite": mozc.Helper(_KAKITE, cwd=home, env=environment(home))}
    helpers |= {"Mozc": mozc.Mozc()} if shutil.which(mozc.HELPER) else {}
    runs = {name: Typing([], [], []) for name in helpers}
    for helper in helpers.values():
        helper.convert("あ")  # which waits for its loading
    for romaji in typed:
        for helper, run in zip(helpers.values(), runs.values(), strict=True):
            for key in romaji:
                run.keys.append(helper.press(str(ord(key))))
                time.sleep(keyboard.INTERVAL)
            run.spaces.append(helper.press("space"))
            for count, key in enumerate(romaji):
                if not count % _PHRASE:
                    helper.cancel()
                run.hurried.append(helper.press(str(ord(key))))
            helper.cancel()
    for helper in helpers.values():
        helper.close()
    return runs
