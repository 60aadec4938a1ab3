"""What a node of a proof has to show, and how the steps before an identity change that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod

from symsos.algebra.fields import ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.certificates.claims import ParsedClaim
from symsos.syntax.expressions import names_in


@dataclass(frozen=True)
class Target:
    """polynomial >= bound wherever the constraints hold. The bound is kept apart only to be shown as it was stated."""

    polynomial: Polynomial
    constraints: Sequence[Fact]
    bound: Number = ZERO

    @property
    def difference(self) -> Polynomial:
        """What must be nonnegative."""
        return self.polynomial - self.bound

    def times(self, given: Sequence[int]) -> Target:
        """This target multiplied by the constraints with these numbers."""
        factors = (self.constraints[k].polynomial for k in given)
        return Target(prod(factors, start=self.difference), self.constraints)


def statement_target(claim: ParsedClaim, margin: Number = ZERO) -> Target:
    """That the claim's statement, less the margin and then cleared of its divisors, is nonnegative."""
    numerator, denominator = claim.divisors.fraction(claim.inequality.difference)
    if denominator.degree > 0:
        return Target(numerator - denominator * margin, claim.constraints)
    bound = _stated_bound(claim)
    return Target(numerator + bound, claim.constraints, bound + denominator.constant_term * margin)


def contradiction_target(claim: ParsedClaim, *further: Fact) -> Target:
    """That -1 is nonnegative under the claim's constraints, followed by the further ones."""
    return Target(Polynomial.constant(-1, len(claim.variables)), [*claim.constraints, *further])


def _stated_bound(claim: ParsedClaim) -> Number:
    """The number c in a statement `f >= c` or `f > c`. For any other statement, 0."""
    link = claim.inequality
    if link.relation in (">=", ">") and names_in(link.right).isdisjoint(claim.variables):
        return claim.divisors.expanded(link.right).constant_term
    return ZERO
