"""Putting an editor together from its features."""

from importlib import import_module

from editor.core import registry
from editor.core.editor import Editor
from userdata.settings import Settings

# In the order of installation, after the key map. Help comes last because it rebinds the others' tables.
_FEATURES = ("files", "search", "japanese", "learning", "writing", "tutor", "help")


def create_editor(settings: Settings) -> Editor:
    """An editor with every feature installed, and no buffer yet."""
    editor = Editor(settings)
    for feature in (settings.keymap, *_FEATURES):
        package = import_module(f"editor.{feature}")
        registry.add_package(package.__name__)
        if hasattr(package, "install"):
            editor.hooks.fire([package.install], editor)
    return editor
