"""Runs a file of records with this source and with another, in turn, and lists the problems on which they differ.

git worktree add OTHER COMMIT
python benchmarks/versions.py OTHER/src [PROBLEMS.jsonl [SECONDS]]
"""

import hashlib
import json
import os
import statistics
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

from harness import print_header, print_row

SOURCE = Path(__file__).parent.parent / "src"
CORPUS = Path(__file__).with_name("corpus.jsonl")
COLUMNS = ("status", "format", "hash", "seconds")
NOTABLE_RATIO, NOTABLE_SECONDS = 1.5, 0.1  # smaller differences in time are mostly noise


def result_of(record, seconds):
    import symsos
    from symsos.cli.records import keywords

    task = record.get("task", "prove")
    bound = symsos.upper_bound if record.get("maximize") is True else symsos.lower_bound
    function = {"prove": symsos.prove, "bound": bound, "solve": symsos.solve}[task]
    return function(**keywords(record, task) | {"time_limit": seconds})


def serve(seconds):
    """Answers each record on standard input, with whichever symsos is on the path."""
    from symsos import InputError

    for line in sys.stdin:
        try:
            result = result_of(json.loads(line), seconds)
        except InputError:
            print(json.dumps(["refused", None, None, 0.0]), flush=True)
            continue
        text = result.certificate and result.certificate.to_json()
        version, digest = text and json.loads(text)["version"], text and hashlib.sha256(text.encode()).hexdigest()[:6]
        print(json.dumps([result.status, version, digest, result.seconds]), flush=True)


def worker(source, seconds):
    environment = os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1", "PYTHONWARNINGS": "ignore"}
    command = [sys.executable, __file__, "--serve", seconds]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment)


def ask(process, line):
    print(line, file=process.stdin, flush=True)
    return json.loads(process.stdout.readline())


def main(other, problems=CORPUS, seconds="10"):
    print_header("problem", *COLUMNS, *(f"other {column}" for column in COLUMNS))
    times, solved = [], [0, 0]
    with ExitStack() as stack:
        workers = [stack.enter_context(worker(source, seconds)) for source in (SOURCE, other)]
        for line in Path(problems).read_text().splitlines():
            ours, theirs = (ask(process, line) for process in workers)
            short, long = sorted([ours[-1], theirs[-1]])
            if ours[:-1] != theirs[:-1] or long > max(NOTABLE_RATIO * short, short + NOTABLE_SECONDS):
                print_row(json.loads(line).get("id"), *ours, *theirs)
            solved = [count + (answer[1] is not None) for count, answer in zip(solved, (ours, theirs))]
            times.append((ours[-1], theirs[-1]))
    for side, count, own in zip(("This", "The other"), solved, zip(*times)):
        print(f"{side} source certifies {count} of {len(own)}; median {statistics.median(own):.3f} s.")


if __name__ == "__main__":
    serve(float(sys.argv[2])) if sys.argv[1] == "--serve" else main(*sys.argv[1:])
