"""The time limit of a run. Long loops call `check`."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

now = time.perf_counter  # the clock of the whole search, which a test can replace

_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)


class OutOfTime(Exception):
    """Unwinds a search to where the best result so far is kept."""


@contextmanager
def limit(seconds: float) -> Iterator[None]:
    """Make `check` raise after `seconds`, or sooner if an outer limit says so."""
    token = _deadline.set(min(_deadline.get(), now() + seconds))
    try:
        yield
    finally:
        _deadline.reset(token)


@contextmanager
def lifted() -> Iterator[None]:
    """For finishing what was found. Only the supervising process limits that."""
    token = _deadline.set(math.inf)
    try:
        yield
    finally:
        _deadline.reset(token)


def remaining() -> float:
    return _deadline.get() - now()


def check() -> None:
    if remaining() <= 0:
        raise OutOfTime
