"""The options that all solving functions share, read and checked."""

from __future__ import annotations

import math

import numpy as np
from flint import fmpq

from symsos.errors import InputError
from symsos.problems.options import Options
from symsos.runtime import files
from symsos.sdp.files.outside_solver import OutsideSolver
from symsos.sdp.numeric.cvxpy_oracle import CvxpyOracle, cvxpy_solver
from symsos.syntax.expressions import (
    to_text,
)
from symsos.syntax.from_objects import to_expression
from symsos.syntax.integers import whole_number
from symsos.syntax.parser import parse_rational

DEFAULT_GAP, DEFAULT_TIME_LIMIT = "1e-9", 120
_LONGEST_TIME = 10**9  # seconds: longer ones overflow the timers of the system


def read_options(
    *,
    level: object = None,
    gap: object = DEFAULT_GAP,
    exact: object = False,
    solver: object = "auto",
    time_limit: object = DEFAULT_TIME_LIMIT,
    reduced: files.PathLike | None = None,
    solution: files.PathLike | None = None,
    form: object = "gram",
    sparsity: object = "auto",
    strict: object = False,
) -> Options:
    fixed = whole_number(level)
    if level is not None and (fixed is None or fixed < 0):
        raise InputError(f"level must be a whole number from 0 up, not {level!r}")
    if form not in ("gram", "invariants"):
        raise InputError(f"form must be gram or invariants, not {form!r}")
    if form == "invariants" and level:
        raise InputError("the form invariants has level 0 only")
    if sparsity not in ("auto", "none"):
        raise InputError(f"sparsity must be auto or none, not {sparsity!r}")
    if not isinstance(solver, str):
        raise InputError(f"solver must be a name such as auto or scs, not {solver!r}")
    seconds = read_time_limit(time_limit)
    oracle = None if solver == "auto" else CvxpyOracle(cvxpy_solver(solver))
    if reduced is not None:
        files.check_writable(reduced)
        files.check_apart([reduced], [solution])
    outside_solver = None if reduced is None and solution is None else OutsideSolver(reduced, solution)
    # An outside solver sees one program, so there is no climbing.
    return Options(
        (fixed or 0) if outside_solver or form == "invariants" else fixed,
        _positive(gap, "gap"),
        read_switch(exact, "exact"),
        oracle,
        seconds,
        outside_solver,
        form == "invariants",
        uses_sparsity=sparsity == "auto" and not outside_solver and form != "invariants",
        strict=read_switch(strict, "strict"),
    )


def read_switch(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name} must be true or false, not {value!r}")
    return bool(value)


def read_time_limit(value: object) -> float:
    return math.inf if value in (math.inf, "inf") else float(min(_positive(value, "time_limit"), fmpq(_LONGEST_TIME)))


def _positive(value: object, name: str) -> fmpq:
    try:
        number = parse_rational(value if isinstance(value, str) else to_text(to_expression(value)))
    except InputError:
        number = fmpq(0)
    if number <= 0:
        raise InputError(f"{name} must be a positive number, not {value!r}")
    return number
