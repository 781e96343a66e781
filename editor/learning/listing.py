"""Pickers of what was learned: the directory's terms, and the document's input history."""

import time
from collections.abc import Callable, Iterable, Mapping

from conversion.learning.entries import HistoryLine, Term
from conversion.learning.thresholds import kana_needed
from editor.core.editor import Editor
from editor.core.picker import Action, Item, pick
from editor.core.registry import command
from editor.learning.session import learner_for
from editor.text.errors import CommandError
from keymaps.command import Command
from keymaps.keys import Event, Text
from userdata.language import tr

_SHORTHANDS_SHOWN = 3  # the latest of a term's


@command("list-terms", "Pick from this directory's terms", "このディレクトリの用語を一覧から選ぶ")
def list_terms(editor: Editor, command: Command) -> None:
    learner = learner_for(editor, editor.buffer)
    if not learner.memory.terms:
        raise CommandError(tr("No term has been learned here yet", "ここで学習した用語はまだありません"))
    actions = {
        "delete-item": Action(tr("forget", "削除"), lambda item: learner.forget_terms([item.value])),
        "edit-item": Action(
            tr("reset shorthands", "短縮形を忘れる"),
            lambda item: learner.reset_thresholds([item.value]),
        ),
    }
    _pick_to_insert(editor, tr("Term: ", "用語: "), lambda: _term_items(learner.memory.terms), actions)


@command("list-input-history", "Pick from what was committed in this document", "この文書の入力履歴を一覧から選ぶ")
def list_input_history(editor: Editor, command: Command) -> None:
    learner = learner_for(editor, editor.buffer)
    if not learner.history.lines:
        raise CommandError(tr("This document has no input history yet", "この文書の入力履歴はまだありません"))

    def delete(item: Item) -> None:
        for line in [line for line in learner.history.lines if line.text == item.label]:
            learner.forget_line(line)

    actions = {"delete-item": Action(tr("delete", "削除"), delete)}
    _pick_to_insert(editor, tr("History: ", "入力履歴: "), lambda: _history_items(learner.history.lines), actions)


def _pick_to_insert(editor: Editor, label: str, items: Callable[[], list[Item]], actions: Mapping[str, Action]) -> None:
    def insert(item: Item) -> None:
        # Not dispatched, since a macro that is being recorded has the keys that picked it.
        for typing in editor.active_keymap.feed(Text(item.label, pasted=True)):
            editor.run(typing)

    def close_on_q(event: Event) -> bool:
        """As it closes any listing. No reading starts with q, and Q finds the Latin words that do."""
        if closes := event == "q" and not prompt.text:
            editor.cancel_prompt()
        return closes

    prompt = pick(editor, label, items, insert, actions=actions).prompt
    prompt.on_key = close_on_q


def _term_items(terms: Iterable[Term]) -> list[Item]:
    """Terms that the user typed come first, the latest at the top, and then the others by their uses."""
    return [
        Item(term.text, f"{habits_of(term)}  {term.reading}", term, " ".join((term.reading, *term.shorthands)))
        for term in sorted(terms, key=lambda term: (term.typed, term.typed or term.uses, term.last_used), reverse=True)
    ]


def habits_of(term: Term) -> str:
    """How a term has been used, with its threshold as the number of kana that reach it."""
    parts = [tr("used once" if term.uses == 1 else f"used {term.uses} times", f"{term.uses} 回")]
    if shown := term.shorthands[:_SHORTHANDS_SHOWN]:
        parts.append(tr(f"typed as {', '.join(shown)}", f"短縮形 {'、'.join(shown)}"))
    else:
        parts.append(tr("no shorthand yet", "短縮形はまだなし"))
    if term.threshold is not None:
        parts.append(tr(f"expects {kana_needed(term)}+ kana", f"目安は {kana_needed(term)} 文字以上"))
    return "  ".join(parts)


def _history_items(lines: Iterable[HistoryLine]) -> list[Item]:
    """Each text once, where it was last committed."""
    latest = {line.text: line for line in sorted(lines, key=lambda line: line.time)}
    newest_first = sorted(latest.values(), key=lambda line: -line.time)
    return [Item(line.text, _local_time(line.time), search=line.reading) for line in newest_first]


def _local_time(milliseconds: int) -> str:
    return time.strftime("%Y-%m-%d %H:%M", time.localtime(milliseconds // 1000))
