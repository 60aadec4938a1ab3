"""Proofs by clauses, for claims with roots or logic and for changes of variables: docs/certificates.md has the rule.

Within one derivation, variables keep their numbers. Its polynomials may belong to rings of different sizes, each with
the first so many of them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from symsos.algebra.fields import ONE, Field, Number, field_of
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.problems.definitions import Let
from symsos.problems.proofs import Proof


@dataclass(frozen=True)
class Summand:
    """weight * square^2 * the product of the facts."""

    given: Sequence[Fact] = ()
    weight: Number = ONE
    square: Polynomial | None = None


@dataclass(frozen=True)
class Have:
    """The fact follows from its premises, as (product of `times`) * fact = summands + multiples of equations."""

    fact: Fact
    summands: Sequence[Summand] = ()
    times: Sequence[Fact] = ()
    ideal: Sequence[tuple[Fact, Polynomial]] = ()

    @property
    def premises(self) -> list[Fact]:
        return [*self.times, *(f for summand in self.summands for f in summand.given), *(f for f, _ in self.ideal)]

    def polynomials(self) -> Iterator[Polynomial]:
        yield from (fact.polynomial for fact in (self.fact, *self.premises))
        yield from (cofactor for _, cofactor in self.ideal)
        yield from (summand.square for summand in self.summands if summand.square is not None)
        yield from (Polynomial.constant(summand.weight, 0) for summand in self.summands)


@dataclass(frozen=True, eq=False)
class Lemma:
    """In variables of its own, the statement follows from the facts. Without a statement, they have no point.

    The proof is a Derivation, or an ordinary one that numbers `given`.
    """

    variable_count: int
    given: Sequence[Fact]
    statement: Fact | None
    proof: Proof


@dataclass(frozen=True)
class Use:
    """The lemma holds with these values for its variables."""

    lemma: Lemma
    at: Sequence[Polynomial]

    def polynomials(self) -> Iterator[Polynomial]:
        yield from self.at
        yield from (fact.polynomial for fact in (*self.lemma.given, self.lemma.statement) if fact)


@dataclass(frozen=True)
class Learn:
    """One of the facts holds, since their negations propagate to a conflict."""

    facts: Sequence[Fact]

    def polynomials(self) -> Iterator[Polynomial]:
        return (fact.polynomial for fact in self.facts)


Step = Let | Have | Use | Learn


@dataclass(frozen=True)
class Derivation:
    """With the clauses of these steps, the constraints and the negated statement propagate to a conflict."""

    steps: Sequence[Step]
    status: str = "proved"  # or "infeasible", if the statement takes no part

    def lemmas(self) -> list[Lemma]:
        """All that it rests on, each once, and each after those that it uses itself."""
        found: dict[Lemma, None] = {}
        for lemma in (step.lemma for step in self.steps if isinstance(step, Use)):
            if lemma not in found:
                found |= dict.fromkeys(lemma.proof.lemmas() if isinstance(lemma.proof, Derivation) else ())
                found[lemma] = None
        return list(found)

    def fields(self) -> Iterator[Field]:
        for proof in (self, *(lemma.proof for lemma in self.lemmas())):
            if isinstance(proof, Derivation):
                yield from (p.field for step in proof.steps for p in step.polynomials())
            else:
                yield from proof.fields()


@dataclass(frozen=True)
class Model:
    """Values of the claim's variables at which it is defined, its constraints hold and its statement fails."""

    status: ClassVar[str] = "disproved"
    coordinates: Sequence[Number]

    def fields(self) -> Iterator[Field]:
        yield field_of(self.coordinates)
