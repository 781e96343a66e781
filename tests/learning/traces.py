"""Looking for text in all that kakite has stored."""

from pathlib import Path

from editor.cli import main
from editor.learning.session import session_of
from userdata.paths import data_dir


def kept(top, text):
    """The stored files that hold a text: those of the folders under `top`, and of the data folder."""
    files = [path for folder in (*Path(top).rglob(".kakite"), data_dir()) for path in folder.rglob("*")]
    return [path for path in files if path.is_file() and text.encode() in path.read_bytes()]


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return path


def dictionary(action, directory, *arguments):
    return main(["dict", action, "--directory", str(directory), *map(str, arguments)])


def rested(driver):
    for _ in range(2):  # terms are registered after their document is stored
        driver.advance(60).settle()
        session_of(driver.editor).flush()
    return driver.settle()
