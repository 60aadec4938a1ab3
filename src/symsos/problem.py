"""A problem and its options, read from what a user gives and checked once."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from symsos import clock
from symsos.algebra.expressions import Expression, Literal, expand, names_in, radicands_in, to_text
from symsos.algebra.fields import Number, field_of
from symsos.algebra.foreign import read_variables, to_chain, to_expression
from symsos.algebra.parser import natural_order, parse_chain, parse_rational, refuse_run_together
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.errors import InputError
from symsos.groups.closure import generate
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.groups.public import Group, read_generators
from symsos.sdp.cvxpy_oracle import CvxpyOracle, cvxpy_solver
from symsos.sdp.oracle import Oracle

DEFAULT_GAP, DEFAULT_TIME_LIMIT = "1e-9", 300


@dataclass(frozen=True)
class Problem:
    """Either `statement` says that `polynomial` is nonnegative, or it is the polynomial to bound."""

    variables: Sequence[str]
    statement: str
    polynomial: Polynomial
    wants_bound: bool
    group: FiniteGroup | None  # None: detect it
    radicands: frozenset[int]


@dataclass(frozen=True)
class Options:
    level: int | None
    gap: fmpq
    exact: bool
    oracle: Oracle | None
    time_limit: float


def read_problem(source: object, wants_bound: bool, variables: object, symmetry: object) -> Problem:
    declared = read_variables(variables)
    if declared is None and isinstance(symmetry, Group):
        declared = list(symmetry.variables)
    sides, relations = parse_chain(source, declared or ()) if isinstance(source, str) else to_chain(source)
    _check_relations(relations, wants_bound)
    names = _variables_of(sides, declared, source)
    values = dict(zip(names, Polynomial.variables(len(names))))
    if not wants_bound and not relations:
        sides, relations = [*sides, Literal(fmpq(0))], [">="]
    left, *right = (expand(side, values, len(names)) for side in sides)
    polynomial = left if wants_bound else left - right[0] if relations == [">="] else right[0] - left
    statement = f" {''.join(relations)} ".join(map(to_text, sides))
    with clock.stage("group"):
        group = _read_group(symmetry, names, polynomial)
    return Problem(names, statement, polynomial, wants_bound, group, frozenset().union(*map(radicands_in, sides)))


def _check_relations(relations: Sequence[str], wants_bound: bool) -> None:
    if wants_bound and relations:
        raise InputError("bound takes a polynomial, not a relation; prove takes a statement")
    if len(relations) > 1:
        raise InputError("a statement has one relation; prove the parts of a chain one by one")
    if relations and relations[0] not in (">=", "<="):
        raise InputError(f"cannot prove a statement with {relations[0]}; write >= or <=")


def _variables_of(expressions: Sequence[Expression], declared: list[str] | None, source: object) -> list[str]:
    used = set().union(*map(names_in, expressions))
    if declared is not None:
        if missing := natural_order(used - set(declared)):
            raise InputError(f"{', '.join(missing)} not among the listed variables ({', '.join(declared)})")
        return declared
    if isinstance(source, str):
        refuse_run_together(used)
    if isinstance(source, fmpq_mpoly | fmpz_mpoly):
        return [name for name in source.context().names() if name in used]
    return natural_order(used)


def _read_group(symmetry: object, names: Sequence[str], polynomial: Polynomial) -> FiniteGroup | None:
    keyword = symmetry[0] if isinstance(symmetry, list | tuple) and len(symmetry) == 1 else symmetry
    if keyword is None or (isinstance(keyword, str) and keyword.strip() == "auto"):
        return None
    if isinstance(keyword, str) and keyword.strip() == "none":
        return SignedGroup(len(names))
    substitutions = read_generators(symmetry, names)
    group = generate(substitutions, len(names))
    for name, images in substitutions.items():
        if difference := polynomial.substitute(images) - polynomial:
            monomial, change = next(iter(difference.terms.items()))
            before = polynomial.terms.get(monomial, fmpq(0))
            raise InputError(
                f'the generator "{name}" does not fix the polynomial: it changes the coefficient of '
                f"{Printer(names).polynomial(Polynomial.of({monomial: 1}, len(names)))} "
                f"from {_shown(before)} to {_shown(before + change)}"
            )
    return group


def _shown(number: Number) -> str:
    return Printer((), field_of([number])).number(number)


def read_options(level: object, gap: object, exact: object, solver: object, time_limit: object) -> Options:
    if level is not None and (not isinstance(level, int) or isinstance(level, bool) or level < 0):
        raise InputError(f"level must be a whole number from 0 up, not {level!r}")
    if level:
        raise InputError("only level 0 is available")
    if not isinstance(exact, bool):
        raise InputError(f"exact must be true or false, not {exact!r}")
    if not isinstance(solver, str):
        raise InputError(f"solver must be a name such as auto or scs, not {solver!r}")
    seconds = (
        math.inf if time_limit in (math.inf, "inf") else float(min(_positive(time_limit, "time_limit"), fmpq(10**9)))
    )
    oracle = None if solver == "auto" else CvxpyOracle(cvxpy_solver(solver))
    return Options(level, _positive(gap, "gap"), exact, oracle, seconds)


def _positive(value: object, name: str) -> fmpq:
    try:
        number = parse_rational(value if isinstance(value, str) else to_text(to_expression(value)))
    except InputError:
        number = fmpq(0)
    if number <= 0:
        raise InputError(f"{name} must be a positive number, not {value!r}")
    return number
