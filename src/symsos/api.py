"""The public functions that solve problems."""

import time
from collections.abc import Callable

from symsos import clock, files
from symsos.problem import DEFAULT_GAP, DEFAULT_TIME_LIMIT, Options, Problem, read_options, read_problem
from symsos.relaxations.bounding import Bounding
from symsos.relaxations.findings import Findings
from symsos.relaxations.proving import Proving
from symsos.relaxations.strict import prove_strictly
from symsos.report import conclude
from symsos.result import Result

SEARCH_SHARE = 0.9  # of the time limit; the rest is left for rounding and verifying the best so far


def lower_bound(
    polynomial: object,
    *,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    dimension: int | None = None,
    level: int | None = None,
    gap: object = DEFAULT_GAP,
    exact: bool = False,
    form: str = "gram",
    primary: object = None,
    solver: str = "auto",
    time_limit: object = DEFAULT_TIME_LIMIT,
    reduced: files.PathLike | None = None,
    solution: files.PathLike | None = None,
) -> Result:
    """A certified lower bound on a polynomial: text, a SymPy expression or a python-flint polynomial.

    docs/commands.md describes the options. Raises InputError on bad input.
    """
    options = read_options(level, gap, exact, solver, time_limit, reduced, solution, form)
    return _solve(
        lambda: read_problem(polynomial, True, variables, given, where, symmetry, dimension, form, primary), options
    )


def prove(
    polynomial: object,
    *,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    dimension: int | None = None,
    level: int | None = None,
    form: str = "gram",
    primary: object = None,
    solver: str = "auto",
    time_limit: object = DEFAULT_TIME_LIMIT,
    reduced: files.PathLike | None = None,
    solution: files.PathLike | None = None,
) -> Result:
    """Prove or refute "f >= g", "f <= g", or "f", which means f >= 0.

    docs/commands.md describes the options. Raises InputError on bad input.
    """
    options = read_options(level, DEFAULT_GAP, False, solver, time_limit, reduced, solution, form)
    return _solve(
        lambda: read_problem(polynomial, False, variables, given, where, symmetry, dimension, form, primary), options
    )


def _search(problem: Problem, options: Options) -> Findings:
    found = Findings()
    try:
        if problem.relation == ">":
            prove_strictly(problem, options, found)
        else:
            (Proving if problem.relation else Bounding)(problem, options, found).climb()
    except clock.OutOfTime:
        found.reason = f"the time limit of {options.time_limit:g} s was reached; raise --time-limit"
    except MemoryError:
        found.reason = "the machine ran out of memory"
    return found


def _solve(read: Callable[[], Problem], options: Options) -> Result:
    with clock.stage("input"):
        problem = read()
    start = time.perf_counter()
    with clock.limit(SEARCH_SHARE * options.time_limit):
        found = _search(problem, options)
    return conclude(problem, options, found, start)
