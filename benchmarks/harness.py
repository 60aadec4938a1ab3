"""Runs one measurement in a process of its own, so that its peak memory is its own."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from dataclasses import dataclass


@dataclass
class Run:
    output: str
    megabytes: float
    timed_out: bool
    cpu_seconds: float


def run(command, text="", seconds=60):
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as output:
        source.write(text)
        source.seek(0)
        process = subprocess.Popen(command, stdin=source, stdout=output, stderr=output, start_new_session=True)
        timer = threading.Timer(seconds, os.killpg, [process.pid, signal.SIGKILL])
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        timer.cancel()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        return Run(
            output.read(),
            usage.ru_maxrss / 1024,
            process.returncode == -signal.SIGKILL,
            usage.ru_utime + usage.ru_stime,
        )


def measure(task, seconds=60, **keywords):
    """The result of `symsos.<task>` as a dict, with the seconds of each stage and the peak memory."""
    finished = run([sys.executable, __file__], json.dumps([task, keywords | {"time_limit": seconds}]), seconds + 30)
    try:
        result = json.loads(finished.output.splitlines()[-1])
    except (ValueError, IndexError):
        result = {
            "status": "timeout" if finished.timed_out else "failed",
            "stages": {},
            "seconds": None,
            "blocks": None,
        }
    return result | {"megabytes": finished.megabytes}


def print_row(*cells):
    print(
        "| " + " | ".join("" if c is None else f"{c:.3g}" if isinstance(c, float) else str(c) for c in cells) + " |",
        flush=True,
    )


def print_header(*titles):
    print_row(*titles)
    print_row(*["---"] * len(titles))


if __name__ == "__main__":
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or a server would do the work, and its memory not be counted
    import scipy.sparse  # noqa: F401

    import symsos
    from symsos.runtime import stages

    symsos.lower_bound("x^4 - x")  # imports are not timed, for us or for a peer
    task, keywords = json.load(sys.stdin)
    before = time.process_time()
    with stages.timed() as seconds:
        result = getattr(symsos, task)(**keywords)
    print(json.dumps(result.to_dict() | {"stages": seconds, "cpu": time.process_time() - before}))
