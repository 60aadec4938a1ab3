"""Runs what is unfinished, and reports on all of it."""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from tqdm import tqdm

from symsos.api.option_input import DEFAULT_TIME_LIMIT
from symsos.cli.batch.cluster import solve_on_cluster
from symsos.cli.batch.folder import RESULTS, Folder, Line, warnings_in
from symsos.cli.batch.jobs import Job, read_jobs
from symsos.cli.batch.lock import locked
from symsos.cli.batch.processes import Answers, solve_locally
from symsos.cli.process import BAD_INPUT, EXIT_CODES
from symsos.cli.streams import show, warn
from symsos.errors import InputError
from symsos.runtime import files

_LONGEST_SHOWN = 200


def run(options: Namespace) -> int:
    """Returns the highest exit code that any of the problems would have on its own."""
    if options.jobs is not None and options.jobs < 1:
        raise InputError(f"--jobs must be at least 1, not {options.jobs}")
    jobs, path = read_jobs(options.problems, options.time_limit or DEFAULT_TIME_LIMIT), Path(options.out)
    for job in jobs:
        if options.strict:
            job.record["strict"] = True
    if (path / RESULTS).exists() and (path / RESULTS).samefile(options.problems):
        raise InputError(f"the results would overwrite {options.problems}; choose another folder")
    for job in jobs:
        files.check_apart([path / job.file_name], [options.problems])
    with locked(path):
        folder, code = Folder(path, jobs), 0
        unfinished = [job for job in jobs if not folder.is_finished(job)]
        resumed = len(jobs) - len(unfinished)
        for job in filter(folder.is_finished, jobs):
            _show_warnings(options.problems, job, folder.lines[job.line])
        bar = tqdm(total=len(jobs), initial=resumed, unit="problem", leave=False, disable=None)
        with bar, closing(_answers(unfinished, options)) as answers:
            for job, answer in answers:
                line = folder.add(job, answer["result"], answer.get("certificate"))
                code = max(code, answer.get("code", 0))
                bar.update()
                with bar.external_write_mode():
                    if line["status"] == "error":
                        warn(f"{options.problems}, {job.place}: {line['reason']}")
                    elif not options.json:
                        show(_in_words(job, line))
                    _show_warnings(options.problems, job, line)
        folder.rewrite()
    counts = Counter(folder.lines[job.line]["status"] for job in jobs)
    doubted = [job for job in jobs if warnings_in(folder.lines[job.line])]
    if options.json:
        warnings = [f"{job.label}: {sentence}" for job in doubted for sentence in warnings_in(folder.lines[job.line])]
        totals = {"problems": len(jobs), "resumed": resumed, "counts": counts, "results": str(folder.results)}
        show(json.dumps(totals | {"warnings": warnings}))
    else:
        tally = ", ".join(f"{count} {status}" for status, count in counts.items())
        earlier = f" ({resumed} from an earlier run)" if resumed else ""
        warned = f"; {len(doubted)} with a warning" if doubted else ""
        show(f"{tally}{earlier}{warned}; the results are in {folder.results}")
    return max(code, *(EXIT_CODES.get(status, 0) for status in counts))


def _show_warnings(path: str, job: Job, line: Line) -> None:
    for sentence in warnings_in(line):
        warn(f"warning: {path}, {job.place}: {sentence}")


def _answers(jobs: Sequence[Job], options: Namespace) -> Answers:
    for job in jobs:
        if job.error is not None:
            yield job, {"result": {"status": "error", "reason": job.error}, "code": BAD_INPUT}
    runnable = [job for job in jobs if job.error is None]
    if options.scheduler is None:
        yield from solve_locally(runnable, options.jobs)
    elif runnable:
        yield from solve_on_cluster(runnable, options.jobs, options.scheduler)


def _in_words(job: Job, line: Line) -> str:
    text = line["claim"] or line["reason"]
    return f"{job.label}: {line['status']}: {text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + '...'}"
