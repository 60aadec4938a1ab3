"""What each command does."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable

import symsos
from symsos import files
from symsos.cli import group_commands
from symsos.cli.progress import progress_line
from symsos.cli.records import PASSED_THROUGH, PROBLEM_KEYS, keywords, read_record
from symsos.errors import InputError

EXIT_CODES = {"proved": 0, "infeasible": 0, "disproved": 1, "unbounded": 1, "not-sos": 3, "unknown": 3}


def solve(options: Namespace) -> int:
    task = options.command
    record = {} if options.file is None else read_record(options.file)
    if record.get("task", task) != task:
        raise InputError(f"{options.file} has the task {record['task']}; run symsos {record['task']}")
    if options.polynomial is not None and "polynomial" in record:
        raise InputError(f"there are two polynomials: the argument, and the one in {options.file}")
    record |= {key: value for key in PROBLEM_KEYS if (value := getattr(options, key, None)) is not None}
    if options.output is not None:
        files.check_writable(options.output)
    with progress_line():
        result = (symsos.lower_bound if task == "bound" else symsos.prove)(**keywords(record, task))
    if options.output is not None and result.certificate:
        result.certificate.save(options.output)
    elif options.output is not None:
        print(f"symsos: there is no certificate, so {options.output} was not written", file=sys.stderr)
    passed = {key: record[key] for key in PASSED_THROUGH if key in record}
    print(json.dumps(passed | result.to_dict(), default=str) if options.json else result)
    return EXIT_CODES[result.status]


def export(options: Namespace) -> int:
    text = symsos.Certificate.load(options.certificate).export(options.to)
    if options.output is None:
        sys.stdout.write(text)
    else:
        files.write_text(options.output, text)
    return 0


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "bound": solve,
    "prove": solve,
    "export": export,
} | group_commands.COMMANDS
