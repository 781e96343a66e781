"""Commands for the directory's terms, the personal dictionary and private mode."""

from collections.abc import Callable
from typing import TypeVar

from conversion.learning.entries import LONGEST_READING, LONGEST_TEXT, Term
from conversion.learning.parts_of_speech import NOUN, PARTS_OF_SPEECH
from conversion.learning.thresholds import threshold_of
from conversion.script.kana import KANJI
from editor.core.editor import Editor
from editor.core.prompt import Completer
from editor.core.registry import command
from editor.ime import warmup
from editor.ime.directory.opening import DocumentLearner
from editor.ime.directory.readonly import describe_file_error
from editor.ime.profile import table_for
from editor.ime.wording import private_mode_text
from editor.learning.listing import habits_of
from editor.learning.session import learner_for
from editor.text.errors import CommandError
from keymaps.command import Command
from userdata.dictionaries.common import BadLine, check_text, clean_reading
from userdata.dictionaries.grammar import ENGLISH_NAMES, VERB, find_part_of_speech, make_word
from userdata.dictionaries.personal import WordFile
from userdata.language import tr
from userdata.textfile import TextFileError, printable

T = TypeVar("T")


@command("toggle-private-mode", "Stop or resume learning and recording", "学習と入力履歴の記録を止める・再開する")
def toggle_private_mode(editor: Editor, command: Command) -> None:
    editor.settings.private = not editor.settings.private
    learner_for(editor, editor.buffer)  # which takes the change in
    editor.message(private_mode_text(editor.settings.private))


@command("register-word", "Add a word to the personal dictionary", "単語を個人辞書に登録する")
def register_word(editor: Editor, command: Command) -> None:
    """An answer that will not do is asked for again, so the earlier ones are kept."""

    def ask_reading(text: str) -> None:
        text = _checked(lambda: check_text(text.strip()))
        label = tr(f"Reading of {text}: ", f"「{text}」の読み: ")
        _insist(editor, label, lambda reading: ask_part_of_speech(text, reading), _guess_reading(text))

    def ask_part_of_speech(text: str, typed: str) -> None:
        reading = _checked(lambda: clean_reading(_kana_for(editor, typed.strip())))
        label = tr("Part of speech (Enter: noun, Tab: list): ", f"品詞（Enter で{NOUN}、Tab で一覧）: ")
        _insist(editor, label, lambda name: register(reading, text, name), complete=_parts_of_speech)

    def register(reading: str, text: str, name: str) -> None:
        if find_part_of_speech(name) is None and len(found := _parts_of_speech(name.strip().lower())) == 1:
            (name,) = found
        word, file = _checked(lambda: make_word(reading, text, name)), WordFile()
        try:
            file.change(add=[word])
        except (OSError, TextFileError) as error:
            raise CommandError(describe_file_error(file.path, error)) from error
        shown = f"{word.text} ({word.reading}, {word.part_of_speech})"
        editor.message(tr(f"Registered {shown}", f"{shown} を登録しました"))

    if selected := str(command.args[0]) if command.args else _selected(editor):
        editor.clear_selection()
        ask_reading(selected)
    else:
        _insist(editor, tr("Word to register: ", "登録する単語: "), ask_reading)


def _parts_of_speech(start: str) -> list[str]:
    return [name for name in dict.fromkeys((*ENGLISH_NAMES, VERB, *PARTS_OF_SPEECH)) if name.startswith(start)]


def _insist(
    editor: Editor, label: str, accept: Callable[[str], object], initial: str = "", complete: Completer | None = None
) -> None:
    """A prompt that opens again with what was typed, beside the reason, if `accept` refuses it."""

    def answered(typed: str) -> None:
        try:
            accept(typed)
        except CommandError:
            _insist(editor, label, accept, typed, complete)
            raise

    editor.prompt(label, answered, initial=initial, complete=complete)


@command(
    "show-threshold", "Show how close a shorthand must be to a term", "用語の閾値（短縮形に必要な類似度）を表示する"
)
def show_threshold(editor: Editor, command: Command) -> None:
    def show(learner: DocumentLearner, terms: list[Term]) -> str:
        term = terms[0]
        if term.threshold is not None:
            state = tr("its own", "この語の値")
        else:
            left = 2 if term.first_similarity is None else 1
            state = tr(f"the default; shorthands until it is set: {left}", f"既定値、短縮形あと {left} 回で確定")
        return tr(
            f"{term.text}: {habits_of(term)}; threshold {threshold_of(term):g} ({state})",
            f"{term.text}: {habits_of(term)}。閾値 {threshold_of(term):g}（{state}）",
        )

    _with_term(editor, command, tr("Show the threshold of", "閾値を表示する用語"), show)


@command("reset-threshold", "Let a term's next two shorthands set its threshold anew", "用語の閾値を既定値に戻す")
def reset_threshold(editor: Editor, command: Command) -> None:
    def reset(learner: DocumentLearner, terms: list[Term]) -> str:
        learner.reset_thresholds(terms)
        return tr(f"Reset the shorthands of {terms[0].text}", f"「{terms[0].text}」の短縮形と閾値を初めに戻しました")

    _with_term(editor, command, tr("Reset the threshold of", "閾値を戻す用語"), reset)


@command("forget-term", "Remove a term from this directory's dictionary", "用語をこのディレクトリの辞書から消す")
def forget_term(editor: Editor, command: Command) -> None:
    def forget(learner: DocumentLearner, terms: list[Term]) -> str:
        learner.forget_terms(terms)
        return tr(f"Forgot {terms[0].text}", f"「{terms[0].text}」を辞書から消しました")

    _with_term(editor, command, tr("Forget the term", "辞書から消す用語"), forget)


def _with_term(
    editor: Editor, command: Command, label: str, action: Callable[[DocumentLearner, list[Term]], str]
) -> None:
    """Ask for a term by its text or its reading, offering the one at the cursor, and show what `action` says."""
    buffer, cursor = editor.document_window.buffer, editor.document_window.cursor
    learner = learner_for(editor, buffer)
    memory = learner.memory
    default = _selected(editor) or _term_at(learner, buffer.lines[cursor.line], cursor.col)

    def accept(answer: str) -> None:
        name = answer.strip() or default
        terms = memory.terms_by_text.under(name) or memory.terms.under(_kana_for(editor, name))
        if not terms:
            shown = printable(name, limit=40)
            raise CommandError(tr(f"“{shown}” is not a term of this directory", f"「{shown}」はこの辞書にありません"))
        editor.message(action(learner, terms))

    def complete(start: str) -> list[str]:
        return sorted(
            {term.text for term in memory.terms if term.text.startswith(start) or term.reading.startswith(start)}
        )

    if command.args:  # as in :forget-term 機械翻訳
        accept(str(command.args[0]))
        return
    editor.prompt(f"{label} ({printable(default, limit=20)}): " if default else f"{label}: ", accept, complete=complete)


def _term_at(learner: DocumentLearner, line: str, col: int) -> str:
    """The longest term that touches a column."""
    left = max(0, col - LONGEST_READING)
    found = learner.memory.terms_by_text.within(line[left : col + LONGEST_READING])
    return max((term.text for at, term in found if 0 <= col - left - at <= len(term.text)), key=len, default="")


def _selected(editor: Editor) -> str:
    selection = editor.selection()
    ranges = selection.ranges(editor.buffer, editor.settings.tab_width) if selection else ()
    return "".join(editor.buffer.text(start, end) for start, end in ranges).strip()[: LONGEST_TEXT + 1]


def _checked(make: Callable[[], T]) -> T:
    try:
        return make()
    except BadLine as error:
        raise CommandError(tr(f"Not registered: {error}", f"登録できません: {error}")) from error


def _guess_reading(text: str) -> str:
    warmup.wait()
    from conversion.converter import Converter

    reading = "".join(word.reading for word in Converter().read(text))
    return "" if KANJI.search(reading) or reading.isascii() else reading


def _kana_for(editor: Editor, typed: str) -> str:
    """A reading that was typed with Japanese input off is romaji."""
    return table_for(editor).to_kana(typed, final=True)[0] if typed.isascii() and typed.islower() else typed
