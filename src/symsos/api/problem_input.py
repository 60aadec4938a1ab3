"""A problem as a user gives it, read and checked."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_mpoly, fmpz_mpoly

from symsos.api.dimension_input import read_dimension
from symsos.api.maximizing import negated, with_maximand
from symsos.api.symmetry_input import ConstraintsInTheWay, read_group, symmetry_keyword
from symsos.errors import InputError
from symsos.groups.user_group import Group
from symsos.problems.goal import Aim
from symsos.problems.question import Question
from symsos.runtime import stages
from symsos.syntax.expressions import (
    Literal,
    Table,
    constants_in,
    names_in,
    refuse_functions,
)
from symsos.syntax.from_objects import is_sympy
from symsos.syntax.names import natural_order
from symsos.syntax.relations import Chain
from symsos.syntax.sources import Sources, read_sources
from symsos.syntax.variables import read_variables, variable_name
from symsos.transforms.normal_form import normal_form

if TYPE_CHECKING:  # it is slow to import
    from symsos.invariants.theory import Theory


def read_question(
    source: object,
    wants_bound: bool,
    variables: object = None,
    given: object = (),
    where: object = (),
    symmetry: object = "auto",
    dimension: object = None,
    in_invariants: bool = False,
    maximize: bool = False,
) -> Question:
    """Raises InputError. Signs that SymPy symbols assume become constraints, where the other options allow any."""
    symmetry = getattr(symmetry, "group", symmetry)  # of an InvariantTheory
    declared = read_variables(variables)
    if declared is None and isinstance(symmetry, Group):
        declared = list(symmetry.variables)
    dimensions = read_dimension(dimension)
    dimension_name, coordinates = dimensions or (None, None)
    if dimension_name is not None and declared is not None and dimension_name not in declared:
        declared = [*declared, dimension_name]

    def question_for(sources: Sources) -> Question:
        constants = constants_in(sources.expressions)
        if any("pi" in text for text in constants) and "pi" in names:
            raise InputError("pi cannot be both a variable and the number in an angle; give the variable another name")
        if coordinates is not None or in_invariants:
            refuse_functions(sources.expressions, "the form invariants" if in_invariants else "a dimension")
        if any(isinstance(side, Table) for side in sources.expressions):
            refuse_functions(sources.expressions, "a problem with a matrix")
        speaks_of_x = not wants_bound and any("x" in names_in(side) for side in sources.statement.sides)
        if sources.formula or sources.conditions:
            if coordinates is not None or in_invariants:
                raise InputError("with a dimension or the form invariants, a claim is one inequality, without logic")
            from symsos.transforms.circuits import question_with_logic

            question = question_with_logic(negated(sources) if maximize else sources, names, aim)
        elif coordinates is not None and (dimension_name is not None or speaks_of_x):
            from symsos.transforms.family_form import family_form

            question = family_form(sources, names, aim, dimension_name, coordinates)
        else:
            question = normal_form(negated(sources) if maximize else sources, names, aim, coordinates)
        question = replace(question, claim=replace(question.claim, constants=constants))
        if maximize:
            question = with_maximand(question, sources)
        goal = question.goal
        if in_invariants and (goal.constraints or goal.matrix_size or goal.dimension or goal.divisors):
            raise ConstraintsInTheWay(
                "the form invariants is for a polynomial without constraints, divisors or a dimension"
            )
        with stages.stage("group"):
            group = read_group(symmetry, question)
        return replace(question, goal=replace(goal, group=group, uses_symmetry=group is None or group.order > 1))

    size = None if dimensions is None else dimensions.name or str(dimensions.least)
    try:
        sources = read_sources(source, listed(given, "given"), listed(where, "where"), declared, size)
        sources, aim = _with_aim(sources, wants_bound)
        names = _variables_of(sources.names, declared, source)
        if isinstance(variables, list | tuple | set | frozenset):
            for symbol in filter(is_sympy, variables):
                sources.symbols.add(symbol)
        signed = [name for name in names if sources.symbols.sign_constraints(name)]
        if signed:
            signs = [link for name in signed for link in sources.symbols.sign_constraints(name)]
            with suppress(ConstraintsInTheWay):
                return question_for(replace(sources, constraints=list(dict.fromkeys([*sources.constraints, *signs]))))
        return replace(question_for(sources), unstated_signs=signed)
    except ConstraintsInTheWay as error:
        raise InputError(str(error)) from None
    except RecursionError:
        raise InputError("the expression is nested too deeply, with its definitions written out") from None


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


def _with_aim(sources: Sources, wants_bound: bool) -> tuple[Sources, Aim]:
    """A statement without a relation gets >= 0."""
    sides, relations = sources.statement
    if wants_bound and (relations or sources.formula):
        raise InputError("bound takes a polynomial, not a relation; prove takes a statement")
    if sources.formula:
        return sources, Aim.NONNEGATIVE
    if wants_bound:
        return sources, Aim.BOUND
    if not relations:
        return replace(sources, statement=Chain([*sides, Literal(fmpq(0))], [">="])), Aim.NONNEGATIVE
    return sources, Aim(sources.statement.links[0].normal_relation)


def _variables_of(used: set[str], declared: list[str] | None, source: object) -> list[str]:
    if declared is not None:
        if missing := natural_order(used - set(declared)):
            raise InputError(f"{', '.join(missing)} not among the listed variables ({', '.join(declared)})")
        return declared
    if isinstance(source, fmpq_mpoly | fmpz_mpoly):
        first = [name for name in map(variable_name, source.context().names()) if name in used]
        return first + natural_order(used - set(first))
    return natural_order(used)
