"""Loading the converter behind the user's back, so that neither the first paint nor the first Space waits for it."""

import contextlib
import gc
import threading
from collections.abc import Callable

_SAMPLE = "kyouhanihongodebunshouwokakimsu."  # with a slip, whose mending has data of its own
_CONTEXT = "図書館の本で"  # the first context builds tables of its own
_thread: threading.Thread | None = None


def start(then: Callable[[], object] = lambda: None) -> None:
    """Once a process. It takes a thread, since importing NumPy cannot be cut into idle steps."""
    global _thread

    def load() -> None:
        # Whatever fails here fails again at the first conversion, which reports it.
        with contextlib.suppress(Exception):
            _convert_sample()
        gc.freeze()  # what was loaded stays, and a full collection that walked it would hold up a key
        then()

    if _thread is None:
        _thread = threading.Thread(target=load, name="warm-up", daemon=True)
        _thread.start()


def _convert_sample() -> None:
    from conversion.learning.learner import Learner
    from editor.ime.host import Headless
    from editor.ime.profile import composer_for
    from userdata.settings import Settings

    composer = composer_for(Headless(Settings()), Learner(), _CONTEXT)
    composer.take_up_romaji(_SAMPLE)
    composer.preview()
    composer.convert()
    composer.step_candidate(1)


def is_running() -> bool:
    return _thread is not None and _thread.is_alive()


def wait() -> None:
    """The converter is for one thread at a time."""
    if _thread:
        _thread.join()
