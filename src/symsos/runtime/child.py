"""The process that does the work of one call, whoever has forked it, and the messages that it sends."""

from __future__ import annotations

import ctypes
import gc
import logging
import os
import pickle
import signal
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any, NoReturn, Protocol

from symsos.errors import SymsosError
from symsos.runtime import deadline, progress, stages
from symsos.runtime.memory import cap_memory
from symsos.runtime.sympy_pickling import FaithfulPickler

Work = Callable[[Callable[[Any], None]], Any]

LENGTH_BYTES = 8  # before each message
FIRST_FREE_DESCRIPTOR = 4  # after the standard streams and the server's socket
_DIE_WITH_PARENT = 1  # PR_SET_PDEATHSIG

_log = logging.getLogger("symsos")


class Child(Protocol):
    """As the caller holds it."""

    @property
    def channel(self) -> int:
        """The descriptor on which its messages arrive."""

    def status(self, wait: bool) -> int | None:
        """The number of the signal that ended it, or its exit code; None while it runs."""

    def end(self) -> None: ...


def moved_up(descriptor: int) -> int:
    """A new descriptor takes the number of a standard stream if that is closed, and would be taken for it."""
    if descriptor >= FIRST_FREE_DESCRIPTOR:
        return descriptor
    import fcntl

    try:
        return fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, FIRST_FREE_DESCRIPTOR)
    finally:
        os.close(descriptor)


def be_child(task: Callable[[], tuple[Work, float]], channel: int, parent: int) -> NoReturn:
    """`task` gives the work, and its deadline by `perf_counter`, which is one clock for all processes."""
    try:
        with open(channel, "wb") as stream:

            def send(kind: str, content: object) -> None:
                data = FaithfulPickler().dumps((kind, content))
                stream.write(len(data).to_bytes(LENGTH_BYTES) + data)
                stream.flush()

            _detach(send, parent)
            try:
                work, until = task()
            except Exception as error:
                send("refused", repr(error))
            else:
                _run(work, until, send)
    finally:
        os._exit(0)


def _run(work: Work, until: float, send: Callable[[str, object], None]) -> None:
    cap_memory()
    known = set(sys.modules)
    try:
        with (
            stages.timed() as times,
            progress.listening(lambda message: send("progress", message)),
            deadline.limit(until - time.perf_counter()),
        ):
            value = work(lambda value: send("aside", value))
        send("used", (dict(times), [name for name in list(sys.modules) if name not in known]))
        send("returned", value)
    except Exception as error:
        send("raised", _portable(error))


def _detach(send: Callable[[str, object], None], parent: int) -> None:
    """The caller alone answers Ctrl-C and writes to the terminal, and the child does not outlive its parent."""
    gc.freeze()  # or the collector would touch, and so copy, all of the parent's memory
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    ctypes.CDLL(None).prctl(_DIE_WITH_PARENT, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(0)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (1, 2):
        os.dup2(nowhere, descriptor)

    class Forwarder(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            send("log", (record.levelno, record.getMessage()))

    _log.handlers, _log.propagate = [Forwarder()], False


def _portable(error: Exception) -> Exception:
    """The error with its traceback as a note, or a stand-in if it cannot be pickled."""
    where = "".join(traceback.format_tb(error.__traceback__))
    try:
        copy: Exception = pickle.loads(pickle.dumps(error))
    except Exception:
        copy = RuntimeError(repr(error))
    if not isinstance(error, SymsosError):
        copy.add_note(f"In the solver's process:\n{where}")
    return copy
