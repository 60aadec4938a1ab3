"""Exact points by trial: fix one variable after another, until what is left is linear or has one variable."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.points.lines import alone, values_where
from symsos.runtime import deadline
from symsos.search.logic.intervals import unit_monomial
from symsos.search.logic.rewriting import defined_variable, degree_in
from symsos.search.logic.simplex import Simplex

Values = list[Number]

_MANY_VARIABLES = 5  # from so many on, a linear program after each choice pays for itself
_TRIES = 3  # values of one variable
_CHOICES_PER_VARIABLE = 4  # in one dive; then a new start does better than backing up


class Guesser:
    def __init__(self, count: int, seed: int) -> None:
        self._count, self._random = count, random.Random(seed)
        self._choices_left, self._scatters = 0, False

    def dives(self, facts: Sequence[Fact]) -> Iterator[Values | None]:
        """Endless tries, each giving a point or nothing. Simple values and scattered ones take turns."""
        variables = {k for fact in facts for k in fact.polynomial.used_variables()}
        while True:
            for self._scatters in (False, True):
                self._choices_left = _CHOICES_PER_VARIABLE * len(variables)
                yield self._dive(facts)

    def _dive(self, given: Sequence[Fact]) -> Values | None:
        deadline.check()
        facts, definitions = without_defined(given, self._count)
        point = None if facts is None else self._choose(facts)
        return None if point is None else with_defined(point, definitions)

    def _choose(self, facts: Sequence[Fact]) -> Values | None:
        used = [fact.polynomial.used_variables() for fact in facts]
        relaxed: Values | None = None
        if all(fact.polynomial.degree == 1 for fact in facts) or len(set().union(*used)) >= _MANY_VARIABLES:
            relaxed = self._relaxed(facts)
            if relaxed is None or all(fact.admits(fact.polynomial(relaxed)) for fact in facts):
                return relaxed
        variable = self._variable(facts, used)
        own = [Fact(alone(fact.polynomial), fact.relation) for fact, some in zip(facts, used) if some == [variable]]
        values = values_where(own, self._random if self._scatters else None)
        if not self._scatters:
            simple = [ZERO, ONE, -ONE, 2 * ONE, *([relaxed[variable]] if relaxed else [])]
            values += [x for x in simple if x not in values and all(f.admits(f.polynomial([x])) for f in own)]
        self._random.shuffle(values)
        for value in values[:_TRIES]:
            if self._choices_left <= 0:
                break
            self._choices_left -= 1
            point = self._dive(_substituted(facts, variable, Polynomial.constant(value, self._count)))
            if point is not None:
                point[variable] = value
                return point
        return None

    def _variable(self, facts: Sequence[Fact], used: Sequence[list[int]]) -> int:
        """One that an equation pins down; or else, at random, mostly one of high degree or in many products."""
        weights: dict[int, float] = {}
        for fact, variables in zip(facts, used):
            if fact.relation == "=" and len(variables) == 1:
                return variables[0]
            for k in variables:
                is_in_product = fact.polynomial.derivative(k).degree > 0
                weights[k] = weights.get(k, 0.01) + (degree_in(fact.polynomial, k) if is_in_product else 0)
        return self._random.choices(list(weights), [weight**2 for weight in weights.values()])[0]

    def _relaxed(self, facts: Sequence[Fact]) -> Values | None:
        simplex: Simplex[None] = Simplex()
        if any(simplex.assume(fact, None) for fact in facts if fact.relation != "!=") or simplex.check():
            return None
        solution = simplex.solution()
        return [solution.get(unit_monomial(k, self._count), ZERO) for k in range(self._count)]


def without_defined(facts: Sequence[Fact], count: int) -> tuple[list[Fact] | None, list[tuple[int, Polynomial]]]:
    """The facts with each variable that an equation defines put in, and those definitions. None if one is false."""
    definitions: list[tuple[int, Polynomial]] = []
    while all(fact.polynomial.degree > 0 or fact.admits(fact.polynomial.constant_term) for fact in facts):
        deadline.check()
        facts = [fact for fact in facts if fact.polynomial.degree > 0]
        found = defined_variable([fact.polynomial for fact in facts if fact.relation == "="])
        if found is None:
            return facts, definitions
        equation, k = found
        value = Polynomial.variable(k, count) - equation * (ONE / equation.derivative(k).constant_term)
        definitions.append((k, value))
        facts = _substituted(facts, k, value)
    return None, definitions


def with_defined(point: Values, definitions: Sequence[tuple[int, Polynomial]]) -> Values:
    for variable, value in reversed(definitions):
        point[variable] = value(point)
    return point


def _substituted(facts: Sequence[Fact], variable: int, value: Polynomial) -> list[Fact]:
    def put(polynomial: Polynomial, order: int = 1) -> Polynomial:
        """Taylor's formula in Horner's form, which spares FLINT a composition in all variables."""
        slope = polynomial.derivative(variable)
        return polynomial + put(slope, order + 1) * step * (ONE / order) if slope else polynomial

    step = value - Polynomial.variable(variable, value.variable_count)
    images = Polynomial.variables(value.variable_count)
    images[variable] = value
    return [
        Fact(put(p) if degree_in(p, variable) <= 2 else p.substitute(images), fact.relation)
        if degree_in(p := fact.polynomial, variable) > 0
        else fact
        for fact in facts
    ]
