"""Finds the side conditions that a statement's logic leaves open."""

from __future__ import annotations

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.guards import Guards, SideCondition
from symsos.problems.statement import Objective, Statement
from symsos.syntax.expressions import Expression
from symsos.syntax.logic import Connective, Formula
from symsos.syntax.relations import Link
from symsos.transforms.auxiliaries import FormulaLifting


def guards_of(statement: Statement) -> Guards:
    """Sort the side conditions by whether they hold at every counterexample. The variables are those of `lower`."""
    lifting, conclusion = FormulaLifting(statement.variables, statement.expressions), statement.conclusion
    truths = [(formula, True) for formula in statement.hypotheses]
    if isinstance(conclusion, Objective):
        forced = _uses(lifting, conclusion.minimand)
    else:
        forced = _forced(lifting, conclusion, False)
    forced = forced.union(*(_forced(lifting, *pair) for pair in truths))
    truths += [] if isinstance(conclusion, Objective) else [(conclusion, False)]
    known, unforced = [fact for pair in truths for fact in _units(lifting, *pair)], []
    for let in lifting.lets:
        condition, equations = let.side_condition, [let.relation.equation(let.variable)] if let.relation else []
        if condition is None or let.variable in forced:
            known += [condition, *equations] if condition else equations
        else:
            unforced.append(SideCondition(condition, equations))
        if let.function == "abs" or (let.function == "root" and condition):
            known.append(Fact(Polynomial.variable(let.variable, lifting.count), ">="))
    return Guards(len(statement.variables) + len(lifting.lets), len(lifting.lets), known, unforced)


def _uses(lifting: FormulaLifting, expression: Expression) -> set[int]:
    start = len(lifting.uses)
    lifting.value(expression)
    return set(lifting.uses[start:])


def _forced(lifting: FormulaLifting, formula: Formula, truth: bool) -> set[int]:
    """The auxiliary variables that have a value wherever the formula has this truth value."""
    if isinstance(formula, Link):
        return _uses(lifting, formula.difference)
    parts, are_all_needed = _parts_for(formula, truth)
    sets = [_forced(lifting, *part) for part in parts]
    return set[int]().union(*sets) if are_all_needed or not sets else set.intersection(*sets)


def _units(lifting: FormulaLifting, formula: Formula, truth: bool) -> list[Fact]:
    """The relations that hold wherever the formula has this truth value, as far as "and" shows that."""
    if isinstance(formula, Link):
        fact = Fact(lifting.value(formula.difference), formula.normal_relation)
        return [fact if truth else fact.negated()]
    parts, are_all_needed = _parts_for(formula, truth)
    return [fact for part in parts for fact in _units(lifting, *part)] if are_all_needed else []


def _parts_for(formula: Connective, truth: bool) -> tuple[list[tuple[Formula, bool]], bool]:
    """The truth values of its parts that give a formula this one, and whether it takes all of them or any one."""
    if formula.kind == "not":
        return [(formula.parts[0], not truth)], True
    if formula.kind == "implies":
        return [(formula.parts[0], not truth), (formula.parts[1], truth)], not truth
    return [(part, truth) for part in formula.parts], truth == (formula.kind == "and")
