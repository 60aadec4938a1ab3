"""Real algebraic numbers, as polynomials in one real root of a polynomial with rational coefficients.

That polynomial, the modulus, need not be irreducible. So two residues that are equal are the same real number, but
two that differ may be the same real number too. Only `Field.sign_at_root` looks at the root itself.
"""

from __future__ import annotations

from fractions import Fraction
from typing import Any, NoReturn

from symsos.checker.enclosures import Interval, enclose_rational, enclose_value, narrowed_to_root
from symsos.checker.errors import Invalid, require
from symsos.checker.rationals import rational_quotient
from symsos.checker.univariates import (
    Univariate,
    long_division,
    sign_changes,
    sturm_chain,
    univariate_derivative,
    univariate_product,
    univariate_sum,
    univariate_value,
)

SIGN_PRECISIONS = (64, 256, 1024, 4096)  # bits of the intervals that are tried for a sign


class Field:
    """Q[t] modulo `modulus`, with t read as the one real root between `low` and `high`."""

    def __init__(self, modulus: Univariate, low: Fraction, high: Fraction) -> None:
        """Raises Invalid unless exactly one root lies between the ends, and none at them."""
        self.modulus, self.low, self.high = modulus, low, high
        message = "field.interval must isolate one root"
        require(low < high, message)
        require(univariate_value(modulus, low) != 0 and univariate_value(modulus, high) != 0, message)
        chain = sturm_chain(modulus, univariate_derivative(modulus))
        require(sign_changes(chain, low) - sign_changes(chain, high) == 1, message)
        self.squarefree, _ = long_division(modulus, chain[-1])  # has the same roots, each once
        self.narrowed = low, high  # the shortest interval around the root that is known

    def enclose_generator(self, bits: int) -> Interval:
        """Holds the root."""
        low, high = self.narrowed = narrowed_to_root(self.squarefree, *self.narrowed, bits)
        return enclose_rational(low, bits)[0], enclose_rational(high, bits)[1]

    def sign_at_root(self, p: Univariate) -> int:
        """The sign of p at the root. An interval that holds the value and not zero shows it quickly.

        The Sturm-Tarski theorem always decides: it gives the sum of the signs at the roots between the ends.
        """
        for bits in SIGN_PRECISIONS:
            low, high = enclose_value(p, self.enclose_generator(bits), bits)
            if low > 0 or high < 0:
                return 1 if low > 0 else -1
        _, second = long_division(univariate_product(univariate_derivative(self.modulus), p), self.modulus)
        chain = sturm_chain(self.modulus, second)
        return sign_changes(chain, self.low) - sign_changes(chain, self.high)

    def element(self, p: Univariate) -> Any:
        """The value of p at t: rational if its residue is constant, and else an Algebraic."""
        _, residue = long_division(p, self.modulus)
        if len(residue) > 1:
            return Algebraic(self, residue)
        return residue[0] if residue else 0


def residue_of(x: Any) -> Univariate:
    """The coefficients in t of a rational or algebraic number."""
    return x.residue if isinstance(x, Algebraic) else [x]


class Algebraic:
    """An element of a Field whose residue is not constant. Its value at the root may still be rational, or zero."""

    def __init__(self, field: Field, residue: Univariate) -> None:
        self.field, self.residue = field, residue

    def __add__(self, other: Any) -> Any:
        return self.field.element(univariate_sum(self.residue, residue_of(other)))

    def __mul__(self, other: Any) -> Any:
        return self.field.element(univariate_product(self.residue, residue_of(other)))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, univariate_sum([], self.residue, -1))

    def __sub__(self, other: Any) -> Any:
        return self.field.element(univariate_sum(self.residue, residue_of(other), -1))

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __eq__(self, other: object) -> bool:
        """Whether the residues are the same. False does not show that the numbers differ."""
        return self.residue == residue_of(other)

    def __bool__(self) -> NoReturn:
        """Refuses, so that `if x` cannot be mistaken for a test at the root."""
        raise TypeError("use is_zero to test an algebraic number")

    def inverse(self) -> Any:
        """The inverse modulo the modulus, by Euclid's algorithm. Raises Invalid if there is none."""
        a, b = self.field.modulus, self.residue
        u: Univariate = []  # a = u * self, modulo the modulus
        v: Univariate = [1]  # b = v * self
        while b:
            b, v = [[rational_quotient(c, b[-1]) for c in p] for p in (b, v)]  # a monic b keeps the numbers small
            if b == [1]:
                return self.field.element(v)
            quotient, rest = long_division(a, b)
            a, b = b, rest
            u, v = v, univariate_sum(u, univariate_product(quotient, v), -1)
        raise Invalid("a divisor shares a factor with the minimal polynomial")
