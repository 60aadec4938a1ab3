"""The threads of this process on Linux, among them those that OpenBLAS starts as it is loaded."""

import ctypes
import gc
import os
import sys
import threading
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

_ALLOCATIONS_PER_COLLECTION = 100_000  # with Python's 700, the imports alone set off some hundred collections
_LINGERING_SECONDS, _STEP_SECONDS = 0.5, 0.0005  # the system lists a thread for a moment after it has been joined
_SPELLINGS = ("scipy_openblas_{}64_", "scipy_openblas_{}", "openblas_{}64_", "openblas_{}")

_is_own_process = False


def own_this_process() -> None:
    """For a process that runs nothing but symsos, and so need not behave as a guest."""
    global _is_own_process
    _is_own_process = True
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    # igraph imports any plotting library that it finds, which would double the time of a small run.
    sys.modules.update(dict.fromkeys(("cairo", "cairocffi", "matplotlib", "plotly")))  # type: ignore[arg-type]


def is_guest() -> bool:
    return not _is_own_process


def is_alone() -> bool:
    """Whether this is the only thread. Our own processes first stop those of OpenBLAS, which restarts them on use."""
    if threading.active_count() > 1:
        return False
    if _is_own_process and _count() > 1:
        for library in _openblas().values():
            with suppress(AttributeError):
                library.blas_thread_shutdown_()
        end = time.perf_counter() + _LINGERING_SECONDS
        while _count() > 1 and time.perf_counter() < end:
            time.sleep(_STEP_SECONDS)
    return _count() == 1


def _count() -> int:
    """0 if the system does not say."""
    try:
        return len(os.listdir("/proc/self/task"))
    except OSError:
        return 0


def blas_counts() -> dict[str, int]:
    """How many threads each copy of OpenBLAS may use, by its path. NumPy and SciPy each bring their own."""
    getters = {path: _function(library, "get_num_threads") for path, library in _openblas().items()}
    return {path: get() for path, get in getters.items() if get}


def set_blas_counts(counts: Mapping[str, int]) -> None:
    for path, present in blas_counts().items():
        if counts.get(path, present) != present and (set_count := _function(_openblas()[path], "set_num_threads")):
            set_count(counts[path])


def _function(library: ctypes.CDLL, name: str) -> Any:
    return next(filter(None, (getattr(library, spelling.format(name), None) for spelling in _SPELLINGS)), None)


def _openblas() -> dict[str, ctypes.CDLL]:
    return _loaded_openblas(len(sys.modules))


@lru_cache(maxsize=1)
def _loaded_openblas(_modules: int) -> dict[str, ctypes.CDLL]:
    """Only an import changes the answer."""
    libraries: dict[str, ctypes.CDLL] = {}
    with suppress(OSError), open("/proc/self/maps", "rb") as maps:
        for path in {os.fsdecode(line.split(maxsplit=5)[-1].rstrip()) for line in maps if b"openblas" in line}:
            with suppress(OSError):
                libraries[path] = ctypes.PyDLL(path, os.RTLD_NOLOAD)
    return libraries
