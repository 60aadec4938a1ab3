"""The search knows real variables only. This keeps its points from breaking what SymPy symbols assume."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, product
from math import lcm

from flint import fmpq

from symsos.algebra.approximate import nearest_integer, rational
from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.points.explorer import Sample
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Curve, Point
from symsos.problems.statement import Statement
from symsos.search.findings import Findings
from symsos.search.outcomes import Attained, Failed, Outcome, Refuted, Trial, Why

NOT_ADMITTED = "it is false for real values, but no counterexample was found that meets the symbols' assumptions"

_MOST_CANDIDATES = 2000  # exact evaluations, which take a few hundredths of a second together
_STEPS = (0, 1, -1, 2, -2, 3, -3)  # far enough to reach an even, an odd and, among small numbers, a prime one
_TIMES = (2, 3, 4, 5, 16, 17, 1024, 1031)  # at which a falling curve is sampled
_TRIAL = Trial("points that meet the assumptions")


def within_assumptions(statement: Statement, goal: Goal, findings: Findings) -> Findings:
    """The findings, with a point that the symbols admit, or without the point and what rests on it."""
    verdict, sample = findings.verdict, findings.sample
    if verdict and isinstance(verdict.proof, Curve) and not _curve_is_admitted(statement, verdict.proof):
        detail = "it is unbounded for real values, but the curve that shows it breaks the symbols' assumptions"
        return _with_points(findings, Failed(_TRIAL, Why.NOT_ADMITTED, detail))
    if sample is None or _is_admitted(statement, sample):
        return findings
    others = (
        [] if sample.counts or goal.definitions or goal.has_logic else _admitted_near(statement, goal, sample.point)
    )
    if verdict:
        is_strict = goal.aim is Aim.POSITIVE
        if other := next((s for s in others if s.value < 0 or (is_strict and not s.value)), None):
            return _with_points(findings, Refuted(_TRIAL, Point(other.point), other))
        return _with_points(findings, Failed(_TRIAL, Why.NOT_ADMITTED, NOT_ADMITTED))
    outcomes: list[Outcome] = [Attained(_TRIAL, other) for other in others]
    if findings.is_sharp:
        detail = "the bound is for real values, and the best real point breaks the symbols' assumptions"
        outcomes.append(Failed(_TRIAL, Why.NOT_ADMITTED, detail))
    return _with_points(findings, *outcomes)


def _with_points(findings: Findings, *outcomes: Outcome) -> Findings:
    """These outcomes in place of all that hold a point or a curve."""
    kept = [outcome for outcome in findings.outcomes if not isinstance(outcome, Attained | Refuted)]
    return replace(findings, outcomes=(*kept, *outcomes))


def _is_admitted(statement: Statement, sample: Sample) -> bool:
    if not statement.symbols:
        return True
    values = [
        *statement.named_values(Point(sample.point, sample.counts)).items(),
        *(("x", x) for x in sample.point if sample.counts),
    ]
    return all(statement.symbols.admits(name, value) for name, value in values)


def _curve_is_admitted(statement: Statement, curve: Curve) -> bool:
    """Integer polynomials in t keep their parities along an arithmetic progression of times."""
    restricted = [name for name in statement.coordinates if statement.symbols.has_gaps(name)]
    restricted += statement.unstated_signs
    if not restricted or curve.counts:
        return not restricted
    coordinates = dict(zip(statement.coordinates, curve.coordinates))
    if statement.unstated_signs or any(statement.symbols[name].is_prime for name in restricted):
        return False
    if not all(_is_integral(coordinates[name]) for name in restricted):
        return False
    points = ({name: coordinates[name]([fmpq(t), fmpq(1, t)]) for name in restricted} for t in _TIMES)
    return any(all(statement.symbols.admits(*pair) for pair in point.items()) for point in points)


def _is_integral(coordinate: Polynomial) -> bool:
    return all(isinstance(c, fmpq) and c.q == 1 and not inverse for (_, inverse), c in coordinate.terms.items())


def _admitted_near(statement: Statement, goal: Goal, point: Sequence[Number]) -> Iterator[Sample]:
    for candidate in islice(_candidates(statement, point), _MOST_CANDIDATES):
        if goal.is_defined_at(candidate) and all(c.holds_at(candidate) for c in goal.constraints):
            sample = Sample(candidate, goal.quotient_at(Point(candidate)))
            if _is_admitted(statement, sample):
                yield sample


def _candidates(statement: Statement, point: Sequence[Number]) -> Iterator[list[Number]]:
    """Multiples without denominators, which suit a homogeneous goal, and then the lattice points around."""
    whole = [i for i, name in enumerate(statement.coordinates) if statement.symbols.is_integer(name)]
    scale = lcm(*(int(x.q) for x in map(point.__getitem__, whole) if isinstance(x, fmpq)))
    multiples = ([x * (scale * factor) for x in point] for factor in _STEPS[1:])
    steps = (step for reach in (3, len(_STEPS)) for step in product(_STEPS[:reach], repeat=len(whole)))

    def moved(step: Sequence[int]) -> list[Number]:
        changed = {i: fmpq(nearest_integer(rational(point[i])) + k) for i, k in zip(whole, step)}
        return [changed.get(i, x) for i, x in enumerate(point)]

    return chain(multiples, map(moved, steps))
