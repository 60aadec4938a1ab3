"""Exact signs of numbers with nested roots. Such a number is a polynomial in symbols, each of which is a real number:
the field's generator, or the root or the reciprocal of a polynomial in earlier symbols.

Intervals show that a number is positive or negative. They show that it is zero by this bound. Write it as N/D, with
algebraic integers N and D in a number field of degree at most n, all of whose conjugates are at most 2^a and 2^b in
size. If N is not zero, the product of its conjugates is a nonzero integer, so |N/D| >= 2^-(a*(n - 1) + b).
"""

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import NamedTuple

from symsos.checker.enclosures import (
    Interval,
    enclose_product,
    enclose_rational,
    enclose_reciprocal,
    enclose_root,
    whole_root,
)
from symsos.checker.errors import require
from symsos.checker.fields import Algebraic, Field, residue_of
from symsos.checker.limits import MAX_PRECISION
from symsos.checker.polynomials import (
    Polynomial,
    as_polynomial,
    collect,
    constant,
    constant_term,
    degree,
    frozen,
    monomial_product,
    pay_for_terms,
    subtract,
    variables_in,
)
from symsos.checker.rationals import common_denominator
from symsos.checker.scalars import reciprocal, sign, times
from symsos.checker.variables import RADICAL, Variable, index_of, variable
from symsos.checker.work import GLANCE, STEP, spend

FIRST_PRECISION = 64  # bits; enough for most numbers that are not zero


class Height(NamedTuple):
    """The a and b of the bound above."""

    numerator: int
    denominator: int


class Symbol(NamedTuple):
    """A real number, which is algebraic of degree at most `order` over the symbols in its argument."""

    function: str  # "generator", "root" of a positive number, or "reciprocal" of a nonzero one
    argument: Polynomial  # with rational coefficients
    order: int
    height: Height


class Radicals:
    """The symbols that have been met, and arithmetic on polynomials in them."""

    def __init__(self) -> None:
        self.symbols: dict[Variable, Symbol] = {}
        self.known: dict[Hashable, Variable] = {}
        self.field: Field | None = None
        self.intervals: dict[tuple[Variable, int], Interval] = {}  # of a symbol, at so many bits

    def symbol(self, symbol: Symbol) -> Variable:
        """The variable for a symbol, which is added if it is new."""
        key = (symbol.function, frozen(symbol.argument), symbol.order)
        v = self.known.setdefault(key, variable(RADICAL, len(self.known)))
        self.symbols[v] = symbol
        return v

    def generator(self, field: Field) -> Variable:
        """The field's root t. With whole coefficients, the first being c, c*t is an algebraic integer.

        By Cauchy's bound its conjugates are at most twice the largest coefficient.
        """
        self.field = field
        scale = common_denominator(field.modulus)
        sizes = [int(times(c, scale)).bit_length() for c in field.modulus]
        return self.symbol(Symbol("generator", {}, len(sizes) - 1, Height(max(sizes) + 1, sizes[-1])))

    def with_rational_coefficients(self, p: Polynomial) -> Polynomial:
        """The same number, with a symbol for the field's generator."""
        terms = []
        for monomial, c in p.items():
            t = (self.generator(c.field),) if isinstance(c, Algebraic) else ()
            terms += [(monomial_product(monomial, t * k), x) for k, x in enumerate(residue_of(c))]
        return collect(terms)

    def root(self, p: Polynomial, order: int) -> Polynomial:
        """The real root of p, which is nonnegative if the order is even. Of N/D it is root(N * D^(order - 1)) / D."""
        direction = self.sign_of(p)
        if direction == 0:
            return {}
        p = self.with_rational_coefficients(p if direction > 0 else subtract({}, p))
        if degree(p) == 0:
            x = constant_term(p)
            guess = Fraction(whole_root(x.numerator, order), whole_root(x.denominator, order))
            if guess**order == x:
                return constant(direction * guess)
        a, b = self.height_of(p)
        height = Height((a + b * (order - 1)) // order + 1, b)
        return {(self.symbol(Symbol("root", p, order, height)),): direction}

    def inverse(self, p: Polynomial) -> Polynomial:
        """1/p, where p is not zero."""
        p = self.with_rational_coefficients(p)
        if degree(p) == 0:
            return constant(reciprocal(constant_term(p)))
        a, b = self.height_of(p)
        return as_polynomial(self.symbol(Symbol("reciprocal", p, 1, Height(b, a))))

    def height_of(self, p: Polynomial) -> Height:
        """Of p over a common denominator: that of its coefficients, times that of each symbol to its highest power."""
        scale = common_denominator(p.values())
        heights = {v: self.symbols[v].height for v in variables_in(p)}
        spend(GLANCE * len(heights) * len(p) * (2 + degree(p)))
        common = sum(b * max(monomial.count(v) for monomial in p) for v, (_, b) in heights.items())
        largest = 0
        for monomial, c in p.items():
            gain = sum(heights[v].numerator - heights[v].denominator for v in monomial)
            largest = max(largest, int(times(c, scale)).bit_length() + common + gain)
        return Height(largest + len(p).bit_length(), scale.bit_length() + common)

    def symbols_under(self, p: Polynomial) -> list[Variable]:
        """The symbols on which p depends, earlier ones first."""
        found: set[Variable] = set()
        pending = variables_in(p)
        while pending:
            v = pending.pop()
            found.add(v)
            pay_for_terms(self.symbols[v].argument)
            pending |= variables_in(self.symbols[v].argument) - found
        return sorted(found, key=index_of)

    def sign_of(self, p: Polynomial) -> int:
        """-1, 0 or 1."""
        if degree(p) == 0:
            return sign(constant_term(p))
        p = self.with_rational_coefficients(p)
        symbols = self.symbols_under(p)
        a, b = self.height_of(p)
        gap = a * (math.prod(self.symbols[v].order for v in symbols) - 1) + b  # p is zero, or at least 2^-gap in size
        bits = FIRST_PRECISION
        while True:
            require(bits <= MAX_PRECISION, f"a sign is not decided by {MAX_PRECISION} bits")
            if all(self.enclose_symbol(v, bits) for v in symbols):
                low, high = self.enclose(p, bits)
                if low > 0 or high < 0:
                    return sign(low)
                if max(-low, high).bit_length() <= bits - gap:
                    return 0
            bits *= 2

    def enclose(self, p: Polynomial, bits: int) -> Interval:
        """Holds p. Its symbols must have their intervals."""
        low = high = 0
        for monomial, c in p.items():
            term = enclose_rational(c, bits)
            for v in monomial:
                term = enclose_product(term, self.intervals[v, bits], bits)
                require(max(map(abs, term)).bit_length() <= bits + MAX_PRECISION, "a number is too large")
            low, high = low + term[0], high + term[1]
        return low, high

    def enclose_symbol(self, v: Variable, bits: int) -> bool:
        """Find an interval for a symbol, from those of earlier ones. Whether so many bits are enough for that."""
        spend(STEP)
        if (v, bits) in self.intervals:
            return True
        function, argument, order, _ = self.symbols[v]
        interval: Interval | None
        if function == "generator" and self.field is not None:
            interval = self.field.enclose_generator(bits)
        elif function == "root":
            interval = enclose_root(self.enclose(argument, bits), order, bits)
        else:
            interval = enclose_reciprocal(self.enclose(argument, bits), bits)
        if interval is None:
            return False
        self.intervals[v, bits] = interval
        return True
