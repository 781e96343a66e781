"""Putting an editor together from its features."""

from importlib import import_module
from importlib.util import find_spec

from editor import registry
from editor.editor import Editor
from userdata.settings import Settings

# In the order of installation, after the key map. Help comes last because it rebinds the others' tables.
_FEATURES = ("files", "search", "japanese", "learning", "tutor", "help")


def create_editor(settings: Settings) -> Editor:
    """An editor with every feature installed, and no buffer yet."""
    editor = Editor(settings)
    for feature in (settings.keymap, *_FEATURES):
        name = f"editor.{feature}"
        if find_spec(name):
            registry.add_package(name)
            if install := getattr(import_module(name), "install", None):
                editor.hooks.fire([install], editor)
    return editor
