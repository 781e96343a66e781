"""What a key map makes of keys."""

from typing import Any, NamedTuple


class Command(NamedTuple):
    """A request to run the command of this name. `count` is None when the user gave none."""

    name: str
    count: int | None = None  # type: ignore[assignment]  # shadows tuple.count
    args: tuple[Any, ...] = ()

    @property
    def n(self) -> int:
        return 1 if self.count is None else self.count
