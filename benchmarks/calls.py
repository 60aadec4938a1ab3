"""What the limits cost a small call from Python, in hosts with and without other threads.

python benchmarks/calls.py

Each host is a fresh process. The first call includes the imports. The exit code is 1 if a warm call takes over 50 ms.
"""

import json
import os
import statistics
import subprocess
import sys
import threading
import time

from harness import print_header, print_row

CALLS, MOST_MILLISECONDS = 40, 50


def multiply():
    import numpy as np

    matrix = np.random.default_rng(0).random((400, 400))
    while True:
        matrix @ matrix


HOSTS = {  # BLAS threads, and what another thread does
    "one thread": (1, None),
    "idle BLAS threads": (2, None),
    "a sleeping thread": (1, lambda: time.sleep(600)),
    "a thread inside BLAS": (2, multiply),
}


def measure(host):
    import symsos

    def milliseconds():
        start = time.perf_counter()
        assert symsos.prove("x^2 + y^2 >= x*y").status == "proved"
        return 1000 * (time.perf_counter() - start)

    if other := HOSTS[host][1]:
        threading.Thread(target=other, daemon=True).start()
    first, *later = (milliseconds() for _ in range(CALLS))
    print(json.dumps([round(first), statistics.median(later)]), flush=True)
    os._exit(0)  # OpenBLAS would wait for the thread that is inside it


def main():
    print_header("host", "first call, ms", "warm call, ms")
    slowest = 0
    for host, (threads, _) in HOSTS.items():
        environment = os.environ | {"OPENBLAS_NUM_THREADS": str(threads)}
        first, warm = json.loads(subprocess.check_output([sys.executable, __file__, host], env=environment))
        print_row(host, first, warm)
        slowest = max(slowest, warm)
    return slowest > MOST_MILLISECONDS


if __name__ == "__main__":
    sys.exit(measure(sys.argv[1]) if sys.argv[1:] else main())
