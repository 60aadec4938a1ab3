"""The time limit, the time spent per stage, and progress reports of one run."""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field


class OutOfTime(Exception):
    """Unwinds a search to where the best result so far is kept."""


@dataclass
class Run:
    deadline: float = math.inf
    progress: Callable[[str], None] | None = None
    seconds: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    stage: str = "other"
    since: float = field(default_factory=time.perf_counter)

    def switch(self, stage: str) -> None:
        now = time.perf_counter()
        self.seconds[self.stage] += now - self.since
        self.stage, self.since = stage, now


_current: ContextVar[Run | None] = ContextVar("run", default=None)


@contextmanager
def observed(progress: Callable[[str], None] | None = None) -> Iterator[Run]:
    """Collect stage times, and send progress lines to `progress`."""
    run = Run(progress=progress)
    token = _current.set(run)
    try:
        yield run
    finally:
        run.switch("other")
        _current.reset(token)


@contextmanager
def limit(seconds: float) -> Iterator[None]:
    """Make `check` raise after `seconds`, or sooner if an outer limit says so."""
    run = _current.get()
    if run is None:
        with observed(), limit(seconds):
            yield
        return
    outer = run.deadline
    run.deadline = min(outer, time.perf_counter() + seconds)
    try:
        yield
    finally:
        run.deadline = outer


@contextmanager
def stage(name: str) -> Iterator[None]:
    """Charge the time of the body, less that of inner stages, to `name`."""
    run = _current.get() or Run()
    outer = run.stage
    run.switch(name)
    try:
        yield
    finally:
        run.switch(outer)


def remaining() -> float:
    run = _current.get()
    return run.deadline - time.perf_counter() if run else math.inf


def check() -> None:
    if remaining() <= 0:
        raise OutOfTime


def report(message: str) -> None:
    run = _current.get()
    if run and run.progress:
        run.progress(message)
