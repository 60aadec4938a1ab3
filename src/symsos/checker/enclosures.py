"""Intervals that are sure to hold a real number. Their ends are integers, in units of 2^-bits, rounded outwards."""

import math
from fractions import Fraction

from symsos.checker.rationals import rational_quotient, rational_step, whole_quotient
from symsos.checker.univariates import Univariate, univariate_derivative, univariate_value
from symsos.checker.work import CALL, spend, work_of_digits

Interval = tuple[int, int]


def enclose_rational(x: Fraction | int, bits: int) -> Interval:
    """Holds x."""
    low = whole_quotient(x.numerator << bits, x.denominator)
    return low, low + 1


def enclose_product(a: Interval, b: Interval, bits: int) -> Interval:
    """Holds the product of any two numbers in a and b."""
    spend(CALL + 4 * work_of_digits(max(map(abs, a)).bit_length(), max(map(abs, b)).bit_length()))
    corners = [x * y for x in a for y in b]
    return min(corners) >> bits, (max(corners) >> bits) + 1


def enclose_reciprocal(a: Interval, bits: int) -> Interval | None:
    """Holds the reciprocal of any number in a. None if zero is among them."""
    low, high = a
    if low <= 0 <= high:
        return None
    return whole_quotient(1 << 2 * bits, high), whole_quotient(1 << 2 * bits, low) + 1


def enclose_root(a: Interval, order: int, bits: int) -> Interval:
    """Holds the positive root of this order of any positive number in a."""
    spend(bits * order)
    low, high = [whole_root(max(end, 0) << bits * (order - 1), order) for end in a]
    return low, high + 1


def whole_root(n: int, order: int) -> int:
    """The root of n >= 0, rounded down. By the inequality of the means, a Newton step never falls below that."""
    spend(CALL + work_of_digits(n.bit_length() // 2, n.bit_length() // 2))
    if order == 2 or n == 0:
        return math.isqrt(n)
    half = n.bit_length() // (2 * order)  # of the bits of the root
    x = (whole_root(n >> half * order, order) + 1) << half if half > 0 else 4  # above the root, and near it
    while True:
        spend(CALL + work_of_digits(n.bit_length() // 2, n.bit_length() // 2))
        lower: int = ((order - 1) * x + n // x ** (order - 1)) // order
        if lower >= x:
            return x
        x = lower


def enclose_value(p: Univariate, x: Interval, bits: int) -> Interval:
    """Holds the value of p at any number in x, by Horner's rule."""
    total = (0, 0)
    for c in reversed(p):
        product, term = enclose_product(total, x, bits), enclose_rational(c, bits)
        total = product[0] + term[0], product[1] + term[1]
    return total


def narrowed_to_root(p: Univariate, low: Fraction, high: Fraction, bits: int) -> tuple[Fraction, Fraction]:
    """Ends at most 2^-bits apart, around the only root of p from `low` to `high`.

    That root must be simple, so that p changes sign there and nowhere else.
    """

    def holds_root(a: Fraction, b: Fraction) -> bool:
        values = [univariate_value(p, a), univariate_value(p, b)]
        return bool(min(values) <= 0 <= max(values))

    while rational_step(high, -1, low) * 2**bits > 1:
        middle = Fraction(low + high, 2)
        low, high = (low, middle) if holds_root(low, middle) else (middle, high)
        slope = univariate_value(univariate_derivative(p), middle)
        if slope != 0:  # Newton's method proposes an interval with half as many digits again
            digits = math.floor(1 / (high - low)).bit_length()
            unit = Fraction(1, 2 ** (digits + digits // 2 + 2))
            guess = round((middle - rational_quotient(univariate_value(p, middle), slope)) / unit) * unit
            a, b = max(low, guess - unit), min(high, guess + unit)
            if a <= b and holds_root(a, b):
                low, high = a, b
    return low, high
