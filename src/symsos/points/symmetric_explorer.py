"""Points of a symmetric system, as a few values with multiplicities. Extremes tend to have few distinct values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import chain, islice, product

from flint import fmpq

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.partitions import partitions
from symsos.algebra.symmetric.power_sums import is_about_x, power_sums_at
from symsos.algebra.system import Fact, System
from symsos.points.escapes import escape, negative_point
from symsos.points.explorer import Explorer, Sample
from symsos.points.looks import QUICK, Look
from symsos.problems.proofs import Curve, Point, Proof
from symsos.runtime import deadline
from symsos.sdp.exact.feasibility import NotFound

Counts = tuple[int, ...]

_FEW = 12  # up to this dimension, every pattern of multiplicities is tried
_MOST_FREE_VALUES, _BEST_SHARES = 3, 2  # beyond it, the multiplicities of so few values are optimised, from two minima
_CURVE_PATTERNS = 3  # with two values; the search for a curve is slow


class SymmetricExplorer:
    """The PointSearch for a system in x and the power sums. Each pattern of multiplicities is a small system."""

    zeros: Sequence[Sequence[Number]] = ()

    def __init__(self, system: System, dimension: int) -> None:
        self.system, self.dimension = system, dimension
        self._explorer = cache(lambda counts: Explorer(self._on(Polynomial.variables(len(counts)), counts)))

    def _on(self, values: Sequence[Polynomial], counts: Sequence[Polynomial | int]) -> System:
        """The system at the points where counts[i] coordinates have the value values[i]."""
        size = values[0].variable_count
        sums = [
            Polynomial.sum((y**j * n for y, n in zip(values, counts)), size)
            for j in range(1, self.system.variable_count)
        ]
        constraints = [
            replace(c, polynomial=c.polynomial.substitute([y, *sums], size))
            for c in self.system.constraints
            for y in values[: None if is_about_x(c.polynomial) else 1]
        ]
        polynomial, *unit = (p.substitute([values[0], *sums], size) for p in self.system.objectives)
        return System(polynomial, constraints, unit[0] if unit else None)

    def _patterns(self, distinct_values: int) -> list[Counts]:
        n, size = self.dimension, min(distinct_values, self.dimension)
        if size == 1:
            return [(n,)]
        if n <= _FEW:
            return [parts for parts in partitions(n) if len(parts) == size]
        singles = (1,) * (size - 1)
        return list(
            dict.fromkeys(
                [(n - size + 1, *singles), *self._best_shares(size), (n // 2, n - n // 2 - size + 2, *singles[1:])]
            )
        )

    def _best_shares(self, size: int) -> Iterator[Counts]:
        """Let the multiplicities vary continuously, and round them."""
        if size > _MOST_FREE_VALUES:
            return
        n, variables = self.dimension, Polynomial.variables(2 * size - 1)
        counts = [share * n for share in variables[size:]]
        counts.append(-Polynomial.sum(counts, len(variables)) + n)
        relaxed = self._on(variables[:size], counts)
        explorer = Explorer(replace(relaxed, constraints=[*relaxed.constraints, *(Fact(c - 1) for c in counts)]))
        for near in explorer.minima(QUICK)[:_BEST_SHARES]:
            shares = (near * explorer.landscape.units)[size:] * n
            for rounded in product(*({max(1, int(s)), int(s) + 1} for s in shares)):
                if sum(rounded) < n:
                    yield tuple(sorted([*rounded, n - sum(rounded)], reverse=True))

    def _explorers(self, distinct_values: int) -> Iterator[tuple[Counts, Explorer]]:
        for counts in self._patterns(distinct_values):
            deadline.check()
            yield counts, self._explorer(counts)

    def seems_infeasible(self) -> bool:
        return all(explorer.seems_infeasible() for _, explorer in chain(self._explorers(1), self._explorers(2)))

    def seems_only_a_boundary(self) -> bool:
        """In power sums no rule can use that a constraint is strict."""
        return False

    def counterexample(self, look: Look, strict: bool = False) -> Sample | None:
        for counts, explorer in self._explorers(look.distinct_values):
            if sample := explorer.counterexample(QUICK, strict):
                return replace(sample, counts=counts)
        return None

    def minimisers(self, gap: fmpq, look: Look, guide: Proof | None = None) -> Iterator[Sample]:
        for counts, explorer in self._explorers(look.distinct_values):
            if sample := explorer.minimiser(gap):
                yield replace(sample, counts=counts)

    def escape(self) -> tuple[Curve, Sample] | None:
        """A falling curve, and a negative point on it."""
        for counts, explorer in chain(self._explorers(1), islice(self._explorers(2), _CURVE_PATTERNS)):
            if (curve := escape(explorer)) is not None:
                return Curve(curve, counts), replace(negative_point(explorer.system, curve), counts=counts)
        return None

    def witness(self, multiplier: Polynomial) -> Point:
        """A feasible point where a polynomial in the power sums is positive."""
        for counts, explorer in chain.from_iterable(map(self._explorers, range(1, _MOST_FREE_VALUES + 1))):
            for sample in explorer.feasible_samples():
                if multiplier(power_sums_at(sample.point, counts, multiplier.variable_count)) > 0:
                    return Point(sample.point, counts)
        raise NotFound("the multiplier that was found seems to vanish wherever the constraints hold")
