"""Long work calls a `Pause` every millisecond or so. An editor's holds that thread still while keys arrive."""

from collections.abc import Callable, Iterable, Iterator

Pause = Callable[[], None]
_STEP = 1 << 14  # characters


def carry_on() -> None:
    """The pause of work that nothing else waits for."""


def lines_of(text: str, pause: Pause = carry_on) -> Iterator[str]:
    for part in in_steps([text]):
        pause()
        yield from part.split("\n")[:-1]


def in_steps(texts: Iterable[str]) -> Iterator[str]:
    """Whole lines, few enough at a time that a thread which searches them lets others run."""
    for text in texts:
        start = 0
        while start < len(text):
            end = text.find("\n", start + _STEP) + 1 or len(text)
            yield text[start:end]
            start = end
