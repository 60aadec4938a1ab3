"""Points, and the values of polynomials at them. A curve is a point whose coordinates are polynomials."""

from typing import Any, NamedTuple

from symsos.checker.documents import is_integer, items
from symsos.checker.errors import require
from symsos.checker.limits import limit_digits
from symsos.checker.polynomials import (
    Polynomial,
    coefficient_bits,
    combine,
    constant_term,
    coordinates_in,
    degree,
    pay_for_terms,
    power,
    substitute,
    variables_in,
)
from symsos.checker.scalars import sign
from symsos.checker.scopes import Scope
from symsos.checker.variables import COORDINATE, POWER_SUM, first_variables, index_of, kind_of

SIGNS_ALLOWED = {">=": (0, 1), ">": (1,), "=": (0,), "!=": (-1, 1)}


class Point(NamedTuple):
    """Values of the coordinates, each with the number of coordinates that have it."""

    values: list[Polynomial]
    counts: list[int]
    is_ordered: bool  # if so, value k is that of coordinate k; with a dimension, the order is not given


def read_point(data: Any, scope: Scope, where: str) -> Point:
    """A point whose coordinates are numbers."""
    return read_coordinates(data, scope.with_unknowns([], []), where)


def read_coordinates(data: Any, scope: Scope, where: str) -> Point:
    """From a list with an expression for each variable or, with a dimension, of pairs [expression, count]."""
    if scope.dimension is None:
        values = scope.polynomials(data, where, len(scope.variables))
        return Point(values, [1] * len(values), is_ordered=True)
    pairs = [items(pair, where, 2) for pair in items(data, where)]
    counts = [count for _, count in pairs]
    require(all(is_integer(count) and count > 0 for count in counts), f"{where} must count with positive integers")
    require(sum(counts) == scope.dimension, f"{where} must have as many coordinates as the dimension")
    return Point([scope.polynomial(text, where) for text, _ in pairs], counts, is_ordered=False)


def values_at(p: Polynomial, point: Point) -> list[Polynomial]:
    """The value of p at the point, as a list of one.

    With a dimension, p holds at most one coordinate, which stands for each. The list then has a value for each.
    """
    pay_for_terms(p)
    highest = degree(p)
    for x in point.values:
        limit_digits(coefficient_bits(x), highest)
    sums = {v: power_sum_at(index_of(v), point) for v in variables_in(p) if kind_of(v) == POWER_SUM}
    if point.is_ordered:
        coordinates = first_variables(COORDINATE, len(point.values))
        return [substitute(p, sums | dict(zip(coordinates, point.values)))]
    return [substitute(p, sums | dict.fromkeys(coordinates_in(p), x)) for x in point.values]


def power_sum_at(exponent: int, point: Point) -> Polynomial:
    """The sum over all coordinates of their powers with this exponent."""
    return combine((count, power(x, exponent)) for x, count in zip(point.values, point.counts))


def holds_at(p: Polynomial, relation: str, point: Point) -> bool:
    """Whether p has this relation to zero at a point whose coordinates are numbers."""
    return all(sign(constant_term(value)) in SIGNS_ALLOWED[relation] for value in values_at(p, point))
