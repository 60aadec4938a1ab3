"""The relaxations of a case whose denial is linear in terms with roots or divisors: by degree of multiplier."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count, islice

from symsos.algebra.factoring import exact_quotient
from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact, System
from symsos.groups.detection import detect
from symsos.groups.products import Products
from symsos.problems.cases import Case
from symsos.problems.derivations import Have, Lemma, Step, Summand, Use
from symsos.problems.proofs import SumOfSquares
from symsos.relaxations.builder import Builder
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.root_space import Clique, Grading, RootSpace
from symsos.relaxations.sos_identity import SosIdentity
from symsos.runtime import stages
from symsos.runtime.sizes import check_blocks
from symsos.sdp.exact.feasibility import Effort
from symsos.sdp.presolve import on_faces, restrict
from symsos.sdp.solve import feasible_point
from symsos.transforms.cases.deduction import Deduction
from symsos.transforms.cases.grading import exact_weights, linear_forms, positive_form, whole_weights

_ENGEL_LEVELS = 4  # its squares are meant to be short; at higher degrees a multiplier does more


class RootHierarchy:
    """With the denial G > 0 and a product P of strict facts, it seeks sums of squares D and S with D*G + P*G + S = 0.

    That is a contradiction. For the denial G >= 0 it is D*G + P + S = 0. So the multiplier needs no side condition.
    `facts` are those of the case that the squares may be multiplied by.
    """

    def __init__(self, case: Case, facts: Sequence[Fact]) -> None:
        assert case.denial is not None
        self._case, self._denial, self._deduction = case, case.denial, Deduction(case)
        self._given = [*facts, *(relation.equation(t) for t, relation in case.relations.items())]
        exact = exact_weights(case)
        is_whole = exact is not None and all(weight.denominator == 1 for weight in exact)
        self._form = positive_form(self._deduction, linear_forms(facts, case)) if is_whole else None
        self.cliques = _cliques(case, self._given)
        reach = {t: self._reach(t) for t in case.relations}
        # Without homogeneity a negative weight only enlarges a basis.
        weights = [
            int(w) if self._form or not reach.get(k) else max(int(w), 0) for k, w in enumerate(whole_weights(case))
        ]
        self.grading = Grading(weights, reach, self._form is not None)
        self._build(facts)

    def _build(self, facts: Sequence[Fact]) -> None:
        case = self._case
        self.system = System(-self._denial.polynomial, [fact.as_constraint() for fact in self._given])
        self._vanishing = self._vanishing_at_the_boundary(facts)
        base = Polynomial.sum((self._deduction.ring[k] ** 2 for k in case.base_variables), case.variable_count)
        fixed = [self.system.polynomial, base, self._deduction.product_of(self._vanishing)]
        with stages.stage("group"):
            group = detect(fixed, list(self.system.inequalities.values()), list(self.system.equations.values()))
        self._products = Products(self.system, group)

    def _reach(self, variable: int) -> int:
        """Its highest power in a basis. A lone quotient of known sign needs none: B*(p + q/B)^2 is (B*p + q)^2/B."""
        power, t = self._case.relations[variable].power, self._deduction.ring[variable]
        has_sign = any(f.polynomial == t and f.relation != "=" for f in self._given)
        return 0 if power == 1 and has_sign and (variable,) in self.cliques else max(1, power // 2)

    def degrees(self) -> Iterator[tuple[int, int]]:
        """Rising degrees of the multiplier and of the identity, from the first into which each relation fits."""
        own = self.grading.degree(self.system.polynomial)
        needed = max(map(self.grading.degree, self.system.equations.values()), default=0)
        return ((degree - own, degree) for degree in count(max(own, needed)))

    def _vanishing_at_the_boundary(self, facts: Sequence[Fact]) -> list[Fact]:
        """Strict facts whose product is zero wherever a lead is. There a term is free, so the multiplier vanishes."""
        case = self._case
        if all(relation.lead.degree == 0 for relation in case.relations.values()):
            return []
        linear = [
            fact
            for fact in facts
            if fact.polynomial.degree == 1 and fact.relation != "=" and case.is_in_base(fact.polynomial)
        ]
        if linear and all(fact.is_strict for fact in linear):
            return linear
        leads = [relation.lead for relation in case.relations.values()]
        strict = [fact for fact in case.facts if fact.is_strict and case.is_in_base(fact.polynomial)]
        return [f for f in strict if any(exact_quotient(lead, f.polynomial) is not None for lead in leads)]

    def _positive(self, degree: int) -> list[Fact]:
        """The factors of P: as small near the boundary as its degree allows."""
        own = self._deduction.product_of(self._vanishing).degree
        times = degree // own if own and degree > 0 else 0
        if self._form is None:
            return self._vanishing * min(times, 1)
        return self._vanishing * times + [self._form] * (degree - own * times)

    def space(self, multiplier_degree: int, degree: int) -> RootSpace:
        with stages.stage("bases"):
            return RootSpace(self._products, self.grading, self.cliques, multiplier_degree, degree)

    def refutation(self, space: RootSpace, degree: int, zeros: Sequence[Sequence[Number]], effort: Effort) -> Lemma:
        """`zeros` are points at which G vanishes. Raises Infeasible, NotFound or TooLarge."""
        denial, case = self._denial, self._case
        check_blocks([cone.size for cone in (*space.multiplier_cones, *space.cones)])
        strict = (
            [denial, *self._positive(degree)]
            if denial.is_strict
            else self._positive(degree + self.grading.degree(denial.polynomial))
        )
        with stages.stage("program"):
            builder = Builder()
            identity = SosIdentity(builder, space, self.system, kind=MultiplierKind.ONE_PLUS)
            identity.equations.right = space.column(-self._deduction.product_of(strict))
            whole = builder.program()
        with stages.stage("presolve"):
            known = identity.faces_at(zeros) if zeros and denial.is_strict else {}
            faces = [known.get(index) for index in range(len(whole.sizes))]
            program = restrict(whole, faces) if known else whole
        solution = feasible_point(program, effort)
        proof = identity.proof(on_faces(solution, faces) if known else solution)
        blocks = proof.multiplier.squares if proof.multiplier else []
        constraints = [constraint.polynomial for constraint in self.system.constraints]
        multiplier = space.average(
            Polynomial.sum((block.expanded(constraints) for block in blocks), case.variable_count)
        )
        first = Fact(multiplier, ">=")
        second = Fact(-multiplier * denial.polynomial - self._deduction.product_of(strict), ">=")
        lemmas = [
            Lemma(case.variable_count, self._given, first, SumOfSquares(proof.symmetry, blocks)),
            Lemma(case.variable_count, self._given, second, SumOfSquares(proof.symmetry, proof.squares, proof.ideal)),
        ]
        conflict = Have(Fact(multiplier * 0, ">"), [Summand([first, denial]), Summand(strict), Summand([second])])
        last_steps: list[Step] = [*(Use(lemma, self._deduction.ring) for lemma in lemmas), conflict]
        return self._deduction.rewriting(last_steps=last_steps).lemma([])


class EngelHierarchy(RootHierarchy):
    """For a sum of quotients N/B: squares (p + q/B)^2 beside B alone, with q no higher than N needs, and no multiplier.

    These are the proofs by Cauchy and Schwarz in Engel's form. Their blocks are small where the degrees are mixed.
    """

    @staticmethod
    def applies_to(case: Case) -> bool:
        deduction, relations = Deduction(case), case.relations.values()
        are_quotients = all(r.power == 1 and r.value.degree == 0 and case.is_in_base(r.lead) for r in relations)
        are_positive = are_quotients and all((f := deduction.one_sided(r.lead)) and f.is_strict for r in relations)
        return are_positive and exact_weights(case) is None and all(len(c) == 1 for c in _cliques(case, case.facts))

    def _build(self, facts: Sequence[Fact]) -> None:
        case, denial = self._case, self._denial.polynomial
        plain = denial.substitute([x * 0 if k in case.relations else x for k, x in enumerate(self._deduction.ring)])
        weights, leads = list(self.grading.weights), {}
        for t, relation in case.relations.items():
            weights[t] = max(weights[t], plain.degree - denial.derivative(t).degree)
            lead = self._deduction.one_sided(relation.lead)
            assert lead is not None
            if lead not in self._given:
                self._given.append(lead)
            leads[t] = self._given.index(lead)
        self.grading = Grading(weights, dict.fromkeys(leads, 1), False, leads)
        super()._build(facts)

    def degrees(self) -> Iterator[tuple[int, int]]:
        return ((0, degree) for _, degree in islice(super().degrees(), _ENGEL_LEVELS))


def _cliques(case: Case, facts: Sequence[Fact]) -> list[Clique]:
    """Auxiliary variables are joined if they share a fact, or a term of the denial."""
    assert case.denial is not None
    together = [set(fact.polynomial.used_variables()) for fact in facts]
    together += [{k for k, e in enumerate(monomial) if e} for monomial in case.denial.polynomial.terms]
    cliques: list[set[int]] = []
    for members in (variables & case.relations.keys() for variables in together):
        if members:
            touched = [clique for clique in cliques if clique & members]
            cliques = [*(clique for clique in cliques if not clique & members), members.union(*touched)]
    return [tuple(sorted(clique)) for clique in cliques] or [()]
