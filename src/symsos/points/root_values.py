"""The values of auxiliary variables at a point: in doubles, in balls, or exactly."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod
from typing import Any

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly

from symsos.algebra.approximate import Floats
from symsos.algebra.fields import ONE, QQ, ZERO, Number, enclose, field_of, real_root
from symsos.algebra.polynomials import Polynomial
from symsos.problems.cases import Case
from symsos.problems.definitions import Let
from symsos.problems.goal import Goal

_BITS = 600  # of the balls; a value that they cannot tell from zero is taken for zero, and the verifier decides
_LARGEST_FIELD = 4  # a zero over a larger field would slow the exact steps more than its face saves
_MOST_FOR_CORNERS = 5  # up to so many base variables, all patterns of zeros and equal values are tried


def completed(case: Case, base: Floats) -> Floats:
    """Rows of values of the base variables, which come first, with those of the others after them."""
    points = np.hstack([base, np.zeros((len(base), len(case.relations)))])
    with np.errstate(all="ignore"):
        for t, relation in sorted(case.relations.items()):
            power = at_floats(relation.value, points) / at_floats(relation.lead, points)
            points[:, t] = np.abs(power) ** (1 / relation.power) * (np.sign(power) if relation.power % 2 else 1)
    return points


def at_floats(polynomial: Polynomial, points: Floats) -> Floats:
    exponents = np.array(list(polynomial.terms), dtype=np.int64).reshape(-1, points.shape[1])
    coefficients = np.array([float(c) for c in polynomial.terms.values()])
    return np.asarray(np.prod(points[:, None, :] ** exponents, axis=2) @ coefficients)


class Enclosure:
    """A claim's variables at an exact point, and the auxiliary ones in balls."""

    def __init__(self, goal: Goal, point: Sequence[Number]) -> None:
        self._goal, self._exact = goal, [*point, *[ZERO] * (goal.variable_count - len(point))]
        with ctx.workprec(_BITS):
            self._balls = list(map(enclose, self._exact))
            for let in goal.definitions:
                self._balls[let.variable] = self._applied(let)

    def _applied(self, let: Let) -> arb:
        first, *others = map(self.value, let.arguments)
        match let.function:
            case "root" if first.contains(0):
                return arb(0)
            case "root":
                return first.root(let.index) if first > 0 or let.index % 2 == 0 else -(-first).root(let.index)
            case "reciprocal":
                return 1 / first
            case "abs":
                return abs(first)
        choose = max if let.function == "max" else min
        return choose([first, *others], key=arb.mid)

    def value(self, polynomial: Polynomial) -> arb:
        with ctx.workprec(_BITS):
            if all(k < self._goal.base_count for k in polynomial.used_variables()):
                return enclose(polynomial(self._exact))
            terms = polynomial.terms.items()
            return sum((prod((x**e for x, e in zip(self._balls, m) if e), start=enclose(c)) for m, c in terms), arb(0))

    def sign(self, polynomial: Polynomial) -> int | None:
        """None where it is not defined."""
        value = self.value(polynomial)
        if not value.is_finite():
            return None
        return 0 if value.contains(0) else 1 if value > 0 else -1

    @property
    def is_feasible(self) -> bool:
        """Whether the constraints hold and the claim is defined."""
        return all(
            any((sign := self.sign(fact.polynomial)) is not None and fact.admits(sign) for fact in clause)
            for clause in self._goal.clauses
        )


def simple_points(case: Case) -> Iterator[list[Number]]:
    """Base points whose coordinates are 0 or all alike, scaled onto the first equation in them if there is one."""
    count = len(case.base_variables)
    equations = [f.polynomial for f in case.facts if f.relation == "=" and case.is_in_base(f.polynomial)]
    patterns = product((ONE, ZERO), repeat=count) if count <= _MOST_FOR_CORNERS else [(ONE,) * count]
    for pattern in patterns:
        scales: list[Number] = [ONE]
        if equations:
            s = Polynomial.variable(0, 1)
            along = equations[0].substitute([s * x for x in (*pattern, *[ZERO] * len(case.relations))], 1)
            scales = _real_roots(along) if along else scales
        yield from ([x * scale for x in pattern] for scale in scales)


def _real_roots(polynomial: Polynomial) -> list[Number]:
    if polynomial.field is not QQ:
        return []
    plain = fmpq_poly([polynomial.parts[0][(k,)] for k in range(polynomial.degree + 1)])
    small = [factor for factor, _ in plain.factor()[1] if factor.degree() <= _LARGEST_FIELD]
    with ctx.workprec(_BITS):
        roots: list[tuple[fmpq_poly, Any]] = [(factor, pair) for factor in small for pair in factor.complex_roots()]
        return [real_root(factor.numer(), root.real) for factor, (root, _) in roots if root.imag.is_zero()]


def simple_zeros(case: Case) -> list[list[Number]]:
    """The simple points, with their auxiliary values, at which the denial vanishes and the facts hold weakly."""
    assert case.denial is not None
    zeros = []
    for base in simple_points(case):
        near = completed(case, np.array([[float(x) for x in base]]))
        if np.isfinite(near).all() and np.isclose(at_floats(case.denial.polynomial, near)[0], 0):
            point = _exactly(case, base)
            if (
                point
                and not case.denial.polynomial(point)
                and all(f.admits_weakly(f.polynomial(point)) for f in case.facts)
            ):
                zeros.append(point)
    return zeros if field_of(x for zero in zeros for x in zero).degree <= _LARGEST_FIELD else []


def _exactly(case: Case, base: Sequence[Number]) -> list[Number] | None:
    point = [*base, *[ZERO] * len(case.relations)]
    for t, relation in sorted(case.relations.items()):
        lead = relation.lead(point)
        power = relation.value(point) / lead if lead else None
        if power is None or (power < 0 and relation.power % 2 == 0):
            return None
        point[t] = power if relation.power == 1 or not power else _root(power, relation.power)
        if field_of(point).degree > _LARGEST_FIELD:
            return None
    return point


def _root(number: Number, index: int) -> Number:
    minimal = fmpq_poly([-number, 1]) if isinstance(number, fmpq) else fmpq_poly(number.minimal_polynomial())
    with ctx.workprec(_BITS):
        size = abs(enclose(number)).root(index)
        return real_root(minimal(fmpq_poly([0, 1]) ** index).numer(), size if number > 0 else -size)
