"""The mappings and abbreviations that the user has defined, by the modes that they apply in."""

from collections import ChainMap
from collections.abc import Mapping as Lookup
from typing import NamedTuple

from editor.core.editor import Editor
from keymaps.table import Keys

NORMAL, VISUAL, OPERATOR, INSERT, PROMPT = "nvoic"


class Mapping(NamedTuple):
    keys: Keys  # what it stands for
    remaps: bool = False  # whether those keys are mapped in their turn
    waits: bool = True  # for the rest of a longer mapping that starts the same
    silent: bool = False
    expression: str = ""  # gives the keys, each time


class Definitions:
    """The editor has one, and each buffer its own for `<buffer>`."""

    def __init__(self) -> None:
        self.mappings: dict[str, dict[Keys, Mapping]] = {mode: {} for mode in "nvoic"}
        self.abbreviations: dict[str, dict[Keys, Mapping]] = {mode: {} for mode in "ic"}

    def table(self, mode: str, abbreviations: bool) -> dict[Keys, Mapping]:
        return (self.abbreviations if abbreviations else self.mappings)[mode]


class Leaders(dict[str, str]):
    def __init__(self) -> None:
        super().__init__(leader="\\", localleader="\\")


def in_force(editor: Editor, mode: str, abbreviations: bool = False) -> Lookup[Keys, Mapping]:
    shared = editor.state(Definitions).table(mode, abbreviations)
    local = editor.document_window.buffer.state(Definitions).table(mode, abbreviations)
    return ChainMap(local, shared) if local else shared
