"""Exact linear feasibility, with each monomial as an unknown of its own.

This is the simplex method with bounds, as in Dutertre and de Moura: constraints come and go without a new start.
"""

from __future__ import annotations

from typing import Generic, NamedTuple, TypeVar

from symsos.algebra.fields import ONE, ZERO, Number
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.runtime import deadline

Tag = TypeVar("Tag")
Value = tuple[Number, Number]  # a number, and a multiple of a positive infinitesimal

_LONG_WORK = 30_000  # entries changed in one check; after so many, floating point is asked for the answer
_FREE_PIVOTS = 300  # in one check; after them Bland's rule, which is slower but cannot cycle


class Row(NamedTuple):
    """A polynomial as scale * (unknown - root)."""

    unknown: int
    scale: Number
    root: Number


class _Bound(NamedTuple):
    value: Value
    assumption: int
    scale: Number


class Simplex(Generic[Tag]):
    """A conflict lists tags with weights. So weighted, the polynomials sum to a constant that they cannot be."""

    def __init__(self) -> None:
        self._monomials: dict[Monomial, int] = {}
        self._forms: dict[tuple[tuple[int, Number], ...], int] = {}
        self._values: list[Value] = []
        self._rows: dict[int, dict[int, Number]] = {}  # each basic unknown in the others
        self._columns: list[set[int]] = []
        self._bounds: dict[int, list[_Bound | None]] = {1: [], -1: []}  # lower and upper
        self._tags: list[Tag] = []
        self._facts: list[Fact] = []
        self._work = 0
        self._replaced: list[tuple[int, int, int, _Bound | None]] = []
        self._suspects: set[int] = set()

    def row(self, polynomial: Polynomial) -> Row:
        """The polynomial must not be constant."""
        scale = polynomial.leading_coefficient
        form = tuple((self._unknown(m), c / scale) for m, c in polynomial.terms.items() if any(m))
        if form not in self._forms:
            self._forms[form] = form[0][0] if len(form) == 1 else self._slack(form)
        return Row(self._forms[form], scale, -polynomial.constant_term / scale)

    def assume(self, fact: Fact, tag: Tag, row: Row | None = None) -> list[tuple[Tag, Number]] | None:
        """The relation is >=, > or =. Returns a conflict if one is plain at once."""
        unknown, scale, root = row or self.row(fact.polynomial)
        self._tags.append(tag)
        self._facts.append(fact)
        direction = 1 if scale > 0 else -1
        value = (root, ONE * direction if fact.relation == ">" else ZERO)
        for side in (1, -1) if fact.relation == "=" else (direction,):
            bound = _Bound(value, len(self._tags) - 1, scale)
            old, opposite = self._bounds[side][unknown], self._bounds[-side][unknown]
            if opposite and _is_short(opposite.value, value, side):
                return self._conflict([(bound, ONE * side), (opposite, -ONE * side)])
            if old is None or _is_short(old.value, value, side):
                self._replaced.append((bound.assumption, side, unknown, old))
                self._bounds[side][unknown] = bound
                if unknown in self._rows:
                    self._suspects.add(unknown)
                elif _is_short(self._values[unknown], value, side):
                    self._move(unknown, value)
        return None

    def meets(self, fact: Fact, row: Row) -> bool:
        """Whether the present values satisfy it."""
        value, drift = self._values[row.unknown]
        return fact.admits(((value - row.root) or drift) * row.scale)

    @property
    def tags(self) -> list[Tag]:
        """Of the assumptions, in their order."""
        return self._tags

    def retract(self, count: int) -> None:
        """Keep only the first so many assumptions."""
        del self._tags[count:], self._facts[count:]
        while self._replaced and self._replaced[-1][0] >= count:
            _, side, unknown, old = self._replaced.pop()
            self._bounds[side][unknown] = old

    def check(self) -> list[tuple[Tag, Number]] | None:
        pivots, self._work, has_asked = 0, 0, False
        while violated := self._violated():
            deadline.check()
            if self._work > _LONG_WORK and not has_asked:
                has_asked = True
                if conflict := self._take_proposal():
                    return conflict
                continue
            is_free, pivots = pivots < _FREE_PIVOTS, pivots + 1
            basic = min(violated, key=lambda k: (len(self._rows[k]), k)) if is_free else min(violated)
            side, target = violated[basic]
            blocking: list[tuple[_Bound, Number]] = [(target, ONE * side)]
            movable = []
            for unknown, coefficient in self._rows[basic].items():
                limit = self._bounds[-side if coefficient > 0 else side][unknown]
                if limit and limit.value == self._values[unknown]:
                    blocking.append((limit, -coefficient * side))
                else:
                    movable.append(unknown)
            if not movable:
                return self._conflict(blocking)
            entering = min(movable, key=self._cost_of_entering) if is_free else min(movable)
            self._pivot(basic, entering)
            self._move(basic, target.value)
        return None

    def solution(self) -> dict[Monomial, Number]:
        """After a check without conflict: values of the monomials."""
        small = ONE
        for side, bounds in self._bounds.items():
            for (value, drift), bound in zip(self._values, bounds):
                while bound and (value - bound.value[0] + small * (drift - bound.value[1])) * side < 0:
                    small /= 2
        return {m: self._values[k][0] + small * self._values[k][1] for m, k in self._monomials.items()}

    def _take_proposal(self) -> list[tuple[Tag, Number]] | None:
        """A point that meets all assumptions suits any tableau, and leaves nothing to be done."""
        from symsos.search.logic.proposals import proposal

        found = proposal(self._facts)
        if isinstance(found, list):
            return [(self._tags[k], weight) for k, weight in found]
        if found is not None:
            values = {k: found.get(monomial, ZERO) for monomial, k in self._monomials.items()}
            for form, unknown in self._forms.items():
                self._values[unknown] = sum((c * values[k] for k, c in form), ZERO), ZERO
            for unknown, value in values.items():
                self._values[unknown] = value, ZERO
        return None

    def _cost_of_entering(self, unknown: int) -> tuple[bool, int, int]:
        """An unknown without bounds never has to leave again."""
        return bool(self._bounds[1][unknown] or self._bounds[-1][unknown]), len(self._columns[unknown]), unknown

    def _violated(self) -> dict[int, tuple[int, _Bound]]:
        found = {}
        for unknown in self._suspects:
            for side, bounds in self._bounds.items():
                if (bound := bounds[unknown]) and _is_short(self._values[unknown], bound.value, side):
                    found[unknown] = side, bound
        self._suspects = set(found)
        return found

    def _conflict(self, bounds: list[tuple[_Bound, Number]]) -> list[tuple[Tag, Number]]:
        return [(self._tags[bound.assumption], weight / bound.scale) for bound, weight in bounds]

    def _new_unknown(self) -> int:
        self._values.append((ZERO, ZERO))
        self._columns.append(set())
        for bounds in self._bounds.values():
            bounds.append(None)
        return len(self._values) - 1

    def _unknown(self, monomial: Monomial) -> int:
        if monomial not in self._monomials:
            self._monomials[monomial] = self._new_unknown()
        return self._monomials[monomial]

    def _slack(self, form: tuple[tuple[int, Number], ...]) -> int:
        slack = self._new_unknown()
        self._rows[slack] = {}
        for unknown, coefficient in form:
            self._add(slack, self._rows.get(unknown, {unknown: ONE}), coefficient)
            self._shift(slack, self._values[unknown], coefficient)
        return slack

    def _shift(self, unknown: int, step: Value, factor: Number) -> None:
        value, drift = self._values[unknown]
        self._values[unknown] = value + factor * step[0], drift + factor * step[1]

    def _move(self, unknown: int, value: Value) -> None:
        old = self._values[unknown]
        step, self._values[unknown] = (value[0] - old[0], value[1] - old[1]), value
        for basic in self._columns[unknown]:
            self._shift(basic, step, self._rows[basic][unknown])
        self._suspects |= self._columns[unknown]

    def _add(self, basic: int, terms: dict[int, Number], factor: Number) -> None:
        row = self._rows[basic]
        self._work += len(terms)
        for unknown, coefficient in terms.items():
            if unknown not in row:
                row[unknown] = factor * coefficient
                self._columns[unknown].add(basic)
            elif total := row[unknown] + factor * coefficient:
                row[unknown] = total
            else:
                del row[unknown]
                self._columns[unknown].discard(basic)

    def _pivot(self, leaving: int, entering: int) -> None:
        row = self._rows.pop(leaving)
        for unknown in row:
            self._columns[unknown].discard(leaving)
        inverse = ONE / row.pop(entering)
        row[leaving] = -ONE
        self._rows[entering] = {}
        self._add(entering, row, -inverse)
        users, self._columns[entering] = self._columns[entering], set()
        for basic in users:
            self._add(basic, self._rows[entering], self._rows[basic].pop(entering))


def _is_short(value: Value, bound: Value, side: int) -> bool:
    """Whether the value is below a lower bound (side 1), or above an upper one."""
    return value < bound if side > 0 else value > bound
