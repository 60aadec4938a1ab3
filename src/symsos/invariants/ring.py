"""The Hironaka decomposition of an invariant ring: a free module over the primary invariants theta."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod

from symsos.algebra.fields import Field, join
from symsos.algebra.modular import ModularMap, Residues, Span
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.groups.group import FiniteGroup
from symsos.invariants.averages import Averages, Vector
from symsos.invariants.molien import Molien
from symsos.invariants.parameters import Parameters, reduction_for
from symsos.invariants.primary import MAX_PRODUCT, primary_invariants
from symsos.invariants.quotient import Quotient, Terms
from symsos.runtime import deadline, progress

Word = tuple[int, ...]  # a product of irreducible secondary invariants, by their falling numbers


@dataclass(frozen=True)
class Generator:
    """An element of a free basis. `origin` is (j, k) if it is secondary invariant j times the earlier element k."""

    degree: int
    vector: Vector
    origin: tuple[int, int] | None = None


class Coinvariants:
    """The polynomials over a field modulo the primary invariants. By Nakayama's lemma, a basis of a module
    here is a free basis over those. The components of an equivariant vanish together, so the first stands for it."""

    def __init__(self, primary: Parameters, reduction: ModularMap) -> None:
        self._primary, self.reduction = primary, reduction
        self.quotient = Quotient(primary.degrees, self._primary_terms, reduction.prime)

    def _primary_terms(self, number: int) -> Terms:
        return self.reduction.terms(self._primary.form(number))

    def monomials(self, degree: int) -> list[Monomial]:
        """A basis, in fewest variables first, as their orbits are short."""
        return sorted(self.quotient.basis(degree), key=lambda m: (m.count(0), m), reverse=True)

    def span(self, degree: int) -> Span:
        return Span(len(self.quotient.basis(degree)), self.reduction.prime)

    def residue(self, form: Polynomial) -> Residues:
        self.quotient.basis(form.degree)
        return self.quotient.residue(self.reduction.terms(form))

    def multiple(self, form: Polynomial, residue: Residues, degree: int) -> Residues:
        return self.quotient.multiple(self.reduction.terms(form), residue, degree)


class InvariantRing:
    """Computed degree by degree, on use. Secondary invariants are products of earlier ones where they can be.

    Those products are the standard monomials of a Groebner basis of the syzygies, whose leading terms are
    the `obstructions`. Without given `primary` invariants, `most` limits the search for them.
    """

    def __init__(self, group: FiniteGroup, primary: Parameters | None = None, most: int = MAX_PRODUCT) -> None:
        self.group, self._given, self._most = group, primary, most
        self.molien, self.averages = Molien(group), Averages(group)
        self.words: list[Word] = [()]
        self.numbers: dict[Word, int] = {(): 0}
        self._secondary = [Generator(0, [Polynomial.constant(1, group.variable_count)])]
        self._obstructions: list[list[Word]] = [[]]  # by degree
        self._residues: dict[int, Residues] = {}
        self._coinvariants: dict[Field, Coinvariants] = {}

    @cached_property
    def primary(self) -> Parameters:
        return self._given or primary_invariants(self.molien, self.averages, self._most)

    @property
    def rank(self) -> int:
        """The number of secondary invariants."""
        return prod(self.primary.degrees) // self.group.order

    @property
    def top(self) -> int:
        """No module has a generator of higher degree."""
        return sum(self.primary.degrees) - self.group.variable_count

    @cached_property
    def field(self) -> Field:
        return join(self.group.field, self.primary.field)

    def coinvariants(self, field: Field) -> Coinvariants:
        field = join(self.field, field)
        if field not in self._coinvariants:
            self._coinvariants[field] = Coinvariants(self.primary, reduction_for(self.group, field))
        return self._coinvariants[field]

    def secondary(self, degree: int) -> list[Generator]:
        """Up to this degree; the first is 1."""
        while len(self._obstructions) <= min(degree, self.top) and len(self._secondary) < self.rank:
            self._extend()
        return [eta for eta in self._secondary if eta.degree <= degree]

    def irreducible(self, degree: int) -> list[int]:
        """The numbers of the secondary invariants up to this degree that are no products."""
        return [j for j in range(len(self.secondary(degree))) if self.words[j] == (j,)]

    def obstructions(self, degree: int) -> list[Word]:
        """The products of this degree that are not secondary invariants, while all their proper divisors are."""
        while len(self._obstructions) <= degree:
            self._extend()
        return self._obstructions[degree]

    def degree_of(self, word: Word) -> int:
        return sum(self._secondary[j].degree for j in word)

    @cached_property
    def _counts(self) -> list[int] | None:
        series = self.molien.invariants
        return list(map(int, series.over(self.primary.degrees).numerator.coeffs())) if series else None

    def _wanted(self, degree: int) -> int | None:
        """How many secondary invariants the Molien series asks for; None if the group is too large to have one."""
        if degree > self.top or len(self._secondary) == self.rank:
            return 0
        return None if self._counts is None else sum(self._counts[degree : degree + 1])

    def _extend(self) -> None:
        degree = len(self._obstructions)
        products, wanted = self._products(degree), self._wanted(degree)
        found: list[tuple[Word, Polynomial, Residues]] = []
        if wanted != 0:
            progress.report(f"secondary invariants of degree {degree}")
            span = self.coinvariants(self.field).span(degree)
            for word, form, residue in self._candidates(degree, products):
                if span.add(residue):
                    factors = form or self._secondary[word[0]].vector[0] * self._cofactor(word).vector[0]
                    found.append((word or (len(self.words) + len(found),), factors, residue))
                if len(found) == wanted:
                    break
        if wanted is not None and len(found) != wanted:
            raise ArithmeticError(f"the secondary invariants of degree {degree} do not match the Molien series")
        # Only now is anything recorded, so that running out of time leaves the ring usable.
        for word, polynomial, residue in found:
            self._residues[len(self.words)] = residue
            self._secondary.append(Generator(degree, [polynomial], (word[0], self.numbers[word[1:]])))
            self.numbers[word] = len(self.words)
            self.words.append(word)
        self._obstructions.append([word for word in products if word not in self.numbers])

    def _cofactor(self, word: Word) -> Generator:
        return self._secondary[self.numbers[word[1:]]]

    def _products(self, degree: int) -> list[Word]:
        """In a monomial order in which a new irreducible invariant comes last."""
        words = [
            (j, *word)
            for j, irreducible in enumerate(self._secondary)
            if self.words[j] == (j,)
            for word, eta in zip(self.words[1:], self._secondary[1:])
            if irreducible.degree + eta.degree == degree and j >= word[0]
        ]
        return sorted(w for w in words if all(w[:k] + w[k + 1 :] in self.numbers for k in range(len(w))))

    def _candidates(self, degree: int, products: list[Word]) -> Iterator[tuple[Word, Polynomial | None, Residues]]:
        coinvariants = self.coinvariants(self.field)
        for word in products:
            deadline.check()
            lowest, rest = self._secondary[word[-1]], self._residues[self.numbers[word[:-1]]]
            yield word, None, coinvariants.multiple(lowest.vector[0], rest, degree - lowest.degree)
        for form in self.averages.invariants(coinvariants.monomials(degree)):
            yield (), form, coinvariants.residue(form)
