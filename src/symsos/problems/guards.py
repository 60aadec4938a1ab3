"""The side conditions of a formula: divisors that are not zero, and even roots of what is not negative."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from symsos.algebra.system import Fact


class SideCondition(NamedTuple):
    fact: Fact
    consequences: Sequence[Fact]  # what the auxiliary variable meets where the fact holds


@dataclass(frozen=True)
class Guards:
    """The search assumes every side condition, but a counterexample need only meet those that its logic forces.

    In `x = 0 or 1/x > 5` the first part guards the division. A proof is about the user's statement only if each
    such `open` condition follows from what is `known` at any counterexample.
    """

    variable_count: int
    auxiliary_count: int  # a proof starts with so many steps, which name the last variables
    known: Sequence[Fact]
    open: Sequence[SideCondition]  # inner ones first
