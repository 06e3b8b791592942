"""Lets the command line watch a long analysis, through the study that lies between them."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

# It is called with the name of the stage and the share of the work that is done.
watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(by: Callable[[str, float], None] | None) -> Iterator[None]:
    token = watcher.set(by)
    try:
        yield
    finally:
        watcher.reset(token)
