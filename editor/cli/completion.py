"""Shell completion scripts, made from the argument parsers so that they cannot go stale."""

import argparse
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from editor.cli import SUBCOMMANDS
from userdata.textfile import ENCODINGS


class _Level(NamedTuple):
    """What may follow `kakite` and the words of `path`."""

    path: tuple[str, ...]
    subcommands: list[str]
    options: list[argparse.Action]


def _levels(path: tuple[str, ...], parser: argparse.ArgumentParser) -> Iterator[_Level]:
    """Deepest first, so that the first level to match a command line is the right one."""
    children: dict[str, argparse.ArgumentParser] = {}
    if not path:
        children = {name: import_module(f"editor.cli.{module}").build_parser() for name, module in SUBCOMMANDS.items()}
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            children = action.choices
    for name, child in children.items():
        yield from _levels((*path, name), child)
    yield _Level(path, list(children), [action for action in parser._actions if action.option_strings])


def _values(option: argparse.Action) -> str:
    return " ".join(map(str, option.choices or (ENCODINGS if "--encoding" in option.option_strings else ())))


def _bash(levels: list[_Level]) -> Iterator[str]:
    yield "_kakite() {"
    yield '    local current=${COMP_WORDS[COMP_CWORD]} before="${COMP_WORDS[*]:1:$((COMP_CWORD-1))} " words='
    yield "    case $before in"
    for path, subcommands, options in levels:
        start = " ".join(path) + " "
        yield f'    "{start}"*)' if path else "    *)"
        yield f'        [[ $before == "{start}" ]] && words="{" ".join(subcommands)}"'
        yield f'        [[ $current == -* ]] && words="{" ".join(o.option_strings[-1] for o in options)}"'
        for option in filter(_values, options):
            yield f'        [[ $before == *"{option.option_strings[-1]} " ]] && words="{_values(option)}"'
        yield "        ;;"
    yield "    esac"
    yield '    COMPREPLY=($(compgen -W "$words" -- "$current"))'
    yield '    if [[ $before == " " && $current != -* ]]; then  # a file may begin as a subcommand does'
    yield "        local IFS=$'\\n'"
    yield '        COMPREPLY+=($(compgen -f -- "$current"))'
    yield "    fi"
    yield "}"
    yield "complete -o default -o filenames -F _kakite kakite"


def _fish(levels: list[_Level]) -> Iterator[str]:
    for path, subcommands, options in levels:
        conditions = [f"__fish_seen_subcommand_from {word}" for word in path]
        if subcommands:
            conditions.append(f"not __fish_seen_subcommand_from {' '.join(subcommands)}")
        start = f"complete -c kakite -n '{'; and '.join(conditions)}'"
        if subcommands:
            yield f"{start} -a '{' '.join(subcommands)}'"
        for option in options:
            value = f" -x -a '{_values(option)}'" if _values(option) else "" if option.nargs == 0 else " -r"
            yield f"{start} -l {option.option_strings[-1].lstrip('-')}{value}"


def script(shell: str, parser: argparse.ArgumentParser) -> str:
    levels = list(_levels((), parser))
    preamble = ["autoload -U +X bashcompinit && bashcompinit"] if shell == "zsh" else []
    return "\n".join([*preamble, *(_fish if shell == "fish" else _bash)(levels), ""])
