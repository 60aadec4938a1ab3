"""Exact feasible points: counterexamples, equality cases, and the minimisers that give upper bounds."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, islice, product

import numpy as np
from flint import fmpq

from symsos.algebra.approximate import Floats, from_float, log2
from symsos.algebra.fields import ONE, ZERO, Number, magnitude
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.recognition import simplest_between
from symsos.algebra.system import System
from symsos.points.completion import complete
from symsos.points.landscape import PENALTIES, Landscape
from symsos.points.looks import QUICK, Look
from symsos.points.polishing import Polisher
from symsos.runtime import deadline, stages
from symsos.sdp.exact.pivots import greedy_columns

_WORK = 3e7  # operations per descent step, which limits the starts on a large polynomial
_FEWEST_STARTS = 4
# Newton steps of one descent. A quick look for a counterexample needs only the sign; one for a minimiser needs more.
_STEPS_FOR_A_SIGN, _STEPS_FOR_A_MINIMUM, _STEPS_IN_A_WIDE_LOOK = 24, 40, 120
_SAME_MINIMUM_DECIMALS = 3

# Values relative to the sum of the absolute terms.
_CLEARLY_NEGATIVE = -1e-3
_ROUNDING_NOISE = 1e-9
_NEARLY_ZERO = 1e-5  # descents reach a degenerate zero, or a constraint, only this closely
_INDEPENDENT = 1e-7  # the least singular value of gradients that count as independent

# How many of the lowest minima are made exact, which costs far more than finding them.
_FOR_COUNTEREXAMPLES, _FOR_DEEP_ZEROS, _FOR_ZEROS, _FOR_MINIMISERS = 6, 2, 12, 4
# The most bits of a coordinate. Zeros that help a proof are short fractions.
_ZERO_BITS, _NEIGHBOUR_BITS, _FEASIBLE_BITS = 14, 16, 30
_MINIMISER_BITS, _MOST_GAP_BITS = 60, 2000  # and as many more as the gap has
_DEPTHS = (1e-2, 1e-4, 1e-7)  # by which a point is moved into the strict constraints
_WITHIN_GAP = 1000  # a minimiser may use up this part of the gap
_MOST_FOR_CORNERS = 5  # up to so many variables, all points of zeros and ones are tried as zeros

Values = Sequence[Number]  # of the variables


@dataclass(frozen=True)
class Sample:
    point: Values
    value: Number
    is_exact: bool = False  # it seems to be a minimiser itself, not only near one
    counts: Sequence[int] | None = None  # in power sums, how many coordinates have each value


class Explorer:
    """Local search on a system's polynomial. `is_allowed` can bar points, such as those where a divisor vanishes."""

    def __init__(self, system: System, is_allowed: Callable[[Values], bool] = lambda _: True) -> None:
        self.system, self.polynomial, self.is_allowed = system, system.polynomial, is_allowed
        self.constraints = [*system.inequalities.values(), *system.equations.values()]
        self.is_cone = system.is_homogeneous and system.unit is None  # then only directions matter
        split = system.variable_count - system.matrix_size
        self.spheres = [range(split)] if self.is_cone and split else []
        if system.matrix_size:
            self.spheres.append(range(split, system.variable_count))
        self.hints: list[Floats] = []  # more points to start from
        self._minima: dict[Look, Floats] = {}

    @cached_property
    def landscape(self) -> Landscape:
        split = len(self.system.inequalities)
        return Landscape(self.polynomial, self.constraints[:split], self.constraints[split:], self.spheres)

    @cached_property
    def units(self) -> Floats:
        """Those in which `minima` gives the variables."""
        return self.landscape.units

    def _values(self, x: Floats) -> Floats:
        return self.landscape.values(x)[:, 0]

    def _relative_values(self, x: Floats) -> Floats:
        return self.landscape.relative_values(x)

    def minima(self, look: Look) -> Floats:
        """The distinct feasible ends of descents, lowest first."""
        if not self.system.variable_count:
            return np.zeros((0, 0))
        if look not in self._minima:
            with np.errstate(all="ignore"):
                x = self._descents(look)
                x = x[np.isfinite(self._relative_values(x))]
                x = x[np.argsort(self._values(x))]
            firsts = np.unique(np.round(x, _SAME_MINIMUM_DECIMALS), axis=0, return_index=True)[1]
            self._minima[look] = x[np.sort(firsts)]
        return self._minima[look]

    def _descents(self, look: Look) -> Floats:
        """Their ends, and the hints as they are."""
        landscape = self.landscape
        affordable = _WORK / (landscape.exponents.size * landscape.variable_count + 1)
        starts = landscape.starts(int(np.clip(affordable, _FEWEST_STARTS, look.starts)), look)
        hints = [np.tile(hint / landscape.units, (len(PENALTIES), 1)) for hint in self.hints]
        if not look.is_quick:
            steps, enough = _STEPS_IN_A_WIDE_LOOK, -np.inf
        elif self.system.unit is None:
            steps, enough = _STEPS_FOR_A_SIGN, _CLEARLY_NEGATIVE
        else:
            steps, enough = _STEPS_FOR_A_MINIMUM, -np.inf
        return np.vstack([landscape.descend(np.vstack([starts, *hints]), steps, enough), *hints])

    def seems_infeasible(self) -> bool:
        """Descents can also end infeasible because they ran away, so the constraints get a look of their own."""
        if self.system.is_feasible_at([ZERO] * self.system.variable_count) or len(self.minima(QUICK)):
            return False
        return not self.polynomial or not self.has_feasible_sample

    @cached_property
    def has_feasible_sample(self) -> bool:
        return any(True for _ in self.feasible_samples())

    def _sample(self, point: Values) -> Sample | None:
        return (
            Sample(point, self.polynomial(point))
            if self.system.is_feasible_at(point) and self.is_allowed(point)
            else None
        )

    def counterexample(self, look: Look = QUICK, strict: bool = False) -> Sample | None:
        """A short point where the polynomial is negative or, against a strict statement, zero."""
        with stages.stage("points"):
            # A value that doubles cannot tell from zero may be negative all the same.
            level = -_ROUNDING_NOISE if look.is_quick and not strict else _ROUNDING_NOISE
            suspects = self._below(look, level)[:_FOR_COUNTEREXAMPLES]
            samples = chain(
                filter(None, [self._sample([ZERO] * self.system.variable_count)]),
                (s for near in suspects for s in self._samples_near(near, look.most_bits, polish=not look.is_quick)),
                self._deep_zero_neighbours() if look.is_quick else (),
                (s for near in suspects[:1] for s in self._samples_inside(near, look.most_bits)),
            )
            return next((s for s in samples if s.value < 0 or (strict and not s.value)), None)

    def feasible_samples(self) -> Iterator[Sample]:
        """Short feasible points, wherever a few descents on the constraints alone end."""
        plain = type(self)(
            System(Polynomial.constant(0, self.system.variable_count), self.system.constraints), self.is_allowed
        )
        for near in plain.minima(QUICK):
            yield from (
                Sample(s.point, self.polynomial(s.point)) for s in islice(plain._samples_near(near, _FEASIBLE_BITS), 1)
            )

    def _deep_zero_neighbours(self) -> Iterator[Sample]:
        for near in self._below(QUICK, _ROUNDING_NOISE)[:_FOR_DEEP_ZEROS]:
            yield from self._samples_near(near, _NEIGHBOUR_BITS, polish=False, completing=False)

    def _below(self, look: Look, level: float) -> Floats:
        x = self.minima(look)
        return x[self._relative_values(x) < level] if len(x) else x

    @cached_property
    def zeros(self) -> list[list[Number]]:
        """Short rational points where the polynomial vanishes. On a cone, the origin says nothing."""
        with stages.stage("points"):
            count, found = self.system.variable_count, list[list[Number]]()
            simple: list[Values] = (
                list(product((ONE, ZERO), repeat=count)) if count <= _MOST_FOR_CORNERS else [[ONE] * count]
            )
            nearby = (self._roundings(near, _ZERO_BITS) for near in self._below(QUICK, _NEARLY_ZERO)[:_FOR_ZEROS])
            for candidates in chain(([point] for point in simple), nearby):
                zero = next((p for p in candidates if not self.polynomial(p) and self._is_weakly_feasible(p)), None)
                if zero is not None and (any(zero) or not self.is_cone):
                    found.append(list(zero))
            return found

    def _is_weakly_feasible(self, point: Values) -> bool:
        return all(constraint.holds_at(point) for constraint in self.system.distinct)

    def minimiser(self, gap: fmpq, look: Look = QUICK) -> Sample | None:
        """A short point whose value is well within the relative gap of the lowest local minimum found."""
        with stages.stage("points"):
            origin = self._sample([ZERO] * self.system.variable_count)
            found = [Sample(origin.point, origin.value, True)] if origin else []
            bits = _MINIMISER_BITS - int(min(0, max(log2(gap), -_MOST_GAP_BITS)))
            if found and self.polynomial.degree <= 0:
                return found[0]
            for near in self.minima(look)[:_FOR_MINIMISERS]:
                point = self._polish(near, bits)
                lowest = self.polynomial(point)
                for sample in self._samples_near(near, bits, point):
                    found.append(Sample(sample.point, sample.value, self._is_minimum(sample, point, lowest, bits)))
                    if sample.value <= lowest + gap * max(ONE, magnitude(lowest)) / _WITHIN_GAP:
                        return min(found, key=lambda s: s.value)
            return min(found, key=lambda s: s.value, default=None)

    def _is_minimum(self, sample: Sample, polished: list[fmpq], lowest: Number, bits: int) -> bool:
        """Whether the sample seems to be the minimiser itself. The polished point counts only if it is short."""
        is_short = sample.point != polished or all(x.height_bits() < bits // 2 for x in polished)
        return is_short and magnitude(sample.value - lowest) * 2**bits <= magnitude(lowest) + 1

    def samples_near(self, point: Floats, bits: int) -> Iterator[Sample]:
        """Feasible points ever closer to this one, which is in the goal's own units."""
        near = point / self.units
        return chain(self._samples_near(near, bits), self._samples_inside(near, bits))

    def _samples_inside(self, near: Floats, bits: int) -> Iterator[Sample]:
        """Descents end on the boundary that strict constraints exclude. These points lie ever less far inside."""
        strict = [
            k for k, number in enumerate(self.system.inequalities) if self.system.constraints[number].relation == ">"
        ]
        active = self._active(near)[0] if strict else []
        if not set(strict) & set(active):
            return
        x = near[None, :]
        gradients = self.landscape.gradients(x, self.landscape.monomials(x))[0, 1:][active]
        inwards = np.linalg.pinv(gradients) @ np.array([1.0 if k in strict else 0.0 for k in active])
        for depth in _DEPTHS:
            yield from self._samples_near(near + depth * inwards, min(bits, _FEASIBLE_BITS))

    def _samples_near(
        self, near: Floats, bits: int, point: list[fmpq] | None = None, polish: bool = False, completing: bool = True
    ) -> Iterator[Sample]:
        """From coarse to fine. Where rounding breaks a constraint, some coordinates are solved for instead."""
        point = point or (self._polish(near, bits) if polish else self._exact(near))
        active, pivots = self._active(near) if completing else ([], [])
        for rounded in self._roundings(point, bits):
            if (sample := self._sample(rounded)) is None and active and deadline.remaining() > 0:
                scale = self._length(point)
                completed = complete(
                    rounded, {i: point[i] / scale for i in pivots}, [self.constraints[k] for k in active]
                )
                sample = self._sample(completed) if completed else None
            if sample is not None:
                yield sample

    def _active(self, near: Floats) -> tuple[list[int], list[int]]:
        """Independent constraints that are tight at a point, and the variables that they best determine."""
        landscape, x, count = self.landscape, near[None, :], len(self.constraints)
        slack = landscape.values(x)[0, 1 : count + 1] / (landscape.magnitudes(x)[0, 1 : count + 1] + 1)
        tight = np.flatnonzero((np.abs(slack) < _NEARLY_ZERO) | ~landscape.is_inequality[:count])[::-1]
        gradients = landscape.gradients(x, landscape.monomials(x))[0, 1:]
        active: list[int] = []
        for k in tight.tolist():
            if np.linalg.matrix_rank(gradients[[*active, k]], tol=_INDEPENDENT) > len(active):
                active.append(k)
        return active, greedy_columns(gradients[active]) if active else []

    def _exact(self, near: Floats) -> list[fmpq]:
        return list(map(from_float, near * self.units))

    def _length(self, point: Sequence[fmpq]) -> fmpq:
        return max(map(abs, point)) if self.is_cone and any(point) else ONE

    def _roundings(self, near: Floats | list[fmpq], most_bits: int) -> Iterator[list[fmpq]]:
        """Ever closer fractions, and last the point itself."""
        point = near if isinstance(near, list) else self._exact(near)
        length = self._length(point)
        units = [max(abs(x), min(ONE, from_float(unit))) / length for x, unit in zip(point, self.units)]
        point, bits, last = [x / length for x in point], 2, None
        while bits < most_bits:
            rounded = [simplest_between(x - unit / 2**bits, x + unit / 2**bits) for x, unit in zip(point, units)]
            if rounded != last:
                yield (last := rounded)
            bits += 2 + bits // 3
        yield point

    @cached_property
    def _polisher(self) -> Polisher:
        return Polisher([self.polynomial, *self.constraints], self.landscape, self.spheres)

    def _polish(self, near: Floats, bits: int) -> list[fmpq]:
        return self._polisher.polished(near, self._active(near)[0], bits)
