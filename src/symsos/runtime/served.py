"""A child forked by the server, for a caller whose process has other threads. The server is started on first use."""

from __future__ import annotations

import atexit
import os
import pickle
import select
import signal
import socket
import sys
import threading
import time
from collections.abc import Collection, Iterable
from contextlib import ExitStack, suppress
from enum import IntEnum
from pathlib import Path

from symsos.runtime.child import FIRST_FREE_DESCRIPTOR, moved_up
from symsos.runtime.forking import reap
from symsos.runtime.parcels import Parcel, Unsendable
from symsos.runtime.server import ACCEPTED, HAS_THREADS, LONGEST_REQUEST, REQUESTS
from symsos.runtime.surroundings import Surroundings, import_path

_PROGRAM = "import sys; sys.path[:] = sys.argv[1:]; from symsos.runtime.server import serve; serve()"
_FLAGS = {"ignore_environment": "-E", "no_user_site": "-s", "dont_write_bytecode": "-B"}
_START_SECONDS = 60  # a server that takes longer over its imports is stuck
_LONGEST_WAIT_SECONDS = 3600  # at a time: the system's timers overflow


class _Caution(IntEnum):
    """It grows each time that a server finds threads in itself which it cannot stop."""

    NONE = 0
    ONE_BLAS_THREAD = 1
    NO_LIBRARIES = 2
    NO_SERVER = 3


class _Server:
    def __init__(self, caution: int) -> None:
        """Raises OSError."""
        self.caution, self.owner, self.loaded = caution, _owner(), set[str]()
        self.requests, theirs = _socket_pair(socket.SOCK_SEQPACKET)
        with theirs:
            try:
                self.pid = _spawn(theirs.fileno(), caution)
            except OSError:
                self.requests.close()
                raise

    def send(self, modules: Iterable[str], sockets: list[socket.socket]) -> None:
        names = (name for name in modules if self.caution < _Caution.NO_LIBRARIES or name.startswith("symsos."))
        request = " ".join(["", *names, ""]).encode()[:LONGEST_REQUEST].rpartition(b" ")[0] + b" "
        rights = b"".join(each.fileno().to_bytes(4, sys.byteorder) for each in sockets)
        # Not socket.send_fds, which drops the flag.
        self.requests.sendmsg([request], [(socket.SOL_SOCKET, socket.SCM_RIGHTS, rights)], socket.MSG_NOSIGNAL)


_lock = threading.Lock()
_server: _Server | None = None
_caution: int = _Caution.NONE


def _owner() -> tuple[int, ...]:
    """A fork of the host needs its own server, and so does a host that has given up privileges."""
    return os.getpid(), os.geteuid(), os.getegid()


def _socket_pair(kind: int = socket.SOCK_STREAM) -> list[socket.socket]:
    pair = socket.socketpair(socket.AF_UNIX, kind)
    return [s if s.fileno() >= FIRST_FREE_DESCRIPTOR else socket.socket(fileno=moved_up(s.detach())) for s in pair]


def _spawn(requests: int, caution: int) -> int:
    """Unlike a fork, `posix_spawn` runs no library's handlers, of which that of OpenBLAS can wait for ever."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise OSError("this program has no Python to start")
    # Since the host found its libraries, it may have changed its folder or its path.
    path, home = sorted(import_path(), key=lambda entry: not os.path.isabs(entry)), str(Path(__file__).parents[2])
    flags = [flag for name, flag in _FLAGS.items() if getattr(sys.flags, name)]
    return os.posix_spawn(
        sys.executable,
        [sys.executable, "-P", *flags, "-c", _PROGRAM, *([] if home in path else [home]), *path],
        os.environ | ({"OPENBLAS_NUM_THREADS": "1"} if caution >= _Caution.ONE_BLAS_THREAD else {}),
        file_actions=[
            (os.POSIX_SPAWN_DUP2, requests, REQUESTS),
            *((os.POSIX_SPAWN_OPEN, standard, os.devnull, os.O_RDWR, 0) for standard in range(REQUESTS)),
        ],
        setsigmask=[signal.SIGINT],  # the host alone answers Ctrl-C
    )


def _current() -> _Server:
    global _server
    with _lock:
        if _server is not None and _server.owner != _owner():
            _let_go()
        if _caution >= _Caution.NO_SERVER:
            raise Unsendable("no process with a single thread can be started")
        _server = _server or _Server(_caution)
        return _server


def _let_go() -> None:
    """The server then ends, once its children have."""
    global _server
    if _server is not None:
        _server.requests.close()
    _server = None


def _replace(server: _Server, caution: int) -> None:
    global _caution
    with _lock:
        _caution = max(_caution, caution)
        if _server is server:
            _let_go()
    reap(server.pid)


def _after_fork() -> None:
    global _lock
    _lock = threading.Lock()  # another thread may have held it
    _let_go()


os.register_at_fork(after_in_child=_after_fork)
atexit.register(_let_go)


def _read_byte(leash: socket.socket, until: float) -> bytes | None:
    """Empty if the server has gone, and None if nothing came in time."""
    poller = select.poll()
    poller.register(leash, select.POLLIN)
    while not poller.poll(1000 * max(0, min(until - time.perf_counter(), _LONGEST_WAIT_SECONDS))):
        if time.perf_counter() >= until:
            return None
    try:
        return leash.recv(1)
    except ConnectionError:
        return b""


def _ask(modules: Collection[str], until: float, channel: socket.socket | None = None) -> socket.socket:
    """The leash of a request that was accepted. Raises TimeoutError, another OSError, or Unsendable."""
    losses = 0
    while losses < 2:  # a server may have been killed since the last call
        server = _current()
        leash, theirs = _socket_pair()
        with ExitStack() as unless_accepted:
            unless_accepted.enter_context(leash)
            with theirs, suppress(OSError):
                server.send(modules, [theirs, channel] if channel else [theirs])
            answer = _read_byte(leash, until)
            if answer == ACCEPTED:
                server.loaded.update(modules)
                unless_accepted.pop_all()
                return leash
        if answer is None:
            raise TimeoutError
        _replace(server, server.caution + (answer == HAS_THREADS))
        losses += answer != HAS_THREADS
    raise Unsendable("the server does not start")


def load(modules: set[str]) -> None:
    """Start the server if need be, and wait until it has these modules. Raises OSError or Unsendable."""
    if not modules <= _current().loaded:
        try:
            _ask(sorted(modules), time.perf_counter() + _START_SECONDS).close()
        except TimeoutError:
            _replace(_current(), _Caution.NO_SERVER)
            raise Unsendable("the server does not answer") from None


class ServedChild:
    def __init__(self, parcel: Parcel, until: float, end: float, modules: list[str]) -> None:
        """The server first imports the `modules`. Raises TimeoutError at `end`, another OSError, or Unsendable."""
        with ExitStack() as sockets:
            ours, theirs = map(sockets.enter_context, _socket_pair())
            with theirs:
                self._leash = sockets.enter_context(_ask([*parcel.modules, *modules], end, theirs))
            sockets.callback(self._release)
            ours.settimeout(max(1e-3, min(end - time.perf_counter(), _LONGEST_WAIT_SECONDS)))
            with suppress(ConnectionError):  # the child's message or status will say why
                ours.sendall(pickle.dumps((Surroundings.here(), until)) + parcel.data, socket.MSG_NOSIGNAL)
            self.channel, self._sockets = ours.fileno(), sockets.pop_all()
        self._status: int | None = None

    def status(self, wait: bool) -> int | None:
        if self._status is None:
            answer = _read_byte(self._leash, time.perf_counter() + 1 if wait else 0)
            if answer is not None:
                self._status = answer[0] if answer else signal.SIGKILL.value  # it died with the server
        return self._status

    def end(self) -> None:
        self._sockets.close()

    def _release(self) -> None:
        """Closing would not do, as a fork of the host may hold a copy."""
        with suppress(OSError):
            self._leash.shutdown(socket.SHUT_RDWR)
