"""Counting characters, and changing their width or kana."""

from collections.abc import Callable

from conversion.script import kana
from editor.core.editor import Editor
from editor.core.registry import command
from editor.text.annotations import lines_without_annotations
from editor.text.errors import CommandError
from editor.text.graphemes import clusters, is_simple
from editor.text.position import Pos
from keymaps.command import Command
from userdata.language import tr

_SHEET = 20  # genkō yōshi has 20 lines of 20 squares


def _convert(editor: Editor, convert: Callable[[str], str]) -> None:
    buffer, selection = editor.buffer, editor.selection()
    if not selection:
        raise CommandError(tr("Select some text first", "先に範囲を選択してください"))
    ranges = list(selection.ranges(buffer, editor.settings.tab_width))
    cursor = buffer.mark(editor.cursor)
    for start, end in reversed(ranges):
        if (converted := convert(text := buffer.text(start, end))) != text:
            buffer.replace(start, end, converted)
    editor.cursor = cursor.pos
    editor.clear_selection()


@command("convert-to-hiragana", "Turn the selection's katakana into hiragana", "選択範囲をひらがなにする")
def convert_to_hiragana(editor: Editor, command: Command) -> None:
    _convert(editor, lambda text: kana.to_hiragana(kana.compose_kana(text)))


@command("convert-to-katakana", "Turn the selection's kana into full-width katakana", "選択範囲をカタカナにする")
def convert_to_katakana(editor: Editor, command: Command) -> None:
    _convert(editor, lambda text: kana.to_katakana(kana.compose_kana(text)))


@command(
    "convert-to-half-width", "Narrow the selection's letters, digits and signs", "選択範囲の英数字と記号を半角にする"
)
def convert_to_half_width(editor: Editor, command: Command) -> None:
    _convert(editor, kana.to_narrow)


@command("convert-to-half-width-kana", "Narrow the selection's katakana", "選択範囲のカタカナを半角にする")
def convert_to_half_width_kana(editor: Editor, command: Command) -> None:
    _convert(editor, lambda text: kana.to_half_kana(kana.compose_kana(text)))


@command("convert-to-full-width", "Widen the selection's letters, digits, signs and kana", "選択範囲を全角にする")
def convert_to_full_width(editor: Editor, command: Command) -> None:
    _convert(editor, lambda text: kana.to_wide(kana.compose_kana(text)))


@command(
    "count-characters", "Count the characters of the selection or the buffer", "選択範囲または全体の文字数を数える"
)
def count_characters(editor: Editor, command: Command) -> None:
    buffer, selection = editor.buffer, editor.selection()
    ranges = list(selection.ranges(buffer, editor.settings.tab_width)) if selection else [(Pos(0, 0), buffer.end)]
    written = [line for start, end in ranges for line in buffer.text(start, end).removesuffix("\n").split("\n")]
    with editor.interruptible():
        lines = lines_without_annotations(buffer, ranges) or written
        sizes = _sizes(lines)
        whole = 0 if lines is written else sum(_sizes(written))
    total = sum(sizes)
    solid = total - sum(line.count(" ") + line.count("\u3000") + line.count("\t") for line in lines)
    sheets = -(-sum(max(1, -(-size // _SHEET)) for size in sizes) // _SHEET) if total else 0
    scope = tr("Selection", "選択範囲") if selection else tr("Buffer", "全体")
    others = tr(f"{solid:,} without spaces", f"空白を除くと{solid:,}字")
    others += tr(f", {whole:,} with ruby", f"、ルビ込みで{whole:,}字") if whole else ""
    editor.message(
        tr(
            f"{scope}: characters {total:,} ({others}), lines {len(lines):,}, 400-ji sheets {sheets:,}",
            f"{scope}: {total:,}字（{others}）、{len(lines):,}行、原稿用紙{sheets:,}枚",
        )
    )


def _sizes(lines: list[str]) -> list[int]:
    return [len(line) if is_simple(line) else sum(1 for _ in clusters(line)) for line in lines]
