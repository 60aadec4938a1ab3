"""Decides a conjunction by eliminating variables and by splitting at signs, with a proof for each step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice, product

from flint import fmpq

from symsos.algebra.fields import ZERO
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import simplest_between
from symsos.algebra.system import Fact
from symsos.points.lines import alone, between_roots, on_line, values_where
from symsos.runtime import deadline
from symsos.search.logic.farkas import refute_linearly, singly, solve_exactly
from symsos.search.logic.guessing import Guesser, Values
from symsos.search.logic.intervals import unit_monomial
from symsos.search.logic.knowledge import Known, discharge
from symsos.search.logic.means import refute_by_means
from symsos.search.logic.products import refute_by_products
from symsos.search.logic.rewriting import (
    cancelled,
    defined_variable,
    degree_in,
    divides,
    factors_of,
    leading_in,
    reduced,
    rewritten,
)
from symsos.search.logic.situation import Refuted, Situation, is_bound, is_reducible, merged

Verdict = Known | Values | None  # a refutation, a point, or neither

_MOST_NEW_FACTS = 40  # from cancelling one variable
_MOST_NEW_TERMS = 20_000  # roughly, in a polynomial that an elimination makes
_DIVES_BEFORE_CUTTING = 20  # tries at a point; each half of a box gets one more
_GAIN_OF_EQUATION = 8  # in new facts: solving one loses nothing, so it goes before most other eliminations
_COST_OF_SPLIT = 4  # in new facts


class Decider:
    """Without `eliminates`, only variables that equations define are removed, and boxes are split sooner."""

    def __init__(self, count: int, eliminates: bool = True, multiplies: bool = False) -> None:
        self._count, self._eliminates, self._multiplies = count, eliminates, multiplies
        self._guesser = Guesser(count, seed=0)
        self._is_cut = False

    def decide(self, knowns: Sequence[Known], depth: int) -> Verdict:
        """`depth` is how many splits may lie on one path."""
        deadline.check()
        try:
            knowns = list(merged(knowns).values())
            if all(known.polynomial.degree == 1 for known in knowns):
                return self._linear(knowns, depth)
            situation = Situation(knowns, self._count)
            if situation.has_changed:
                return self.decide(situation.knowns, depth)
            return self._nonlinear(situation, depth)
        except Refuted as refuted:
            return refuted.refutation

    def _linear(self, knowns: Sequence[Known], depth: int) -> Verdict:
        found = solve_exactly(singly(known for known in knowns if known.relation != "!="))
        if isinstance(found, Known):
            return found
        point = [found.get(unit_monomial(k, self._count), ZERO) for k in range(self._count)]
        missed = next((known for known in knowns if not known.fact.admits(known.polynomial(point))), None)
        return point if missed is None else self._split(knowns, Fact(missed.polynomial, ">"), depth + 1)

    def _nonlinear(self, situation: Situation, depth: int) -> Verdict:
        knowns = situation.knowns
        if all(known.polynomial.degree == 1 for known in knowns):
            return self._linear(knowns, depth)
        if defined_variable(_equations(knowns)):
            return self._substitute(knowns, depth)
        variables = sorted({k for known in knowns for k in known.variables})
        if len(parts := _independent_parts(knowns)) > 1:
            return self._in_parts(parts, depth)
        if len(variables) == 1:
            if point := _extended([ZERO] * self._count, variables[0], knowns):
                return point
        elif sum(1 for known in knowns if not is_bound(known)) > 1:
            envelopes = list(situation.intervals.envelopes())
            if refutation := refute_linearly([*singly(knowns), *envelopes]):
                return refutation
        if self._multiplies and (refutation := refute_by_products(knowns)):
            return refutation
        if depth <= 0:
            return None
        if self._eliminates or len(variables) == 1:
            if reducible := [known for known in knowns if is_reducible(known.polynomial)]:
                return self._by_factor(situation, min(reducible, key=lambda known: len(known.polynomial)), depth)
            costs = {k: cost for k in variables if (cost := _elimination_cost(situation, k)) is not None}
            if costs:
                return self._eliminate(situation, min(costs, key=costs.__getitem__), depth)
        return self._cut_box(situation, variables, depth)

    def _cut_box(self, situation: Situation, variables: Sequence[int], depth: int) -> Verdict:
        """What does not depend on the box is tried before the first cut only."""
        was_cut, facts = self._is_cut, [known.fact for known in situation.knowns]
        if len(variables) > 1:
            dives = islice(self._guesser.dives(facts), 1 if was_cut else _DIVES_BEFORE_CUTTING)
            if verdict := (None if was_cut else refute_by_means(situation)) or next(filter(None, dives), None):
                return verdict
        self._is_cut = True
        halves = self._split(situation.knowns, _cut(situation, variables), depth)
        self._is_cut = was_cut
        return halves

    def _split(self, knowns: Sequence[Known], fact: Fact, depth: int) -> Verdict:
        assumption = Known(fact)
        first = self.decide([*knowns, assumption], depth - 1)
        if not isinstance(first, Known) or assumption not in first.assumptions:
            return first
        return self.decide([*knowns, discharge(first, assumption)], depth - 1)

    def _split_at_sign(self, knowns: Sequence[Known], polynomial: Polynomial, depth: int) -> Verdict:
        """Asks whether it is positive, unless that is excluded already."""
        try:
            merged([*knowns, Known(Fact(polynomial, ">"))])
        except Refuted:
            polynomial = -polynomial
        return self._split(knowns, Fact(polynomial, ">"), depth)

    def _substitute(self, knowns: Sequence[Known], depth: int) -> Verdict:
        definitions = []
        while found := defined_variable(_equations(knowns)):
            deadline.check()
            equation = next(known for known in knowns if known.polynomial is found[0] and known.relation == "=")
            others, variable = [known for known in knowns if known is not equation], found[1]
            if _size_after(equation, others, variable) > _MOST_NEW_TERMS:
                return None
            definitions.append((variable, equation))
            knowns = [reduced(k, equation, variable) if variable in k.variables else k for k in others]
        verdict = self.decide(knowns, depth)
        for variable, equation in reversed(definitions):
            verdict = _extended(verdict, variable, [equation])
        return verdict

    def _in_parts(self, parts: Sequence[Sequence[Known]], depth: int) -> Verdict:
        point: Values | None = [ZERO] * self._count
        for part in sorted(parts, key=len):
            verdict = self.decide(part, depth)
            if isinstance(verdict, Known):
                return verdict
            own = {k for known in part for k in known.variables}
            point = verdict and point and [verdict[k] if k in own else x for k, x in enumerate(point)]
        return point

    def _by_factor(self, situation: Situation, known: Known, depth: int) -> Verdict:
        """Once the factor's sign is known it is divided out. If it is zero, so is the product."""
        factors = sorted((factor for factor, _ in factors_of(known.polynomial)), key=len)
        for equation in situation.knowns:
            if equation.relation == "=" and equation is not known and divides(equation.polynomial, known.polynomial):
                trivial = rewritten(known, equation, known.polynomial.divided_by(equation.polynomial), [])
                return self.decide([trivial if k is known else k for k in situation.knowns], depth)
        return self._split_at_sign(situation.knowns, factors[0], depth)

    def _eliminate(self, situation: Situation, variable: int, depth: int) -> Verdict:
        knowns = situation.knowns
        holding = [known for known in knowns if variable in known.variables]
        rest = [known for known in knowns if variable not in known.variables]
        equation = _solving_equation(situation, variable)
        signs: dict[Known, Known] = {}
        for known in [equation] if equation else [k for k in holding if k.relation != "!="]:
            lead = leading_in(known.polynomial, variable)
            if (strict := situation.sign_of(lead)) and (equation or strict.relation == ">"):
                signs[known] = strict
            elif vanishing := next((k for k in rest if k.relation == "=" and divides(k.polynomial, lead)), None):
                cofactor = lead.divided_by(vanishing.polynomial) * Polynomial.variable(variable, self._count)
                return self.decide([rewritten(k, vanishing, cofactor, []) if k is known else k for k in knowns], depth)
            else:
                open_factors = [factor for factor, _ in factors_of(lead) if not situation.sign_of(factor)]
                return self._split_at_sign(knowns, open_factors[0] if open_factors else lead, depth)
        if equation:
            new = [reduced(known, equation, variable, signs[equation]) for known in holding if known is not equation]
            return _extended(self.decide([*rest, *new, signs[equation]], depth), variable, [equation])
        lower = [(k, size) for k, size in signs.items() if size.polynomial == k.polynomial.derivative(variable)]
        upper = [pair for pair in signs.items() if pair not in lower]
        new = [cancelled(low, high) for low, high in product(lower, upper)]
        verdict = self.decide([*rest, *new, *signs.values()], depth)
        extended = _extended(verdict, variable, holding)
        if verdict and not extended and (unequal := [known for known in holding if known.relation == "!="]):
            return self._split_at_sign(knowns, unequal[0].polynomial, depth)
        return extended


def _equations(knowns: Sequence[Known]) -> list[Polynomial]:
    return [known.polynomial for known in knowns if known.relation == "="]


def _independent_parts(knowns: Sequence[Known]) -> list[list[Known]]:
    """The variables that occur in bounds alone are taken as one part."""
    groups: list[set[int]] = []
    for known in knowns:
        touched = [group for group in groups if not group.isdisjoint(known.variables)]
        groups = [*(group for group in groups if group not in touched), set(known.variables).union(*touched)]
    parts = [[known for known in knowns if known.variables[0] in group] for group in groups]
    loose = [known for part in parts if all(map(is_bound, part)) for known in part]
    return [part for part in parts if not all(map(is_bound, part))] + ([loose] if loose else [])


def _extended(verdict: Verdict, variable: int, knowns: Sequence[Known]) -> Verdict:
    """A point gets a value for the variable at which these hold."""
    if not isinstance(verdict, list):
        return verdict
    values = values_where([Fact(on_line(k.polynomial, variable, verdict), k.relation) for k in knowns])
    return [*verdict[:variable], values[0], *verdict[variable + 1 :]] if values else None


def _size_after(equation: Known, others: Sequence[Known], variable: int) -> int:
    """A rough count of the terms in the longest polynomial, once the equation has removed the variable."""
    sizes = [len(k.polynomial) * len(equation.polynomial) ** min(degree_in(k.polynomial, variable), 2) for k in others]
    return max(sizes, default=0)


def _solving_equation(situation: Situation, variable: int) -> Known | None:
    linear = [k for k in situation.knowns if k.relation == "=" and degree_in(k.polynomial, variable) == 1]
    return min(linear, key=lambda known: len(known.polynomial.derivative(variable)), default=None)


def _elimination_cost(situation: Situation, variable: int) -> int | None:
    """Roughly how many more facts and cases it makes; None if the variable cannot be eliminated."""
    holding = [known for known in situation.knowns if variable in known.variables]
    if equation := _solving_equation(situation, variable):
        if _size_after(equation, holding, variable) > _MOST_NEW_TERMS:
            return None
        is_open = situation.sign_of(equation.polynomial.derivative(variable)) is None
        return (
            max(degree_in(k.polynomial, variable) for k in holding)
            + (_COST_OF_SPLIT if is_open else 0)
            - _GAIN_OF_EQUATION
        )
    bounding = [known for known in holding if known.relation != "!="]
    if any(degree_in(known.polynomial, variable) > 1 for known in bounding):
        return None
    slopes = [known.polynomial.derivative(variable) for known in bounding]
    signs = [situation.sign_of(slope) for slope in slopes]
    rising = sum(1 for slope, known in zip(slopes, signs) if known and known.polynomial == slope)
    unknown = signs.count(None)
    pairs = (rising + (unknown + 1) // 2) * (len(signs) - rising - (unknown + 1) // 2)
    return pairs - len(bounding) + _COST_OF_SPLIT * unknown if pairs <= _MOST_NEW_FACTS else None


def _cut(situation: Situation, variables: Sequence[int]) -> Fact:
    """Where to split the box: at zero if that is inside, and else across its relatively widest side."""
    count = situation.intervals.count

    def sides(k: int) -> tuple[fmpq | None, fmpq | None]:
        low, high = situation.box.ends[k]
        return low.value if low else None, -high.value if high else None

    def urgency(k: int) -> float:
        low, high = sides(k)
        if low is None or high is None:
            end = low if high is None else -high
            return 4.0 if end is None or end < 0 else 2 / (1 + float(min(end, fmpq(10**9)))) ** 0.5
        return float((high - low) / (1 + max(abs(low), abs(high)))) * (2 if low < 0 < high else 1)

    curved = [k for k in variables if any(known.polynomial.derivative(k).degree > 0 for known in situation.knowns)]
    variable = max(curved or variables, key=urgency)
    low, high = sides(variable)
    gaps = between_roots([alone(k.polynomial) for k in situation.knowns])[2:-2] if len(variables) == 1 else []
    if inside := [x for x in gaps if (low is None or low < x) and (high is None or x < high)]:
        cut = inside[len(inside) // 2]
    elif (low is None or low < 0) and (high is None or high > 0):
        cut = ZERO
    elif low is None or high is None:
        cut = fmpq(3 * low.ceil() + 1) if low is not None else fmpq(3 * (high or ZERO).floor() - 1)
    else:
        cut = simplest_between((2 * low + high) / 3, (low + 2 * high) / 3)
    return Fact(Polynomial.variable(variable, count) - cut, ">")
