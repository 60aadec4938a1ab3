"""What each command does."""

import io
import json
import os
import sys
from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import symsos
from symsos.cli import group_commands
from symsos.cli.overrides import dropped_from_record, hidden_in_meta
from symsos.cli.process import EXIT_CODES
from symsos.cli.progress import attempts_shown, progress_line
from symsos.cli.records import PASSED_THROUGH, RECORD_KEYS, function_name, keywords, read_record
from symsos.cli.streams import show, warn
from symsos.errors import InputError
from symsos.runtime import files
from symsos.syntax import doubts

_STANDARD_INPUT = 0


def solve(options: Namespace) -> int:
    task = options.command
    _check_outputs([options.reduced, options.output], [options.file, options.solution])
    record = {} if options.file is None else read_record(options.file)
    if record.get("task", task) != task:
        raise InputError(f"{options.file} has the task {record['task']}; run symsos {record['task']}")
    if getattr(options, "polynomial", None) is not None and "polynomial" in record:
        raise InputError(f"there are two polynomials: the argument, and the one in {options.file}")
    if task == "solve" and "polynomial" in record and "task" not in record:
        raise InputError(f"{options.file} holds no program: that is a .toml or .json record with the key unknowns")
    given = {key: value for key in RECORD_KEYS if (value := getattr(options, key, None)) is not None}
    dropped = [
        *options.repeated,
        *dropped_from_record(options.file, record, given),
        *hidden_in_meta(options.file, record),
    ]
    record |= given
    (doubts.refuse if record.get("strict") is True else doubts.issue)(dropped)
    solver = getattr(symsos, function_name(record, task))
    arguments = keywords(record, task) | {"reduced": options.reduced, "solution": options.solution}

    def answer() -> "symsos.Result | symsos.ProgramResult":
        result: symsos.Result | symsos.ProgramResult = solver(**arguments)
        return replace(result, warnings=(*dropped, *result.warnings))

    return _answer(answer, options, {key: record[key] for key in PASSED_THROUGH if key in record})


def sdp(options: Namespace) -> int:
    _check_outputs([options.reduced, options.output], [options.program, options.solution])
    keys = ("symmetry", "gap", "exact", "solver", "time_limit", "reduced", "solution", "strict")
    arguments = {key: value for key in keys if (value := getattr(options, key)) is not None}
    return _answer(lambda: symsos.solve_sdp(options.program, **arguments), options, {})


def smt(options: Namespace) -> int:
    from symsos.api.option_input import DEFAULT_TIME_LIMIT
    from symsos.api.smt import solve_text

    _check_outputs([options.output], [_STANDARD_INPUT if options.script == "-" else options.script, options.check])
    text = files.read_standard_input() if options.script == "-" else files.read_text(options.script)
    time_limit = DEFAULT_TIME_LIMIT if options.time_limit is None else options.time_limit
    return _answer(lambda: solve_text(text, time_limit, options.check), options, {})


def _check_outputs(outputs: list[str | None], inputs: list[str | int | None]) -> None:
    for output in outputs:
        if output is not None:
            files.check_writable(output)
    files.check_apart(outputs, inputs)


def _answer(
    solve: Callable[[], "symsos.Result | symsos.SdpResult | symsos.ProgramResult | symsos.SmtResult"],
    options: Namespace,
    passed: dict[str, object],
) -> int:
    with attempts_shown() if options.verbose else progress_line():
        result = solve()
    if options.output is not None and result.certificate:
        result.certificate.save(options.output)
    elif options.output is not None:
        warn(f"there is no certificate, so {options.output} was not written")
    if getattr(options, "reduced", None) is not None and not os.path.exists(options.reduced):
        warn(f"no program was needed, so {options.reduced} was not written")
    show(json.dumps(passed | result.to_dict(), default=str) if options.json else str(result))
    return EXIT_CODES[result.status]


def batch(options: Namespace) -> int:
    from symsos.cli.batch.command import run

    return run(options)


def export(options: Namespace) -> int:
    _check_outputs([options.output], [options.certificate])
    work = partial(_exported, options.certificate, options.to, options.requirement, options.effort)
    if options.time_limit is None:
        text = work()
    else:
        from symsos.api.limits import Limit

        text = Limit.read(options.time_limit).computed(work)
    if options.output is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", newline="\n")  # the same bytes as with -o, whatever the console
        show(text, end="")
    else:
        files.write_text(options.output, text)
    return 0


def _exported(path: str, to: str, requirement: int | None, effort: int | str) -> str:
    """Verifying the certificate can take as long as exporting it, so the limit covers both."""
    return symsos.Certificate.load(path, effort=effort).export(to, requirement=requirement)


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    "bound": solve,
    "prove": solve,
    "solve": solve,
    "export": export,
    "sdp": sdp,
    "smt": smt,
    "batch": batch,
} | group_commands.COMMANDS
