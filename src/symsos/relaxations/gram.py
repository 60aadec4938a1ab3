"""f - bound as a sum of squares, with one Gram block for each irreducible representation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from symsos import clock
from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Polynomial, combination
from symsos.certificates.model import Functional, Squares, SumOfSquares
from symsos.groups.bases import AdaptedBasis, adapted_bases
from symsos.groups.group import FiniteGroup, SignedGroup
from symsos.relaxations.coordinates import OrbitCoordinates
from symsos.relaxations.newton import half_polytope
from symsos.sdp.program import Program, Row, Solution


@dataclass(frozen=True)
class GramRelaxation:
    """With a free bound, that is the program's one free variable, and it minimises minus the bound."""

    program: Program
    bases: Sequence[AdaptedBasis]
    coordinates: OrbitCoordinates

    def proof(self, solution: Solution) -> SumOfSquares:
        group = self.coordinates.group
        pairs = [
            (b if block.face is None else b.combined(block.face), block.gram)
            for b, block in zip(self.bases, solution.blocks)
            if block.gram.height
        ]
        squares = [Squares(basis.vectors, gram, basis.form) for basis, gram in pairs]
        return SumOfSquares([group.images(g) for g in group.generators], squares)

    def functional(self, multipliers: Sequence[Number]) -> Functional:
        orbits = zip(self.coordinates.orbits, multipliers)
        return Functional({monomial: sign * y for signs, y in orbits if y for monomial, sign in signs.items()})


def gram_relaxation(polynomial: Polynomial, group: FiniteGroup, free_bound: bool) -> GramRelaxation:
    count = polynomial.count
    with clock.stage("bases"):
        support = set(polynomial.terms) | ({(0,) * count} if free_bound else set())
        bases = adapted_bases(group, half_polytope(support, count))
    with clock.stage("program"):
        coordinates = OrbitCoordinates(
            group if isinstance(group, SignedGroup) else SignedGroup(count), polynomial.degree
        )
        columns = [column for basis in bases for column in _gram_columns(basis, coordinates)]
        objective: Row = {len(columns): -ONE} if free_bound else {}
        columns += [coordinates.of(Polynomial.constant(1, count))] * free_bound
        right = coordinates.of(polynomial)
        rows: list[Row] = [{} for _ in coordinates.orbits]
        for variable, column in enumerate(columns):
            for number, coefficient in column.items():
                rows[number][variable] = coefficient
        sizes = [len(basis.vectors) for basis in bases]
        program = Program(sizes, rows, [right.get(k, ZERO) for k in range(len(rows))], objective, len(objective))
    return GramRelaxation(program, bases, coordinates)


def _gram_columns(basis: AdaptedBasis, coordinates: OrbitCoordinates) -> Iterator[Row]:
    """The coordinates of what each entry of the lower triangle contributes."""
    if basis.form is None:
        packed = [coordinates.packed(vector[0]) for vector in basis.vectors]
        for k, left in enumerate(packed):
            clock.check()
            yield from (coordinates.of_product(left, packed[j], 1 if j == k else 2) for j in range(k + 1))
        return
    for k, vector in enumerate(basis.vectors):
        clock.check()
        lowered = [combination(row, vector) for row in basis.form.rows()]
        for j in range(k + 1):
            inner = Polynomial.sum((a * b for a, b in zip(lowered, basis.vectors[j])), vector[0].count)
            yield coordinates.of(inner if j == k else inner * 2)
