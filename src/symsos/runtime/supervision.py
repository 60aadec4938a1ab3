"""Runs work in a child process, which can be ended when a step overruns the time or the memory.

A call into FLINT, LAPACK or BLISS cannot be interrupted from Python, and FLINT aborts when memory runs out. The
child is forked, so it starts in milliseconds: by the caller's process if that has one thread, and else by a server.
Forking a process that has used numerical libraries is safe only on Linux; elsewhere the work runs in this process,
and only checks its deadline.
"""

from __future__ import annotations

import logging
import os
import pickle
import select
import sys
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from symsos.runtime import deadline, progress, stages, threads
from symsos.runtime.child import LENGTH_BYTES, Child, Work
from symsos.runtime.forking import ForkedChild, preload

Value = TypeVar("Value")

# A run may take its limit plus a second or a tenth. The child has this share of that; the rest is for the start of
# Python and the output.
_GRACE_SECONDS, _GRACE_FRACTION, _CHILDS_SHARE_OF_GRACE = 1.0, 0.1, 0.3
_POLL_SECONDS = 0.2  # a sibling that holds the channel open can hide the child's end for so long

_log = logging.getLogger("symsos")
_imported_by_children: list[list[str]] = []  # slow libraries, which the next call loads once for all later children


@dataclass(frozen=True)
class Ending(Generic[Value]):
    """What the work returned or, if it was interrupted, the last value that it put aside."""

    value: Value | None
    interruption: str | None = None  # in words


def time_limit_reached(seconds: float) -> str:
    return f"the time limit of {seconds:g} s was reached; raise --time-limit"


class _NoChild(Exception):
    """The work has not begun, and no child can do it; the message says why."""


def supervised(
    work: Callable[[Callable[[Value], None]], Value],
    seconds: float,
    limit: float,
    share: float = 1.0,
    libraries: Collection[str] = (),
) -> Ending[Value]:
    """Calls `work` with a function by which it puts values aside. Values and exceptions must be picklable.

    It should be a `partial` of a module-level function: what cannot be pickled may have to run in this process.
    Its log, progress reports and stage times reach the caller as if it ran here. It has `seconds` of the user's
    `limit`, and its deadline comes after this `share` of them. It will use `libraries` that the caller has imported.
    """
    start = time.perf_counter()
    until = start + share * seconds
    if sys.platform != "linux" or os.environ.get("SYMSOS_IN_PROCESS"):
        return _in_process(work, until, limit)
    end = start + seconds + _CHILDS_SHARE_OF_GRACE * max(_GRACE_SECONDS, _GRACE_FRACTION * seconds)
    if _imported_by_children and threads.is_alone():
        preload(_wanted_modules())
    try:
        if threads.is_alone():
            return _Parent(_forked(work, until), limit).wait(end)
        from symsos.runtime.iterators import replayable

        work = replayable(work, until)
        return _by_server(work, until, end, limit, libraries)
    except _NoChild as cause:
        _log.info("running in the caller's process, where one long step can overrun the limits: %s", cause)
    return _in_process(work, until, limit)


def _wanted_modules() -> list[str]:
    try:
        return _imported_by_children.pop()
    except IndexError:
        return []


def _forked(work: Work, until: float) -> Child:
    try:
        return ForkedChild(work, until)
    except OSError as error:
        raise _NoChild(error) from None


def _by_server(work: Work, until: float, end: float, limit: float, libraries: Collection[str]) -> Ending[Any]:
    from symsos.runtime import parcels, served

    try:
        parcel, before = parcels.pack(work), time.perf_counter()
        served.load(parcel.modules.union(libraries))
        delay = time.perf_counter() - before  # the caller's own imports of the same modules did not count either
        child = served.ServedChild(parcel, until + delay, end + delay, _wanted_modules())
    except TimeoutError:
        return Ending(None, time_limit_reached(limit))
    except (OSError, parcels.Unsendable) as error:
        raise _NoChild(error) from None
    return _Parent(child, limit).wait(end + delay)


def _in_process(work: Callable[[Callable[[Value], None]], Value], until: float, limit: float) -> Ending[Value]:
    put_aside: list[Value | None] = [None]
    try:
        with deadline.limit(until - time.perf_counter()):
            return Ending(work(put_aside.append))
    except deadline.OutOfTime:
        return Ending(put_aside[-1], time_limit_reached(limit))
    except MemoryError:
        return Ending(put_aside[-1], "the memory ran out")


class _Parent:
    def __init__(self, child: Child, seconds: float) -> None:
        self._child, self._seconds = child, seconds
        self._buffer = bytearray()
        self._put_aside: Any = None
        self._doing = ""

    def wait(self, end: float) -> Ending[Any]:
        try:
            return self._listen(end)
        finally:
            self._child.end()

    def _listen(self, end: float) -> Ending[Any]:
        poller = select.poll()
        poller.register(self._child.channel, select.POLLIN)
        while (left := end - time.perf_counter()) > 0:
            if poller.poll(1000 * min(left, _POLL_SECONDS)):
                try:
                    data = os.read(self._child.channel, 2**20)
                except ConnectionError:  # it died before it had read its work
                    data = b""
                if not data:
                    return self._died()
                if ending := self._received(data):
                    return ending
            elif self._child.status(wait=False) is not None and not poller.poll(0):
                return self._died()
        return Ending(self._put_aside, time_limit_reached(self._seconds))

    def _died(self) -> Ending[Any]:
        status = self._child.status(wait=True)
        cause = f"the solver's process ended early (status {status}), as it does when memory runs out"
        return Ending(self._put_aside, self._while_doing(cause))

    def _while_doing(self, cause: str) -> str:
        return f"{cause}, at {self._doing}" if self._doing else cause

    def _received(self, data: bytes) -> Ending[Any] | None:
        self._buffer += data
        while len(self._buffer) >= LENGTH_BYTES:
            end = LENGTH_BYTES + int.from_bytes(self._buffer[:LENGTH_BYTES])
            if len(self._buffer) < end:
                break
            kind, content = pickle.loads(self._buffer[LENGTH_BYTES:end])
            del self._buffer[:end]
            if ending := self._handled(kind, content):
                return ending
        return None

    def _handled(self, kind: str, content: Any) -> Ending[Any] | None:
        match kind:
            case "log":
                _log.log(content[0], "%s", content[1])
            case "progress":
                self._doing = content
                progress.report(content)
            case "aside":
                self._put_aside = content
            case "used":
                stages.add(content[0])
                if content[1]:
                    _imported_by_children.append(content[1])
            case "refused":
                raise _NoChild(content)
            case "raised" if isinstance(content, deadline.OutOfTime):
                return Ending(self._put_aside, time_limit_reached(self._seconds))
            case "raised" if isinstance(content, MemoryError):
                return Ending(self._put_aside, self._while_doing("the memory ran out"))
            case "raised":
                raise content
            case "returned":
                return Ending(content)
        return None
