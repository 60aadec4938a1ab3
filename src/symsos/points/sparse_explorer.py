"""Exact feasible points of a goal in many variables, each of which meets few others."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from flint import fmpq

from symsos.algebra.approximate import Floats, from_float, nearest_integer
from symsos.algebra.fields import Number, magnitude
from symsos.algebra.matrices import height_bits
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import System
from symsos.points.escapes import escape
from symsos.points.explorer import Explorer, Sample, Values
from symsos.points.looks import QUICK, WIDE, Look
from symsos.points.sparse_landscape import SparseLandscape
from symsos.sdp.exact.pivots import greedy_columns

_FEW_VARIABLES = 30  # up to so many, dense Newton steps from many starts at once are faster
_TERMS_PER_VARIABLE = 50  # with more, the Hessian is hardly sparse
_EVEN_STARTS = (1.0, -1.0, 0.01)  # the minimisers of a long chain of like terms are nearly constant along it
_JITTER = 0.01  # keeps those starts off the saddles that symmetry makes
_RANDOM_STARTS = 3  # of a wide look
_QUICK_STEPS, _WIDE_STEPS = 60, 120
_CLEARLY_NEGATIVE = -1e-3
_ESCAPING = 6  # variables that move along a falling curve
_DECIMALS = 15  # of a point that no short fractions describe
_SHORT_BITS = 24  # up to here coordinates are sought as fractions, whose denominators add up in the value


def is_sparse(system: System) -> bool:
    terms = sum(len(p) for p in (system.polynomial, *(c.polynomial for c in system.constraints)))
    count = system.variable_count
    return count > _FEW_VARIABLES and terms < _TERMS_PER_VARIABLE * count and not system.matrix_size


class SparseExplorer(Explorer):
    """Descends from one start at a time. Its points are as accurate as doubles, unless they are short fractions."""

    @cached_property
    def sparse(self) -> SparseLandscape:
        split = len(self.system.inequalities)
        return SparseLandscape(self.polynomial, self.constraints[:split], self.constraints[split:])

    @cached_property
    def units(self) -> Floats:
        return np.ones(self.system.variable_count)

    def _values(self, x: Floats) -> Floats:
        return np.array([self.sparse.values(point)[0] for point in x])

    def _relative_values(self, x: Floats) -> Floats:
        return np.array([self.sparse.relative_value(point) for point in x])

    def _descents(self, look: Look) -> Floats:
        rng, count = np.random.default_rng(look.seed), self.system.variable_count
        if look.is_quick:
            starts = [value + _JITTER * rng.normal(size=count) for value in _EVEN_STARTS]
        else:
            starts = [*self.hints, *(rng.normal(size=count) * np.exp(rng.normal()) for _ in range(_RANDOM_STARTS))]
        enough = _CLEARLY_NEGATIVE if self.system.unit is None else -np.inf
        return np.array(
            [self.sparse.descend(x, _QUICK_STEPS if look.is_quick else _WIDE_STEPS, enough) for x in starts]
        )

    def escape(self) -> list[Polynomial] | None:
        """A falling curve on which only the few variables move that ran furthest in a descent; the others are zero."""
        ends, count = np.vstack([self.minima(WIDE), self.minima(QUICK)]), self.system.variable_count
        if not len(ends):
            return None
        moving = np.argsort(-np.abs(ends[self._values(ends).argmin()]))[:_ESCAPING].tolist()
        images = [Polynomial.constant(0, len(moving))] * count
        for variable, image in zip(moving, Polynomial.variables(len(moving))):
            images[variable] = image
        few = self.system.substitute(images, len(moving))

        def is_allowed(point: Values) -> bool:
            return self.is_allowed([image(point) for image in images])

        curve = escape(Explorer(few, is_allowed))
        return None if curve is None else [image.substitute(curve, curve[0].variable_count) for image in images]

    def _active(self, near: Floats) -> tuple[list[int], list[int]]:
        """The equations alone, since descents end a little inside the inequalities."""
        equations = list(range(len(self.system.inequalities), len(self.constraints)))
        if not equations:
            return [], []
        return equations, greedy_columns(self.sparse.gradients(near)[[k + 1 for k in equations]].toarray())

    def _roundings(self, near: Floats | list[fmpq], most_bits: int) -> Iterator[list[fmpq]]:
        """Short fractions, and then ever longer decimals."""
        for point in super()._roundings(near, min(most_bits, _SHORT_BITS // 2)):  # the last is the point itself
            if max(map(height_bits, point)) < _SHORT_BITS:
                yield point
        for grid in (10**digits for digits in range(_DECIMALS // 2, _DECIMALS + 1, 2) if 10**digits < 2**most_bits):
            yield [fmpq(nearest_integer(x * grid), grid) for x in point]
        yield point

    def _polish(self, near: Floats, bits: int) -> list[fmpq]:
        return list(map(from_float, near))

    def _is_minimum(self, sample: Sample, polished: list[fmpq], lowest: Number, bits: int) -> bool:
        pairs = zip(sample.point, polished)
        return all(height_bits(x) < _SHORT_BITS // 2 and magnitude(x - near) * 2**_SHORT_BITS < 1 for x, near in pairs)
