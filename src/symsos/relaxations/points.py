"""Exact points: counterexamples, and the minimisers that give upper bounds."""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice, product

import numpy as np
from flint import ctx, fmpq

from symsos import clock
from symsos.algebra.approximate import Floats, from_float, log2, rational
from symsos.algebra.fields import ONE, ZERO, Number, enclose, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import simplest_between
from symsos.relaxations.landscape import Landscape

_WORK = 3e7  # operations per descent step, which limits the starts on a large polynomial


@dataclass(frozen=True)
class Sample:
    point: Sequence[Number]
    value: Number
    is_exact: bool = False  # it seems to be a minimiser itself, not only near one


def local_minima(landscape: Landscape, seed: int, enough: float = -np.inf) -> Floats:
    """Distinct ends of descents, lowest first. Seed 0 is a quick look; others are wider and longer."""
    starts = int(np.clip(_WORK / (landscape.exponents.size * landscape.count + 1), 4, 64 if seed else 24))
    with np.errstate(all="ignore"):
        x, _ = landscape.descend(landscape.starts(starts, seed), 120 if seed else 48, enough)
        x = x[np.isfinite(landscape.relative_values(x))]
        values = landscape.values(x)[:, 0]
    return np.asarray(x[np.argsort(values)])


def counterexample(polynomial: Polynomial, seed: int = 0) -> Sample | None:
    """A short rational point where the polynomial is negative."""
    origin = [ZERO] * polynomial.count
    if polynomial.degree <= 0 or polynomial.constant_term < 0:
        return Sample(origin, polynomial.constant_term) if polynomial.constant_term < 0 else None
    with clock.stage("points"):
        is_form = polynomial.is_homogeneous
        landscape = Landscape(polynomial, on_sphere=is_form)
        x = local_minima(landscape, seed, enough=-1e-3)
        # A value that doubles cannot tell from zero may be negative all the same.
        for near in x[landscape.relative_values(x) < 1e-9][: 6 if seed else 2]:
            point = _exact(near * landscape.units)
            point = _polish(polynomial, landscape, point, 400, is_form) if seed else point
            for rounded in _roundings(point, landscape, 400 if seed else 48, is_form):
                if (value := polynomial(rounded)) < 0:
                    return Sample(rounded, value)
    return None


def minimiser(polynomial: Polynomial, gap: fmpq, seed: int = 0) -> Sample:
    """A short rational point whose value is well within the relative gap of the lowest local minimum found."""
    best = Sample([ZERO] * polynomial.count, polynomial.constant_term, True)
    if polynomial.degree <= 0:
        return best
    with clock.stage("points"):
        landscape, bits = Landscape(polynomial), 60 - int(min(0, max(log2(gap), -2000)))
        for near in local_minima(landscape, seed)[: 3 if seed else 1]:
            point = _polish(polynomial, landscape, _exact(near * landscape.units), bits, False)
            lowest = polynomial(point)
            slack = gap * max(ONE, magnitude(lowest)) / 1000
            for rounded in _roundings(point, landscape, bits, False):
                if (value := polynomial(rounded)) <= lowest + slack:
                    best = Sample(rounded, value, value <= lowest and rounded != point) if value < best.value else best
                    break
    return best


def rational_zeros(polynomial: Polynomial) -> list[list[fmpq]]:
    """A few short zeros of a nonnegative polynomial, other than the origin."""
    count, rng = polynomial.count, random.Random(0)
    simple = [ONE, -ONE, fmpq(2), fmpq(-2), fmpq(1, 2), fmpq(-1, 2), ZERO]
    grid = product(simple, repeat=count) if count <= 3 else (rng.choices(simple[:3], k=count) for _ in range(300))
    landscape = Landscape(polynomial, on_sphere=polynomial.is_homogeneous)
    minima = (_exact(near * landscape.units) for near in local_minima(landscape, 0)[:4])
    rounded = (r for point in minima for r in _roundings(point, landscape, 20, polynomial.is_homogeneous))
    points = chain(map(list, grid), rounded)
    zeros = list(islice((p for p in points if not polynomial(p) and any(p[i] for i in _used(polynomial))), 2))
    return zeros + [
        opposite for zero in zeros if (opposite := [-x for x in zero]) not in zeros and not polynomial(opposite)
    ]


def _used(polynomial: Polynomial) -> set[int]:
    return {i for monomial in polynomial.terms for i, e in enumerate(monomial) if e}


def _exact(x: Floats) -> list[fmpq]:
    return list(map(from_float, x))


def _roundings(point: Sequence[fmpq], landscape: Landscape, most_bits: int, is_form: bool) -> Iterator[list[fmpq]]:
    """Ever closer fractions, and last the point itself. For a form, only the direction matters."""
    largest = max(map(abs, point)) if is_form and any(point) else ONE
    units = [max(abs(x), min(ONE, from_float(unit))) / largest for x, unit in zip(point, landscape.units)]
    bits = 1
    while bits < most_bits:
        errors = [unit / 2**bits for unit in units]
        yield [simplest_between(x / largest - e, x / largest + e) for x, e in zip(point, errors)]
        bits += 2 + bits // 3
    yield list(point)


def _polish(polynomial: Polynomial, landscape: Landscape, point: list[fmpq], bits: int, is_form: bool) -> list[fmpq]:
    """Newton's method with an exact gradient and a Hessian in doubles. A form keeps its largest coordinate."""
    derivatives = [polynomial.derivative(i) for i in range(polynomial.count)]
    units, weights = _exact(landscape.units), np.eye(1, len(landscape.coefficients))
    moving = np.arange(len(point)) != (int(np.argmax([float(abs(x)) for x in point])) if is_form else -1)
    value = polynomial(point)
    with ctx.workprec(bits + 30), np.errstate(all="ignore"):
        for _ in range(8 + bits // 10 if moving.any() else 0):
            gradient = [rational(d(point)) * unit for d, unit, free in zip(derivatives, units, moving) if free]
            size = max(map(abs, gradient))
            x = np.array([[float(c / unit) for c, unit in zip(point, units)]])
            hessian = landscape.hessians(x, landscape.monomials(x), weights)[0][np.ix_(moving, moving)]
            if not size or clock.remaining() <= 0 or not np.isfinite(hessian).all():
                break
            step = np.zeros(len(point))
            step[moving] = np.linalg.lstsq(hessian, [float(g / size) for g in gradient], rcond=1e-14)[0]
            if not np.isfinite(step).all():
                break
            changes = [from_float(d) * size / fmpq(2) ** landscape.scales[0] for d in step]
            trial = [rational(enclose(c - d * unit)) for c, d, unit in zip(point, changes, units)]
            if (lower := polynomial(trial)) >= value:
                break
            point, value = trial, lower
    return point
