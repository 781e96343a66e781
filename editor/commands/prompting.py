"""The commands of a prompt."""

from editor.core.editor import Editor
from editor.core.prompt import Prompt
from editor.core.registry import command
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr


def _prompt(editor: Editor) -> Prompt:
    if not editor.active_prompt:
        raise CommandError(tr("No prompt is open", "入力欄は開いていません"))
    return editor.active_prompt


def _complete(editor: Editor, step: int) -> None:
    if not _prompt(editor).complete(step):
        raise CommandError(tr("No match", "一致するものがありません"))


@command("accept-prompt", "Accept the answer", "入力を決定する", internal=True)
def accept_prompt(editor: Editor, command: Command) -> None:
    prompt = _prompt(editor)
    prompt.remember()
    editor.close_prompt()
    prompt.on_accept(prompt.text)


@command("cancel-prompt", "Leave the prompt", "入力を取り消す", internal=True)
def cancel_prompt(editor: Editor, command: Command) -> None:
    _prompt(editor)
    editor.cancel_prompt()


@command(
    "complete-prompt", "Complete, then go to the next completion", "補完する（続けて押すと次の候補）", internal=True
)
def complete_prompt(editor: Editor, command: Command) -> None:
    _complete(editor, 1)


@command("complete-prompt-backward", "Go to the previous completion", "前の補完候補を選ぶ", internal=True)
def complete_prompt_backward(editor: Editor, command: Command) -> None:
    _complete(editor, -1)


@command("recall-previous", "Recall an earlier answer", "前の入力履歴を呼び出す", internal=True)
def recall_previous(editor: Editor, command: Command) -> None:
    if not _prompt(editor).recall(-1):
        raise CommandError()


@command("recall-next", "Recall a later answer", "次の入力履歴を呼び出す", internal=True)
def recall_next(editor: Editor, command: Command) -> None:
    if not _prompt(editor).recall(1):
        raise CommandError()
