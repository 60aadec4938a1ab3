"""Invariant polynomials in their unique form: the sum of eta_j * f_j(theta)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

from flint import fmpq_mat

from symsos.algebra.fields import ZERO, Number
from symsos.algebra.matrices import Matrix
from symsos.algebra.polynomials import Monomial, Polynomial, coefficient_matrix, monomials_of_degree
from symsos.groups.group import SignedGroup
from symsos.groups.pickling import Memo
from symsos.invariants.ring import InvariantRing, Word
from symsos.runtime import deadline, progress
from symsos.runtime.sizes import TooLarge

Invariant = Mapping[int, Polynomial]  # the nonzero f_j, by the number j of the secondary invariant

_MAX_UNKNOWNS = 4000
_MAX_KEPT_TERMS = 20_000_000


def weighted_monomials(degree: int, weights: Sequence[int]) -> list[Monomial]:
    """The monomials in theta of one degree in x, in decreasing lexicographic order."""
    partial: list[tuple[Monomial, int]] = [((), degree)] if degree >= 0 else []
    for k, weight in enumerate(weights):
        least = min(weights[k + 1 :], default=degree + 1)
        partial = [
            ((*start, power), left)
            for start, rest in partial
            for power in range(rest // weight, -1, -1)
            if (left := rest - power * weight) == 0 or left >= least
        ]
    return [monomial for monomial, rest in partial if rest == 0]


def linear_combination(terms: Iterable[tuple[Polynomial, Invariant]]) -> Invariant:
    """With polynomials in theta as the coefficients."""
    total: dict[int, Polynomial] = {}
    for factor, invariant in terms:
        for j, part in invariant.items():
            total[j] = total[j] + factor * part if j in total else factor * part
    return {j: total[j] for j in sorted(total) if total[j]}


class Rewriter:
    """Arithmetic in theta and eta. Only what the syzygies do not give is solved for in the original variables."""

    def __init__(self, ring: InvariantRing) -> None:
        self.ring, self.variable_count = ring, ring.group.variable_count
        self._one = Polynomial.constant(1, self.variable_count)
        self._expansions: dict[tuple[Monomial, int], Polynomial] = {}
        self._kept_terms = 0
        self._words: dict[Word, Invariant] = {}
        self._system = Memo(self._linear_system)
        self._exponents = Memo(self._leading_exponents)

    def __getstate__(self) -> dict[str, object]:
        """The expansions are large, and quicker to multiply out again than to pickle."""
        return vars(self) | {"_expansions": {}, "_kept_terms": 0}

    def expansion(self, monomial: Monomial, secondary: int = 0) -> Polynomial:
        """theta^monomial * eta_secondary in the original variables."""
        ring, path = self.ring, []
        if self._kept_terms > _MAX_KEPT_TERMS:
            self._expansions, self._kept_terms = {}, 0
        while any(monomial) and (monomial, secondary) not in self._expansions:
            path.append((monomial, k := next(k for k, exponent in enumerate(monomial) if exponent)))
            monomial = (*monomial[:k], monomial[k] - 1, *monomial[k + 1 :])
        if (monomial, secondary) not in self._expansions:
            eta = ring.secondary(ring.degree_of(ring.words[secondary]))[secondary]
            self._expansions[monomial, secondary] = eta.vector[0]
        product = self._expansions[monomial, secondary]
        for multiple, k in reversed(path):
            deadline.check()
            product = self._expansions[multiple, secondary] = product * ring.primary.form(k)
            self._kept_terms += len(product)
        return product

    def rewrite(self, polynomial: Polynomial) -> Invariant:
        """The polynomial must be invariant."""
        parts = self.rewrite_forms(list(polynomial.homogeneous_parts().values()))
        return linear_combination((self._one, part) for part in parts)

    def rewrite_forms(self, forms: Sequence[Polynomial]) -> list[Invariant]:
        """Homogeneous invariants. Those of one degree share an elimination."""
        by_degree: dict[int, list[int]] = defaultdict(list)
        for k, form in enumerate(forms):
            by_degree[form.degree].append(k)
        results: dict[int, Invariant] = {k: {} for k in by_degree.pop(-1, [])}
        for degree, numbers in by_degree.items():
            own = [forms[k] for k in numbers]
            exponents = self._exponents(degree)
            results.update(zip(numbers, [self._subduct(f, exponents) for f in own] if exponents else self._solve(own)))
        return [results[k] for k in range(len(forms))]

    def times(self, irreducible: int, invariant: Invariant) -> Invariant:
        """The product with an irreducible secondary invariant."""
        deadline.check()
        return linear_combination((part, self.product(self._longer(j, irreducible))) for j, part in invariant.items())

    def _longer(self, secondary: int, irreducible: int) -> Word:
        return tuple(sorted((irreducible, *self.ring.words[secondary]), reverse=True))

    def product(self, word: Word) -> Invariant:
        """A product of irreducible secondary invariants."""
        ring = self.ring
        if word not in self._words:
            obstructions = ring.obstructions(ring.degree_of(word))
            if word in ring.numbers:
                self._words[word] = {ring.numbers[word]: self._one}
            elif word in obstructions:
                self._words.update(zip(obstructions, self.rewrite_forms(list(map(self._expanded, obstructions)))))
            else:
                k = next(k for k in range(len(word)) if word[:k] + word[k + 1 :] not in ring.numbers)
                self._words[word] = self.times(word[k], self.product(word[:k] + word[k + 1 :]))
        return self._words[word]

    def _expanded(self, obstruction: Word) -> Polynomial:
        one = (0,) * self.variable_count
        return self.expansion(one, obstruction[0]) * self.expansion(one, self.ring.numbers[obstruction[1:]])

    def _leading_exponents(self, degree: int) -> Callable[[Monomial], Monomial] | None:
        """Where products of theta have distinct leading monomials and span, the product with a given one."""
        primary = self.ring.primary
        used = [k for k, d in enumerate(primary.degrees) if d <= degree]
        leading = fmpq_mat(len(used), self.variable_count, [e for k in used for e in _leading(primary.form(k))[0]])
        if len(self.ring.secondary(degree)) > 1 or leading.rank() < len(used):
            return None
        return partial(self._exponents_for, used, (leading * leading.transpose()).solve(leading).transpose())

    def _exponents_for(self, used: list[int], inverse: fmpq_mat, monomial: Monomial) -> Monomial:
        powers = dict(zip(used, (fmpq_mat(1, self.variable_count, monomial) * inverse).entries()))
        return tuple(int(powers.get(k, ZERO)) for k in range(self.variable_count))

    def _subduct(self, form: Polynomial, exponents: Callable[[Monomial], Monomial]) -> Invariant:
        terms: dict[Monomial, Number] = {}
        while form:
            deadline.check()
            monomial, coefficient = _leading(form)
            powers = exponents(monomial)
            if min(powers, default=0) < 0 or _leading(product := self.expansion(powers))[0] != monomial:
                raise ArithmeticError("a polynomial to be rewritten is not invariant")
            terms[powers] = coefficient / _leading(product)[1]
            form -= product * terms[powers]
        return {0: Polynomial.of(terms, self.variable_count)}

    def _linear_system(self, degree: int) -> tuple[list[tuple[Monomial, int]], list[Monomial], Matrix]:
        """The products of one degree, monomials whose coefficients determine an invariant, and those coefficients."""
        ring = self.ring
        progress.report(f"rewriting in degree {degree}")
        unknowns = [
            (monomial, j)
            for j, eta in enumerate(ring.secondary(degree))
            for monomial in weighted_monomials(degree - eta.degree, ring.primary.degrees)
        ]
        if len(unknowns) > _MAX_UNKNOWNS:
            raise TooLarge(
                f"rewriting an invariant of degree {degree} has {len(unknowns)} unknowns; the limit is {_MAX_UNKNOWNS}"
            )
        monomials = monomials_of_degree(degree, self.variable_count)
        if isinstance(ring.group, SignedGroup):
            monomials = [_leading(orbit)[0] for orbit in ring.averages.invariants(monomials)]
        table = coefficient_matrix([self.expansion(*unknown) for unknown in unknowns], monomials)
        if len(monomials) > len(unknowns):
            _, pivots = table.echelon()
            monomials, table = [monomials[k] for k in pivots], table.take_columns(pivots)
        if len(monomials) != len(unknowns):
            raise ArithmeticError(f"the products of theta and eta are no basis of the invariants of degree {degree}")
        return unknowns, monomials, table.T

    def _solve(self, forms: Sequence[Polynomial]) -> list[Invariant]:
        unknowns, monomials, table = self._system(forms[0].degree)
        results: list[Invariant] = []
        for row in table.solve(coefficient_matrix(forms, monomials).T).T.rows():
            parts: dict[int, dict[Monomial, Number]] = defaultdict(dict)
            for (monomial, j), coefficient in zip(unknowns, row):
                if coefficient:
                    parts[j][monomial] = coefficient
            results.append({j: Polynomial.of(terms, self.variable_count) for j, terms in parts.items()})
        return results


def _leading(form: Polynomial) -> tuple[Monomial, Number]:
    """Without listing the other terms."""
    monomial = max(tuple(map(int, part.monomial(0))) for part in form.parts if part)
    return monomial, form.field.element([part[monomial] for part in form.parts])
