"""Looks for a model in which enough variables are small whole numbers to make the rest linear (Borralleras et al.).

Templates for invariants and ranking functions mostly have such models. Finding none proves nothing.
"""

from __future__ import annotations

import random
from collections import Counter
from itertools import combinations

from symsos.algebra.fields import ONE
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.problems.circuits import Circuit
from symsos.search.logic.conjunctions import Decider
from symsos.search.logic.guessing import Values
from symsos.search.logic.knowledge import Known
from symsos.search.logic.learning import Learner

_VALUES = (0, 1, -1, 2, -2, 3)
_FIRST_VALUES = 2  # the first try takes so many of them, and every second try one more
TRIES = 2 * (len(_VALUES) - _FIRST_VALUES) + 1
_DEPTH = 20  # the cases are linear, so only != is split


class SmallValues:
    """The try of one number. Variables with a sign and the others take turns at being the preferred ones to fix."""

    def __init__(self, original: Circuit, number: int) -> None:
        self._learner = Learner(_restricted(original, number), [], seed=number)
        self.has_ended = False

    def search(self) -> Values | None:
        """After OutOfTime it goes on where it was."""
        circuit = self._learner.circuit
        for case in self._learner.cases():
            literals = {Known(circuit.facts[literal]): literal for literal in case}
            verdict = Decider(circuit.variable_count).decide(list(literals), _DEPTH)
            if isinstance(verdict, list):
                self.has_ended = True
                return verdict
            self._learner.exclude([literals[known] for known in verdict.assumptions] if verdict else case, None)
        self.has_ended = True
        return None


def _restricted(original: Circuit, number: int) -> Circuit:
    """With the choices of values, and for each what it makes of the monomials."""
    circuit, count = original.copy(), original.variable_count
    ring, values = Polynomial.variables(count), _VALUES[: _FIRST_VALUES + (number + 1) // 2]
    polynomials = (fact.polynomial for fact in original.facts.values() if fact.relation == "=")
    monomials = dict.fromkeys(m for p in polynomials for m in p.terms if sum(m) > 1)
    choices = {
        k: [circuit.literal(Fact(ring[k] - value, "=")) for value in values]
        for k in _cover(list(monomials), _signed(original), number)
    }
    for literals in choices.values():
        circuit.require(literals)
        circuit.clauses += [[-a, -b] for a, b in combinations(literals, 2)]
    pending = list(monomials)
    while pending:
        monomial = pending.pop()
        k = next(k for k in choices if monomial[k])
        rest = (*monomial[:k], monomial[k] - 1, *monomial[k + 1 :])
        factor = Polynomial.of({rest: ONE}, count)
        for value, choice in zip(values, choices[k]):
            circuit.clauses.append([-choice, circuit.literal(Fact(factor * (ring[k] - value), "="))])
        if sum(rest) > 1 and rest not in monomials:
            monomials[rest] = None
            pending.append(rest)
    return circuit


def _signed(circuit: Circuit) -> set[int]:
    units = (circuit.facts.get(clause[0]) for clause in circuit.required if len(clause) == 1)
    return {fact.polynomial.used_variables()[0] for fact in units if fact and len(fact.polynomial) == 1}


def _cover(monomials: list[Monomial], signed: set[int], number: int) -> list[int]:
    """Variables that leave each monomial linear once they are fixed, chosen greedily."""
    chosen: list[int] = []
    noise = random.Random(number)
    products = [[k for k, e in enumerate(monomial) if e for _ in range(e)] for monomial in monomials]
    while products:
        uses = Counter(k for factors in products for k in factors)
        chosen.append(max(uses, key=lambda k: ((k in signed) == (number % 2 == 0), uses[k] + noise.random())))
        products = [rest for factors in products if len(rest := [k for k in factors if k != chosen[-1]]) > 1]
    return chosen
