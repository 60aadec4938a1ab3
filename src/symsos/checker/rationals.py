"""Arithmetic on integers and fractions that pays for its work, by the lengths of the numbers."""

import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from symsos.checker.work import CALL, STEP, spend, work_of_digits

Rational = Any  # int or Fraction
SHORT_BITS = 1_000  # up to which it is quicker to cancel once, at the end


def bits_in(x: Rational) -> int:
    """The length of the numerator and the denominator together."""
    numerator, denominator = x.as_integer_ratio()
    return int(numerator.bit_length() + denominator.bit_length())


def rational_step(total: Rational, a: Rational, b: Rational) -> Rational:
    """total + a * b. Sums and products are its special cases."""
    (m, n), (p, q), (r, s) = total.as_integer_ratio(), a.as_integer_ratio(), b.as_integer_ratio()
    bits_a, bits_b = p.bit_length() + q.bit_length(), r.bit_length() + s.bit_length()
    bits_total = m.bit_length() + n.bit_length()
    if n == q == s == 1:
        spend(2 * STEP + bits_total // 8 + work_of_digits(bits_a, bits_b))
        return m + p * r
    bits = bits_total + bits_a + bits_b
    if bits <= SHORT_BITS:
        spend(CALL + bits // 2)
        return Fraction(m * q * s + p * r * n, n * q * s)
    spend(2 * CALL + work_of_digits(bits_a, bits_b) + work_of_digits(bits_total, bits_a + bits_b))
    return total + a * b


def rational_quotient(a: Rational, b: Rational) -> Rational:
    """a / b, where b is not zero."""
    spend(2 * CALL + work_of_digits(bits_in(a), bits_in(b)))
    return Fraction(a) / b


def whole_quotient(a: int, b: int) -> int:
    """a / b, rounded down."""
    length = b.bit_length()
    spend(STEP + work_of_digits(max(a.bit_length() - length, 0), length))
    return a // b


def common_denominator(numbers: Iterable[Rational]) -> int:
    """The least positive integer that makes them all whole."""
    multiple = 1
    for denominator in {x.denominator for x in numbers}:
        spend(STEP + 2 * work_of_digits(multiple.bit_length(), denominator.bit_length()))
        multiple = math.lcm(multiple, denominator)
    return multiple
