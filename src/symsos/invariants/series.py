"""Hilbert series: rational functions in t whose denominators are products of factors 1 - t^d."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import lcm, prod

from flint import fmpz_poly

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer


def power_of_t(exponent: int) -> fmpz_poly:
    return fmpz_poly([1]).left_shift(exponent)


def denominator(degrees: Iterable[int]) -> fmpz_poly:
    return prod((1 - power_of_t(d) for d in degrees), start=fmpz_poly([1]))


@dataclass(frozen=True)
class Series:
    numerator: fmpz_poly
    degrees: tuple[int, ...]

    def coefficients(self, top: int) -> list[int]:
        """Of 1, t, ..., t^top."""
        values = [int(self.numerator[k]) for k in range(top + 1)]
        for d in self.degrees:
            for k in range(d, top + 1):
                values[k] += values[k - d]
        return values

    @property
    def lowest_degree(self) -> int:
        return next(k for k, c in enumerate(self.numerator.coeffs()) if c)

    def fits(self, degrees: Sequence[int]) -> bool:
        """Whether it could be the series of a free module over polynomials of these degrees."""
        numerator, remainder = divmod(self.numerator * denominator(degrees), denominator(self.degrees))
        return not remainder and min(numerator.coeffs()) >= 0

    def over(self, degrees: Sequence[int]) -> Series:
        """The same function with another denominator, which must hold all its poles."""
        return Series(self.numerator * denominator(degrees) / denominator(self.degrees), tuple(sorted(degrees)))

    def __str__(self) -> str:
        terms = [Polynomial.of({(k,): c}, 1) for k, c in enumerate(self.numerator.coeffs()) if c]
        top = " + ".join(map(Printer("t").polynomial, terms)).replace("+ -", "- ")
        factors = [
            ("(1 - t)" if d == 1 else f"(1 - t^{d})") + (f"^{power}" if power > 1 else "")
            for d, power in sorted(Counter(self.degrees).items())
        ]
        if not factors:
            return top
        return (f"({top})" if len(terms) > 1 else top) + (
            f"/({'*'.join(factors)})" if factors[1:] else f"/{factors[0]}"
        )


def common_multiple(polynomials: Iterable[fmpz_poly]) -> fmpz_poly:
    return reduce(lambda a, b: a * (b / a.gcd(b)), polynomials, fmpz_poly([1]))


def covering_degrees(poles: fmpz_poly, count: int) -> tuple[int, ...]:
    """`count` small degrees whose denominator is a multiple of this product of cyclotomic polynomials."""
    degrees = [1] * count
    for order, power in sorted(((int(f.is_cyclotomic()), power) for f, power in poles.factor()[1]), reverse=True):
        degrees.sort(key=lambda d: (lcm(d, order) // d, d))
        degrees[:power] = [lcm(d, order) for d in degrees[:power]]
    return tuple(sorted(degrees))
