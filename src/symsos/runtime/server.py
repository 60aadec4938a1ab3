"""A process with one thread, which forks a child for each call of a host that has several.

A request names modules to import, and brings a socket, the *leash*, on which it is answered. If it brings a second
socket, a child is forked to read its work from that. The child's status follows on the leash, and the child is killed
once the host lets go of the leash.
"""

from __future__ import annotations

import gc
import os
import pickle
import selectors
import signal
import socket
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import NoReturn

from symsos.runtime import threads
from symsos.runtime.child import FIRST_FREE_DESCRIPTOR, Work, be_child
from symsos.runtime.forking import preload
from symsos.runtime.surroundings import Surroundings

REQUESTS = FIRST_FREE_DESCRIPTOR - 1  # the descriptor on which they arrive
LONGEST_REQUEST = 2**17  # bytes; the system takes no message much longer
ACCEPTED, HAS_THREADS = b"+", b"-"

_HOST_CHECK_SECONDS = 1.0  # a fork of the host can hold its sockets open after it has died


def serve() -> NoReturn:
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        if descriptor > REQUESTS:  # whoever waits for the host to close one must not wait for us
            with suppress(OSError):
                os.close(descriptor)
    threads.own_this_process()
    try:
        _Server().run()
    finally:
        os._exit(0)


class _Server:
    def __init__(self) -> None:
        self._requests = socket.socket(fileno=REQUESTS)
        self._leashes: dict[int, socket.socket] = {}  # by child
        self._signals, self._wakeup = socket.socketpair()
        self._wakeup.setblocking(False)
        signal.set_wakeup_fd(self._wakeup.fileno())
        signal.signal(signal.SIGCHLD, lambda *_: None)
        self._selector = selectors.PollSelector()
        self._watch(self._requests, self._answer)
        self._watch(self._signals, self._reap)

    def run(self) -> None:
        """A server that gets no more requests still sees its children through."""
        host = os.getppid()
        while (self._requests.fileno() >= 0 or self._leashes) and os.getppid() == host:
            for key, _ in self._selector.select(_HOST_CHECK_SECONDS)[:1]:  # one event can make the others stale
                key.data()

    def _watch(self, source: socket.socket, handle: Callable[[], None]) -> None:
        self._selector.register(source, selectors.EVENT_READ, handle)

    def _close(self, source: socket.socket) -> None:
        self._selector.unregister(source)
        source.close()

    def _answer(self) -> None:
        request, descriptors, _, _ = socket.recv_fds(self._requests, LONGEST_REQUEST, 2)
        if not descriptors:
            return self._close(self._requests)
        leash, channel = socket.socket(fileno=descriptors[0]), descriptors[1:]
        preload(request.decode().split())
        with suppress(OSError):  # the caller has given up, or the system allows no more processes
            if not threads.is_alone():
                leash.send(HAS_THREADS)
            else:
                if channel:
                    self._fork(leash, channel[0])
                leash.send(ACCEPTED)
        if channel:
            os.close(channel[0])
        if leash not in self._leashes.values():
            leash.close()

    def _fork(self, leash: socket.socket, channel: int) -> None:
        gc.freeze()
        threads.blas_counts()  # so that the child need not look for the libraries
        server, child = os.getpid(), os.fork()
        if child == 0:
            signal.set_wakeup_fd(-1)
            signal.signal(signal.SIGCHLD, signal.SIG_DFL)
            for inherited in (self._requests, self._signals, self._wakeup, leash, *self._leashes.values()):
                inherited.close()
            os.set_blocking(channel, True)  # the host may have given all its sockets a timeout
            be_child(partial(_read_task, channel), channel, server)
        self._leashes[child] = leash
        self._watch(leash, partial(self._kill, child))

    def _kill(self, child: int) -> None:
        os.kill(child, signal.SIGKILL)
        self._close(self._leashes.pop(child))

    def _reap(self) -> None:
        self._signals.recv(4096)
        with suppress(ChildProcessError):
            while ended := os.waitid(os.P_ALL, 0, os.WEXITED | os.WNOHANG):
                if leash := self._leashes.pop(ended.si_pid, None):
                    with suppress(OSError):
                        leash.send(bytes([ended.si_status]))
                    self._close(leash)


def _read_task(channel: int) -> tuple[Work, float]:
    surroundings: Surroundings
    with open(channel, "rb", closefd=False) as stream:
        surroundings, until = pickle.load(stream)
        surroundings.enter()
        return pickle.load(stream), until
