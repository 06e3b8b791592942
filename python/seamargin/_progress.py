"""Lets the command line watch a long analysis, through the study that lies between them."""

from collections.abc import Callable
from contextvars import ContextVar

# It is called with the name of the stage and the share of the work that is done.
watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)
