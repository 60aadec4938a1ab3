"""How a goal is to be solved."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from flint import fmpq

from symsos.sdp.files.outside_solver import OutsideSolver
from symsos.sdp.numeric.oracle import Oracle

if TYPE_CHECKING:  # it is slow to import
    from symsos.invariants.theory import Theory


@dataclass(frozen=True)
class Options:
    level: int | None  # None: climb from 0
    gap: fmpq
    exact: bool
    oracle: Oracle | None  # it gets the first try at each program
    time_limit: float
    outside_solver: OutsideSolver | None
    in_invariants: bool  # whether the certificate is to be in the form of Pi matrices
    uses_sparsity: bool = True  # whether sparse relaxations are tried before dense ones
    strict: bool = False  # whether a warning about the input is an error
    theory: Theory | None = None  # for that form, if the user has computed it or chosen its primary invariants
