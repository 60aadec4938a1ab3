"""Runs a search within its limits. Results are put aside as it goes, so the best one survives any interruption."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from symsos.api.result import laid_out
from symsos.problems.options import Options
from symsos.runtime import stages
from symsos.runtime.supervision import Ending, supervised, time_limit_reached
from symsos.syntax import doubts

SEARCH_SHARE = 0.9  # of the time limit; the rest is left for rounding and verifying the best so far
INTERRUPTION = "<interruption>"  # stands for its cause in a result that is put aside

_EARLY_SHARE = 0.05  # of the time limit: what is found so soon can be verified in the time that is kept back
_QUIET_SECONDS = 0.2  # most runs end sooner, and should verify one certificate only
_SEARCH_PER_CHECKPOINT = 3  # the search gets at least so many times as long as putting a result aside took


class PublicResult(Protocol):
    """A dataclass with these fields, `seconds` and `warnings`."""

    @property
    def reason(self) -> str | None: ...

    @property
    def _summary(self) -> str: ...


AnyResult = TypeVar("AnyResult", bound=PublicResult)


class _Report(NamedTuple, Generic[AnyResult]):
    """What the work hands to its caller."""

    result: AnyResult
    start: float
    warnings: tuple[str, ...] = ()


@dataclass
class Run:
    """What the work can ask of its run."""

    _put_aside: Callable[[_Report[Any]], None]
    _is_strict: bool
    _start: float = 0.0
    _next_checkpoint: float = 0.0
    _warnings: tuple[str, ...] = ()

    @contextmanager
    def reading(self) -> Iterator[None]:
        """For reading the input. Its warnings join every result, or raise InputError if the run is strict."""
        with stages.stage("input"), doubts.collected() as warnings:
            yield
        self._warnings += tuple(warnings)
        if self._is_strict:
            doubts.refuse(self._warnings)

    def start_clock(self) -> None:
        """Reported times leave out reading the input."""
        self._start = time.perf_counter()
        self._next_checkpoint = self._start + _QUIET_SECONDS

    @property
    def is_checkpoint_due(self) -> bool:
        return time.perf_counter() >= self._next_checkpoint

    def is_worth_keeping(self, time_limit: float) -> bool:
        """Whether to verify and put aside a result that a better one will probably replace."""
        return self.is_checkpoint_due and time.perf_counter() - self._start > _EARLY_SHARE * time_limit

    def put_aside(self, result: Callable[[], PublicResult]) -> None:
        """The result for the case that the run is interrupted. Its reason should hold INTERRUPTION."""
        before = time.perf_counter()
        self._put_aside(_Report(result(), self._start, self._warnings))
        after = time.perf_counter()
        self._next_checkpoint = max(self._next_checkpoint, after + _SEARCH_PER_CHECKPOINT * (after - before))


def within_limits(work: Callable[[Run], AnyResult], options: Options, nothing: AnyResult) -> AnyResult:
    """`nothing` is the result if the run is interrupted before any is put aside.

    The work is a `partial` of a module-level function, so that another process can do it. It should catch OutOfTime,
    and then return its best result with INTERRUPTION in the reason.
    """
    start, seconds = time.perf_counter(), options.time_limit
    libraries = ["cvxpy"] if options.oracle else []
    timed = partial(_timed, work, options.strict)
    ending: Ending[_Report[AnyResult]] = supervised(timed, seconds, seconds, SEARCH_SHARE, libraries)
    result, since, warnings = ending.value or _Report(nothing, start)
    doubts.issue(warnings)
    cause, elapsed = ending.interruption or time_limit_reached(seconds), time.perf_counter() - since
    changes: dict[str, Any] = {
        "reason": result.reason and result.reason.replace(INTERRUPTION, cause),
        "seconds": elapsed,
        "warnings": warnings,
        "_summary": laid_out(result._summary.replace(INTERRUPTION, cause), [("time", f"{elapsed:.2f} s")]),
    }
    finished: AnyResult = replace(result, **changes)  # type: ignore[type-var]
    return finished


def _timed(
    work: Callable[[Run], AnyResult], is_strict: bool, put_aside: Callable[[_Report[AnyResult]], None]
) -> _Report[AnyResult]:
    run = Run(put_aside, is_strict)
    return _Report(work(run), run._start, run._warnings)


BEFORE_READING = f"the input was still being read when {INTERRUPTION}"
UNREAD_SUMMARY = laid_out("unknown", [("reason", BEFORE_READING)])
