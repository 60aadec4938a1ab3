"""What a certificate holds, as exact objects."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from symsos.algebra.fields import Field, Number, field_of
from symsos.algebra.matrices import Matrix
from symsos.algebra.polynomials import Monomial, Polynomial


@dataclass(frozen=True)
class Claim:
    """`statement` is an inequality, or a polynomial that is asked to have a lower bound."""

    variables: Sequence[str]
    statement: str
    radicands: frozenset[int] = frozenset()  # each k for which the statement writes sqrt(k)


@dataclass(frozen=True)
class Squares:
    """The sum of gram[k, l] * vectors[k] * form * vectors[l]^T. Without a form, each vector has one component."""

    vectors: Sequence[Sequence[Polynomial]]
    gram: Matrix
    form: Matrix | None = None

    def fields(self) -> Iterator[Field]:
        yield from (p.field for vector in self.vectors for p in vector)
        yield from (matrix.field for matrix in (self.gram, self.form) if matrix is not None)


@dataclass(frozen=True)
class SumOfSquares:
    """The polynomial is the average of the squares over the signed permutations that `symmetry` generates."""

    status: ClassVar[str] = "proved"
    symmetry: Sequence[Sequence[Polynomial]]
    squares: Sequence[Squares]

    def fields(self) -> Iterator[Field]:
        return (field for block in self.squares for field in block.fields())


@dataclass(frozen=True)
class Point:
    status: ClassVar[str] = "disproved"
    coordinates: Sequence[Number]

    def fields(self) -> Iterator[Field]:
        yield field_of(self.coordinates)


@dataclass(frozen=True)
class Curve:
    """Coordinates in two variables, t and 1/t."""

    status: ClassVar[str] = "unbounded"
    coordinates: Sequence[Polynomial]

    def fields(self) -> Iterator[Field]:
        return (x.field for x in self.coordinates)


@dataclass(frozen=True)
class Functional:
    """A linear functional, by its nonzero values on monomials."""

    status: ClassVar[str] = "not-sos"
    values: Mapping[Monomial, Number]

    def fields(self) -> Iterator[Field]:
        yield field_of(self.values.values())


Proof = SumOfSquares | Point | Curve | Functional
