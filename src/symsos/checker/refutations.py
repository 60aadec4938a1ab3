"""The statuses "disproved" and "unbounded": a point at which the statement fails, or a curve along which it falls."""

from collections.abc import Callable
from typing import Any

from symsos.checker.claims import Claim
from symsos.checker.divisors import as_fraction, cleared
from symsos.checker.documents import members
from symsos.checker.errors import require
from symsos.checker.points import SIGNS_ALLOWED, Point, holds_at, read_coordinates, read_point, values_at
from symsos.checker.polynomials import Polynomial, combine, power
from symsos.checker.scalars import Scalar, is_zero, plus, sign
from symsos.checker.scopes import Scope
from symsos.checker.variables import PARAMETER, variable

GROWING = variable(PARAMETER, 0)  # t, which tends to infinity
SHRINKING = variable(PARAMETER, 1)  # u = 1/t


def check_disproved(claim: Claim, data: Any, scope: Scope) -> None:
    """The proof gives a point of which the claim speaks, and at which the statement is false."""
    point = read_point(members(data, "proof", ["point"])["point"], scope, "proof.point")
    check_feasible(claim, point, holds_at, "point")
    require(
        not holds_at(claim.cleared_statement(), claim.statement.relation, point), "the statement holds at the point"
    )


def check_unbounded(claim: Claim, data: Any, scope: Scope) -> None:
    """The proof gives a curve that is feasible for all large t, and along which the statement tends to minus infinity.

    The statement is a quotient whose denominator is positive. For a matrix S it is y^T S y / y^T y, which is at least
    the least eigenvalue. If y is zero all along the curve, then so is the numerator, and the check fails.
    """
    in_parameters = scope.with_unknowns(["t", "u"], [GROWING, SHRINKING])
    curve = read_coordinates(members(data, "proof", ["curve"])["curve"], in_parameters, "proof.curve")
    check_feasible(claim, curve, holds_eventually, "curve")
    numerator, denominator = as_fraction(claim.statement.polynomial, ">=", claim.divisors)
    if scope.vector:
        denominator = combine((1, power(scope.unknowns[y], 2)) for y in scope.vector)
    # Neither holds x, so with a dimension all their values are the same.
    growth, direction = leading_term(values_at(numerator, curve)[0])
    damping, _ = leading_term(values_at(denominator, curve)[0])
    require(direction < 0 and growth > damping, "the polynomial does not fall along the curve")


def check_feasible(claim: Claim, point: Point, holds: Callable[[Polynomial, str, Point], bool], noun: str) -> None:
    """By the test `holds`, no divisor is zero at the point or curve, and every constraint is met."""
    for divisor in claim.divisors:
        require(holds(cleared(divisor, "=", claim.divisors), "!=", point), f"division by zero at the {noun}")
    for g, relation in claim.cleared_constraints():
        require(holds(g, relation, point), f"the {noun} breaks a constraint")


def holds_eventually(p: Polynomial, relation: str, curve: Point) -> bool:
    """Whether p has this relation to zero along the curve, for all large t."""
    for value in values_at(p, curve):
        _, direction = leading_term(value)
        if direction not in SIGNS_ALLOWED[relation]:
            return False
    return True


def leading_term(p: Polynomial) -> tuple[int, int]:
    """The highest power of t in a polynomial in t and 1/t, and the sign of its coefficient. For zero, (0, 0)."""
    coefficients: dict[int, Scalar] = {}
    for monomial, c in p.items():
        exponent = monomial.count(GROWING) - monomial.count(SHRINKING)
        coefficients[exponent] = plus(coefficients.get(exponent, 0), c)
    for exponent in sorted(coefficients, reverse=True):
        if not is_zero(coefficients[exponent]):
            return exponent, sign(coefficients[exponent])
    return 0, 0
