"""Roots of numbers, and cos, sin and tan of rational multiples of pi, as exact numbers of a field of modest degree."""

from collections.abc import Iterable
from functools import cache

from flint import arb, ctx, fmpq, fmpz_poly

from symsos.algebra.fields import ONE, QQ, Algebraic, Field, Number, enclose, join, magnitude, real_root, square_root
from symsos.errors import InputError

MAX_CONSTANT_DEGREE = 32  # above it, one inverse can take the verifier seconds
_LARGEST_FACTORED = 512  # the degree of a polynomial whose roots are isolated in a second or so
_SPARE_BITS = 256  # a root is located to more bits than its polynomial's size suggests, so that no other is as near


@cache
def root_of(number: Number, index: int) -> Number:
    """The real root, and of two the nonnegative one."""
    if number < 0:
        if index % 2 == 0:
            raise InputError("an even root of a negative number is not real")
        return -root_of(magnitude(number), index)
    if isinstance(number, Algebraic):
        minimal = number.minimal_polynomial()
    elif index == 2:
        return square_root(number)
    elif (rational := fmpq(number.p.root(index), number.q.root(index))) ** index == number:
        return rational
    else:
        minimal = fmpz_poly([-number.p, number.q])
    _limit(minimal.degree() * index, _LARGEST_FACTORED)
    polynomial = minimal(fmpz_poly([0, 1]) ** index)
    with ctx.workprec(_SPARE_BITS + polynomial.degree() * polynomial.height_bits()):
        root = real_root(polynomial, enclose(number).root(index))
    common_field([root])
    return root


def circular(function: str, multiple: fmpq) -> Number:
    """cos, sin or tan of this multiple of pi."""
    if function == "cos":
        return _cosine(multiple)
    sine = _cosine(fmpq(1, 2) - multiple)
    if function == "sin":
        return sine
    if not (cosine := _cosine(multiple)):
        raise InputError("tan is not defined at an odd multiple of pi/2")
    return sine / cosine


def common_field(numbers: Iterable[Number]) -> Field:
    """Raises InputError if its degree is above the limit."""
    field = QQ
    for other in dict.fromkeys(number.field for number in numbers if isinstance(number, Algebraic)):
        if other != field:
            _limit(field.degree * other.degree, _LARGEST_FACTORED)
        field = join(field, other)
        _limit(field.degree, MAX_CONSTANT_DEGREE)
    return field


def _cosine(multiple: fmpq) -> Number:
    """cos(m*pi/n) is T_m(cos(pi/n)), so all angles with one denominator share a field."""
    n = int(multiple.q)
    _limit(n, _LARGEST_FACTORED)
    minimal = fmpz_poly.cos_minpoly(2 * n)  # of 2*cos(pi/n)
    _limit(minimal.degree(), MAX_CONSTANT_DEGREE)
    with ctx.workprec(_SPARE_BITS):
        twice = real_root(minimal, 2 * arb.cos_pi_fmpq(fmpq(1, n)))
    value: Number = ONE
    following = twice / 2
    for _ in range(int(multiple.p % (2 * n))):
        value, following = following, twice * following - value
    return value


def _limit(degree: int, highest: int) -> None:
    if degree > highest:
        raise InputError(
            f"the constants need too large a number field; the limit on its degree is {MAX_CONSTANT_DEGREE}"
        )
