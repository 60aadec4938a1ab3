"""A child forked from the caller's own process, which must have one thread. It needs no arguments to be copied."""

import atexit
import os
import signal
import time
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module

from symsos.runtime import threads
from symsos.runtime.child import Work, be_child, moved_up

_REAP_SECONDS, _STEP_SECONDS = 0.02, 0.0005  # freeing gigabytes takes longer, and nobody should have to wait for that

_unreaped: set[int] = set()


def preload(modules: Iterable[str]) -> None:
    """Import once what every later child would."""
    for name in modules:
        with suppress(Exception):  # the child that needs it will say what is wrong
            import_module(name)


class ForkedChild:
    def __init__(self, work: Work, until: float) -> None:
        """Raises OSError."""
        parent = os.getpid()
        self.channel, writing = map(moved_up, os.pipe())
        try:
            self._pid = os.fork()
            if self._pid == 0:
                be_child(lambda: (work, until), writing, parent)
        except OSError:
            os.close(self.channel)
            raise
        finally:
            os.close(writing)

    def status(self, wait: bool) -> int | None:
        try:
            ended = os.waitid(os.P_PID, self._pid, os.WEXITED | os.WNOWAIT | (0 if wait else os.WNOHANG))
        except ChildProcessError:  # the host program ignores SIGCHLD
            return 0
        return None if ended is None else ended.si_status

    def end(self) -> None:
        os.close(self.channel)
        with suppress(ProcessLookupError):
            os.kill(self._pid, signal.SIGKILL)
        reap(self._pid)


def reap(pid: int) -> None:
    """Of a child that is ending. If it takes long, a later call does it: a thread for that would forbid forking."""
    _unreaped.add(pid)
    end = time.perf_counter() + (_REAP_SECONDS if threads.is_guest() else 0)  # a guest should leave nothing behind
    _reap_ended()
    while pid in _unreaped and time.perf_counter() < end:
        time.sleep(_STEP_SECONDS)
        _reap_ended()


@atexit.register  # so that the children's time and memory count as ours
def _reap_ended() -> None:
    _unreaped.difference_update([pid for pid in list(_unreaped) if _is_reaped(pid)])


def _is_reaped(pid: int) -> bool:
    try:
        return os.waitpid(pid, os.WNOHANG)[0] != 0
    except ChildProcessError:
        return True
