"""A problem as a user gives it, read and checked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from symsos.api.combinations import check_combination
from symsos.api.dimension_input import read_dimension
from symsos.api.option_input import read_options
from symsos.api.symmetry_input import ConstraintsInTheWay, read_group, symmetry_keyword
from symsos.errors import InputError
from symsos.groups.user_group import Group
from symsos.problems.goal import Goal
from symsos.problems.options import Options
from symsos.problems.statement import Objective, Statement
from symsos.runtime import stages
from symsos.syntax.expressions import (
    Literal,
    Table,
    constants_in,
    refuse_functions,
)
from symsos.syntax.from_objects import is_sympy
from symsos.syntax.logic import Formula
from symsos.syntax.matrix_relations import in_scalars
from symsos.syntax.names import natural_order
from symsos.syntax.relations import Link
from symsos.syntax.sources import Sources, read_sources
from symsos.syntax.variables import read_variables, variable_name
from symsos.transforms.lowering import lower

if TYPE_CHECKING:  # it is slow to import
    from symsos.invariants.theory import Theory


class Problem(NamedTuple):
    """A statement, and its goals. The first has the group that the user chose."""

    statement: Statement
    goals: Sequence[Goal]


def read_problem(
    source: object,
    *,
    wants_bound: bool = False,
    maximize: bool = False,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    dimension: object = None,
    options: Options | None = None,
) -> Problem:
    """Read the arguments of `prove` or of a bound. Raises InputError.

    Signs that SymPy symbols assume become constraints, where the other options allow any.
    """
    options, symmetry = options or read_options(), getattr(symmetry, "group", symmetry)  # of an InvariantTheory
    declared = read_variables(variables)
    if declared is None and isinstance(symmetry, Group):
        declared = list(symmetry.variables)
    dimensions = read_dimension(dimension)
    dimension_name = dimensions.name if dimensions else None
    if dimension_name is not None and declared is not None and dimension_name not in declared:
        declared = [*declared, dimension_name]
    size = None if dimensions is None else dimensions.name or str(dimensions.least)
    try:
        sources = read_sources(source, listed(given, "given"), listed(where, "where"), declared, size)
        conclusion = _objective(sources, is_maximum=maximize) if wants_bound else _conclusion(sources)
        names = _variables_of(sources.names, declared, source)
        if "pi" in names and any("pi" in text for text in constants_in(sources.expressions)):
            raise InputError("pi cannot be both a variable and the number in an angle; give the variable another name")
        if isinstance(variables, list | tuple | set | frozenset):
            for symbol in filter(is_sympy, variables):
                sources.symbols.add(symbol)
        own_names, hypotheses = [name for name in names if name != dimension_name], sources.constraints
        statement = Statement(own_names, [*hypotheses, *sources.conditions], conclusion, dimensions, sources.symbols)
        signed = [name for name in names if sources.symbols.sign_constraints(name)]
        if signed:
            signs = [link for name in signed for link in sources.symbols.sign_constraints(name)]
            with_signs = [*dict.fromkeys([*hypotheses, *signs]), *sources.conditions]
            with suppress(ConstraintsInTheWay):
                return _lowered(replace(statement, hypotheses=with_signs), symmetry, options)
        return _lowered(replace(statement, unstated_signs=signed), symmetry, options)
    except ConstraintsInTheWay as error:
        raise InputError(str(error)) from None
    except RecursionError:
        raise InputError("the expression is nested too deeply, with its definitions written out") from None


def _lowered(statement: Statement, symmetry: object, options: Options) -> Problem:
    check_combination(statement, options, chooses_group=symmetry_keyword(symmetry) != "auto")
    goal, *others = lower(statement)
    if options.in_invariants and (goal.constraints or statement.vector or statement.dimensions or goal.divisors):
        raise ConstraintsInTheWay(
            "the form invariants is for a polynomial without constraints, divisors or a dimension"
        )
    with stages.stage("group"):
        group = read_group(symmetry, statement, goal)
    return Problem(statement, [replace(goal, group=group, uses_symmetry=group is None or group.order > 1), *others])


def read_theory(symmetry: object, primary: object, names: Sequence[str], in_invariants: bool) -> Theory | None:
    """The invariant theory that the user has computed, or whose primary invariants the user has chosen."""
    if primary is None and not hasattr(symmetry, "group"):
        return None
    from symsos.api.invariant_theory.results import InvariantTheory, invariant_theory

    if primary is not None:
        if not in_invariants or symmetry_keyword(symmetry) == "auto":
            raise InputError("primary invariants need the form invariants, and the symmetry that they belong to")
        return invariant_theory(getattr(symmetry, "group", symmetry), names, primary=primary)._theory
    if not isinstance(symmetry, InvariantTheory):
        return None
    if list(symmetry.group.variables) != list(names):
        raise InputError("an invariant theory can only be used with its own variables, in their order")
    return symmetry._theory


def listed(value: object, name: str) -> list[object]:
    if isinstance(value, dict | set):
        raise InputError(f"{name} must be a list of relations")
    if value is None:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _objective(sources: Sources, *, is_maximum: bool) -> Objective:
    if sources.formula or sources.statement.relations:
        raise InputError("bound takes a polynomial, not a relation; prove takes a statement")
    return Objective(sources.statement.sides[0], is_maximum)


def _conclusion(sources: Sources) -> Formula:
    """A statement without a relation gets >= 0. Beside logic, a relation of matrices becomes one of their minors."""
    if sources.formula:
        return sources.formula
    sides, relations = sources.statement
    link = sources.statement.links[0] if relations else Link(sides[0], ">=", Literal(fmpq(0)))
    if not sources.conditions:
        return link
    if any(isinstance(side, Table) for side in sides):
        refuse_functions(sources.expressions, "a problem with a matrix")
    return in_scalars(link)


def _variables_of(used: set[str], declared: list[str] | None, source: object) -> list[str]:
    if declared is not None:
        if missing := natural_order(used - set(declared)):
            raise InputError(f"{', '.join(missing)} not among the listed variables ({', '.join(declared)})")
        return declared
    if isinstance(source, fmpq_mpoly | fmpz_mpoly):
        first = [name for name in map(variable_name, source.context().names()) if name in used]
        return first + natural_order(used - set(first))
    return natural_order(used)
