"""Exact points of a case's base variables at which its denial is large. Roots make the descents, not the rounding."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from symsos.algebra.approximate import Floats
from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import System
from symsos.points.explorer import Explorer
from symsos.points.landscape import Landscape
from symsos.points.looks import Look
from symsos.points.root_values import completed, simple_points
from symsos.problems.cases import Case
from symsos.transforms.cases.grading import exact_weights

_STARTS = 48  # a descent with auxiliary variables costs several plain ones
_QUICK_STEPS, _WIDE_STEPS = 32, 100
_SCALES = (1e-3, 1, 30, 1e4)  # of the starts, as points of their own: far out, descents lose the relations
_CANDIDATES = 6  # of the lowest ends, which are made exact
_SAME_DECIMALS = 3
_NEARLY_ZERO = 1e-7  # relative to its terms: a denial that small may still be met


def candidate_points(case: Case, look: Look, is_for_a_bound: bool = False) -> Iterator[list[Number]]:
    """They meet the facts in the base variables, which must come first. All else is the caller's to check.

    For a bound they lie near the greatest values of the denial's polynomial, and else only where that may be positive.
    """
    count = len(case.base_variables)
    if look.is_quick:
        yield from simple_points(case)
    if not count:
        return
    ring, zero = Polynomial.variables(count), Polynomial.constant(0, count)
    own = [
        f.substitute([*ring, *[zero] * len(case.relations)], count) for f in case.facts if case.is_in_base(f.polynomial)
    ]
    rounding = Explorer(System(zero, [fact.as_constraint() for fact in own]))
    for near in _ends(case, look, is_for_a_bound)[:_CANDIDATES]:
        yield from (list(sample.point) for sample in rounding.samples_near(near[:count], look.most_bits))


def _ends(case: Case, look: Look, is_for_a_bound: bool) -> Floats:
    """Those of descents on the lifted goal, and scattered points, lowest first."""
    count, facts = len(case.base_variables), [fact for fact in case.all_facts if fact is not case.denial]
    objective = -case.denial.polynomial if case.denial else Polynomial.constant(-1, case.variable_count)
    is_cone = not is_for_a_bound and exact_weights(case) is not None
    landscape = Landscape(
        objective,
        [fact.polynomial for fact in facts if fact.relation in (">", ">=")],
        [fact.polynomial for fact in facts if fact.relation == "="],
        [range(count)] if is_cone else [],
    )
    with np.errstate(all="ignore"):
        base = (landscape.starts(_STARTS, look) * landscape.units)[:, :count]
        base[::2] = np.abs(base[::2])  # radicands are mostly defined on the positive side
        starts = np.nan_to_num(completed(case, base), posinf=1, neginf=-1) / landscape.units
        ends = landscape.descend(starts, _QUICK_STEPS if look.is_quick else _WIDE_STEPS, -np.inf)
        scattered = np.vstack([completed(case, base * scale) for scale in _SCALES]) / landscape.units
        ends = np.vstack([ends, scattered[np.isfinite(scattered).all(axis=1)]])
        relative = landscape.relative_values(ends)
        ends = ends[np.isfinite(relative) if is_for_a_bound else relative < _NEARLY_ZERO]
        ends = ends[np.argsort(landscape.values(ends)[:, 0])]
    firsts = np.unique(np.round(ends, _SAME_DECIMALS), axis=0, return_index=True)[1]
    return np.asarray(ends[np.sort(firsts)] * landscape.units)
