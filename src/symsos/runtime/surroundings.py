"""What a forked child would inherit from its caller, and the server's child has to be told."""

from __future__ import annotations

import logging
import os
import re
import resource
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from symsos.runtime import files, threads

_MEMORY_LIMITS = (resource.RLIMIT_AS, resource.RLIMIT_DATA)
_MASK = re.compile(rb"Umask:\s*([0-7]+)")

_log = logging.getLogger("symsos")


@dataclass(frozen=True)
class Surroundings:
    process: int
    folder: str
    environment: dict[str, str]
    path: list[str]
    memory_limits: list[tuple[int, int]]
    blas_threads: dict[str, int]
    log_level: int
    recursion_limit: int
    integer_digits: int

    @staticmethod
    def here() -> Surroundings:
        try:
            folder = os.getcwd()
        except OSError:  # it has been deleted
            folder = f"/proc/{os.getpid()}/cwd"
        return Surroundings(
            os.getpid(),
            folder,
            dict(os.environ),
            import_path(),
            list(map(resource.getrlimit, _MEMORY_LIMITS)),
            threads.blas_counts(),
            max(_log.getEffectiveLevel(), 1),  # 0 would defer to the other process's root logger
            sys.getrecursionlimit(),
            sys.get_int_max_str_digits(),
        )

    def enter(self) -> None:
        os.chdir(self.folder)
        if os.environ != self.environment:
            os.environ.clear()
            os.environ.update(self.environment)
        sys.path[:] = self.path
        threads.set_blas_counts(self.blas_threads)
        for kind, limits in zip(_MEMORY_LIMITS, self.memory_limits):
            resource.setrlimit(kind, limits)
        _log.setLevel(self.log_level)
        sys.setrecursionlimit(self.recursion_limit)
        sys.set_int_max_str_digits(self.integer_digits)
        files.use_descriptors_of(self.process)
        with suppress(OSError):  # the caller could not ask for its own mask without changing it under its threads
            if mask := _MASK.search(Path(f"/proc/{self.process}/status").read_bytes()):
                os.umask(int(mask[1], 8))


def import_path() -> list[str]:
    return [str(entry) for entry in sys.path if isinstance(entry, str)]
