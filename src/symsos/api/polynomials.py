"""The public functions that solve problems."""

import time
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from symsos.api.answering import Certifier, follow
from symsos.api.guarded import GuardCheck
from symsos.api.option_input import DEFAULT_GAP, DEFAULT_TIME_LIMIT, read_options
from symsos.api.problem_input import read_problem, read_theory
from symsos.api.report import result_of
from symsos.api.result import Result
from symsos.api.running import BEFORE_READING, UNREAD_SUMMARY, Run, within_limits
from symsos.problems.options import Options
from symsos.runtime import files
from symsos.search.assumptions import within_assumptions
from symsos.search.findings import Findings
from symsos.search.strategy import search


def lower_bound(
    polynomial: object,
    *,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    sparsity: str = "auto",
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
    strict: bool = False,
) -> Result:
    """Find a certified lower bound on a polynomial, and a point that shows how good it is.

    Args:
        polynomial: Text, a SymPy expression or a python-flint polynomial. It may divide by polynomials.
            For a symmetric matrix, its least eigenvalue is bounded.
        variables: Their order, as in "x,y,z" or a list of names or symbols. By default x2 comes before x10.
        given: Constraints, as one text, a list, or SymPy relations: "x >= 0", "x + y = 1", "a, b, c > 0".
            Signs that SymPy symbols assume are constraints too.
        where: Definitions such as "s = x + y", which are written out before anything else.
        symmetry: "auto" finds all signed permutations, and "none" uses none. Or generators as Group takes
            them, a Group, or an InvariantTheory.
        sparsity: "auto" tries sparse relaxations before a large dense one, and "none" does not.
        dimension: N, for a problem in the power sums p1, p2, ... or the symmetric polynomials e1, e2, ...
            and h1, h2, ... of N coordinates. In a constraint, x then stands for every coordinate.
        level: Fixes the relaxation, from 0 up. By default the levels are climbed.
        gap: How far from the optimum a bound may be, relative to max(1, |optimum|).
        exact: Whether to certify the optimum itself, over the number field that it needs.
        form: "gram", or "invariants" for a certificate in primary and secondary invariants.
        primary: Your own primary invariants for that form, one for each variable.
        solver: "auto", or the name of a CVXPY solver that gets the first try, such as "scs".
        time_limit: Seconds, or "inf". At the limit the best result so far is returned.
        reduced: A path to write the reduced program to, in the SDPA format, for an outside solver.
        solution: The path of that solver's solution, in CSDP's format, to be rounded.
        strict: Whether a warning about the input is an error.

    Returns a Result, whose `bound` is a Fraction if its status is "proved". Raises InputError on bad input.

    >>> from symsos import lower_bound
    >>> result = lower_bound("x*y", given="x^2 + y^2 <= 1")
    >>> result.status, result.bound
    ('proved', Fraction(-1, 2))
    """
    options = read_options(
        level=level,
        gap=gap,
        exact=exact,
        solver=solver,
        time_limit=time_limit,
        reduced=reduced,
        solution=solution,
        form=form,
        sparsity=sparsity,
        strict=strict,
    )
    return _solve(polynomial, True, variables, given, where, symmetry, dimension, primary, options)


def upper_bound(
    polynomial: object,
    *,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    sparsity: str = "auto",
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
    strict: bool = False,
) -> Result:
    """Find a certified upper bound on a polynomial, and a point that shows how good it is.

    Args:
        polynomial: Text, a SymPy expression or a python-flint polynomial. It may divide by polynomials.
            For a symmetric matrix, its greatest eigenvalue is bounded.
        variables: Their order, as in "x,y,z" or a list of names or symbols. By default x2 comes before x10.
        given: Constraints, as one text, a list, or SymPy relations: "x >= 0", "x + y = 1", "a, b, c > 0".
            Signs that SymPy symbols assume are constraints too.
        where: Definitions such as "s = x + y", which are written out before anything else.
        symmetry: "auto" finds all signed permutations, and "none" uses none. Or generators as Group takes
            them, a Group, or an InvariantTheory.
        sparsity: "auto" tries sparse relaxations before a large dense one, and "none" does not.
        dimension: N, for a problem in the power sums p1, p2, ... or the elementary symmetric polynomials
            e1, e2, ... of N coordinates. In a constraint, x then stands for every coordinate.
        level: Fixes the relaxation, from 0 up. By default the levels are climbed.
        gap: How far from the optimum a bound may be, relative to max(1, |optimum|).
        exact: Whether to certify the optimum itself, over the number field that it needs.
        form: "gram", or "invariants" for a certificate in primary and secondary invariants.
        primary: Your own primary invariants for that form, one for each variable.
        solver: "auto", or the name of a CVXPY solver that gets the first try, such as "scs".
        time_limit: Seconds, or "inf". At the limit the best result so far is returned.
        reduced: A path to write the reduced program to, in the SDPA format, for an outside solver.
        solution: The path of that solver's solution, in CSDP's format, to be rounded.
        strict: Whether a warning about the input is an error.

    Returns a Result, whose `bound` is a Fraction if its status is "proved". Raises InputError on bad input.

    >>> from symsos import upper_bound
    >>> result = upper_bound("x*y", given="x^2 + y^2 <= 1")
    >>> result.status, result.bound
    ('proved', Fraction(1, 2))
    """
    options = read_options(
        level=level,
        gap=gap,
        exact=exact,
        solver=solver,
        time_limit=time_limit,
        reduced=reduced,
        solution=solution,
        form=form,
        sparsity=sparsity,
        strict=strict,
    )
    return _solve(polynomial, True, variables, given, where, symmetry, dimension, primary, options, maximize=True)


def prove(
    polynomial: object,
    *,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    sparsity: str = "auto",
    dimension: int | str | None = None,
    level: int | None = None,
    form: str = "gram",
    primary: object = None,
    solver: str = "auto",
    time_limit: object = DEFAULT_TIME_LIMIT,
    reduced: files.PathLike | None = None,
    solution: files.PathLike | None = None,
    strict: bool = False,
) -> Result:
    """Prove an inequality for all real values of its variables, or find an exact counterexample.

    Args:
        polynomial: The statement: "f >= g", "f <= g", "f > g", "f < g", or "f" for f >= 0. It can be text or
            a SymPy relation. It may divide by polynomials, or compare symmetric matrices.
        variables: Their order, as in "x,y,z" or a list of names or symbols. By default x2 comes before x10.
        given: Constraints, as one text, a list, or SymPy relations: "x >= 0", "x + y = 1", "a, b, c > 0".
            Signs that SymPy symbols assume are constraints too.
        where: Definitions such as "s = x + y", which are written out before anything else.
        symmetry: "auto" finds all signed permutations, and "none" uses none. Or generators as Group takes
            them, a Group, or an InvariantTheory.
        sparsity: "auto" tries sparse relaxations before a large dense one, and "none" does not.
        dimension: N, for a problem in the power sums p1, p2, ... or the symmetric polynomials e1, e2, ...
            and h1, h2, ... of N coordinates. Then x stands for every coordinate. A name such as "n", or
            "n >= 3", asks for every such dimension, and can be used in the statement and the constraints.
        level: Fixes the relaxation, from 0 up. By default the levels are climbed.
        form: "gram", or "invariants" for a certificate in primary and secondary invariants.
        primary: Your own primary invariants for that form, one for each variable.
        solver: "auto", or the name of a CVXPY solver that gets the first try, such as "scs".
        time_limit: Seconds, or "inf". At the limit the best result so far is returned.
        reduced: A path to write the reduced program to, in the SDPA format, for an outside solver.
        solution: The path of that solver's solution, in CSDP's format, to be rounded.
        strict: Whether a warning about the input is an error.

    Returns a Result. Raises InputError on bad input.

    >>> from symsos import prove
    >>> prove("a/b + b/a >= 2", given="a, b > 0").status
    'proved'
    >>> prove("x^2 >= x").point
    {'x': '1/2'}
    """
    options = read_options(
        level=level,
        solver=solver,
        time_limit=time_limit,
        reduced=reduced,
        solution=solution,
        form=form,
        sparsity=sparsity,
        strict=strict,
    )
    return _solve(polynomial, False, variables, given, where, symmetry, dimension, primary, options)


def _solve(
    polynomial: object,
    wants_bound: bool,
    variables: object,
    given: object,
    where: object,
    symmetry: object,
    dimension: object,
    primary: object,
    options: Options,
    maximize: bool = False,
) -> Result:
    start = time.perf_counter()
    arguments = {
        "wants_bound": wants_bound,
        "maximize": maximize,
        "variables": variables,
        "given": given,
        "where": where,
        "symmetry": symmetry,
        "dimension": dimension,
    }
    work = partial(_work, polynomial, arguments, primary, options)
    result = within_limits(work, options, Result(status="unknown", reason=BEFORE_READING, _summary=UNREAD_SUMMARY))
    # What the solver's process computed is lost with it. Doing it again here takes no longer, and serves later calls.
    has_time = 2 * (time.perf_counter() - start) < options.time_limit
    if options.in_invariants and primary is None and result.status == "proved" and has_time:
        theory = getattr(symmetry, "_theory", None)
        if theory is not None:
            theory.prepare(result._degree // 2)
    return result


def _work(polynomial: object, arguments: Mapping[str, Any], primary: object, options: Options, run: Run) -> Result:
    with run.reading():
        statement, goals = read_problem(polynomial, **arguments, options=options)
        theory = read_theory(arguments["symmetry"], primary, statement.variables, options.in_invariants)
        options, goal = replace(options, theory=theory), goals[0]
        has_guards = statement.has_logic and any(let.side_condition for let in goal.definitions)
        certifier = Certifier(
            statement.claim, statement.symbols, GuardCheck(statement, options) if has_guards else None
        )

    def view(findings: Findings) -> Result:
        return result_of(statement, goal, certifier.answer(within_assumptions(statement, goal, findings)))

    return follow(search(goals, options, statement.admits), Findings(options, group=goal.group), certifier, run, view)
