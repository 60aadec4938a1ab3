"""Proves the sign of a factor of the denominator, so that it can be cancelled."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice, product

from symsos.algebra.polynomials import Polynomial
from symsos.groups.group import SignedGroup
from symsos.problems.goal import Aim, Goal
from symsos.problems.options import Options
from symsos.problems.proofs import Proof
from symsos.runtime import deadline
from symsos.search import tuning
from symsos.search.outcomes import Proved
from symsos.search.prepared import Prepared
from symsos.search.scheduler import within


def prove_sign(
    polynomial: Polynomial, goal: Goal, options: Options, levels: int = tuning.SIGN_LEVELS
) -> tuple[Polynomial, Proof] | None:
    """The polynomial or its negative, with the proof that it is nonnegative under the goal's constraints."""
    plain = Goal(Aim.NONNEGATIVE, polynomial, polynomial**0, goal.constraints, group=SignedGroup(goal.variable_count))
    options = replace(options, oracle=None)
    choices = [
        Prepared.alone(replace(plain, numerator=p), options, uses_zeros=False) for p in (polynomial, -polynomial)
    ]

    def prove_either() -> tuple[Polynomial, Proof] | None:
        for shape, choice in product(islice(choices[0].hierarchy.shapes(), levels), choices):
            for outcome in choice.prove(shape, tuning.FIRST_DIGITS, None, "the sign of a factor"):
                if isinstance(outcome, Proved):
                    return choice.goal.numerator, outcome.proof
            deadline.check()
        return None

    return within(deadline.remaining() * tuning.SIGN_SHARE_OF_TIME, prove_either)
