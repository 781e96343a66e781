"""The layer between the input method and the key map, in which keys may be held back and exchanged for others."""

from typing import Protocol

from keymaps.keys import Event


class KeyFilter(Protocol):
    @property
    def held(self) -> tuple[str, ...]:
        """The keys that are held back, to show."""

    def wants(self, key: str) -> bool:
        """Whether this key means something here as it is, with all its modifiers."""

    def continues(self, event: Event) -> bool:
        """Whether this goes on from the keys held back. If not, those are passed on first."""

    def take(self, event: Event) -> None:
        """Hand it, or what it stands for, to `editor.deliver`."""

    def flush(self) -> None:
        """Wait no longer for the rest of the keys held back."""
