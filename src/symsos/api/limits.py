"""A time limit for work that has no partial result, such as invariant theory and exports."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import TypeVar

from symsos.api.option_input import read_time_limit
from symsos.errors import LimitReached
from symsos.runtime.iterators import replayable
from symsos.runtime.supervision import Ending, supervised
from symsos.syntax import doubts

Value = TypeVar("Value")

_is_supervised: ContextVar[bool] = ContextVar("is_supervised", default=False)


@dataclass(frozen=True)
class Limit:
    """With no `seconds`, computations run as they are. Each should be a `partial` of a module-level function."""

    seconds: float | None
    advice: str | None = None  # what to do other than raise the limit

    @staticmethod
    def read(time_limit: object, advice: str | None = None) -> Limit:
        return Limit(None if time_limit is None else read_time_limit(time_limit), advice)

    @property
    def needs_supervision(self) -> bool:
        return self.seconds is not None and not _is_supervised.get()

    def computed(self, compute: Callable[[], Value], share: float = 1.0) -> Value:
        """For a value that can be pickled. Raises LimitReached."""
        if self.seconds is None or not self.needs_supervision:
            return compute()
        work = partial(_work, compute)
        ending: Ending[tuple[Value, list[str]]] = supervised(work, self.seconds * share, self.seconds)
        if ending.value is None:
            raise LimitReached(", or ".join(filter(None, [ending.interruption, self.advice])))
        value, warnings = ending.value
        doubts.issue(warnings)
        return value

    def built(self, build: Callable[[], Value]) -> Value:
        """For a value that shares objects with the caller: a child builds it first, to see that it is in time."""
        if self.seconds is not None and self.needs_supervision:
            build = replayable(build, time.perf_counter() + self.seconds / 2)
            self.computed(partial(_rehearse, build), share=0.5)
        return build()


def _work(compute: Callable[[], Value], _put_aside: object) -> tuple[Value, list[str]]:
    token = _is_supervised.set(True)
    try:
        with doubts.collected() as warnings:
            value = compute()
        return value, warnings
    finally:
        _is_supervised.reset(token)


def _rehearse(build: Callable[[], object]) -> None:
    build()
