"""Feasible curves along which a polynomial, or its quotient by the unit, falls without limit."""

from collections.abc import Iterator, Sequence
from itertools import islice, product

import numpy as np
from flint import fmpq

from symsos.algebra.approximate import from_float
from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import simplest_between
from symsos.algebra.system import Fact, System
from symsos.points.curves import falling_curve
from symsos.points.explorer import Explorer, Sample
from symsos.points.looks import WIDE
from symsos.runtime import deadline

_ANY_TIME = fmpq(10007, 13)  # at which a divisor that is not zero on the curve hardly vanishes
# Every candidate costs a substitution, and bounded problems try them all. So each kind is rationed.
_MOST_POINTS = 6  # of each kind: ends of descents, feasible points, and poles
_DIRECTION_ERRORS = (fmpq(1, 8), fmpq(1, 100), fmpq(1, 10**4))  # a direction is rounded coarsely first
_WEIGHTS = (1, 0, -1, 2, -2, 3)  # the powers of t in a monomial curve, the likeliest first
_MONOMIAL_BASES, _MONOMIAL_CURVES = 3, 250  # feasible points, and curves through each
_SIGN_VECTORS = 3**4  # all of them in up to four variables

Curve = Sequence[Polynomial]  # coordinates in t and u = 1/t


def escape(explorer: Explorer) -> Curve | None:
    """A curve that ends up feasible, along which the explorer's objective falls without limit, or None."""
    system = explorer.system
    for curve in _candidates(explorer):
        deadline.check()
        growth, coefficient = _leading_term(system.polynomial, curve)
        if coefficient < 0 and growth > (0 if system.unit is None else _leading_term(system.unit, curve)[0]):
            is_feasible = all(_holds_in_the_end(c, curve) for c in system.constraints)
            if is_feasible and explorer.is_allowed([x([_ANY_TIME, 1 / _ANY_TIME]) for x in curve]):
                return curve
    return None


def negative_point(system: System, curve: Curve) -> Sample:
    """A feasible point at which the polynomial is negative, on a curve that `escape` gave."""
    t = fmpq(2)
    while True:
        point = [x([t, 1 / t]) for x in curve]
        value = system.polynomial(point)
        if value < 0 and system.is_feasible_at(point):
            return Sample(point, value)
        deadline.check()
        t *= t


def _candidates(explorer: Explorer) -> Iterator[Curve]:
    """The unconstrained curve; rays in the directions in which descents ran off; and monomial curves."""
    system, (t, u) = explorer.system, Polynomial.variables(2)
    if (free := falling_curve(system.polynomial)) is not None:
        yield free
    is_quotient = system.unit is not None and system.unit.degree > 0
    if not system.distinct and not is_quotient:
        return
    far = [x * explorer.landscape.units for x in explorer.minima(WIDE)[:_MOST_POINTS] if x.any()]
    bases = [sample.point for sample in islice(explorer.feasible_samples(), _MOST_POINTS)]
    for x, error, base in product(far, _DIRECTION_ERRORS, bases):
        direction = [simplest_between(d - error, d + error) for d in map(from_float, x / np.abs(x).max())]
        yield [t * d + b for d, b in zip(direction, base)]
    if is_quotient:
        yield from _lines_for_a_quotient(system, bases)
    weights = _WEIGHTS[: max(2, int(_MONOMIAL_CURVES ** (1 / system.variable_count)))]
    grid = islice(product(weights, repeat=system.variable_count), _MONOMIAL_CURVES)
    for base, powers in product(bases[-_MONOMIAL_BASES:], grid):
        yield [(t**w if w >= 0 else u**-w) * b for w, b in zip(powers, base)]


def _lines_for_a_quotient(system: System, bases: Sequence[Sequence[Number]]) -> Iterator[Curve]:
    """Into its poles, and out to infinity; for a matrix also with the vector held still."""
    assert system.unit is not None
    (t, u), split = Polynomial.variables(2), system.variable_count - system.matrix_size
    signs: tuple[Number, ...] = (ONE, -ONE, ZERO)
    steps: list[Sequence[Number]] = [*bases, *islice(product(signs, repeat=system.variable_count), _SIGN_VECTORS)]
    poles: list[list[Number]] = [
        [ZERO] * system.variable_count,
        *Explorer(System(system.unit, system.constraints)).zeros[:_MOST_POINTS],
    ]
    yield from ([u * d + p for d, p in zip(step, pole)] for pole in poles for step in steps)
    yield from ([t * d for d in step] for step in steps)
    if system.matrix_size:
        motion = [t] * split + [Polynomial.constant(1, 2)] * system.matrix_size
        yield from ([x * d for x, d in zip(motion, step)] for step in steps)


def _leading_term(polynomial: Polynomial, curve: Curve) -> tuple[int, Number]:
    """The highest power of t in the polynomial along the curve, and its coefficient."""
    powers: dict[int, Number] = {}
    for (up, down), coefficient in polynomial.substitute(curve, 2).terms.items():
        powers[up - down] = powers.get(up - down, ZERO) + coefficient
    return max(((k, c) for k, c in powers.items() if c), default=(0, ZERO))


def _holds_in_the_end(constraint: Fact, curve: Curve) -> bool:
    _, coefficient = _leading_term(constraint.polynomial, curve)
    return Fact(Polynomial.constant(coefficient, 0), constraint.relation).holds_at([])
