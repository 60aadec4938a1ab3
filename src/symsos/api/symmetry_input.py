"""The option `symmetry`, read and checked against the problem."""

from __future__ import annotations

from dataclasses import replace

from flint import fmpq

from symsos.algebra.fields import Number, field_of
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.errors import InputError
from symsos.groups.closure import generate
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.groups.user_group import read_generators
from symsos.problems.goal import Goal
from symsos.problems.statement import Statement


class ConstraintsInTheWay(Exception):
    """The form or the symmetry that was asked for does not go with the constraints."""


def symmetry_keyword(symmetry: object) -> str | None:
    """The word auto or none, or None where the value names generators."""
    word = symmetry[0] if isinstance(symmetry, list | tuple) and len(symmetry) == 1 else symmetry
    if word is None:
        return "auto"
    return word.strip() if isinstance(word, str) and word.strip() in ("auto", "none") else None


def read_group(symmetry: object, statement: Statement, goal: Goal) -> FiniteGroup | None:
    """None if it is to be detected. Raises InputError unless it preserves the problem."""
    keyword = symmetry_keyword(symmetry)
    names, system = statement.coordinates, goal.system
    if keyword == "auto":
        return None
    if keyword == "none":
        return SignedGroup(len(names))
    substitutions = read_generators(symmetry, names)
    group = generate(substitutions, len(names))
    for name, images in substitutions.items():
        if goal.matrix_size and goal.denominator.substitute(images) != goal.denominator:
            raise InputError(f'the generator "{name}" must act on the rows by an orthogonal matrix')
        before = goal.numerator * goal.denominator.substitute(images)
        if difference := goal.numerator.substitute(images) * goal.denominator - before:
            monomial, change = next(iter(difference.terms.items()))
            old, term = (
                before.terms.get(monomial, fmpq(0)),
                Printer(names).polynomial(Polynomial.of({monomial: 1}, len(names))),
            )
            detail = f": it changes the coefficient of {term} from {_shown(old)} to {_shown(old + change)}"
            message = f'the generator "{name}" does not fix the polynomial'
            raise InputError(message + detail if goal.denominator.degree == 0 else message)
        for constraint, number in system.distinct.items():
            if (
                replace(constraint, polynomial=constraint.polynomial.substitute(images)).weakly_normalised()
                not in system.distinct
            ):
                raise ConstraintsInTheWay(
                    f'the generator "{name}" does not preserve the constraint {statement.hypotheses[number]}'
                )
    return group


def _shown(number: Number) -> str:
    return Printer((), field_of([number])).number(number)
