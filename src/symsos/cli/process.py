"""How a process of symsos starts, and its exit codes."""

import atexit
import gc
import os

from symsos.cli.streams import prepare_streams
from symsos.runtime.threads import own_this_process

EXIT_CODES = {"proved": 0, "infeasible": 0, "disproved": 1, "unbounded": 1, "not-sos": 3, "unknown": 3}
EXIT_CODES |= {"sat": 0, "unsat": 0}
INVALID, BAD_INPUT, INTERNAL_ERROR, INTERRUPTED, BROKEN_PIPE = 1, 2, 70, 130, 141


def prepare_process(threads: int = 1) -> None:
    prepare_streams()
    own_this_process()
    atexit.register(gc.freeze)  # or Python's last collections would walk every module that was imported
    # On a busy machine, BLAS threads that wait for each other can make a factorisation ten times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", os.environ.get("OMP_NUM_THREADS", str(threads)))


def internal_error(error: Exception) -> str:
    if os.environ.get("SYMSOS_TRACEBACK"):
        import traceback

        traceback.print_exception(error)
    return f"internal error: {error!r}; set SYMSOS_TRACEBACK=1 for a report"
