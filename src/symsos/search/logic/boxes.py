"""Signs of polynomials on a box, from their coefficients in the distances to its faces: the Bernstein form."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import comb, prod
from typing import NamedTuple

from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.problems.derivations import Have, Summand
from symsos.search.logic.intervals import End, Intervals
from symsos.search.logic.knowledge import Known, Reason

_MOST_COEFFICIENTS = 3000  # their number is exponential in that of the variables


class _Axis(NamedTuple):
    """In the form, a variable has two exponents: of its distances to the two ends, or first its own if it has none."""

    variable: int
    degree: int
    low: End | None
    high: End | None

    @property
    def is_closed(self) -> bool:
        return bool(self.low and self.high and not self.low.is_strict and not self.high.is_strict)

    @property
    def width(self) -> Number:
        assert self.low and self.high
        return -self.high.value - self.low.value


class Box:
    def __init__(self, intervals: Intervals) -> None:
        self._count = intervals.count
        self.ends = [(intervals.of_variable(k, 1), intervals.of_variable(k, -1)) for k in range(self._count)]
        self._inside = [_inside(low, high) for low, high in self.ends]

    def proof_of(self, fact: Fact) -> Known | None:
        """That an inequality holds in the whole box."""
        if not fact.admits(fact.polynomial(self._inside)):
            return None
        axes = self._axes(fact.polynomial)
        if axes is None:
            return None
        terms = _in_distances(fact.polynomial, axes)
        free = [2 * k for k, axis in enumerate(axes) if not axis.low and not axis.high]
        if any(c < 0 or any(monomial[k] % 2 for k in free) for monomial, c in terms.items()):
            return None
        positive = _positive_part(terms, axes) if fact.is_strict else []
        return None if positive is None else Known(fact, lambda: self._reason(fact, terms, positive, axes))

    def _axes(self, polynomial: Polynomial) -> list[_Axis] | None:
        axes = []
        for k in polynomial.used_variables():
            low, high = self.ends[k]
            degree = max(int(part.degrees()[k]) for part in polynomial.parts)
            axes.append(_Axis(k, degree, low, None if low and high and low.value == -high.value else high))
        spread = prod(a.degree + 1 for a in axes if a.low and a.high)
        shifted = prod(a.degree + 1 for a in axes if not (a.low and a.high) and any(e and e.value for e in a[2:]))
        return axes if spread * min(shifted, len(polynomial) * 2**polynomial.degree) <= _MOST_COEFFICIENTS else None

    def _reason(
        self, fact: Fact, terms: dict[Monomial, Number], positive: Sequence[Monomial], axes: Sequence[_Axis]
    ) -> Reason:
        ends = [end for axis in axes for end in (axis.low, axis.high)]
        used: dict[Known, None] = {}

        def summand(monomial: Monomial, weight: Number) -> Summand:
            given = [end.known for end, exponent in zip(ends, monomial) if end for _ in range(exponent)]
            used.update(dict.fromkeys(given))
            own = {axes[k // 2].variable: e // 2 for k, e in enumerate(monomial) if e and not ends[k]}
            root = Polynomial.of({tuple(own.get(k, 0) for k in range(self._count)): ONE}, self._count)
            return Summand([known.fact for known in given], weight, root if own else None)

        rest, summands = dict(terms), []
        if positive:
            margin = min(terms[monomial] / _share_of_one(monomial, axes) for monomial in positive)
            rest |= {monomial: terms[monomial] - margin * _share_of_one(monomial, axes) for monomial in positive}
            summands.append(summand(_open_part(positive[0], axes), margin))
        summands += [summand(monomial, weight) for monomial, weight in rest.items() if weight]
        return Reason([Have(fact, summands)], list(used))


def _inside(low: End | None, high: End | None) -> Number:
    if low and high:
        return (low.value - high.value) / 2
    if low:
        return low.value + 1
    return -high.value - 1 if high else ZERO


def _in_distances(polynomial: Polynomial, axes: Sequence[_Axis]) -> dict[Monomial, Number]:
    count = 2 * len(axes)
    distances, images = Polynomial.variables(count), []
    for axis, above, below in zip(axes, distances[::2], distances[1::2]):
        if axis.low and axis.high:
            scale = ONE / axis.width
            images += [(below * axis.low.value - above * axis.high.value) * scale, (above + below) * scale]
        elif axis.high:
            images += [-below - axis.high.value, above**0]
        else:
            images += [above + (axis.low.value if axis.low else ZERO), above**0]
    homogeneous = {
        tuple(e for axis in axes for e in (monomial[axis.variable], axis.degree - monomial[axis.variable])): c
        for monomial, c in polynomial.terms.items()
    }
    return Polynomial.of(homogeneous, count).substitute(images).terms


def _open_part(monomial: Monomial, axes: Sequence[_Axis]) -> Monomial:
    return tuple(0 if axes[k // 2].is_closed else exponent for k, exponent in enumerate(monomial))


def _positive_part(terms: dict[Monomial, Number], axes: Sequence[_Axis]) -> list[Monomial] | None:
    """Terms that cannot all vanish: one product of strict distances, times every product of the closed axes."""
    ends = [end for axis in axes for end in (axis.low, axis.high)]
    full = prod(axis.degree + 1 for axis in axes if axis.is_closed)
    for part, count in Counter(_open_part(monomial, axes) for monomial in terms).items():
        if count == full and all(end and end.is_strict for end, exponent in zip(ends, part) if exponent):
            return [monomial for monomial in terms if _open_part(monomial, axes) == part]
    return None


def _share_of_one(monomial: Monomial, axes: Sequence[_Axis]) -> Number:
    """Its coefficient in the form of the constant 1, on the closed axes."""
    shares = (comb(a.degree, monomial[2 * k]) / a.width**a.degree for k, a in enumerate(axes) if a.is_closed)
    return prod(shares, start=ONE)
