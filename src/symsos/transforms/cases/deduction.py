"""The steps that rewritings share: new roots, clearing by the relations, and comparing powers."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from math import comb, lcm, prod
from typing import NamedTuple

from flint import fmpq

from symsos.algebra.factoring import coefficients_in, degree_in, exact_quotient, factors_of, in_lowest_terms
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.cases import Case
from symsos.problems.definitions import Let, Relation
from symsos.problems.derivations import Have, Step, Summand
from symsos.runtime import deadline
from symsos.transforms.cases.rewriting import Child, Rewriting
from symsos.transforms.cases.signs import SignProver, Signs

_HIGHEST_POWER = 6  # of a term's relation: beyond it, the term's own roots make smaller blocks

Ideal = Sequence[tuple[Fact, Polynomial]]


class NotApplicable(Exception):
    """A rewriting needs a sign that could not be found."""


class Reduced(NamedTuple):
    """(product of `times`) * p = remainder + the multiples in `ideal`. That product is positive."""

    remainder: Polynomial
    times: Sequence[Fact]
    ideal: Ideal


class Deduction(Signs):
    """`case` is the parent in a ring with room for so many new variables."""

    def __init__(self, parent: Case, prover: SignProver | None = None, spare: int = 0) -> None:
        self._parent, self._next = parent, parent.variable_count
        count = parent.variable_count + spare
        self.case = parent.substitute(Polynomial.variables(count)[: self._next], count) if spare else parent
        self.one = Polynomial.constant(1, count)
        super().__init__(self.case, prover)

    def rewriting(self, *children: Child, last_steps: Sequence[Step] = ()) -> Rewriting:
        return Rewriting(self._parent, self.steps, children, last_steps)

    def product_of(self, facts: Iterable[Fact]) -> Polynomial:
        return prod((fact.nonnegative_factor for fact in facts), start=self.one)

    def root(self, radicand: Polynomial, index: int) -> Polynomial:
        """The variable for it, which is new unless the case has one. An even root needs a nonnegative radicand."""
        relation = Relation(self.one, index, radicand)
        known = next((t for t, other in self.relations.items() if other == relation), None)
        if known is not None:
            return self.ring[known]
        self.steps.append(Let(self._next, "root", (radicand,), index))
        self.relations[self._next], root = relation, self.ring[self._next]
        self._next += 1
        if index % 2 == 0:
            self.know(Fact(root, ">="))
        return root

    def reduced(self, polynomial: Polynomial, variables: Collection[int] | None = None) -> Reduced:
        """With each of these auxiliary variables, by default all, to a power below that of its relation."""
        times: list[Fact] = []
        ideal: list[tuple[Fact, Polynomial]] = []
        for t in sorted(self.relations if variables is None else variables, reverse=True):
            deadline.check()
            relation = self.relations[t]
            if (most := degree_in(polynomial, t) // relation.power) <= 0:
                continue
            factors = self._multiple_of(relation.lead, most)
            scale, terms = self.product_of(factors), []
            for monomial, coefficient in coefficients_in(polynomial, [t]).items():
                whole, rest = divmod(monomial[t], relation.power)
                terms.append(
                    coefficient * self.ring[t] ** rest * relation.value**whole * scale.divided_by(relation.lead**whole)
                )
            remainder, equation = Polynomial.sum(terms, len(self.ring)), relation.equation(t)
            cofactor = (polynomial * scale - remainder).divided_by(equation.polynomial)
            polynomial, times = remainder, times + factors
            ideal = [*((fact, other * scale) for fact, other in ideal), (equation, cofactor)]
        return Reduced(polynomial, times, ideal)

    def _multiple_of(self, lead: Polynomial, power: int) -> list[Fact]:
        """Strict facts whose product is a multiple of lead^power."""
        if lead.degree == 0:
            return []
        fact = self.strongest(lead)
        if fact is None or not fact.is_strict:
            raise NotApplicable
        return [fact] * ((power + 1) // 2 if fact.relation == "!=" else power)

    def cleared(self, fact: Fact, variables: Collection[int] | None = None) -> Fact:
        """The fact, reduced, and without the positive factors that clearing has left or that are variables."""
        remainder, times, ideal = self.reduced(fact.polynomial, variables)
        cancelled: list[Fact] = []
        candidates = [factor for other in dict.fromkeys(times) for factor, _ in factors_of(other.polynomial)]
        for candidate in dict.fromkeys([*candidates, *self.ring]) if times else ():
            while remainder.degree > 0 and exact_quotient(remainder, candidate) is not None:
                strict = self.strongest(candidate)
                quotient = exact_quotient(remainder, strict.nonnegative_factor) if strict and strict.is_strict else None
                if strict is None or quotient is None:
                    break
                remainder, cancelled = quotient, [*cancelled, strict]
        new = Fact(remainder, fact.relation)
        return self.restate(fact, new, ideal, times, cancelled) if ideal else fact

    def restate(
        self, old: Fact, new: Fact, ideal: Ideal, times: Sequence[Fact] = (), cancelled: Sequence[Fact] = ()
    ) -> Fact:
        """The new fact from the old, where times * old = cancelled * new + ideal, and both products are positive."""
        negated = [(equation, -cofactor) for equation, cofactor in ideal]
        if old.relation == "!=":
            self.steps.append(Have(old.negated(), (), times, [(new.negated(), self.product_of(cancelled)), *ideal]))
        elif old.relation == "=":
            self.steps.append(Have(new, (), cancelled, [(old, self.product_of(times)), *negated]))
        else:
            self.steps.append(Have(new, [Summand([*times, old])], cancelled, negated))
        if old != self.case.denial:
            self.know(new)
        return new

    def have_zero(self, polynomial: Polynomial) -> Fact:
        """For a polynomial that the relations reduce to zero."""
        remainder, times, ideal = self.reduced(polynomial)
        if remainder:
            raise NotApplicable
        return self.have(Have(Fact(polynomial, "="), (), times, ideal))

    def relation_of(self, product: Polynomial) -> Relation | None:
        """For a product of auxiliary variables: its least power that is a fraction in the base, if a small one is."""
        whole = Case(len(self.ring), (), None, self.relations)
        common = lcm(*(self.relations[t].power for t in whole.ancestors(set(product.used_variables()))))
        for power in (k for k in range(1, min(common, _HIGHEST_POWER) + 1) if common % k == 0):
            above, times, _ = self.reduced(product**power)
            below, more, _ = self.reduced(self.product_of(times))
            above *= self.product_of(more)
            if whole.is_in_base(above) and whole.is_in_base(below):
                numerator, lead = in_lowest_terms(above, below)
                return Relation(lead, power, numerator)
        return None

    def compare_powers(self, greater: Polynomial, lesser: Polynomial, power: int, relation: str = ">") -> Fact:
        """Adds the clause: if greater > lesser >= 0, then so are their powers. Likewise with >=."""
        gap, low = Fact(greater - lesser, relation), Fact(lesser, ">=")
        summands = [Summand([*[gap] * k, *[low] * (power - k)], fmpq(comb(power, k))) for k in range(1, power + 1)]
        result = Fact(greater**power - lesser**power, relation)
        self.steps.append(Have(result, summands))
        return result

    def have_equal_roots(self, first: Polynomial, second: Polynomial, power: int) -> Fact:
        """For two nonnegative polynomials whose powers the relations make equal."""
        self.have_zero(first**power - second**power)
        self.compare_powers(first, second, power)
        self.compare_powers(second, first, power)
        equal = Fact(first - second, "=")
        self.know(equal)
        return equal

    def eliminated(self, case: Case, variable: int, equation: Fact) -> Case:
        """The case without a variable that the equation holds linearly, with a constant coefficient."""
        images = list(self.ring)
        slope = equation.polynomial.derivative(variable)
        images[variable] = self.ring[variable] - equation.polynomial.divided_by(slope)

        def moved(fact: Fact) -> Fact:
            new = fact.substitute(images, len(images))
            if not (change := fact.polynomial - new.polynomial) or new.is_trivial:
                return new
            return self.restate(fact, new, [(equation, change.divided_by(equation.polynomial))])

        facts, relations = list(map(moved, case.facts)), {}
        for t, relation in case.relations.items():
            moved_equation = moved(relation.equation(t))
            if t == variable:
                facts.append(moved_equation)
            else:
                relations[t] = relation.substitute(images, len(images))
        return Case(case.variable_count, facts, case.denial and moved(case.denial), relations)
