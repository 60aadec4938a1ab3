"""Real number fields Q(alpha) and their elements. A rational element is always an `fmpq`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from itertools import count
from math import comb
from operator import mul
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mat, fmpq_poly, fmpz, fmpz_poly

ZERO, ONE = fmpq(0), fmpq(1)


@dataclass(frozen=True)
class Field:
    """Q(alpha), where alpha is the real root number `index`, from the left, of an irreducible polynomial."""

    coefficients: tuple[int, ...]
    index: int

    @staticmethod
    def of_root(polynomial: fmpz_poly, near: arb) -> Field:
        """The field whose generator is the real root of `polynomial` nearest to `near`."""
        candidates = [
            (abs(root - near).mid().fmpq(), coefficients, index)
            for factor, _ in polynomial.factor()[1]
            for coefficients in [tuple(map(int, factor.coeffs()))]
            for index, root in enumerate(_real_roots(coefficients, max(ctx.prec, 64)))
        ]
        return Field(*min(candidates)[1:])

    @property
    def degree(self) -> int:
        return len(self.coefficients) - 1

    @cached_property
    def modulus(self) -> fmpq_poly:
        return fmpq_poly(list(self.coefficients))

    @property
    def generator(self) -> Number:
        return self.element([ZERO, ONE])

    @property
    def radicand(self) -> int | None:
        """k, if alpha is sqrt(k)."""
        return -self.coefficients[0] if self.coefficients[1:] == (0, 1) and self.index == 1 else None

    def element(self, coordinates: Sequence[fmpq] | fmpq_poly) -> Number:
        residue = (coordinates if isinstance(coordinates, fmpq_poly) else fmpq_poly(list(coordinates))) % self.modulus
        return Algebraic(self, residue) if residue.degree() > 0 else residue[0]

    def coordinates(self, number: Number) -> list[fmpq]:
        """The coefficients of 1, alpha, alpha^2, ... in a number of this field or of a subfield."""
        residue = self.residue(number)
        return [residue[k] for k in range(self.degree)]

    def residue(self, number: Number) -> fmpq_poly:
        if not isinstance(number, Algebraic):
            return fmpq_poly([number])
        if number.field == self:
            return number.residue
        return number.residue(_embedding(number.field, self)) % self.modulus

    def root(self) -> arb:
        """An enclosure of alpha at the working precision."""
        return _real_roots(self.coefficients, 64 * (ctx.prec // 64 + 1))[self.index]

    def interval(self) -> tuple[fmpq, fmpq]:
        """A short decimal interval that holds alpha and no other real root."""
        if self.degree == 1:
            nearest = fmpq(-self.coefficients[0] // self.coefficients[1])
            return nearest - 1, nearest + 1
        for digits in count():
            scale = fmpz(10) ** digits
            roots = _real_roots(self.coefficients, 64 * (2 + digits // 8))
            low = (roots[self.index].mid().fmpq() * scale).floor()
            ends = fmpq(low, scale), fmpq(low + 1, scale)
            with ctx.workprec(128 + 8 * digits):
                outside = [k for k, root in enumerate(roots) if root < ends[0] or root > ends[1]]
            if len(outside) == len(roots) - 1 and self.modulus(ends[0]) * self.modulus(ends[1]) < 0:
                return ends
        raise AssertionError


QQ = Field((0, 1), 0)


class Algebraic:
    """An irrational element of a field. Operands from different fields meet in their compositum."""

    __slots__ = ("field", "residue")

    def __init__(self, field: Field, residue: fmpq_poly) -> None:
        self.field = field
        self.residue = residue

    def _with(self, other: Number | int) -> tuple[Field, fmpq_poly, fmpq_poly]:
        if not isinstance(other, Algebraic):
            return self.field, self.residue, fmpq_poly([other])
        field = join(self.field, other.field)
        return field, field.residue(self), field.residue(other)

    def __add__(self, other: Number | int) -> Number:
        field, left, right = self._with(other)
        return field.element(left + right)

    def __mul__(self, other: Number | int) -> Number:
        field, left, right = self._with(other)
        return field.element(left * right)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Algebraic:
        return Algebraic(self.field, -self.residue)

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __truediv__(self, other: Number | int) -> Number:
        return self * (ONE / other)

    def __rtruediv__(self, other: Number | int) -> Number:
        divisor, inverse, _ = self.residue.xgcd(self.field.modulus)
        return self.field.element(inverse / divisor[0]) * other

    def __pow__(self, exponent: int) -> Number:
        return self.field.element(self.residue**exponent)

    def _compare(self, other: Number | int) -> int:
        """Balls usually decide, which spares numbers of two fields their compositum."""
        if isinstance(other, Algebraic) and other.field != self.field:
            with ctx.workprec(256):
                difference = enclose(self) - enclose(other)
            if difference > 0 or difference < 0:
                return 1 if difference > 0 else -1
        return sign(self - other)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Algebraic) and self._compare(other) == 0

    def __hash__(self) -> int:
        return hash(self.minimal_polynomial().str())

    def __lt__(self, other: Number | int) -> bool:
        return self._compare(other) < 0

    def __le__(self, other: Number | int) -> bool:
        return self._compare(other) <= 0

    def __gt__(self, other: Number | int) -> bool:
        return self._compare(other) > 0

    def __ge__(self, other: Number | int) -> bool:
        return self._compare(other) >= 0

    def __float__(self) -> float:
        with ctx.workprec(64):
            return float(enclose(self))

    def __repr__(self) -> str:
        return f"Algebraic({self.field}, {self.residue})"

    def minimal_polynomial(self) -> fmpz_poly:
        return _multiplication(self.field, self.residue).minpoly().numer()


Number = fmpq | Algebraic


def enclose(number: Number) -> arb:
    """A ball around the number whose relative radius is that of the working precision."""
    if not isinstance(number, Algebraic):
        return arb(number)
    wanted = ctx.prec
    for doubling in count():
        with ctx.workprec((wanted + 32) << doubling):
            root = number.field.root()
            ball = reduce(lambda total, c: total * root + c, reversed(number.residue.coeffs()), arb(0))
        if ball.rel_accuracy_bits() >= wanted:
            return ball
    raise AssertionError


def sign(number: Number) -> int:
    value = enclose(number) if isinstance(number, Algebraic) else number
    if value > 0:
        return 1
    return -1 if value < 0 else 0


def magnitude(number: Number) -> Number:
    return -number if number < 0 else number


def field_of(numbers: Iterable[Number]) -> Field:
    return join_all(dict.fromkeys(number.field for number in numbers if isinstance(number, Algebraic)))


def square_root(value: fmpq) -> Number:
    """The square root of a nonnegative rational, as a multiple of sqrt(k) with small square factors taken out."""
    if not value:
        return ZERO
    outside, inside = fmpq(1, value.q), 1
    for factor, power in (value.p * value.q).factor_smooth(16):
        if factor.is_square():
            factor, power = factor.isqrt(), 2 * power
        outside *= factor ** (power // 2)
        inside *= int(factor) ** (power % 2)
    return outside if inside == 1 else Field((-inside, 0, 1), 1).generator * outside


def real_root(polynomial: fmpz_poly, near: arb) -> Number:
    """The real root of `polynomial` nearest to `near`; a quadratic one is written with a square root."""
    field = Field.of_root(polynomial, near)
    coefficients, index = field.coefficients, field.index
    if len(coefficients) == 2:
        return fmpq(-coefficients[0], coefficients[1])
    if len(coefficients) == 3:
        c, b, a = coefficients
        return (square_root(fmpq(b * b - 4 * a * c)) * (2 * index - 1) - b) / (2 * a)
    return field.generator


def own_field(number: Number) -> Field:
    """The field whose generator is the number itself."""
    polynomial = number.minimal_polynomial() if isinstance(number, Algebraic) else fmpq_poly([-number, 1]).numer()
    with ctx.workprec(256 + polynomial.degree() * polynomial.height_bits()):
        return Field.of_root(polynomial, enclose(number))


def join(first: Field, second: Field) -> Field:
    """The compositum; `first` itself when it holds `second`."""
    if first is second or second.degree == 1 or first == second:
        return first
    return second if first.degree == 1 else _compositum(first, second)[0]


def join_all(fields: Iterable[Field]) -> Field:
    return reduce(join, fields, QQ)


# For each compositum that has been built: the smaller fields that it came from, with their generators in it.
_PARTS: dict[Field, dict[Field, fmpq_poly]] = {}


def _known_embedding(small: Field, large: Field) -> fmpq_poly | None:
    """The generator of `small` in `large`, if that was built from it. To find it anew takes a norm of high degree."""
    for part, image in list(_PARTS.get(large, {}).items()):
        if part == small:
            return image
        if (inner := _known_embedding(small, part)) is not None:
            return inner(image) % large.modulus
    return None


def _embedding(small: Field, large: Field) -> fmpq_poly:
    field, image = _compositum(large, small)
    if field != large:
        raise ValueError(f"{small} is not a subfield of {large}")
    return image


@cache
def _compositum(first: Field, second: Field) -> tuple[Field, fmpq_poly]:
    """The field of gamma = alpha + c*beta for the first c that makes it primitive, and beta in it."""
    if (known := _known_embedding(second, first)) is not None:
        return first, known
    m, n = first.degree, second.degree
    if _known_embedding(first, second) is not None:
        return second, fmpq_poly([0, 1])
    of_alpha, of_beta = _traces(first, m * n), _traces(second, m * n + 1)

    def traces(c: int, shift: int) -> list[fmpq]:
        """Of beta^shift * gamma^k, over all pairs of conjugates."""
        return [
            sum((comb(k, j) * c**j * of_alpha[k - j] * of_beta[j + shift] for j in range(k + 1)), ZERO)
            for k in range(m * n + 1)
        ]

    for c in count(1):
        coefficients: list[Any] = from_power_sums(traces(c, 0))
        if (norm := fmpq_poly(coefficients[::-1])).gcd(norm.derivative()).degree() == 0:
            break
    with ctx.workprec(256 + 4 * norm.numer().height_bits()):
        ball = first.root() + c * second.root()
        # Isolating roots is costly, so factors that cannot vanish there are left out.
        gamma = real_root(reduce(mul, (f for f, _ in norm.numer().factor()[1] if f(ball).contains(0))), ball)
    assert isinstance(gamma, Algebraic)
    field = gamma.field
    # The sum of beta * norm(t) / (t - gamma) over the conjugates is beta * norm'(gamma) at our gamma.
    weighted = (norm * fmpq_poly(traces(c, 1)[::-1])).right_shift(m * n + 1)
    beta = field.element(weighted(gamma.residue)) / field.element(norm.derivative()(gamma.residue))
    alpha_in, beta_in = field.residue(gamma - c * beta), field.residue(beta)
    if field.degree == m:
        basis = fmpq_mat([field.coordinates(field.element(alpha_in**k)) for k in range(m)])
        return first, fmpq_poly((fmpq_mat([field.coordinates(field.element(beta_in))]) * basis.inv()).entries())
    if field.degree == n:
        return second, fmpq_poly([0, 1])
    _PARTS.setdefault(field, {}).update({first: alpha_in, second: beta_in})
    return field, beta_in


def _traces(field: Field, highest: int) -> list[fmpq]:
    """The power sums of the conjugates of alpha, from the zeroth on."""
    sums = field.modulus.derivative().left_shift(highest + 1) // field.modulus
    return [sums[highest - k] for k in range(highest + 1)]


def from_power_sums(sums: Sequence[Number]) -> list[Number]:
    """Coefficients, highest first, of the monic polynomial whose roots have these power sums, from the zeroth on."""
    coefficients: list[Number] = [ONE]
    for k in range(1, len(sums)):
        coefficients.append(-sum((sums[j] * coefficients[k - j] for j in range(1, k + 1)), ZERO) / k)
    return coefficients


def _multiplication(field: Field, residue: fmpq_poly) -> fmpq_mat:
    """The matrix of multiplication by an element, acting on rows of coordinates."""
    return fmpq_mat([field.coordinates(field.element(residue.left_shift(k))) for k in range(field.degree)])


@cache
def _real_roots(coefficients: tuple[int, ...], bits: int) -> list[arb]:
    with ctx.workprec(bits):
        roots: list[Any] = fmpz_poly(list(coefficients)).complex_roots()
        return [root.real for root, _ in roots if root.imag.is_zero()]
