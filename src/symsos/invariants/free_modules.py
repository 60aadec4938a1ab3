"""A module of equivariants: its free basis over the primary invariants, and the Pi matrix of that basis."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial

from symsos.algebra.fields import Field
from symsos.algebra.matrices import Matrix
from symsos.algebra.modular import Residues
from symsos.algebra.polynomials import Monomial, Polynomial, combination
from symsos.groups.representations import Representation, SignRepresentation
from symsos.invariants.averages import Vector
from symsos.invariants.molien import Component
from symsos.invariants.normal_form import Invariant, Rewriter
from symsos.invariants.ring import Generator, InvariantRing
from symsos.runtime import deadline


class FreeBasis:
    """Grows degree by degree: first by multiples of earlier elements, then by `candidates(degree)`.

    Together these must span modulo the primary invariants. `counts`, from a Molien series, end each search early.
    """

    def __init__(
        self,
        ring: InvariantRing,
        field: Field,
        candidates: Callable[[int], Iterable[Vector]],
        counts: Sequence[int] | None = None,
    ) -> None:
        self.ring, self.field, self._candidates, self._counts = ring, field, candidates, counts
        self._elements: list[Generator] = []
        self._residues: dict[int, Residues] = {}
        self._reached = -1

    def up_to(self, degree: int) -> list[Generator]:
        while self._reached < min(degree, self.ring.top):
            self._elements += self._select(self._reached + 1)
            self._reached += 1
        return [element for element in self._elements if element.degree <= degree]

    def _select(self, degree: int) -> list[Generator]:
        wanted = None if self._counts is None else sum(self._counts[degree : degree + 1])
        if wanted == 0:
            return []
        if wanted == 1 and not self._elements:  # nothing lower exists, so any equivariant will do
            return [Generator(degree, next(iter(self._candidates(degree))))]
        found, span = list[Generator](), None
        for origin, vector, residue in self._spanning(degree):
            span = span or self.ring.coinvariants(self.field).span(degree)
            if span.add(residue):
                self._residues[len(self._elements) + len(found)] = residue
                factor = self.ring.secondary(degree)[origin[0]].vector[0] if origin else 1
                found.append(Generator(degree, [p * factor for p in vector], origin))
            if len(found) == wanted:
                break
        if wanted is not None and len(found) != wanted:
            raise ArithmeticError(f"the equivariants of degree {degree} do not match the Molien series")
        return found

    def _spanning(self, degree: int) -> Iterator[tuple[tuple[int, int] | None, Vector, Residues]]:
        """A multiple comes with the vector that is still to be multiplied."""
        coinvariants = self.ring.coinvariants(self.field)
        coinvariants.quotient.basis(degree)
        reach = degree - self._elements[0].degree if self._elements else 0
        secondary = self.ring.secondary(reach)
        for j in self.ring.irreducible(reach):
            for k, element in enumerate(self._elements):
                if secondary[j].degree + element.degree == degree:
                    deadline.check()
                    if k not in self._residues:
                        self._residues[k] = coinvariants.residue(element.vector[0])
                    residue = coinvariants.multiple(secondary[j].vector[0], self._residues[k], element.degree)
                    yield (j, k), element.vector, residue
        yield from ((None, vector, coinvariants.residue(vector[0])) for vector in self._candidates(degree))


class FreeModule:
    """`basis(degree)` lists the free basis up to a degree, and `form()` is the invariant inner product."""

    def __init__(self, rewriter: Rewriter, basis: Callable[[int], list[Generator]], form: Callable[[], Matrix]) -> None:
        self.rewriter, self.basis, self.form = rewriter, basis, form
        self._entries: dict[tuple[int, int], Invariant] = {}

    def pi(self, degree: int) -> list[list[Invariant]]:
        """The inner products of the basis up to a degree. A multiple's row follows from an earlier row."""
        basis, entries = self.basis(degree), self._entries
        missing = [(k, j) for k in range(len(basis)) for j in range(k + 1) if (k, j) not in entries]
        fresh = [(k, j) for k, j in missing if not basis[k].origin and not basis[j].origin]
        lowered = cache(lambda k: [combination(row, basis[k].vector) for row in self.form().rows()])
        products = [_dot(lowered(j), basis[k].vector) for k, j in fresh]
        entries.update(zip(fresh, self.rewriter.rewrite_forms(products)))
        for k, j in missing:
            choices = [(origin, other) for own, other in ((k, j), (j, k)) if (origin := basis[own].origin)]
            if choices:
                (eta, earlier), other = min(choices)
                entries[k, j] = self.rewriter.times(eta, entries[max(earlier, other), min(earlier, other)])
        return [[entries[max(k, j), min(k, j)] for j in range(len(basis))] for k in range(len(basis))]


def _dot(left: Vector, right: Vector) -> Polynomial:
    deadline.check()
    return Polynomial.sum((a * b for a, b in zip(left, right)), left[0].variable_count)


def generator_counts(ring: InvariantRing, component: Component) -> list[int]:
    """How many elements of each degree a free basis has."""
    return [int(c) * component.endomorphisms for c in component.series.over(ring.primary.degrees).numerator.coeffs()]


def real_module(rewriter: Rewriter, component: Component) -> FreeModule:
    """The equivariants of a real irreducible representation. The trivial one has the secondary invariants."""
    ring, representation = rewriter.ring, component.representation
    form = partial(getattr, representation, "form")  # it is computed on use
    if component.series.lowest_degree == 0:
        return FreeModule(rewriter, ring.secondary, form)
    candidates = partial(_candidates, ring, representation, ring.averages.equivariants(representation))
    basis = FreeBasis(ring, representation.field, candidates, generator_counts(ring, component))
    return FreeModule(rewriter, basis.up_to, form)


def _candidates(
    ring: InvariantRing,
    representation: Representation,
    in_orbits: Callable[[Iterable[Monomial]], Iterator[Vector]],
    degree: int,
) -> Iterator[Vector]:
    if isinstance(representation, SignRepresentation) and degree == sum(representation.monomial):
        yield [Polynomial.of({representation.monomial: 1}, ring.group.variable_count)]
    yield from in_orbits(ring.coinvariants(representation.field).monomials(degree))
