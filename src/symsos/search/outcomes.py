"""What can come of an attempt. Outcomes never change."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from symsos.algebra.fields import Number
from symsos.groups.group import FiniteGroup
from symsos.points.explorer import Sample
from symsos.problems.proofs import Proof


@dataclass(frozen=True)
class Trial:
    """What was tried. Only a relaxation of the goal itself has a level."""

    description: str
    level: int | None = None
    blocks: tuple[int, ...] | None = None
    is_sparse: bool = False


@dataclass(frozen=True)
class Proved:
    """The statement holds, or no point meets the constraints."""

    trial: Trial
    proof: Proof


@dataclass(frozen=True)
class Refuted:
    """By a counterexample, a falling curve, or a functional that shows that there is no sum of squares."""

    trial: Trial
    proof: Proof
    sample: Sample | None = None
    caveat: str | None = None  # what to tell the user if the verifier refuses it, where that is to be expected


@dataclass(frozen=True)
class Bounded:
    trial: Trial
    proof: Proof
    bound: Number
    is_within_gap: bool  # of its relaxation's optimum
    is_optimal: bool  # it is that optimum itself
    guide: Proof | None = None  # the proof before it was lifted, in the variables of the search for points


@dataclass(frozen=True)
class Attained:
    """The quotient has this value at a feasible point."""

    trial: Trial
    sample: Sample


class Why(Enum):
    NO_POINT = auto()
    NO_PROOF = auto()  # the relaxation seems to have no solution
    UNDECIDED = auto()  # at this precision
    TOO_LARGE = auto()
    GAVE_UP = auto()  # there is no such level, or higher ones promise nothing
    OUT_OF_ROUTES = auto()  # of a claim with roots
    NOT_STRICT = auto()  # only the weak statement, or a bound that is not positive, was proved
    PARTLY = auto()  # only some dimensions were proved
    NOT_ADMITTED = auto()  # a point breaks the assumptions of SymPy symbols
    REFUSED = auto()  # by the verifier
    INTERRUPTED = auto()  # by the limit on time or memory


@dataclass(frozen=True)
class Failed:
    """`detail` is a sentence for the user, which says no more than what happened."""

    trial: Trial
    why: Why
    detail: str


Outcome = Proved | Refuted | Bounded | Attained | Failed


@dataclass(frozen=True)
class Symmetric:
    """The search uses this group."""

    group: FiniteGroup | None


@dataclass(frozen=True)
class Doubt:
    """The statement may speak of no point. `detail` is a sentence for the user."""

    detail: str


News = Outcome | Symmetric | Doubt
