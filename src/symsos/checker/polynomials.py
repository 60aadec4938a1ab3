"""Polynomials in many variables, as dictionaries from monomials to coefficients.

A monomial is a sorted tuple of variables, each repeated by its exponent: x^2*y is (x, x, y), and 1 is ().
No coefficient is written as 0, so polynomials with the same terms are equal as dictionaries.
No function changes its arguments, except `add_product`.
"""

from collections.abc import Hashable, Iterable, Mapping

from symsos.checker.errors import require
from symsos.checker.fields import residue_of
from symsos.checker.limits import MAX_PRODUCTS, limit_degree, limit_digits
from symsos.checker.rationals import bits_in
from symsos.checker.scalars import Scalar, bit_size, plus, plus_product, times
from symsos.checker.variables import COORDINATE, Variable, kind_of
from symsos.checker.work import CALL, GLANCE, NEW_TERM, PER_VARIABLE, STEP, spend, work_of_digits

Monomial = tuple[Variable, ...]
Polynomial = dict[Monomial, Scalar]
Weighted = tuple[Scalar, Polynomial]  # a number times a polynomial, not yet multiplied out


def constant(c: Scalar) -> Polynomial:
    """The number as a polynomial."""
    return {} if c == 0 else {(): c}


def as_polynomial(v: Variable) -> Polynomial:
    """The variable as a polynomial."""
    return {(v,): 1}


def constant_term(p: Polynomial) -> Scalar:
    """The coefficient of 1."""
    return p.get((), 0)


def degree(p: Polynomial) -> int:
    """The highest degree of a term, or 0 if there is none."""
    return max(map(len, p)) if p else 0


def is_monomial(p: Polynomial) -> bool:
    """Whether p is one term, with the coefficient 1."""
    return len(p) == 1 and list(p.values()) == [1]


def variables_in(p: Polynomial) -> set[Variable]:
    """The variables that occur in some term."""
    return set().union(*p)


def coordinates_in(p: Polynomial) -> set[Variable]:
    """The coordinates that occur in some term."""
    return {v for v in variables_in(p) if kind_of(v) == COORDINATE}


def coefficient_bits(p: Polynomial) -> int:
    """The size of the longest coefficient. Only limits use it."""
    spend(CALL * sum(len(residue_of(c)) for c in p.values()))
    return max(map(bit_size, p.values()), default=0)


def pay_for_terms(p: Polynomial) -> None:
    """Pay for one pass over the terms of p and their variables."""
    spend(CALL + STEP * len(p) + PER_VARIABLE * sum(map(len, p)))


def integer_bits(numbers: Iterable[Scalar]) -> int | None:
    """The bits in all these numbers together, or None unless all are integers. Those are paid for in bulk."""
    try:
        return sum(map(int.bit_length, numbers))
    except TypeError:
        return None


def frozen(p: Polynomial) -> Hashable:
    """A key for a dictionary. Two polynomials have the same key exactly if they have the same terms."""
    pay_for_terms(p)
    spend(sum(CALL + bits_in(x) // 4 for c in p.values() for x in residue_of(c)))
    return frozenset((monomial, *residue_of(c)) for monomial, c in p.items())


def monomial_product(a: Monomial, b: Monomial) -> Monomial:
    """a times b."""
    spend(2 * STEP + GLANCE * (len(a) + len(b)))
    return tuple(sorted(a + b))


def without_zeros(p: Polynomial) -> Polynomial:
    """p without the terms whose coefficient is written as 0."""
    return {monomial: c for monomial, c in p.items() if c != 0}


def collect(terms: Iterable[tuple[Monomial, Scalar]]) -> Polynomial:
    """The sum of terms, each a monomial and its coefficient."""
    total: Polynomial = {}
    for monomial, c in terms:
        total[monomial] = plus(total[monomial], c) if monomial in total else c
    return without_zeros(total)


def combine(parts: Iterable[Weighted]) -> Polynomial:
    """The sum of weight * p over the pairs (weight, p)."""
    total: Polynomial = {}
    for weight, p in parts:
        if weight == 0:
            continue
        pay_for_terms(p)
        bits = integer_bits(p.values()) if type(weight) is int else None
        if bits is not None:
            spend(len(p) * weight.bit_length() // 8 + work_of_digits(weight.bit_length(), bits))
        for monomial, c in p.items():
            if bits is not None:
                total[monomial] = total.get(monomial, 0) + weight * c
            elif monomial in total:
                total[monomial] = plus_product(total[monomial], weight, c)
            else:
                total[monomial] = c if weight == 1 else times(weight, c)
    return without_zeros(total)


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    """p + q."""
    return combine([(1, p), (1, q)])


def subtract(p: Polynomial, q: Polynomial) -> Polynomial:
    """p - q."""
    return combine([(1, p), (-1, q)])


def add_product(total: Polynomial, p: Polynomial, q: Polynomial) -> None:
    """Add p * q to `total`, in place. Coefficients that become 0 stay there, for the caller to drop."""
    require(len(p) * len(q) <= MAX_PRODUCTS, "a product is too large to expand")
    highest = degree(p) + degree(q)
    limit_degree(highest)
    if len(p) > len(q):
        p, q = q, p
    bits_p, bits_q = integer_bits(p.values()), integer_bits(q.values())
    are_integers = bits_p is not None and bits_q is not None
    spend(2 * CALL + GLANCE * len(q) + len(p) * len(q) * (STEP + PER_VARIABLE * highest))
    if bits_p is not None and bits_q is not None:
        spend((bits_p * len(q) + bits_q * len(p)) // 8 + work_of_digits(bits_p, bits_q))
    for a, c in p.items():
        held = len(total)
        for b, d in q.items():
            monomial = tuple(sorted(a + b))  # monomial_product, written out: most of all time is spent here
            old = total.get(monomial, 0)
            total[monomial] = old + c * d if are_integers else plus_product(old, c, d)
        spend((len(total) - held) * (NEW_TERM + GLANCE * highest))  # only now is it known how many are new


def multiply(p: Polynomial, q: Polynomial) -> Polynomial:
    """p * q."""
    if len(p) == len(q) == 1:  # a short cut for most products in a text
        [(a, c)], [(b, d)] = p.items(), q.items()
        limit_degree(len(a) + len(b))
        product = c if d == 1 else times(c, d)
        return {} if product == 0 else {monomial_product(a, b): product}
    total: Polynomial = {}
    add_product(total, p, q)
    return without_zeros(total)


def power(p: Polynomial, exponent: int) -> Polynomial:
    """p to a power of 0 or more. 0^0 is 1."""
    if exponent == 0:
        return constant(1)
    highest = degree(p) * exponent
    if is_monomial(p):  # by far the commonest case
        limit_degree(highest)
        spend(CALL + GLANCE * highest)
        return {tuple(sorted(monomial * exponent)): 1 for monomial in p}
    limit_digits(coefficient_bits(p), exponent)
    limit_degree(highest)
    if exponent == 1:
        return p
    if len(p) > 1 and exponent > 3:
        return binomial_power(p, exponent)
    even_part = power(multiply(p, p), exponent // 2)
    return even_part if exponent % 2 == 0 else multiply(even_part, p)


def binomial_power(p: Polynomial, n: int) -> Polynomial:
    """(a + b)^n by the binomial theorem, where a is the first term of p. That takes far fewer steps than squaring."""
    first, *others = p.items()
    a, b = dict([first]), dict(others)
    powers_of_a = [constant(1)]
    for _ in range(n):
        powers_of_a.append(multiply(powers_of_a[-1], a))
    total, power_of_b, binomial = dict(powers_of_a[n]), constant(1), 1
    for k in range(1, n + 1):
        power_of_b, binomial = multiply(power_of_b, b), binomial * (n - k + 1) // k
        add_product(total, multiply(powers_of_a[n - k], constant(binomial)), power_of_b)
    return without_zeros(total)


def substitute(p: Polynomial, images: Mapping[Variable, Polynomial]) -> Polynomial:
    """p with each variable replaced by its image, by Horner's rule.

    The result is always the sum of pending[m] times the image of m. Each round takes the last variable off the
    longest monomials m, until only the monomial 1 is left.
    """
    pay_for_terms(p)
    pending = {monomial: constant(c) for monomial, c in p.items()}
    for length in range(degree(p), 0, -1):
        spend(GLANCE * len(pending))
        longest = [monomial for monomial in pending if len(monomial) == length]
        for monomial in longest:
            spend(STEP + PER_VARIABLE * length)
            count, image = 1, images[monomial[-1]]
            if is_monomial(image):  # its powers cost little, so all copies of the variable go at once
                count = monomial.count(monomial[-1])
                image = power(image, count)
            shorter, product = monomial[:-count], multiply(pending.pop(monomial), image)
            pending[shorter] = add(pending[shorter], product) if shorter in pending else product
    return pending.get((), {})


def replaced(p: Polynomial, images: Mapping[Variable, Polynomial]) -> Polynomial:
    """p with these variables replaced by their images, all at once. Other variables stay."""
    return substitute(p, {v: as_polynomial(v) for v in variables_in(p)} | dict(images))
