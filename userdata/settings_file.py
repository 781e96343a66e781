"""Reads settings.toml. A mistake costs its own line only, and is reported with that line's number.

One that leaves it unclear whether the writer wants learning also turns private mode on.
"""

import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, get_args

from conversion.script.kana import to_narrow
from userdata.language import tr
from userdata.paths import config_dir
from userdata.settings import FORMAT_VERSION, LISTS, MARK_KEYS, MARK_SETTINGS, RANGES, Rebinding, Settings, is_list_for

MAX_BYTES = 1 << 20
_SECTIONS = ("keys", "abbreviations")
_TYPES = {name: kind for name, kind in Settings.__annotations__.items() if name not in _SECTIONS}
_WIDE_SYNTAX = re.compile("[\u3000\u00a0＝“”‘’＂＇［］＃０-９]")
_ABOUT_LEARNING = ("private", "learning_location")


class _MistakeError(Exception):
    """What is wrong with one line."""


def settings_path() -> Path:
    return config_dir() / "settings.toml"


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that suggests the closest choice, to append to a message. Empty if none is close."""
    from difflib import get_close_matches

    def plain(name: str) -> str:
        return name.lower().replace("-", "_")

    by_plain = {plain(choice): choice for choice in choices}
    close = get_close_matches(plain(word), by_plain, n=1, cutoff=0.55)
    if not close:
        return ""
    return tr(f" Did you mean {by_plain[close[0]]}?", f"{by_plain[close[0]]} の間違いではありませんか。")


def at_line(line: int, problem: str) -> str:
    from userdata.textfile import printable

    problem = printable(problem, limit=300)
    return tr(f"settings.toml, line {line}: {problem}", f"settings.toml の {line} 行目: {problem}")


def load_settings(path: Path | None = None) -> tuple[Settings, list[str]]:
    """The settings, with defaults for whatever is missing or wrong, and a message for each mistake."""
    path = path or settings_path()
    try:
        os.lstat(path)
    except (FileNotFoundError, NotADirectoryError):
        return Settings(), []
    except OSError:
        pass  # its folder is closed to us, which reading it will report
    from userdata.textfile import TextFileError, read_text

    try:
        text = read_text(path, limit=MAX_BYTES).text
    except TextFileError as error:
        return Settings(private=True), [str(error), _not_learning()]
    return parse_settings(text, path.parent)


def parse_settings(text: str, folder: Path) -> tuple[Settings, list[str]]:
    """Relative paths in `text` start at `folder`."""
    settings = Settings()
    problems: list[tuple[int, str]] = []
    seen: dict[tuple[str, ...], int] = {}
    for line, names, value in _entries(text, problems):
        try:
            if names == ("version",) and type(value) is int and value > FORMAT_VERSION:
                newer = tr(
                    f"format version {value} needs a newer kakite, so the defaults are in use.",
                    f"形式のバージョン {value} には新しい kakite が必要です。既定の設定で起動しました。",
                )
                return Settings(private=True), [at_line(line, newer), _not_learning()]
            if (first := seen.setdefault(names, line)) != line:
                raise _MistakeError(
                    tr(f"{names[-1]} is already set on line {first}.", f"{names[-1]} は {first} 行目で設定済みです。")
                )
            _assign(settings, names, value, line)
        except _MistakeError as mistake:
            problems.append((line, str(mistake)))
    if table := settings.romaji_table:
        settings.romaji_table = str(folder / os.path.expanduser(table))
    messages = [at_line(line, problem) for line, problem in problems]
    if problems and _is_learning_unclear(text, seen.values(), [line for line, _ in problems]):
        settings.private = True
        messages.append(_not_learning())
    return settings, messages


def _is_learning_unclear(text: str, read: Iterable[int], wrong: list[int]) -> bool:
    """Whether a line that seems to be about learning was wrong, or was skipped for another line's mistake."""
    from difflib import get_close_matches

    understood = set(read).difference(wrong)
    for number, line in enumerate(text.split("\n"), 1):
        if number not in understood:
            statement = unicodedata.normalize("NFKC", line[:200]).lower().partition("#")[0]
            for word in re.findall("[a-z_]+", statement.partition("=")[0]):
                if word.startswith(("priv", "learn")) or get_close_matches(word, _ABOUT_LEARNING, cutoff=0.75):
                    return True
    return False


def is_unclear(problems: list[str]) -> bool:
    """Whether it is these mistakes that turned private mode on. The last message then says so."""
    return problems[-1:] == [_not_learning()]


def _not_learning() -> str:
    return tr(
        "Nothing is learned until settings.toml is mended, since it may ask for private mode.",
        "settings.toml が非学習の指定かどうか分からないため、直すまで何も学習しません。",
    )


def _entries(text: str, problems: list[tuple[int, str]]) -> Iterator[tuple[int, tuple[str, ...], Any]]:
    """Each value with its line and its full dotted name.

    tomllib gives no positions and stops at the first error, so it is handed one statement at a time.
    """
    lines = text.split("\n")
    section: tuple[str, ...] | None = ()
    end = 0
    while end < len(lines):
        start, end = end, end + 1
        for quotes in ('"""', "'''"):
            if lines[start].partition("#")[0].count(quotes) == 1:
                end = next((i + 1 for i in range(end, len(lines)) if quotes in lines[i]), end)
        statement = "\n".join(lines[start:end]).strip(" \t")
        if not statement.strip() or statement.lstrip().startswith("#"):
            continue
        is_header = statement.startswith("[")
        if (parsed := _parse(statement)) is None:
            problems.append((start + 1, _syntax_advice(statement)))
            if is_header:
                section = None  # Its entries would otherwise land in the section before it.
        elif is_header:
            section = next(_flatten(parsed))[0]
        elif section is not None:
            yield from ((start + 1, section + names, value) for names, value in _flatten(parsed) if value != {})


def _parse(statement: str) -> dict[str, Any] | None:
    import tomllib

    try:
        parsed = tomllib.loads(statement)
    except (ValueError, RecursionError):
        return None
    return parsed if statement.count(".") < 100 else None


def _flatten(table: dict[str, Any]) -> Iterator[tuple[tuple[str, ...], Any]]:
    for name, value in table.items():
        if isinstance(value, dict) and value:
            yield from (((name, *names), inner) for names, inner in _flatten(value))
        else:
            yield (name,), value


def _syntax_advice(statement: str) -> str:
    if wide := _WIDE_SYNTAX.search(statement.partition("#")[0]):
        code = f"“{wide[0]}” (U+{ord(wide[0]):04X})"
        return tr(f"{code} must be a plain half-width character.", f"{code} は半角で書いてください。")
    if statement.startswith("["):
        return tr(
            "a section starts like [keys.emacs]. This one is skipped.",
            "セクションは [keys.emacs] のように書きます。このセクションは読み飛ばしました。",
        )
    if "\\" in statement:
        return tr(
            "text with a backslash goes in single quotes, like 'C-\\'.",
            "バックスラッシュを含む文字列は 'C-\\' のように一重引用符で囲んでください。",
        )
    name, equals, value = (part.strip() for part in statement.partition("#")[0].partition("="))
    if equals and value:
        bare = value.strip("\"'")
        value = bare.lower() if bare.lower() in ("true", "false") or bare.isdigit() else f'"{bare}"'
        if not re.fullmatch(r"[\w.-]+|\".*\"|'.*'", name, re.ASCII):
            name = f'"{name}"'
        if _parse(fixed := f"{name} = {value}"):
            return tr(f"not valid TOML. Did you mean {fixed}?", f"TOML の誤りです。{fixed} ではありませんか。")
    return tr("not valid TOML. Write name = value.", "TOML の誤りです。「名前 = 値」の形で書いてください。")


def _assign(settings: Settings, names: tuple[str, ...], value: Any, line: int) -> None:
    name = names[-1]
    if names[0] == "abbreviations" and name not in _TYPES:
        if len(names) != 2 or not isinstance(value, str) or not value or name.split() != [name]:
            raise _MistakeError(
                tr(
                    'an abbreviation has no spaces, and goes under [abbreviations] as "teh" = "the".',
                    '略語は空白を含めず、[abbreviations] の下に "teh" = "the" の形で書いてください。',
                )
            )
        settings.abbreviations += ((name, value),)
        return
    if len(names) > 1 and name in _TYPES:
        raise _MistakeError(
            tr(
                f"{name} belongs at the top of the file, before any [section].",
                f"{name} はファイルの先頭、どの [セクション] よりも前に書いてください。",
            )
        )
    if names[0] == "keys":
        if len(names) != 3 or not isinstance(value, str):
            raise _MistakeError(
                tr(
                    'bind a key in a section such as [keys.emacs], as "C-t" = "command-name".',
                    'キーは [keys.emacs] などのセクションに "C-t" = "コマンド名" の形で書いてください。',
                )
            )
        settings.keys += (Rebinding(names[1], name, value, line),)
    elif len(names) > 1:
        raise _MistakeError(
            tr(f"there is no section {names[0]}.", f"{names[0]} というセクションはありません。")
            + did_you_mean(names[0], _SECTIONS)
        )
    elif name == "version":
        _check_choice(name, value, (FORMAT_VERSION,))
    elif name in _TYPES:
        _check_value(name, value)
        if name in MARK_SETTINGS:
            value = _checked_marks(settings, name, value)
        setattr(settings, name, value)
    else:
        raise _MistakeError(
            tr(f"there is no setting {name}.", f"{name} という設定はありません。")
            + did_you_mean(name, [*_TYPES, "version"])
        )


def _check_value(name: str, value: Any) -> None:
    kind = _TYPES[name]
    if name == "vimrc":
        if not isinstance(value, str):
            raise _MistakeError(
                tr("vimrc takes lines between ''' and '''.", "vimrc は ''' と ''' の間に行を並べて書きます。")
            )
    elif name in MARK_SETTINGS:
        if not isinstance(value, str) or to_narrow(value).strip(MARK_KEYS + " "):
            raise _MistakeError(
                tr(
                    f'{name} takes the keys of marks, as in "%()!?". These can be set: {MARK_KEYS}',
                    f'{name} には "%()!?" のように記号のキーを並べます。指定できる記号: {MARK_KEYS}',
                )
            )
    elif name in LISTS:
        if not is_list_for(name, value):
            example = LISTS[name][1]
            raise _MistakeError(tr(f'{name} is written like "{example}".', f'{name} は "{example}" のように書きます。'))
    elif kind is str:
        if not isinstance(value, str) or "\0" in value:
            raise _MistakeError(tr(f"{name} takes a path in quotes.", f"{name} には引用符で囲んだパスを指定します。"))
    elif kind is int:
        allowed = RANGES[name]
        if type(value) is not int or value not in allowed:
            raise _MistakeError(
                tr(
                    f"{name} takes a whole number from {allowed[0]} to {allowed[-1]}, without quotes.",
                    f"{name} には {allowed[0]} から {allowed[-1]} までの整数を、引用符なしで指定します。",
                )
            )
    else:
        _check_choice(name, value, (True, False) if kind is bool else get_args(kind))


def _checked_marks(settings: Settings, name: str, value: str) -> str:
    """The keys of the marks, which may have been written in either width."""
    keys = to_narrow(value).replace(" ", "")
    if both := "".join(key for key in keys if key in settings.half_width_marks + settings.full_width_marks):
        raise _MistakeError(
            tr(
                f"{name} has {both}, which is set to the other width.",
                f"{name} の {both} はもう一方の幅に設定済みです。",
            )
        )
    return keys


def _check_choice(name: str, value: Any, choices: tuple[Any, ...]) -> None:
    if any(type(value) is type(choice) and value == choice for choice in choices):
        return
    spelled = [_spell(choice) for choice in choices]
    given = _spell(value)
    raise _MistakeError(
        tr(
            f"{name} takes {' or '.join(spelled)}, not {given}.",
            f"{name} には {' か '.join(spelled)} を指定します（{given} は使えません）。",
        )
        + did_you_mean(given.strip('"'), spelled)
    )


def _spell(value: Any) -> str:
    return f'"{value}"' if isinstance(value, str) else str(value).lower()
