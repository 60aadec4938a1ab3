"""Symmetric polynomials in N coordinates, written in the power sums, at a cost that does not grow with N."""

import math
import re
from collections import Counter
from collections.abc import Callable, Hashable
from fractions import Fraction

from symsos.checker.errors import Invalid, require
from symsos.checker.limits import MAX_POWER_SUM, MAX_REDUCED_TERMS, MAX_WIDTH
from symsos.checker.polynomials import (
    Monomial,
    Polynomial,
    Weighted,
    add_product,
    as_polynomial,
    collect,
    combine,
    constant,
    coordinates_in,
    multiply,
    pay_for_terms,
    substitute,
    variables_in,
    without_zeros,
)
from symsos.checker.scalars import Scalar
from symsos.checker.variables import COORDINATE, POWER_SUM, Variable, index_of, variable
from symsos.checker.work import CALL, METER, STEP, spend, work_of_digits

Exponents = tuple[int, ...]  # of the distinct coordinates in a monomial, sorted


def remembered(function: Callable[..., Polynomial]) -> Callable[..., Polynomial]:
    """The function, with its results kept until the check ends. So each check pays for them, and only once."""

    def look_up(*arguments: Hashable) -> Polynomial:
        results: dict[Hashable, Polynomial] = METER.get().results
        key = (function, arguments)
        if key not in results:
            results[key] = function(*arguments)
        return results[key]

    return look_up


def power_sum(j: int) -> Polynomial:
    """p_j, the sum of the j-th powers of all coordinates."""
    return as_polynomial(variable(POWER_SUM, j))


@remembered
def newton_sum(k: int, direction: int) -> Polynomial:
    """k! e_k in power sums if the direction is -1, and k! h_k if it is 1. With k! the coefficients are integers.

    Newton's identities are k e_k = e_(k-1) p_1 - e_(k-2) p_2 + ..., and k h_k = h_(k-1) p_1 + h_(k-2) p_2 + ...
    """
    total = constant(1 if k == 0 else 0)
    for j in range(1, k + 1):
        weight = direction ** (j - 1) * math.perm(k - 1, j - 1)
        add_product(total, {(variable(POWER_SUM, j),): weight}, newton_sum(k - j, direction))
    return without_zeros(total)


@remembered
def elementary(k: int) -> Polynomial:
    """e_k, the sum of all products of k distinct coordinates."""
    return combine([(Fraction(1, math.factorial(k)), newton_sum(k, -1))])


@remembered
def complete(k: int) -> Polynomial:
    """h_k, the sum of all monomials of degree k."""
    return combine([(Fraction(1, math.factorial(k)), newton_sum(k, 1))])


def symmetric_function(name: str) -> Polynomial:
    """What a variable of a claim with a dimension stands for. Raises Invalid if it cannot have this name.

    x is read as the first coordinate. A constraint that holds it is claimed of every other coordinate too.
    """
    if name == "x":
        return as_polynomial(variable(COORDINATE, 0))
    if re.fullmatch("p[1-9][0-9]?", name):
        return power_sum(int(name[1:]))
    if re.fullmatch("e[1-9][0-9]?", name) and int(name[1:]) <= MAX_WIDTH:
        return elementary(int(name[1:]))
    if re.fullmatch("h[1-9][0-9]?", name) and int(name[1:]) <= MAX_WIDTH:
        return complete(int(name[1:]))
    families = f"p1 to p{MAX_POWER_SUM}, e1 to e{MAX_WIDTH}, and h1 to h{MAX_WIDTH}"
    raise Invalid(f"with a dimension, the variables are x, {families}")


@remembered
def distinct_sum(exponents: Exponents) -> Polynomial:
    """For the exponents (a, b, ...): the sum of x_i^a * x_j^b * ... over all distinct i, j, ..., in power sums.

    Let i be any index, which gives p_a times the sum for the rest. Then take away the terms with i = j, and so on.
    """
    require(len(exponents) <= MAX_WIDTH and sum(exponents) <= MAX_POWER_SUM, "a monomial is too large to average")
    if not exponents:
        return constant(1)
    first, rest = exponents[0], exponents[1:]
    parts: list[Weighted] = []
    for exponent, count in Counter(rest).items():
        merged = list(rest)
        merged[rest.index(exponent)] += first
        parts.append((-count, distinct_sum(tuple(sorted(merged)))))
    parts.append((1, multiply(power_sum(first), distinct_sum(rest))))
    return combine(parts)


def average_in_power_sums(p: Polynomial, n: int) -> Polynomial:
    """The average of p over all permutations of n coordinates, in p_1 to p_n. At most n coordinates may occur in p.

    A monomial in k distinct coordinates averages to its `distinct_sum`, divided by the number n (n-1) ... (n-k+1)
    of terms in that. Power sums are symmetric, so they pass through the average.
    """
    cofactors = split_by_exponents(p)
    most = max(map(len, cofactors), default=0)
    denominator = falling_power(n, most)  # kept apart: integers add faster than fractions
    parts: list[Weighted] = []
    for exponents, cofactor in cofactors.items():
        weight = falling_power(n - len(exponents), most - len(exponents))
        parts.append((weight, multiply(distinct_sum(exponents), cofactor)))
    average = combine([(Fraction(1, denominator), combine(parts))])
    return in_first_power_sums(average, n)


def falling_power(n: int, k: int) -> int:
    """n (n-1) ... (n-k+1)."""
    spend(CALL + work_of_digits(k * n.bit_length(), k * n.bit_length()))
    return math.perm(n, k)


def split_by_exponents(p: Polynomial) -> dict[Exponents, Polynomial]:
    """For each pattern of exponents of the coordinates: the sum of p's terms with it, less their coordinates."""
    pay_for_terms(p)
    spend(2 * STEP * len(p))
    coordinates = coordinates_in(p)
    terms: dict[Exponents, list[tuple[Monomial, Scalar]]] = {}
    for monomial, c in p.items():
        exponent_of: dict[Variable, int] = {}
        power_sums = []
        for v in monomial:
            if v not in coordinates:
                power_sums.append(v)
            elif v in exponent_of:
                exponent_of[v] += 1
            else:
                exponent_of[v] = 1
        exponents = tuple(sorted(exponent_of.values()))
        terms.setdefault(exponents, []).append((tuple(power_sums), c))
    return {exponents: collect(alike) for exponents, alike in terms.items()}


def in_first_power_sums(p: Polynomial, n: int) -> Polynomial:
    """A polynomial in the power sums of n coordinates, written in p_1 to p_n.

    For j > n, Newton's identity is p_j = e_1 p_(j-1) - e_2 p_(j-2) + ..., with n terms.
    """
    highest = max(map(index_of, variables_in(p)), default=0)
    if highest <= n:
        return p
    require(n <= MAX_WIDTH, "a power sum is too high to reduce")
    reduced = {j: power_sum(j) for j in range(1, n + 1)}
    for j in range(n + 1, highest + 1):
        reduced[j] = combine(((-1) ** (i - 1), multiply(elementary(i), reduced[j - i])) for i in range(1, n + 1))
        require(len(reduced[j]) <= MAX_REDUCED_TERMS, "a power sum is too high to reduce")
    return substitute(p, {variable(POWER_SUM, j): q for j, q in reduced.items()})
