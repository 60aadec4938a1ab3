"""A conjunction, simplified as far as that goes without a choice."""

from __future__ import annotations

from collections.abc import Sequence

from symsos.algebra.fields import ONE, QQ, sign
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.runtime import deadline
from symsos.search.logic.boxes import Box
from symsos.search.logic.intervals import Intervals
from symsos.search.logic.knowledge import ABSURD, Known, Reason
from symsos.search.logic.rewriting import factors_of, without_factor

_SIGNS = {">=": {0, 1}, ">": {1}, "=": {0}, "!=": {-1, 1}}


class Refuted(Exception):
    def __init__(self, *clashing: Known) -> None:
        """Propagation alone shows that these cannot all hold."""
        self.refutation = Known(ABSURD, Reason([], clashing))


class Situation:
    """`knowns` hold at the same points as those given. Raises Refuted."""

    def __init__(self, knowns: Sequence[Known], count: int) -> None:
        self._by_polynomial = merged(knowns)
        self.intervals = Intervals(list(self._by_polynomial.values()), count)
        self.intervals.propagate()
        if self.intervals.refutation:
            raise Refuted(self.intervals.refutation)
        self.box = Box(self.intervals)
        bounds = [end.known for ends in self.box.ends for end in ends if end]
        others = [known for known in self._by_polynomial.values() if not is_bound(known)]
        kept = [known for known in others if not self._is_implied(known)]
        divided = [self._divided(known) for known in kept]
        self.has_changed = any(new is not old for new, old in zip(divided, kept))
        self.knowns = list(merged([*bounds, *divided]).values())

    def sign_of(self, polynomial: Polynomial) -> Known | None:
        """That it is positive, that its negative is, or failing those that it is not zero."""
        if polynomial.degree == 0:
            return Known(Fact(polynomial * sign(polynomial.constant_term), ">"), Reason())
        known = self._by_polynomial.get(_monic(polynomial))
        if known and known.relation == ">":
            direction = sign(known.polynomial.leading_coefficient * polynomial.leading_coefficient)
            return Known(Fact(polynomial * direction, ">"), Reason([], [known]))
        found = self.box.proof_of(Fact(polynomial, ">")) or self.box.proof_of(Fact(-polynomial, ">"))
        if found is None and known and known.relation == "!=":
            return Known(Fact(polynomial, "!="), Reason([], [known]))
        return found

    def _is_implied(self, known: Known) -> bool:
        """Raises Refuted if the box excludes it."""
        deadline.check()
        p = known.polynomial
        if known.relation in (">", ">="):
            if opposite := self.box.proof_of(known.fact.negated()):
                raise Refuted(known, opposite)
            return self.box.proof_of(known.fact) is not None
        nonzero = self.box.proof_of(Fact(p, ">")) or self.box.proof_of(Fact(-p, ">"))
        if nonzero and known.relation == "=":
            raise Refuted(known, nonzero)
        return nonzero is not None

    def _divided(self, known: Known) -> Known:
        """Without the factors whose signs are known."""
        if is_reducible(known.polynomial):
            for factor, power in factors_of(known.polynomial):
                if strict := self.sign_of(factor):
                    for _ in range(power // 2 if strict.relation == "!=" else power):
                        known = without_factor(known, strict)
        return known


def merged(knowns: Sequence[Known]) -> dict[Polynomial, Known]:
    """One fact for each polynomial, and none for constants. Raises Refuted."""
    found: dict[Polynomial, Known] = {}
    for known in knowns:
        if known.polynomial.degree <= 0:
            if not known.fact.admits(known.polynomial.constant_term):
                raise Refuted(known)
            continue
        monic = _monic(known.polynomial)
        if (old := found.setdefault(monic, known)) is known:
            continue
        signs = _signs(old) & _signs(known)
        if not signs:
            raise Refuted(old, known)
        if signs != _signs(old):
            both = Fact(monic, "=") if signs == {0} else Fact(monic * min(signs), ">")
            found[monic] = known if signs == _signs(known) else Known(both, Reason([], [old, known]))
    return found


def is_bound(known: Known) -> bool:
    """Whether the box says all that it does."""
    p = known.polynomial
    return p.degree == 1 and len(known.variables) == 1 and known.relation != "!=" and p.field is QQ


def is_reducible(polynomial: Polynomial) -> bool:
    return sum(power for _, power in factors_of(polynomial)) > 1


def _monic(polynomial: Polynomial) -> Polynomial:
    leading = polynomial.leading_coefficient
    return polynomial if leading == 1 else polynomial * (ONE / leading)


def _signs(known: Known) -> set[int]:
    direction = sign(known.polynomial.leading_coefficient)
    return {direction * s for s in _SIGNS[known.relation]}
