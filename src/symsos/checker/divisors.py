"""Claims that divide by polynomials. Such a claim speaks only of the points at which no divisor is zero.

A divisor may hold the reciprocals of earlier divisors, but not its own or later ones. With no divisors, nothing here
does anything.
"""

from symsos.checker.errors import require
from symsos.checker.polynomials import Polynomial, add, constant, multiply, pay_for_terms
from symsos.checker.power_sums import average_in_power_sums
from symsos.checker.scalars import is_zero
from symsos.checker.variables import RECIPROCAL, Variable, variable


def cleared(p: Polynomial, relation: str, divisors: list[Polynomial]) -> Polynomial:
    """A polynomial without reciprocals that has this relation to zero exactly where p has it."""
    numerator, _ = as_fraction(p, relation, divisors)
    return numerator


def as_fraction(p: Polynomial, relation: str, divisors: list[Polynomial]) -> tuple[Polynomial, Polynomial]:
    """A numerator and a denominator without reciprocals, whose quotient is p.

    The denominator is a product of powers of the divisors, so it is not zero. Unless the relation is "=" the powers
    are even, so it is positive.
    """
    numerator, denominator = p, constant(1)
    for k in reversed(range(len(divisors))):
        u = variable(RECIPROCAL, k)
        exponent = max((monomial.count(u) for monomial in [*numerator, *denominator]), default=0)
        if relation != "=" and exponent % 2 == 1:
            exponent += 1
        numerator = times_power_of_divisor(numerator, u, divisors[k], exponent)
        denominator = times_power_of_divisor(denominator, u, divisors[k], exponent)
    return numerator, denominator


def times_power_of_divisor(p: Polynomial, u: Variable, divisor: Polynomial, exponent: int) -> Polynomial:
    """p * divisor^exponent, where u is 1/divisor: each u^j becomes divisor^(exponent - j), by Horner's rule."""
    pay_for_terms(p)
    coefficients: list[Polynomial] = [{} for _ in range(exponent + 1)]  # of u^0, u^1, ...
    for monomial, c in p.items():
        without_u = tuple(v for v in monomial if v != u)
        coefficients[monomial.count(u)][without_u] = c
    total: Polynomial = {}
    for coefficient in coefficients:
        total = add(multiply(total, divisor), coefficient)
    return total


def check_divisors(divisors: list[Polynomial], dimension: int | None) -> None:
    """No divisor is zero everywhere, or the claim would speak of no point at all.

    A polynomial in independent variables is zero everywhere only if all its coefficients are zero. The coordinates
    are independent, and in dimension N so are the power sums p1 to pN.
    """
    for divisor in divisors:
        p = cleared(divisor, "=", divisors)
        if dimension is not None:
            p = average_in_power_sums(p, dimension)  # p is symmetric, so this only writes it in p1 to pN
        require(not all(is_zero(c) for c in p.values()), "a divisor is zero everywhere")
