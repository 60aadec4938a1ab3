"""Polynomials in one variable with rational coefficients, and Sturm's chains."""

from collections.abc import Iterable
from itertools import pairwise, zip_longest

from symsos.checker.rationals import Rational, rational_quotient, rational_step
from symsos.checker.work import CALL, GLANCE, STEP, spend

Univariate = list[Rational]  # the coefficients, the constant first; the last is not zero


def trimmed(coefficients: Iterable[Rational]) -> Univariate:
    """The coefficients without zeros at the end."""
    result = list(coefficients)
    spend(CALL + GLANCE * len(result))
    while result and result[-1] == 0:
        result.pop()
    return result


def nonzero_terms(p: Univariate) -> list[tuple[int, Rational]]:
    """Each exponent that occurs, with its coefficient."""
    spend(2 * GLANCE * len(p))
    return [(k, c) for k, c in enumerate(p) if c != 0]


def univariate_sum(p: Univariate, q: Univariate, factor: Rational = 1) -> Univariate:
    """p + factor * q."""
    return trimmed(a if b == 0 else rational_step(a, factor, b) for a, b in zip_longest(p, q, fillvalue=0))


def univariate_product(p: Univariate, q: Univariate) -> Univariate:
    """p times q."""
    result, terms = [0] * (len(p) + len(q)), nonzero_terms(q)
    for i, a in nonzero_terms(p):
        for j, b in terms:
            result[i + j] = rational_step(result[i + j], a, b)
    return trimmed(result)


def long_division(p: Univariate, q: Univariate) -> tuple[Univariate, Univariate]:
    """The quotient and the remainder of p by q, which is not zero."""
    if len(p) < len(q):
        return [], p
    spend(STEP * (len(p) - len(q)))
    quotient, rest, lower_terms = [], list(p), nonzero_terms(q[:-1])
    while len(rest) >= len(q):
        shift = len(rest) - len(q)
        factor = rest.pop() if q[-1] == 1 else rational_quotient(rest.pop(), q[-1])
        quotient.append(factor)
        if factor != 0:
            opposite = -factor
            for k, c in lower_terms:
                rest[shift + k] = rational_step(rest[shift + k], opposite, c)
    return quotient[::-1], trimmed(rest)


def univariate_derivative(p: Univariate) -> Univariate:
    """p'."""
    return [rational_step(0, k, c) for k, c in enumerate(p)][1:]


def univariate_value(p: Univariate, x: Rational) -> Rational:
    """p(x), by Horner's rule."""
    total = 0
    for c in reversed(p):
        total = rational_step(c, total, x)
    return total


def sturm_chain(p: Univariate, q: Univariate) -> list[Univariate]:
    """p, q, and then each remainder with its sign changed, up to their greatest common divisor."""
    chain = [p]
    while q:
        chain.append(q)
        _, rest = long_division(chain[-2], q)
        q = [rational_quotient(-c, abs(rest[-1])) for c in rest]  # a positive factor keeps the numbers small
    return chain


def sign_changes(chain: list[Univariate], x: Rational) -> int:
    """How often the values of the polynomials at x change sign, zeros left out."""
    values = [univariate_value(p, x) for p in chain]
    nonzero = [value for value in values if value != 0]
    return len([(a, b) for a, b in pairwise(nonzero) if (a > 0) != (b > 0)])
