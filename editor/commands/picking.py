"""The commands of the picker."""

from editor.core.editor import Editor
from editor.core.picker import Picker, picker_of
from editor.core.registry import command
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.language import tr

_PAGE = 10  # rows, until the list has been drawn


def _picker(editor: Editor) -> Picker:
    if not (picker := picker_of(editor)):
        raise CommandError(tr("No list is open", "一覧は開いていません"))
    return picker


def _no_match() -> CommandError:
    return CommandError(tr("No match", "一致するものがありません"))


@command("choose-item", "Take the selected item", "選んでいる項目に決める", internal=True)
def choose_item(editor: Editor, command: Command) -> None:
    picker = _picker(editor)
    if item := picker.current:
        picker.chosen, picker.prompt.text = item, picker.answer_of(item)
    elif not picker.takes_text:
        raise _no_match()
    editor.run("accept-prompt")


@command("accept-typed-text", "Take the text as it is typed", "入力したとおりの文字列に決める", internal=True)
def accept_typed_text(editor: Editor, command: Command) -> None:
    editor.run("accept-prompt" if _picker(editor).takes_text else "choose-item")


@command("next-item", "Select the next item", "次の項目を選ぶ", internal=True)
def next_item(editor: Editor, command: Command) -> None:
    picker = _picker(editor)
    if not (picker.prompt.is_recalling and picker.prompt.recall(1)):
        picker.move(1)


@command(
    "previous-item",
    "Select the previous item, or from the start recall an earlier answer",
    "前の項目を選ぶ（最初は入力履歴を呼び出す）",
    internal=True,
)
def previous_item(editor: Editor, command: Command) -> None:
    picker = _picker(editor)
    if picker.prompt.history and not (picker.matches and picker.has_moved):
        editor.run("recall-previous")
    else:
        picker.move(-1)


@command("next-item-page", "Go a page down the list", "一覧の次のページへ進む", internal=True)
def next_item_page(editor: Editor, command: Command) -> None:
    picker = _picker(editor)
    picker.select((picker.index or 0) + (len(picker.screen_rows) or _PAGE))


@command("previous-item-page", "Go a page up the list", "一覧の前のページへ戻る", internal=True)
def previous_item_page(editor: Editor, command: Command) -> None:
    picker = _picker(editor)
    picker.select((picker.index or 0) - (len(picker.screen_rows) or _PAGE))


def _complete_or_move(editor: Editor, step: int) -> None:
    picker = _picker(editor)
    if not picker.prompt.complete(step):
        if not picker.matches:
            raise _no_match()
        picker.move(step)


@command("complete-or-next-item", "Complete, or select the next item", "補完するか、次の項目を選ぶ", internal=True)
def complete_or_next_item(editor: Editor, command: Command) -> None:
    _complete_or_move(editor, 1)


@command(
    "complete-or-previous-item", "Complete, or select the previous item", "補完するか、前の項目を選ぶ", internal=True
)
def complete_or_previous_item(editor: Editor, command: Command) -> None:
    _complete_or_move(editor, -1)


@command("delete-item", "Delete or close the selected item", "選んでいる項目を削除する（閉じる）", internal=True)
@command("edit-item", "Change the selected item", "選んでいる項目を変更する", internal=True)
def act_on_item(editor: Editor, command: Command) -> None:
    picker = _picker(editor)
    if not (action := picker.actions.get(command.name)):
        raise CommandError(tr("That cannot be done in this list", "この一覧ではできません"))
    if not (item := picker.current):
        raise _no_match()
    if action.closes:
        editor.close_prompt()
    action.function(item)
    if not action.closes:
        picker.refresh()
