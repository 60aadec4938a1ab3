"""Counterexamples to a family: in one dimension, and which dimensions to try."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import is_about_x, power_sums_at
from symsos.algebra.univariate import coefficients_in_last, floors_of_roots
from symsos.points.explorer import Sample
from symsos.points.looks import QUICK
from symsos.points.symmetric_explorer import Counts, SymmetricExplorer
from symsos.problems.families import Family
from symsos.problems.goal import Aim
from symsos.problems.proofs import Point

_FIRST_DIMENSIONS = 6  # most false statements fail in one of these
_LEAPS = 20  # doublings of the dimension, up to a million
_MOST_VALUES = 4  # distinct ones among the coordinates
_ROUNDS_PER_VALUE = 3  # with one more value, a look costs about so many times as much


class _EachCoordinate(SymmetricExplorer):
    """The explorer puts the first value for x. Here each value comes first in turn."""

    def _patterns(self, distinct_values: int) -> list[Counts]:
        patterns = super()._patterns(distinct_values)
        return list(dict.fromkeys((*counts[k:], *counts[:k]) for counts in patterns for k in range(len(counts))))


def counterexample_at(family: Family, n: int, distinct_values: int) -> Sample | None:
    """A point in dimension n whose coordinates have so many values, at which the statement is defined and false."""
    if family.is_undefined_at(n):
        return None
    goal = family.goal_at(n)
    # Even powers of the divisors keep the search away from their zeros, where the numerator may be negative.
    polynomial = goal.numerator
    if family.aim is Aim.NONNEGATIVE:
        for divisor in goal.divisors:
            polynomial = polynomial * divisor**2 if divisor.degree > 0 else polynomial
    kind = _EachCoordinate if is_about_x(polynomial) else SymmetricExplorer
    explorer, look = (
        kind(goal.system.with_polynomial(polynomial), n),
        replace(QUICK, distinct_values=distinct_values),
    )
    sample = explorer.counterexample(look, strict=True) if family.aim is Aim.POSITIVE else None
    sample = sample or explorer.counterexample(look)
    if sample is None or not goal.is_defined_at(goal.values_at(Point(sample.point, sample.counts))):
        return None
    values = [sample.point[0], *power_sums_at(sample.point, sample.counts or (), goal.variable_count - 1)]
    return replace(sample, value=goal.numerator(values))


def places_to_look(family: Family) -> Iterator[tuple[int, int]]:
    """Pairs of a dimension and a number of distinct values, the most promising first. None comes twice."""
    seen: set[tuple[int, int]] = set()
    for n, values in _places(family):
        if n >= max(family.least, values) and (n, values) not in seen:
            seen.add((n, values))
            yield n, values


def _places(family: Family) -> Iterator[tuple[int, int]]:
    least = family.least
    if family.name is None:
        yield from ((least, values) for values in range(1, _MOST_VALUES + 1))
        return
    first, near_changes = range(least, least + _FIRST_DIMENSIONS), _near_changes_of_sign(family)
    # Without constraints, a look at equal values is far cheaper than any other.
    if not family.constraints:
        yield from ((n, 1) for n in [*first, *near_changes, *(least * 2**leap for leap in range(_LEAPS))])
    yield from ((n, values) for n in first for values in (1, 2))
    yield from ((n, values) for values in (1, 2) for n in near_changes)
    for step in count():
        if step < _LEAPS:
            yield from ((least * 2**step, values) for values in (1, 2))
        for values in range(1, _MOST_VALUES + 1):
            yield max(least, values) + step // _ROUNDS_PER_VALUE ** (values - 1), values


def _near_changes_of_sign(family: Family) -> list[int]:
    """Beside the roots of the coefficients of the statement, of a constraint, and of the statement at equal values."""
    x, n = Polynomial.variables(2)
    on_diagonal = [x, *(n * x**j for j in range(1, family.numerator.variable_count - 1)), n]
    polynomials = [family.numerator, family.numerator.substitute(on_diagonal, 2)]
    polynomials += [constraint.polynomial for constraint in family.constraints]
    floors = {floor for p in polynomials for c in coefficients_in_last(p) for floor in floors_of_roots(c)}
    return sorted({floor + offset for floor in floors for offset in (0, 1)})
