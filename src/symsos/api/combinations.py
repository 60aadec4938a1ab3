"""The features and options that cannot be used together. docs/commands.md has them in a table."""

from __future__ import annotations

from collections.abc import Iterator

from symsos.errors import InputError
from symsos.problems.options import Options
from symsos.problems.statement import Statement
from symsos.syntax.expressions import divisions_in, refuse_functions


def check_combination(statement: Statement, options: Options, *, chooses_group: bool) -> None:
    """Raise InputError for the first two things that do not go together."""
    if statement.dimensions:
        refuse_functions(statement.expressions, "a dimension")
    if options.in_invariants:
        refuse_functions(statement.expressions, "the form invariants")
    if statement.vector:
        refuse_functions(statement.expressions, "a problem with a matrix")
    if obstacle := next(_obstacles(statement, options, chooses_group=chooses_group), None):
        raise InputError(obstacle)


def _obstacles(statement: Statement, options: Options, *, chooses_group: bool) -> Iterator[str]:
    dimensions, inequality = statement.dimensions, statement.inequality
    if statement.has_logic and (dimensions or options.in_invariants):
        yield "with a dimension or the form invariants, a claim is one inequality, without logic"
    if (statement.has_logic or statement.has_functions) and (chooses_group or options.level is not None):
        yield (
            "with logic, roots, abs, min or max, each case has its own relaxations and symmetry; "
            "leave out level, symmetry, reduced and solution"
        )
    if dimensions and dimensions.name and statement.is_bound:
        yield "a bound needs a number as its dimension; for every dimension, state the bound and prove it"
    if statement.vector:
        is_strict = inequality is not None and inequality.normal_relation == ">"
        if dimensions:
            yield "a matrix takes no dimension"
        if statement.has_logic:
            yield "a bound on a matrix takes no constraints with logic or !="
        if is_strict or any(map(divisions_in, statement.conclusion.sides)):
            yield "a matrix must have polynomial entries, a relation >= or <= if any, and no dimension"
    if dimensions and statement.divides and (statement.is_bound or not statement.is_family):
        yield "with a number as the dimension, only constants may divide; multiply out the denominators"
    if statement.is_bound and statement.is_about_each_coordinate:
        yield "with a dimension, x stands for each coordinate, so in a bound only constraints can speak of it"
    if dimensions and chooses_group:
        yield "with a dimension the symmetry is that of all permutations, and cannot be chosen"
    if statement.is_family and options.outside_solver:
        yield "an outside solver needs a number as the dimension, and a statement without x"
