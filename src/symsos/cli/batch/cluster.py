"""The same worker processes, started by the workers of a Dask cluster."""

import logging
import os
from collections.abc import Sequence
from concurrent.futures import CancelledError
from itertools import islice
from typing import Any

from symsos.cli.batch.jobs import Job
from symsos.cli.batch.processes import Answer, Answers, Workers, lost
from symsos.errors import InputError

_CONNECT_SECONDS = 10
_IN_FLIGHT = 1000  # enough to keep a large cluster busy

_workers = Workers()  # of the Dask worker that imports this module


def _solve(record: dict[str, Any], time_limit: float) -> Answer:
    return _workers.solve(record, time_limit)


def solve_on_cluster(jobs: Sequence[Job], count: int | None, address: str) -> Answers:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install symsos with its extra, as in pip install '.[dask]'") from None
    if not os.environ.get("SYMSOS_TRACEBACK"):
        logging.disable()  # Dask, Tornado and asyncio log tracebacks for what we report in words
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
    with client:
        waiting, finished = iter(jobs), distributed.as_completed(loop=client.loop)
        running: dict[Any, Job] = {}
        try:
            while True:
                for job in islice(waiting, (count or _IN_FLIGHT) - len(running)):
                    future = client.submit(_solve, job.record, job.time_limit, pure=False, priority=-job.line)
                    running[future] = job
                    finished.add(future)
                if not running:
                    return
                future = next(finished)
                try:
                    answer = future.result()
                except distributed.KilledWorker:
                    answer = lost("every Dask worker that was given this problem died")
                yield running.pop(future), answer
        except Exception as error:
            if isinstance(error, CancelledError | OSError) or client.status != "running":
                raise InputError(f"the scheduler at {address} was lost; run the same command to resume") from None
            raise InputError(
                f"the cluster cannot run the problems: {str(error).strip()[:200]}; "
                "the scheduler and all workers need this version of symsos"
            ) from None
