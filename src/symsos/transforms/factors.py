"""Lowers the degree of a quotient by cancelling the factors whose signs can be proved."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import prod

from symsos.algebra.fields import QQ, Number
from symsos.algebra.polynomials import Polynomial
from symsos.problems.goal import Goal
from symsos.problems.proofs import Factor, Factorisation, Proof, TimesStrict
from symsos.transforms.transform import Transform

# Gives the polynomial or its negative, with the proof that this is nonnegative under the goal's constraints.
SignProver = Callable[[Polynomial, Goal], tuple[Polynomial, Proof] | None]


@dataclass(frozen=True)
class CancelFactors(Transform):
    """The original numerator and denominator are the new ones times `factors`, each of which is nonnegative."""

    factors: Sequence[Factor]

    @classmethod
    def apply(cls, goal: Goal, prove_sign: SignProver = lambda *_: None) -> CancelFactors | None:
        """A common factor whose sign cannot be proved stays in both, once."""
        numerator, denominator = goal.numerator, goal.denominator
        if denominator.degree == 0 or denominator.field is not QQ or goal.matrix_size:
            return None
        common = denominator.parts[0]
        for part in numerator.parts:
            common = common.gcd(part)
        factors = []
        for irreducible, power in common.factor()[1]:
            polynomial = Polynomial([irreducible])
            if power % 2 and (signed := prove_sign(polynomial, goal)):
                factors.append(Factor(signed[0], power, signed[1]))
            elif power > 1:
                factors.append(Factor(polynomial, power - power % 2))
        for factor in factors:
            numerator, denominator = (p.divided_by(factor.polynomial**factor.power) for p in (numerator, denominator))
        return cls(replace(goal, numerator=numerator, denominator=denominator), factors) if factors else None

    def lift_proof(self, proof: Proof, bound: Number) -> Proof:
        return with_factors(self.factors, self.goal.at_bound(bound), proof)


def with_factors(factors: Sequence[Factor], goal: Goal, proof: Proof) -> Proof:
    """From a proof that the goal's numerator is nonnegative, one for the numerator times nonnegative factors.

    The format has one order: strict constraints multiply first, and then comes one flat list of factors.
    """
    if isinstance(proof, TimesStrict):
        product = prod((goal.constraints[k].polynomial for k in proof.given), start=goal.numerator)
        return TimesStrict(proof.given, with_factors(factors, replace(goal, numerator=product), proof.proof))
    if isinstance(proof, Factorisation):
        return Factorisation([*factors, *proof.factors])
    return Factorisation([*factors, Factor(goal.numerator, 1, proof)])
