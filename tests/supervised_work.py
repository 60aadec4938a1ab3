"""Work for the solver's process, which can import this module but no file of tests."""

import ctypes
import logging
import os
import resource
import signal
import sys
from pathlib import Path
from pkgutil import resolve_name

from symsos.runtime import deadline, progress, stages, threads


def hang(*_, **__):
    """As a long call into FLINT does: it keeps the interpreter's lock, and never looks at the clock."""
    ctypes.PyDLL(None).sleep(600)


def patched(changes, work, put_aside):
    for place, value in changes.items():
        owner, _, name = place.rpartition(".")
        assert hasattr(resolve_name(owner), name)
        setattr(resolve_name(owner), name, value)
    return work(put_aside)


def echo(value, _):
    return value


def put_aside_and_hang(put_aside):
    put_aside(1)
    put_aside(2)
    hang()


def report_and_hang(_):
    progress.report(f"{os.getpid()} {os.getppid()}")
    hang()


def exhaust_memory(aborts, put_aside):
    import numpy as np

    put_aside("best")
    progress.report("blocks up to 999")
    signal.signal(signal.SIGABRT, signal.SIG_DFL)  # pytest would print a traceback
    return os.abort() if aborts else np.ones(2**28)


def log_and_report(_):
    logging.getLogger("symsos").info("100%s sure", "%")
    progress.report("half way")
    with stages.stage("oracle"):
        return 7


def fail(_):
    return {}["lost"]


def run_out_of_time(put_aside):
    put_aside(os.getpid())
    with deadline.limit(0):
        deadline.check()


def parent(*_):
    return os.getppid()


def surroundings(_):
    return {
        "folder": Path.cwd(),
        "variable": os.environ.get("SOME_VARIABLE"),
        "path": sys.path[0],
        "data": resource.getrlimit(resource.RLIMIT_DATA),
        "mask": os.umask(0),
        "blas": threads.blas_counts(),
    }
