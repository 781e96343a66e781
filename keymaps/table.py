"""Rebindable tables from key sequences to command names."""

from collections.abc import Mapping

from keymaps.keys import parse_keys

Keys = tuple[str, ...]


def _keys(keys: str | Keys) -> Keys:
    return parse_keys(keys) if isinstance(keys, str) else keys


class KeyTable:
    """No sequence is both bound and a prefix, so a key never waits for a timeout: the later binding wins."""

    def __init__(self, name: str, bindings: Mapping[str, str] | None = None) -> None:
        self.name = name
        self._bindings: dict[Keys, str] = {}
        self._prefixes: set[Keys] = set()
        for keys, command in (bindings or {}).items():
            self.bind(keys, command)

    def bind(self, keys: str | Keys, command: str) -> None:
        keys = _keys(keys)
        if keys in self._prefixes:
            self.unbind(keys)
        for length in range(1, len(keys)):
            self._bindings.pop(keys[:length], None)
            self._prefixes.add(keys[:length])
        self._bindings[keys] = command

    def unbind(self, keys: str | Keys) -> None:
        """Remove a binding, or all of those under a prefix."""
        keys = _keys(keys)
        self._bindings = {bound: name for bound, name in self._bindings.items() if bound[: len(keys)] != keys}
        self._prefixes = {bound[:length] for bound in self._bindings for length in range(1, len(bound))}

    def lookup(self, keys: Keys) -> str | None:
        return self._bindings.get(keys)

    def is_prefix(self, keys: Keys) -> bool:
        return keys in self._prefixes

    def continuations(self, prefix: Keys) -> list[tuple[Keys, str]]:
        """What can follow a prefix: the remaining keys, and the command that they run."""
        size = len(prefix)
        return [(keys[size:], name) for keys, name in self.items() if len(keys) > size and keys[:size] == prefix]

    def items(self) -> list[tuple[Keys, str]]:
        return list(self._bindings.items())

    def keys_for(self, command: str) -> list[Keys]:
        if command not in self._bindings.values():  # the status line asks every table at every frame
            return []
        return [keys for keys, name in self._bindings.items() if name == command]

    def copy(self) -> "KeyTable":
        table = KeyTable(self.name)
        table._bindings, table._prefixes = dict(self._bindings), set(self._prefixes)
        return table
