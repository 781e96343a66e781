"""Each action of the input session as a command, so that it has help and can be run by name."""

from editor.core.editor import Editor
from editor.core.registry import command
from editor.ime.actions import ACTIONS
from editor.japanese.layer import layer_of
from keymaps.command import Command


def _run(editor: Editor, command: Command) -> None:
    layer = layer_of(editor)
    layer.apply(layer.session.run(command.name, layer.field))


for _name, _action in ACTIONS.items():
    command(_name, _action.english, _action.japanese, internal=_action.internal)(_run)


@command("compose", "Add a key to the reading", "読みに文字を加える", internal=True)
def compose(editor: Editor, command: Command) -> None:
    layer = layer_of(editor)
    layer.session.compose(command.args[0], layer.field)


@command("compose-literally", "Add a key to the reading as it is", "読みに文字をそのまま加える", internal=True)
def compose_literally(editor: Editor, command: Command) -> None:
    layer_of(editor).session.compose_literally(command.args[0])
