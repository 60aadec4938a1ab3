"""A formula as clauses over numbered propositions, in the shape that the verifier gives it.

A literal is a proposition's number, or its negative for the negation.
"""

from __future__ import annotations

import copy
from collections.abc import Iterable
from itertools import chain, combinations

from symsos.algebra.fields import ONE, sign
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.goal import Goal
from symsos.problems.propositions import Proposition

TRUE = 1


class Circuit:
    """Each polynomial has three propositions, one for each sign. Each conjunction or disjunction has one."""

    def __init__(self, variable_count: int) -> None:
        self.variable_count = variable_count
        self.denial = TRUE  # that the statement fails; it is required, but is not among `clauses`
        self.denials: set[int] = set()  # all literals in it
        self.size = TRUE  # the highest proposition
        self.clauses: list[list[int]] = [[TRUE]]
        self.required: list[list[int]] = []  # the clauses that say more than what a proposition means
        self.facts: dict[int, Fact] = {}
        self.gates: dict[int, list[int]] = {}  # the literal holds just if all of these do
        self._atoms: dict[Polynomial, int] = {}
        self._gates: dict[tuple[str, frozenset[int]], int] = {}

    @staticmethod
    def of(goal: Goal) -> Circuit:
        """Build the circuit that the goal's counterexamples meet."""
        circuit = Circuit(goal.variable_count)
        for hypothesis in (*goal.constraints, *goal.conditions):
            circuit.require([circuit.literal(hypothesis)])
        circuit.deny(-circuit.literal(goal.denial or goal.target.negated()))
        equations = [[relation.equation(t)] for t, relation in goal.relations.items()]
        for clause in chain(*(let.clauses for let in goal.definitions), equations):
            circuit.require(map(circuit.literal, clause))
        return circuit

    @property
    def is_linear(self) -> bool:
        return all(polynomial.degree == 1 for polynomial in self._atoms)

    def copy(self) -> Circuit:
        """One that can grow while this stays as it is."""
        other = copy.copy(self)
        vars(other).update({name: copy.copy(value) for name, value in vars(self).items()})
        return other

    def require(self, literals: Iterable[int]) -> None:
        self.required.append(list(dict.fromkeys(literals)))
        self.clauses.append(self.required[-1])

    def deny(self, statement: int) -> None:
        self.denial, pending = -statement, [-statement]
        self.required.append([self.denial])
        while pending:
            if (literal := pending.pop()) not in self.denials:
                self.denials.add(literal)
                pending += [*self.gates.get(literal, ()), *(-part for part in self.gates.get(-literal, ()))]

    def literal(self, proposition: Proposition) -> int:
        if isinstance(proposition, Fact):
            return self._literal_of_fact(proposition)
        parts = [self.literal(part) for part in proposition.parts]
        return -parts[0] if proposition.kind == "not" else self.gate(proposition.kind, parts)

    def _literal_of_fact(self, fact: Fact) -> int:
        polynomial = fact.polynomial
        if polynomial.degree <= 0:
            return TRUE if fact.admits(polynomial.constant_term) else -TRUE
        leading = polynomial.leading_coefficient
        zero = self._atom(polynomial if leading == 1 else polynomial * (ONE / leading))
        positive, negative = zero + sign(leading), zero - sign(leading)
        return {"=": zero, "!=": -zero, ">": positive, ">=": -negative}[fact.relation]

    def gate(self, kind: str, parts: Iterable[int]) -> int:
        """The literal of an "and" or an "or"."""
        distinct = list(dict.fromkeys(parts))
        key, polarity = (kind, frozenset(distinct)), 1 if kind == "and" else -1
        if not distinct:
            return polarity * TRUE
        if key not in self._gates:
            self.size += 1
            gate = self._gates[key] = self.size
            inputs = self.gates[gate] = [polarity * part for part in distinct]
            self.clauses += [*([-gate, part] for part in inputs), [gate, *(-part for part in inputs)]]
        return polarity * self._gates[key]

    def _atom(self, monic: Polynomial) -> int:
        """The proposition that it is zero, which stands between those that it is negative and positive."""
        if monic not in self._atoms:
            signs = [self.size + 1, self.size + 2, self.size + 3]
            self.size, self._atoms[monic] = signs[2], signs[1]
            for number, fact in zip(signs, (Fact(-monic, ">"), Fact(monic, "="), Fact(monic, ">"))):
                self.facts[number], self.facts[-number] = fact, fact.negated()
            self.clauses += [signs, *([-a, -b] for a, b in combinations(signs, 2))]
        return self._atoms[monic]
