"""Bounds on monomials, passed between the facts, and between each monomial and its factors."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from flint import fmpq, fmpz

from symsos.algebra.fields import ONE, QQ, ZERO
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.runtime import deadline
from symsos.search.logic.farkas import Term, consequence, refutation_from, singly
from symsos.search.logic.knowledge import Known

_ROUNDS = 3  # bounds can creep on for ever, and the first rounds gain most
_LONGEST_BITS = 64  # a longer derived bound is rounded outwards
_KEPT_BITS = 24
_MOST_TERMS = 60  # a longer fact hardly ever bounds one of its monomials


class End(NamedTuple):
    """side * monomial >= value, where the side is 1 for a lower bound and -1 for an upper one."""

    value: fmpq
    known: Known

    @property
    def is_strict(self) -> bool:
        return self.known.relation == ">"

    @property
    def is_positive(self) -> bool:
        return self.value > 0 or (self.value == 0 and self.is_strict)


class Intervals:
    """`refutation` is set once two bounds cross."""

    def __init__(self, knowns: Sequence[Known], count: int) -> None:
        self.count = count
        self.ends: dict[tuple[Monomial, int], End] = {}
        self.refutation: Known | None = None
        self._has_news = False
        self._rows: list[tuple[Known, list[tuple[Monomial, fmpq]], fmpq]] = []
        self._factors: dict[Monomial, tuple[Monomial, Monomial]] = {}
        for known in knowns:
            if known.relation != "!=" and known.polynomial.field is QQ and len(known.polynomial) <= _MOST_TERMS:
                self._add_rows(known)
        self._rows.sort(key=lambda row: len(row[1]))

    def of_variable(self, variable: int, side: int) -> End | None:
        return self.ends.get((unit_monomial(variable, self.count), side))

    def propagate(self) -> None:
        for row in self._rows:
            if len(row[1]) == 1:
                self._from_row(*row)
        for _ in range(_ROUNDS):
            self._has_news = False
            for monomial, (a, b) in self._factors.items():
                self._of_square(monomial, a) if a == b else self._of_product(monomial, a, b)
            for row in self._rows:
                deadline.check()
                self._from_row(*row)
            for monomial, (a, b) in reversed(self._factors.items()):
                if a == b:
                    self._of_root(monomial, a)
                else:
                    self._of_quotient(monomial, a, b)
                    self._of_quotient(monomial, b, a)
            if self.refutation or not self._has_news:
                return

    def envelopes(self) -> Iterator[Term]:
        """The bounds, and the planes that they put round each product."""
        yield from (Term((end.known,)) for end in self.ends.values())
        for a, b in self._factors.values():
            yield from (Term((first, second)) for first in self._knowns(a) for second in self._knowns(b))

    def _add_rows(self, known: Known) -> None:
        terms = [(m, c) for m, c in known.polynomial.terms.items() if isinstance(c, fmpq)]
        constant = sum((c for m, c in terms if not any(m)), ZERO)
        for direction in (1, -1) if known.relation == "=" else (1,):
            self._rows.append((known, [(m, c * direction) for m, c in terms if any(m)], constant * direction))
        for monomial, _ in terms:
            self._register(monomial)

    def _register(self, monomial: Monomial) -> None:
        """Each monomial comes after its factors."""
        if monomial not in self._factors and sum(monomial) > 1:
            factors = _factors_of(monomial)
            for factor in factors:
                self._register(factor)
            self._factors[monomial] = factors

    def _knowns(self, *monomials: Monomial) -> list[Known]:
        return [end.known for m in monomials for side in (1, -1) if (end := self.ends.get((m, side)))]

    def _improves(self, monomial: Monomial, side: int, value: fmpq, is_strict: bool) -> bool:
        old = self.ends.get((monomial, side))
        return not self.refutation and (old is None or (value, is_strict) > (old.value, old.is_strict))

    def _offer(
        self,
        key: tuple[Monomial, int],
        value: fmpq,
        is_strict: bool,
        premises: Sequence[Known],
        squares: Sequence[Polynomial] = (),
        order: int = 2,
    ) -> None:
        monomial, side = key
        if len(premises) > 1 and value.height_bits() > _LONGEST_BITS:
            value = _rounded_down(value)
        if not self._improves(monomial, side, value, is_strict):
            return
        fact = Fact(_polynomial(monomial) * side - value, ">" if is_strict else ">=")
        is_given = len(premises) == 1 and premises[0].fact == fact
        end = self.ends[key] = End(value, premises[0] if is_given else consequence(fact, premises, squares, order))
        self._has_news = True
        if (other := self.ends.get((monomial, -side))) and (
            value + other.value > 0 or (value + other.value == 0 and (is_strict or other.is_strict))
        ):
            self.refutation = refutation_from(list(zip(singly([end.known, other.known]), (ONE, ONE))))

    def _from_row(self, known: Known, terms: list[tuple[Monomial, fmpq]], constant: fmpq) -> None:
        """Each term is at least minus the most that the others can be."""
        tops = [self.ends.get((m, -1 if c > 0 else 1)) for m, c in terms]
        unbounded = [k for k, top in enumerate(tops) if top is None]
        if len(unbounded) > 1:
            return
        least = sum((abs(c) * top.value for (_, c), top in zip(terms, tops) if top), -constant)
        for k in unbounded or range(len(terms)):
            (monomial, c), own = terms[k], tops[k]
            side, value = 1 if c > 0 else -1, least / abs(c) - (own.value if own else 0)
            if self._improves(monomial, side, value, True):
                premises = [known, *(top.known for top in tops if top and top is not own)]
                self._offer((monomial, side), value, any(p.relation == ">" for p in premises), premises, order=1)

    def _of_square(self, square: Monomial, base: Monomial) -> None:
        self._offer((square, 1), ZERO, False, [], [_polynomial(base)])
        low, high = self.ends.get((base, 1)), self.ends.get((base, -1))
        for end in (low, high):
            if end and end.is_positive:
                self._offer((square, 1), end.value**2, end.is_strict, [end.known])
        if low and high:
            self._offer((square, -1), -max(low.value**2, high.value**2), False, [low.known, high.known])

    def _of_product(self, product: Monomial, a: Monomial, b: Monomial) -> None:
        ends = [(s, t, self.ends.get((a, s)), self.ends.get((b, t))) for s in (1, -1) for t in (1, -1)]
        corners = [(s * t, p, q) for s, t, p, q in ends if p and q]
        for side, p, q in corners:
            if p.value >= 0 and q.value >= 0:
                is_strict = p.is_positive and q.is_positive and (p.is_strict or q.is_strict)
                self._offer((product, side), p.value * q.value, is_strict, [p.known, q.known])
        if len(corners) == len(ends):
            for side in (1, -1):
                least = min(side * s * p.value * q.value for s, p, q in corners)
                self._offer((product, side), least, False, self._knowns(a, b))

    def _of_root(self, square: Monomial, base: Monomial) -> None:
        low, high = self.ends.get((square, 1)), self.ends.get((square, -1))
        for side in (1, -1):
            if high and high.value <= 0:
                root = near_square_root(-high.value, upward=True)
                self._offer((base, side), -root, high.is_strict, [high.known], [_polynomial(base) * side + root])
            if low and low.value > 0 and (end := self.ends.get((base, side))) and end.value >= 0:
                self._offer((base, side), near_square_root(low.value, upward=False), False, [low.known, end.known])

    def _of_quotient(self, product: Monomial, divisor: Monomial, quotient: Monomial) -> None:
        for direction in (1, -1):
            near, far = self.ends.get((divisor, direction)), self.ends.get((divisor, -direction))
            if near is None or near.value < 0:
                continue
            for side in (1, -1):
                if (end := self.ends.get((product, side))) is None:
                    continue
                key = quotient, side * direction
                if end.value > 0 and far and far.value < 0 and near.is_positive:
                    self._offer(key, end.value / -far.value, False, [end.known, near.known, far.known])
                elif end.is_positive or (end.value == 0 and near.is_positive):
                    self._offer(key, ZERO, end.is_positive, [end.known, near.known])
                elif end.value < 0 < near.value:
                    self._offer(key, end.value / near.value, False, [end.known, near.known])


@cache
def unit_monomial(variable: int, count: int) -> Monomial:
    return tuple(1 if k == variable else 0 for k in range(count))


@cache
def _polynomial(monomial: Monomial) -> Polynomial:
    return Polynomial.of({monomial: ONE}, len(monomial))


@cache
def _factors_of(monomial: Monomial) -> tuple[Monomial, Monomial]:
    """A square has its root twice. From any other monomial, half of the variables of odd degree are split off."""
    odd = [k for k, exponent in enumerate(monomial) if exponent % 2]
    if odd:
        chosen = odd[: (len(odd) + 1) // 2]
        first = tuple(1 if k in chosen else 0 for k in range(len(monomial)))
    else:
        first = tuple(exponent // 2 for exponent in monomial)
    return first, tuple(e - f for e, f in zip(monomial, first))


def _rounded_down(value: fmpq) -> fmpq:
    scale = fmpq(2) ** (_KEPT_BITS - value.p.bit_length() + value.q.bit_length())
    return (value * scale).floor() / scale


def near_square_root(value: fmpq, upward: bool) -> fmpq:
    product = value.p * value.q
    if product.is_square():
        return fmpq(product.isqrt(), value.q)
    scale = fmpz(2) ** _KEPT_BITS
    below = (product * scale**2).isqrt()
    return -_rounded_down(fmpq(-below - 1, value.q * scale)) if upward else _rounded_down(fmpq(below, value.q * scale))
