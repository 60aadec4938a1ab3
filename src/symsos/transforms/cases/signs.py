"""Finds the signs of polynomials in a case by cheap rules, and writes down the steps."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod

from symsos.algebra.factoring import factors_of
from symsos.algebra.fields import ONE, Number, magnitude, sign
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.definitions import Relation
from symsos.problems.derivations import Have, Lemma, Step, Summand, Use
from symsos.transforms.cases.linear_signs import linear_consequence

# Gives a lemma that the polynomial, or its negative, is nonnegative wherever these facts hold; or nothing.
SignProver = Callable[[Polynomial, Sequence[Fact]], Lemma | None]

_ANY = frozenset({-1, 0, 1})


class Signs:
    """It starts from the facts of a case, without its denial. Each answer is a fact that the steps make true."""

    def __init__(self, case: Case, prover: SignProver | None = None) -> None:
        self.steps: list[Step] = []
        self.relations: dict[int, Relation] = dict(case.relations)
        self.ring = Polynomial.variables(case.variable_count)
        self._prover, self._case = prover, case
        self._known: dict[Polynomial, frozenset[int]] = {}  # by the polynomial with the leading coefficient 1
        self._examined: set[Polynomial] = set()
        self._has_strict_facts = any(fact.is_strict for fact in case.facts)
        self._linear = [f for f in case.facts if f.polynomial.degree == 1 and f.relation != "!="]
        for fact in case.facts:
            self.know(fact)

    def know(self, fact: Fact) -> None:
        if fact.polynomial.degree > 0:
            atom, direction = _atom(fact.polynomial)
            possible = self._known.get(atom, _ANY)
            self._known[atom] = frozenset(s for s in possible if fact.admits(s * direction))

    def have(self, step: Have) -> Fact:
        """For a step whose premises are known."""
        self.steps.append(step)
        self.know(step.fact)
        return step.fact

    def strongest(self, polynomial: Polynomial) -> Fact | None:
        """A fact about the polynomial or its negative: > if that can be found, else >=, or !=."""
        if polynomial.degree <= 0:
            return _as_fact(polynomial, frozenset({sign(polynomial.constant_term)}))
        atom, direction = _atom(polynomial)
        if atom not in self._examined:
            self._examined.add(atom)
            self._examine(atom)
        return _as_fact(polynomial, frozenset(s * direction for s in self._known.get(atom, _ANY)))

    def one_sided(self, polynomial: Polynomial) -> Fact | None:
        """As `strongest`, but only with > or >=."""
        fact = self.strongest(polynomial)
        return fact if fact and fact.relation != "!=" else None

    def spread_nonzero(self, polynomial: Polynomial) -> list[Polynomial]:
        """From a polynomial that is not zero: neither is any factor, nor the radicand of a root among them."""
        found = []
        for factor, _ in factors_of(polynomial):
            if factor.degree < polynomial.degree:
                zero = Fact(factor, "=")
                self.steps.append(Have(Fact(polynomial, "="), ideal=[(zero, polynomial.divided_by(factor))]))
            self.know(Fact(factor, "!="))
            found.append(factor)
            t, *others = factor.used_variables()
            relation = self.relations.get(t) if len(factor) == 1 and not others else None
            if relation and relation.lead.degree == 0 and relation.value.degree > 0:
                half, cofactor = relation.power // 2, self.ring[t] ** (1 - relation.power % 2)
                cofactor *= ONE / relation.lead.constant_term
                ideal = [(relation.equation(t), cofactor), (Fact(relation.value, "="), cofactor)]
                self.steps.append(Have(Fact(self.ring[t], "="), times=[Fact(self.ring[t], "!=")] * half, ideal=ideal))
                self.know(Fact(relation.value, "!="))
                found += self.spread_nonzero(relation.value)
        return found

    def _examine(self, atom: Polynomial) -> None:
        is_variable = len(atom) == atom.degree == 1
        if len(self._known.get(atom, _ANY)) <= 1:
            return
        if is_variable and atom.used_variables()[0] in self.relations:
            self._by_relation(atom.used_variables()[0])
            return
        is_termwise = not is_variable and (self._term_by_term(atom) or self._term_by_term(-atom))
        if len(self._known.get(atom, _ANY)) <= 1 or (is_termwise and not self._has_strict_facts):
            return
        if atom.degree == 1:
            known = self._known.get(atom, _ANY)
            may_gain = {-1, 1} <= known or any(f.is_strict or f.polynomial.constant_term for f in self._linear)
            if may_gain and (step := linear_consequence(atom, self._linear)):
                self.have(step)
            return
        factors = factors_of(atom)
        if len(factors) > 1 or factors[0][1] > 1:
            self._by_factors(atom, factors)
        if (
            self._prover
            and {-1, 1} <= self._known.get(atom, _ANY)
            and not self.relations.keys() & atom.used_variables()
        ):
            # The sign of a divisor halves a degree, so that is worth the quadratic facts too.
            is_divisor = 0 not in self._known.get(atom, _ANY)
            quadratic = [f for f in self._case.facts if f.polynomial.degree == 2 and f.relation != "!="]
            usable = [*self._linear, *quadratic] if is_divisor else self._linear
            premises = [fact for fact in usable if self._case.is_in_base(fact.polynomial)]
            if (lemma := self._prover(atom, premises)) and lemma.statement:
                self.steps.append(Use(lemma, self.ring))
                self.know(lemma.statement)

    def _term_by_term(self, polynomial: Polynomial) -> bool:
        """Whether each term is nonnegative."""
        summands = []
        for monomial, c in polynomial.terms.items():
            summand = self._product([(self.ring[k], e) for k, e in enumerate(monomial) if e], c)
            if summand is None or summand.weight < 0:
                return False
            summands.append(summand)
        self.have(Have(Fact(polynomial, ">" if any(map(_is_positive, summands)) else ">="), summands))
        return True

    def _by_factors(self, atom: Polynomial, factors: Sequence[tuple[Polynomial, int]]) -> None:
        scale = ONE / prod((factor.leading_coefficient**power for factor, power in factors), start=ONE)
        if summand := self._product(factors, scale):
            positive = Summand(summand.given, magnitude(summand.weight), summand.square)
            self.have(Have(Fact(atom * sign(summand.weight), ">" if _is_positive(summand) else ">="), [positive]))
        elif all((fact := self.strongest(factor)) and fact.is_strict for factor, _ in factors):
            given = [Fact(factor, "!=") for factor, power in factors for _ in range(power)]
            self.steps.append(Have(Fact(atom * 0, ">"), [Summand(given, scale**2)], ideal=[(Fact(atom, "="), -atom)]))
            self.know(Fact(atom, "!="))

    def _product(self, factors: Sequence[tuple[Polynomial, int]], scale: Number) -> Summand | None:
        """scale * the factors as a summand, whose weight may be negative. None if an odd power has no known sign."""
        given: list[Fact] = []
        squared: list[Polynomial] = []
        for factor, power in factors:
            fact = self.strongest(factor)
            if fact and fact.relation == "!=" and power % 2 == 0:
                given += [fact] * (power // 2)
            elif fact and (fact.relation == ">" or (fact.relation == ">=" and power % 2)):
                given += [fact] * power
                scale = scale if fact.polynomial == factor or power % 2 == 0 else -scale
            elif power % 2 == 0:
                squared.append(factor ** (power // 2))
            else:
                return None
        return Summand(given, scale, prod(squared[1:], start=squared[0]) if squared else None)

    def _by_relation(self, variable: int) -> None:
        t, relation = self.ring[variable], self.relations[variable]
        lead, value, equation = (
            self.one_sided(relation.lead),
            self.strongest(relation.value),
            relation.equation(variable),
        )
        if value and value.is_strict:
            ideal = [(Fact(t, "="), relation.lead * t ** (relation.power - 1)), (equation, -(t**0))]
            self.steps.append(Have(Fact(relation.value, "="), ideal=ideal))
            self.know(Fact(t, "!="))
        if relation.power % 2 and lead and lead.is_strict and value and value.relation != "!=":
            lead_sign = 1 if lead.polynomial == relation.lead else -1
            value_sign = 1 if value.polynomial == relation.value else -1
            times = [lead, *[Fact(t, "!=")] * (relation.power // 2)]
            signed = Fact(t * (lead_sign * value_sign), ">=")
            self.have(Have(signed, [Summand([value])], times, [(equation, t**0 * value_sign)]))


def _is_positive(summand: Summand) -> bool:
    return summand.square is None and all(fact.is_strict for fact in summand.given)


def _atom(polynomial: Polynomial) -> tuple[Polynomial, int]:
    leading = polynomial.leading_coefficient
    return (polynomial if leading == 1 else polynomial * (ONE / leading)), sign(leading)


def _as_fact(polynomial: Polynomial, signs: frozenset[int]) -> Fact | None:
    if -1 not in signs or 1 not in signs:
        return Fact(-polynomial if -1 in signs else polynomial, ">=" if 0 in signs else ">")
    return None if 0 in signs else Fact(polynomial, "!=")
