"""From expressions with roots, divisors, abs, min and max to polynomials in auxiliary variables.

The verifier takes the same step when it reads the claim, so both must find the same variables: one for each function
of distinct expanded arguments.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import prod
from typing import cast

from symsos.algebra.fields import ONE
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.problems.circuits import Circuit
from symsos.problems.definitions import Let
from symsos.problems.propositions import Gate, Proposition
from symsos.syntax.expressions import (
    Call,
    Choice,
    Expression,
    Name,
    Power,
    Product,
    Radical,
    Sum,
    check_size,
    divisions_in,
    excerpt,
    expand,
    walk,
)
from symsos.syntax.logic import Formula
from symsos.syntax.relations import Link


class Lifting:
    """The ring has room for every function in these expressions; where some repeat, its last variables stay unused."""

    def __init__(self, names: Sequence[str], expressions: Iterable[Expression]) -> None:
        self.count = len(names) + sum(map(_most_auxiliaries, expressions))
        self._ring = Polynomial.variables(self.count)
        self._names = dict(zip(names, self._ring))
        self._base_count = len(names)
        self._known: dict[tuple[str, int, tuple[Polynomial, ...]], Polynomial] = {}
        self.lets: list[Let] = []
        self.uses: list[int] = []  # an auxiliary variable for each function that was read, repeats included

    def name(self, name: str, value: Polynomial) -> None:
        """Let later expressions use this name."""
        self._names[name] = value

    def value(self, expression: Expression) -> Polynomial:
        match expression:
            case Name(name):
                return self._names[name]
            case Sum(terms):
                signed = ((minus, self.value(term)) for minus, term in terms)
                return Polynomial.sum((-term if minus else term for minus, term in signed), self.count)
            case Product(factors):
                parts = [self._reciprocal(factor) if divides else self.value(factor) for divides, factor in factors]
                check_size(expression, parts, 1)
                return prod(parts[1:], start=parts[0])
            case Power(base, exponent):
                factor = self.value(base)
                check_size(expression, [factor], exponent)
                return factor**exponent
            case Radical(radicand, exponent, index):
                return self._auxiliary("root", (self.value(radicand),), index) ** exponent
            case Call(function, arguments):
                return self._auxiliary(function, tuple(map(self.value, arguments)))
        return expand(expression, {}, self.count)

    def _reciprocal(self, divisor: Expression) -> Polynomial:
        value = self.value(divisor)
        if not value:
            raise InputError(f"division by zero: {excerpt(divisor)} is 0")
        if value.degree == 0:
            return Polynomial.constant(ONE / value.constant_term, self.count)
        return self._auxiliary("reciprocal", (value,))

    def _auxiliary(self, function: str, arguments: tuple[Polynomial, ...], index: int = 1) -> Polynomial:
        key = function, index, arguments
        if key not in self._known:
            let = Let(self._base_count + len(self.lets), function, arguments, index)
            self.lets.append(let)
            self._known[key] = self._ring[let.variable]
        self.uses += self._known[key].used_variables()
        return self._known[key]


class FormulaLifting(Lifting):
    """Also reads formulas, and the expressions that choose by one."""

    def __init__(self, names: Sequence[str], expressions: Iterable[Expression]) -> None:
        super().__init__(names, expressions)
        self._tests = Circuit(self.count)  # two tests are the same if it gives them one literal, as in the verifier
        self._choices: dict[tuple[int, Polynomial, Polynomial], Polynomial] = {}

    def proposition(self, formula: Formula) -> Proposition:
        if isinstance(formula, Link):
            return Fact(self.value(formula.difference), formula.normal_relation)
        parts = tuple(map(self.proposition, formula.parts))
        if formula.kind == "implies":
            return Gate("or", (Gate("not", parts[:1]), parts[1]))
        return Gate(formula.kind, parts)

    def value(self, expression: Expression) -> Polynomial:
        if not isinstance(expression, Choice):
            return super().value(expression)
        test = self.proposition(cast(Formula, expression.condition))
        key = self._tests.literal(test), self.value(expression.then), self.value(expression.otherwise)
        if key not in self._choices:
            variable = self._base_count + len(self.lets)
            self.lets.append(Let(variable, "ite", key[1:], condition=str(expression.condition), test=test))
            self._choices[key] = self._ring[variable]
        return self._choices[key]


def _most_auxiliaries(expression: Expression) -> int:
    nodes = list(walk(expression))
    divisions = [1 for node in nodes if isinstance(node, Product) for divides, _ in node.factors if divides]
    functions = [node for node in nodes if isinstance(node, Radical | Call | Choice)]
    return len(functions) + (len(divisions) if functions else divisions_in(expression))
