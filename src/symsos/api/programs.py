"""The public function that solves programs with unknowns."""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial

from symsos.api.option_input import DEFAULT_GAP, DEFAULT_TIME_LIMIT, read_options
from symsos.api.program_input import ProgramQuestion, program_sources, read_program_question
from symsos.api.program_report import ProgramFindings, program_result
from symsos.api.program_result import ProgramResult
from symsos.api.running import BEFORE_READING, INTERRUPTION, UNREAD_SUMMARY, Run, within_limits
from symsos.problems.options import Options
from symsos.runtime import deadline, files
from symsos.search.programs import Stopped, search_values


def solve(
    *,
    unknowns: object = (),
    require: object = (),
    variables: object = None,
    where: object = (),
    minimize: object = None,
    maximize: object = None,
    minimise: object = None,
    maximise: object = None,
    symmetry: object = "auto",
    sparsity: str = "auto",
    gap: object = DEFAULT_GAP,
    exact: bool = False,
    solver: str = "auto",
    time_limit: object = DEFAULT_TIME_LIMIT,
    reduced: files.PathLike | None = None,
    solution: files.PathLike | None = None,
    strict: bool = False,
) -> ProgramResult:
    """Find exact values of unknown numbers, polynomials and matrices that meet polynomial requirements.

    The keywords are the keys of a record. To build a program from SymPy expressions, use Program.

    Args:
        unknowns: "t" for a number, "V(x, y): 4" or "V(x, y): 2..4" for a polynomial of those degrees, and
            "F: psd 3" for a positive semidefinite matrix.
        require: Statements that must hold for all real values of the variables, linear in the unknowns. Each is
            text or SymPy, or a dict with a "statement" and perhaps "given" and "degree".
        variables: Their names, as in "x,y". By default they are those of the unknown polynomials.
        where: Definitions such as "g = 1 - x^2" or "G(u, v) = u*v + 1".
        minimize: An objective that is linear in the unknowns and free of variables.
        maximize: The same, to be made large.
        minimise: Another spelling.
        maximise: Another spelling.
        symmetry: "auto" finds signed permutations of the variables, the unknowns and the requirements, and "none"
            uses none. Or generators as Group takes them, which may also name unknowns: "(x y)(a b)".
        sparsity: "auto" tries sparse relaxations before a large dense one, and "none" does not.
        gap: How far from its optimum the objective may be, relative to max(1, |optimum|).
        exact: Whether to certify the optimum itself, over the number field that it needs.
        solver: "auto", or the name of a CVXPY solver that gets the first try, such as "scs".
        time_limit: Seconds, or "inf". At the limit the best result so far is returned.
        reduced: A path to write the reduced program to, in the SDPA format, for an outside solver.
        solution: The path of that solver's solution, in CSDP's format, to be rounded.
        strict: Whether a warning about the input is an error.

    Returns a ProgramResult. Raises InputError on bad input.

    >>> from symsos import solve
    >>> result = solve(unknowns="P(x): 1", require=["P <= x^2"], maximize="P(1)")
    >>> result.values
    {'P': '2*x - 1'}
    """
    options = read_options(
        gap=gap,
        exact=exact,
        solver=solver,
        time_limit=time_limit,
        reduced=reduced,
        solution=solution,
        sparsity=sparsity,
        strict=strict,
    )
    objectives = {"minimize": minimize, "maximize": maximize, "minimise": minimise, "maximise": maximise}
    work = partial(_work, variables, unknowns, require, where, objectives, symmetry, options)
    return within_limits(work, options, ProgramResult(status="unknown", reason=BEFORE_READING, _summary=UNREAD_SUMMARY))


def _work(
    variables: object,
    unknowns: object,
    require: object,
    where: object,
    objectives: Mapping[str, object],
    symmetry: object,
    options: Options,
    run: Run,
) -> ProgramResult:
    with run.reading():
        question = read_program_question(program_sources(variables, unknowns, require, where, objectives), symmetry)
    return _answer(question, options, run)


def _answer(question: ProgramQuestion, options: Options, run: Run) -> ProgramResult:
    run.start_clock()
    findings = ProgramFindings()

    def if_interrupted() -> ProgramResult:
        with deadline.lifted():
            return program_result(question, options, findings.after(Stopped(INTERRUPTION)))

    run.put_aside(if_interrupted)
    try:
        for outcome in search_values(question.program, question.symmetry, options):
            findings = findings.after(outcome)
            if findings.solved is None or run.is_worth_keeping(options.time_limit):
                run.put_aside(if_interrupted)
    except deadline.OutOfTime:
        return if_interrupted()
    with deadline.lifted():
        return program_result(question, options, findings)
