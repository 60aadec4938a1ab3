"""From formulas to clauses. The verifier takes the same step, and must find the same propositions."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product
from math import prod
from typing import cast

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.problems.cases import Clauses
from symsos.problems.circuits import Circuit
from symsos.problems.derivations import Let
from symsos.problems.goal import Aim, Goal
from symsos.problems.guards import Guards, SideCondition
from symsos.problems.proofs import Claim
from symsos.problems.question import Question
from symsos.syntax.expressions import Choice, Expression, radicands_in, to_text
from symsos.syntax.logic import Connective, Formula
from symsos.syntax.matrix_relations import in_scalars
from symsos.syntax.relations import Link
from symsos.syntax.sources import Sources
from symsos.transforms.auxiliaries import Lifting

_MOST_CLAUSES = 1000  # of a bound's constraints, multiplied out; the search takes far fewer cases


def question_with_logic(sources: Sources, names: Sequence[str], aim: Aim) -> Question:
    """Raises InputError."""
    given, zero = [*sources.constraints, *sources.conditions], Polynomial.constant(0, len(names))
    radicands, goal = frozenset[int]().union(*map(radicands_in, sources.expressions)), Goal(aim, zero, zero**0)
    if aim is Aim.BOUND:
        [expression] = sources.statement.sides
        claim = Claim(names, to_text(expression), radicands, list(map(str, given)))
        lifting = _FormulaLifting(names, [expression, *(side for formula in given for side in formula.sides)])
        clauses = _clauses_of(lifting, expression, given)
        guards = lifting.guards(given, [], expression)
        return Question(claim, goal, sources.symbols, {}, clauses=lambda: clauses, has_roots=True, guards=guards)
    statement = sources.formula or in_scalars(sources.statement.links[0])
    claim = Claim(names, str(statement), radicands, list(map(str, given)))
    lifting = _lifted(names, statement, given)
    guards = lifting.guards(given, [statement])
    return Question(claim, goal, sources.symbols, {}, circuit=lifting.circuit, guards=guards)


def circuit_of(names: Sequence[str], statement: Formula, given: Sequence[Formula]) -> Circuit:
    """It requires the constraints, and that the statement fails. Raises InputError."""
    return _lifted(names, statement, given).circuit


def _lifted(names: Sequence[str], statement: Formula, given: Sequence[Formula]) -> _FormulaLifting:
    lifting = _FormulaLifting(names, [side for formula in (statement, *given) for side in formula.sides])
    circuit = lifting.circuit
    for formula in given:
        circuit.require([lifting.literal(formula)])
    circuit.deny(lifting.literal(statement))
    equations = [[relation.equation(t)] for t, relation in lifting.relations.items()]
    for clause in (*lifting.clauses, *equations):
        circuit.require(map(circuit.literal, clause))
    circuit.lets, circuit.relations = lifting.lets, lifting.relations
    return lifting


def _clauses_of(lifting: _FormulaLifting, expression: Expression, given: Sequence[Formula]) -> Clauses:
    """The constraints in conjunctive normal form. The verifier's propagation finds a conflict wherever one fails."""
    circuit, value = lifting.circuit, lifting.value(expression)

    def multiplied_out(literal: int) -> list[list[Fact]]:
        if literal in circuit.gates:
            return [clause for part in circuit.gates[literal] for clause in multiplied_out(part)]
        if -literal not in circuit.gates:
            truth = Fact(value**0, ">")
            return [[circuit.facts.get(literal, truth if literal > 0 else truth.negated())]]
        parts = [multiplied_out(-part) for part in circuit.gates[-literal]]
        if prod(map(len, parts)) > _MOST_CLAUSES:
            raise InputError("for a bound, these constraints make too many cases; prove a particular bound instead")
        return [list(dict.fromkeys(fact for clause in choice for fact in clause)) for choice in product(*parts)]

    clauses = [clause for formula in given for clause in multiplied_out(lifting.literal(formula))]
    return Clauses(
        circuit.base_count, lifting.count, lifting.lets, [*clauses, *lifting.clauses], lifting.relations, value
    )


def _parts_for(formula: Connective, truth: bool) -> tuple[list[tuple[Formula, bool]], bool]:
    """The truth values of its parts that give a formula this one, and whether it takes all of them or any one."""
    if formula.kind == "not":
        return [(formula.parts[0], not truth)], True
    if formula.kind == "implies":
        return [(formula.parts[0], not truth), (formula.parts[1], truth)], not truth
    return [(part, truth) for part in formula.parts], truth == (formula.kind == "and")


class _FormulaLifting(Lifting):
    def __init__(self, names: Sequence[str], expressions: Sequence[Expression]) -> None:
        super().__init__(names, expressions)
        self.circuit = Circuit(self.count, len(names))
        self._choices: dict[tuple[int, Polynomial, Polynomial], Polynomial] = {}

    def literal(self, formula: Formula) -> int:
        if isinstance(formula, Link):
            return self.circuit.literal(Fact(self.value(formula.difference), formula.normal_relation))
        parts = [self.literal(part) for part in formula.parts]
        if formula.kind == "not":
            return -parts[0]
        if formula.kind == "implies":
            return self.circuit.gate("or", [-parts[0], parts[1]])
        return self.circuit.gate(formula.kind, parts)

    def guards(
        self, true: Sequence[Formula], false: Sequence[Formula], objective: Expression | None = None
    ) -> Guards | None:
        """For points where these formulas are true or false, and the objective has a value. All have been read."""
        conditions = {let.variable: c for let in self.lets if (c := self._side_condition(let)) is not None}
        if not conditions:
            return None
        truths = [*((formula, True) for formula in true), *((formula, False) for formula in false)]
        forced = set(self._uses(objective) if objective else ()).union(*(self._forced(*pair) for pair in truths))
        known = [fact for pair in truths for fact in self._units(*pair)]
        for let in self.lets:
            if let.variable in conditions and let.variable in forced:
                known += [conditions[let.variable].fact, *conditions[let.variable].consequences]
            elif let.variable in self.relations and let.variable not in conditions:
                known.append(self.relations[let.variable].equation(let.variable))
            if let.function == "abs" or (let.function == "root" and let.variable in conditions):
                known.append(Fact(self._ring[let.variable], ">="))
        unforced = [condition for variable, condition in conditions.items() if variable not in forced]
        return Guards(self._base_count + len(self.lets), len(self.lets), known, unforced)

    def _side_condition(self, let: Let) -> SideCondition | None:
        if let.function != "reciprocal" and (let.function != "root" or let.index % 2 == 1):
            return None
        fact = Fact(let.arguments[0], ">=" if let.function == "root" else "!=")
        return SideCondition(fact, [self.relations[let.variable].equation(let.variable)])

    def _uses(self, expression: Expression) -> list[int]:
        start = len(self.uses)
        self.value(expression)
        return self.uses[start:]

    def _forced(self, formula: Formula, truth: bool) -> set[int]:
        """The auxiliary variables that have a value wherever the formula has this truth value."""
        if isinstance(formula, Link):
            return set(self._uses(formula.difference))
        parts, are_all_needed = _parts_for(formula, truth)
        sets = [self._forced(*part) for part in parts]
        return set[int]().union(*sets) if are_all_needed or not sets else set.intersection(*sets)

    def _units(self, formula: Formula, truth: bool) -> list[Fact]:
        """The relations that hold wherever the formula has this truth value, as far as "and" shows that."""
        if isinstance(formula, Link):
            fact = Fact(self.value(formula.difference), formula.normal_relation)
            return [fact if truth else fact.negated()]
        parts, are_all_needed = _parts_for(formula, truth)
        return [fact for part in parts for fact in self._units(*part)] if are_all_needed else []

    def value(self, expression: Expression) -> Polynomial:
        if not isinstance(expression, Choice):
            return super().value(expression)
        condition = self.literal(cast(Formula, expression.condition))
        key = condition, self.value(expression.then), self.value(expression.otherwise)
        if key not in self._choices:
            let = Let(len(self._names) + len(self.lets), "ite", key[1:], condition=str(expression.condition))
            self.lets.append(let)
            chosen = self._choices[key] = self._ring[let.variable]
            for other_case, branch in zip((-condition, condition), let.arguments):
                self.circuit.require([other_case, self.circuit.literal(Fact(chosen - branch, "="))])
        return self._choices[key]

    def _define(self, let: Let) -> None:
        if let.function != "div":
            return super()._define(let)
        dividend, divisor = let.arguments
        self.clauses.append([Fact(self._ring[let.variable] * divisor - dividend, "="), Fact(divisor, "=")])
        self.circuit.divisors.append(divisor)
