"""What kind of text a buffer holds, where the user has said so. Otherwise its name decides."""

from functools import cache
from typing import NamedTuple

from editor.text.buffer import Buffer
from editor.text.errors import CommandError
from userdata.language import tr

_PLAIN = "text"
_VIM_NAMES = {"plaintex": "tex", "dosini": "ini", "conf": "cfg", "rmd": "markdown", "none": _PLAIN, "": _PLAIN}


class FileType(NamedTuple):
    name: str
    title: str  # of its Pygments lexer
    suffix: str  # that such a file usually has, with its dot; or empty


class _Chosen:
    kind: FileType | None = None


@cache
def file_types() -> dict[str, FileType]:
    """By each of Pygments's names for them."""
    from pygments.lexers import get_all_lexers

    kinds = {"review": FileType("review", "", ".re")}  # Re:VIEW, which Pygments lacks
    for title, names, patterns, _ in get_all_lexers(False):
        suffix = next((pattern[1:] for pattern in patterns if pattern.startswith("*.")), "")
        kinds |= {name: FileType(name, title, suffix) for name in names}
    return kinds


def chosen_type(buffer: Buffer) -> FileType | None:
    return buffer.whole.state(_Chosen).kind


def choose_type(buffer: Buffer, name: str | None) -> None:
    """By a name or a suffix, as `latex` or `tex`. None leaves it to the buffer's name again."""
    if name is None:
        buffer.whole.state(_Chosen).kind = None
        return
    kinds, plain = file_types(), _VIM_NAMES.get(name.lower(), name.lower())
    if not (kind := kinds.get(plain) or next((each for each in kinds.values() if each.suffix == f".{plain}"), None)):
        from userdata.settings_file import did_you_mean

        hint = did_you_mean(name, kinds)
        raise CommandError(tr(f"There is no file type {name}.{hint}", f"{name} というファイル形式はありません。{hint}"))
    buffer.whole.state(_Chosen).kind = kind._replace(name=name)


def typed_name(buffer: Buffer) -> str:
    """A name for the buffer whose suffix tells its type."""
    kind = chosen_type(buffer)
    return f"file{kind.suffix}" if kind else buffer.name
