"""Conversion that nobody waits for gives way to the next key. It asks between its stages whether to stop."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_is_wanted_elsewhere: ContextVar[Callable[[], bool] | None] = ContextVar("is_wanted_elsewhere", default=None)


class _GaveWay(BaseException):
    pass


@contextmanager
def giving_way(is_wanted_elsewhere: Callable[[], bool]) -> Iterator[None]:
    """The block is left at the first `give_way` of this thread at which the function is true."""
    token = _is_wanted_elsewhere.set(is_wanted_elsewhere)
    try:
        yield
    except _GaveWay:
        pass
    finally:
        _is_wanted_elsewhere.reset(token)


def give_way() -> None:
    """Call this only where nothing that outlasts the conversion is half changed."""
    if (is_wanted_elsewhere := _is_wanted_elsewhere.get()) and is_wanted_elsewhere():
        raise _GaveWay
