"""Where kakite keeps its own files. Asking for a folder does not create it."""

from pathlib import Path

import platformdirs

_APP = "kakite"


def config_dir() -> Path:
    """Files that the user writes: settings and romaji tables."""
    return platformdirs.user_config_path(_APP, appauthor=False)


def data_dir() -> Path:
    """Dictionaries and what has been learned."""
    return platformdirs.user_data_path(_APP, appauthor=False)


def state_dir() -> Path:
    """Recovery journals, the places and histories kept between runs, and the error log."""
    return platformdirs.user_state_path(_APP, appauthor=False)


def make_private_dir(path: Path) -> Path:
    """Create a folder, and any missing parents, for the owner alone."""
    if not path.is_dir():
        if path.parent != path:
            make_private_dir(path.parent)
        path.mkdir(mode=0o700, exist_ok=True)
    return path
