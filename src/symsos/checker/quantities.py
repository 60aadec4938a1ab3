"""The quantities that formulas speak of, and the clauses that are true of them at every real point.

Each quantity is a function of the claim's variables and of earlier quantities, and is known by its number:

- "polynomial": an atom, whose sign a relation speaks of;
- "and": an atom that is 1 where all its literals are true, and else -1;
- "root", "reciprocal", "abs", "min", "max", "ite", "div": an auxiliary variable, which polynomials may hold.

So that all have a value everywhere, an even root of a negative number is 0, and so is the reciprocal of 0.
Where its divisor is zero, "div" may have any value.
"""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from symsos.checker.clauses import FALSE, TRUE, Clause, Literal, negated
from symsos.checker.points import SIGNS_ALLOWED
from symsos.checker.polynomials import (
    Polynomial,
    as_polynomial,
    combine,
    constant,
    constant_term,
    degree,
    frozen,
    multiply,
    power,
    subtract,
)
from symsos.checker.scalars import reciprocal, sign
from symsos.checker.variables import AUXILIARY, variable

POSITIVE = frozenset([1])


class Quantity(NamedTuple):
    """A function with its arguments."""

    function: str
    arguments: tuple[Polynomial, ...] = ()
    literals: frozenset[Literal] = frozenset()  # those of "and", or the one condition of "ite"
    order: int = 0  # of a root: 2 for a square root


class Quantities:
    """All the quantities that have been met, each once."""

    def __init__(self) -> None:
        self.listed: list[Quantity] = []
        self.numbers: dict[Hashable, int] = {}

    def number_of(self, quantity: Quantity) -> int:
        """The place of the quantity in the list, to which it is added if it is new."""
        key = (quantity.function, tuple(map(frozen, quantity.arguments)), quantity.literals, quantity.order)
        if key not in self.numbers:
            self.numbers[key] = len(self.listed)
            self.listed.append(quantity)
        return self.numbers[key]

    def auxiliary(self, quantity: Quantity) -> Polynomial:
        """The variable that stands for the quantity."""
        return as_polynomial(variable(AUXILIARY, self.number_of(quantity)))

    def literal(self, p: Polynomial, relation: str) -> Literal:
        """Says that p has this relation to zero. Its atom is p over the coefficient of its last monomial."""
        signs = SIGNS_ALLOWED[relation]
        if degree(p) == 0:
            return TRUE if sign(constant_term(p)) in signs else FALSE
        factor = p[max(p)]
        scaled = p if factor == 1 else combine([(reciprocal(factor), p)])
        direction = sign(factor)
        return Literal(self.number_of(Quantity("polynomial", (scaled,))), frozenset(direction * s for s in signs))

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        """Says that all these are true."""
        distinct = frozenset(literals)
        if len(distinct) == 1:
            return next(iter(distinct))
        return Literal(self.number_of(Quantity("and", literals=distinct)), POSITIVE)

    def clauses_of(self, number: int) -> list[Clause]:
        """What is true of the quantity with this number, at every real point."""
        function, arguments, literals, order = self.listed[number]
        if function == "polynomial":
            return []
        if function == "and":
            whole = Literal(number, POSITIVE)
            return [[whole, *map(negated, literals)], *([negated(whole), part] for part in literals)]

        m, p = as_polynomial(variable(AUXILIARY, number)), arguments[0]
        minus_p = subtract({}, p)

        def equal(left: Polynomial, right: Polynomial) -> Literal:
            return self.literal(subtract(left, right), "=")

        def at_least(left: Polynomial, right: Polynomial) -> Literal:
            return self.literal(subtract(left, right), ">=")

        if function == "root" and order % 2 == 1:
            return [[equal(power(m, order), p)]]
        if function == "root":
            return [[self.literal(minus_p, ">"), equal(power(m, order), p)], [at_least(m, {})]]
        if function == "reciprocal":
            return [[equal(p, {}), equal(multiply(m, p), constant(1))]]
        if function == "abs":
            cases = [[self.literal(minus_p, ">"), equal(m, p)], [self.literal(p, ">"), equal(m, minus_p)]]
            return [*cases, [at_least(m, p)], [at_least(m, minus_p)], [at_least(m, {})]]
        if function == "max":
            return [[equal(m, q) for q in arguments], *([at_least(m, q)] for q in arguments)]
        if function == "min":
            return [[equal(m, q) for q in arguments], *([at_least(q, m)] for q in arguments)]
        if function == "ite":
            (condition,) = literals
            return [[negated(condition), equal(m, p)], [condition, equal(m, arguments[1])]]
        _, divisor = arguments  # of "div"
        return [[equal(divisor, {}), equal(multiply(m, divisor), p)]]
