"""Why a relaxation gave no proof, as an outcome with a sentence for the user."""

from __future__ import annotations

from symsos.runtime.deadline import OutOfTime
from symsos.runtime.sizes import TooLarge
from symsos.sdp.exact.feasibility import NUMERICAL_FAILURES, NotFound
from symsos.sdp.presolve import Infeasible, Unbounded
from symsos.search.outcomes import Failed, Trial, Why

RELAXATION_FAILURES = (Infeasible, Unbounded, NotFound, *NUMERICAL_FAILURES, TooLarge, MemoryError)


def failed_by(failure: Exception, trial: Trial) -> Failed:
    """Describe one of RELAXATION_FAILURES, or OutOfTime."""
    place = _place(trial)
    match failure:
        case Infeasible() | Unbounded():
            return no_proof(trial)
        case TooLarge():
            return Failed(trial, Why.TOO_LARGE, f"{place} is too large: {failure}")
        case MemoryError():
            size = f", with blocks up to {trial.blocks[0]}" if trial.blocks else ""
            return Failed(trial, Why.TOO_LARGE, f"{place} ran out of memory{size}")
        case OutOfTime():
            return Failed(trial, Why.UNDECIDED, f"{place} was not finished in time")
    return Failed(trial, Why.UNDECIDED, f"at {place}, {failure}")


def no_proof(trial: Trial) -> Failed:
    return Failed(trial, Why.NO_PROOF, f"{_place(trial)} seems to hold no proof")


def _place(trial: Trial) -> str:
    return "the relaxation" if trial.level is None else f"level {trial.level}"
