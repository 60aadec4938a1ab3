"""Derivatives and definite integrals of polynomials."""

from fractions import Fraction

from symsos.checker.polynomials import Polynomial, as_polynomial, multiply, replaced, subtract
from symsos.checker.scalars import times
from symsos.checker.variables import Variable


def derivative_of(p: Polynomial, v: Variable) -> Polynomial:
    """The partial derivative of p by v."""
    result = {}
    for monomial, c in p.items():
        if v in monomial:
            place = monomial.index(v)
            result[monomial[:place] + monomial[place + 1 :]] = times(c, monomial.count(v))
    return result


def integral_of(p: Polynomial, v: Variable, low: Polynomial, high: Polynomial) -> Polynomial:
    """The integral of p over v from `low` to `high`. A v in those ends is not the one that is integrated over."""
    raised = multiply(p, as_polynomial(v))
    antiderivative = {monomial: times(c, Fraction(1, monomial.count(v))) for monomial, c in raised.items()}
    at_high, at_low = replaced(antiderivative, {v: high}), replaced(antiderivative, {v: low})
    return subtract(at_high, at_low)
