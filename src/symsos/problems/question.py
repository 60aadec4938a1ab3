"""A goal together with how the user put it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.problems.cases import Clauses
from symsos.problems.circuits import Circuit
from symsos.problems.families import Family
from symsos.problems.goal import Goal
from symsos.problems.guards import Guards
from symsos.problems.proofs import Claim, Point
from symsos.syntax.symbols import Symbols


@dataclass(frozen=True)
class Question:
    """The certificate will state `claim`, and the verifier will derive the same `goal` from that text."""

    claim: Claim
    goal: Goal
    symbols: Symbols
    meanings: Mapping[str, Polynomial]  # with a dimension: each name but x, in the power sums
    equality: Polynomial | None = None  # for a strict statement: zero where its two sides are equal
    unstated_signs: Sequence[str] = ()  # variables whose symbols assume a sign that is not among the constraints
    # Reads the claim with a variable for each root and divisor; None with a matrix or a dimension.
    clauses: Callable[[], Clauses] | None = None
    has_roots: bool = False  # or abs, min or max. Then `goal` has only the aim, and `clauses` all else.
    family: Family | None = None  # if set, this is what is asked, and `goal` is only its first member
    circuit: Circuit | None = None  # of a statement to prove with logic, in place of `goal`
    guards: Guards | None = None  # with logic, if anything divides or stands under an even root

    @property
    def variables(self) -> Sequence[str]:
        return [*self.claim.variables, *self.claim.vector]

    def admits(self, point: Sequence[Number]) -> bool:
        """Whether the point meets what SymPy symbols assume of the variables."""
        return all(self.symbols.admits(name, value) for name, value in zip(self.variables, point))

    def as_asked(self, value: Number) -> Number:
        """A value of the goal's quotient as one of the user's expression, which is its negative for a maximum."""
        return -value if self.claim.maximand else value

    def named_values(self, point: Point) -> dict[str, Number]:
        values = self.goal.values_at(point)
        if point.counts is None:
            return dict(zip(self.variables, values))
        return {name: meaning(values) for name, meaning in self.meanings.items()}
