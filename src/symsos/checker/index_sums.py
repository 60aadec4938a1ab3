"""The key "sums": an identity in the dimension n, one chosen coordinate x, and the power sums.

    multiplier * f - margin = sums over all tuples of distinct indices, of terms that are nonnegative

Nothing is divided by the number of tuples. So one identity can hold for every n, also where there is no tuple.
"""

from typing import Any, NamedTuple

from symsos.checker.claims import Claim, Condition
from symsos.checker.documents import as_object, is_integer, items, members
from symsos.checker.errors import require
from symsos.checker.limits import MAX_DEGREE, MAX_POWER_SUM, MAX_WIDTH
from symsos.checker.polynomials import (
    Polynomial,
    Weighted,
    add,
    as_polynomial,
    combine,
    constant,
    constant_term,
    multiply,
    power,
    replaced,
    substitute,
    subtract,
    variables_in,
)
from symsos.checker.power_sums import distinct_sum, in_first_power_sums, power_sum, split_by_exponents
from symsos.checker.proved import apply_margin
from symsos.checker.scalars import sign
from symsos.checker.scopes import Scope
from symsos.checker.squares import read_ideal, read_squares
from symsos.checker.variables import CHOSEN, COORDINATE, DIMENSION, POWER_SUM, index_of, kind_of, variable
from symsos.checker.widths import for_each_coordinate, renamed, scope_of_width

DIMENSION_N = variable(DIMENSION, 0)
CLAIMED_X = variable(COORDINATE, 0)  # x, as a claim is read
CHOSEN_X = variable(CHOSEN, 0)  # x in an identity, where the coordinates are those that are summed over


class Dimensions(NamedTuple):
    """Every whole number from `least` on, under this name. Without a name, only `least` itself."""

    name: str | None
    least: int


class Summing(NamedTuple):
    """What the sums of one identity share."""

    scope: Scope
    given: list[Condition]
    dimensions: Dimensions
    over_others: bool  # whether the indices leave out that of the chosen coordinate


def check_index_sums(claim: Claim, data: Any, scope: Scope, dimensions: Dimensions, where: str) -> None:
    """The JSON of an identity shows the statement in these dimensions, with any one coordinate as x."""
    is_strict = claim.statement.relation == ">"
    proof = members(data, where, ["sums", "margin"] if is_strict else ["sums"], ["others", "multiplier"])
    over_others = proof.get("others", False)
    require(isinstance(over_others, bool), f"{where}.others must be true or false")
    summing = Summing(scope, claim.cleared_constraints(), dimensions, over_others)
    left = renamed(claim.cleared_statement(), CLAIMED_X, CHOSEN_X)
    if "multiplier" in proof:
        left = apply_summed_multiplier(left, proof["multiplier"], summing, f"{where}.multiplier")
    if is_strict:
        left = apply_margin(left, proof["margin"], scope)
    difference = subtract(left, read_sums(proof["sums"], summing, f"{where}.sums"))
    require(is_zero_at_all_points(difference, summing), f"{where}: the sums do not add up to the polynomial")


def apply_summed_multiplier(f: Polynomial, data: Any, summing: Summing, where: str) -> Polynomial:
    """m * f, less an even power of f if the JSON of the multiplier names one. Where that is nonnegative, so is f."""
    if "even_power" in as_object(data, where):
        entry = members(data, where, ["even_power"], ["sums"])
        exponent = entry["even_power"]
        is_even = is_integer(exponent) and 0 < exponent < MAX_DEGREE and exponent % 2 == 0
        require(is_even, f"{where}.even_power must be even and positive")
        return subtract(multiply(read_sums(entry.get("sums", []), summing, f"{where}.sums"), f), power(f, exponent))
    entry = members(data, where, ["positive"], ["power_sum", "sums"])
    least = read_weight(entry["positive"], summing, f"{where}.positive")
    at_first = constant_term(from_least_on(least, summing.dimensions))
    require(sign(at_first) > 0, f"{where}.positive is zero in dimension {summing.dimensions.least}")
    if "power_sum" in entry:
        least = multiply(least, read_definite_power_sum(entry["power_sum"], summing.given, f"{where}.power_sum"))
        is_zero_at_origin = all(set(monomial) - {DIMENSION_N} for monomial in f)
        require(is_zero_at_origin, f"{where}.power_sum needs a statement whose sides are equal at the origin")
    return multiply(add(least, read_sums(entry.get("sums", []), summing, f"{where}.sums")), f)


def read_definite_power_sum(index: Any, given: list[Condition], where: str) -> Polynomial:
    """A power sum that is positive wherever the constraints hold, except at the origin."""
    require(is_integer(index) and 0 < index <= MAX_POWER_SUM, f"{where} must be from 1 to {MAX_POWER_SUM}")
    has_signs = any(g == as_polynomial(CLAIMED_X) for g, _ in given)
    require(index % 2 == 0 or has_signs, f"{where} must be even, unless x >= 0 is a constraint")
    return power_sum(index)


def read_weight(text: Any, summing: Summing, where: str) -> Polynomial:
    """A polynomial in n with no negative coefficient in powers of n - least. So it never falls from there on."""
    name, least = summing.dimensions
    in_n = summing.scope.with_unknowns([], []) if name is None else summing.scope.with_unknowns([name], [DIMENSION_N])
    weight = in_n.polynomial(text, where)
    coefficients = from_least_on(weight, summing.dimensions).values()
    require(all(sign(c) >= 0 for c in coefficients), f"{where} may be negative in a dimension from {least} on")
    return weight


def from_least_on(p: Polynomial, dimensions: Dimensions) -> Polynomial:
    """p(n + least), for a polynomial in n alone."""
    return substitute(p, {DIMENSION_N: add(as_polynomial(DIMENSION_N), constant(dimensions.least))})


def read_sums(entries: Any, summing: Summing, where: str) -> Polynomial:
    """The total worth of a list of sums. It is nonnegative wherever the constraints hold."""
    return combine((1, read_sum(entry, summing, f"{where}[{k}]")) for k, entry in enumerate(items(entries, where)))


def read_sum(data: Any, summing: Summing, where: str) -> Polynomial:
    """A weight, times the sum of some squares and multiples of equations over all tuples of `width` indices."""
    entry = members(data, where, ["width"], ["weight", "squares", "ideal"])
    width = entry["width"]
    require(is_integer(width) and 0 <= width <= MAX_WIDTH, f"{where}.width must be from 0 to {MAX_WIDTH}")
    weight = read_weight(entry.get("weight", "1"), summing, f"{where}.weight")

    scope = scope_of_width(summing.scope, width)
    further = {"x": as_polynomial(CHOSEN_X)}
    if summing.dimensions.name is not None:
        further[summing.dimensions.name] = as_polynomial(DIMENSION_N)
    scope = scope._replace(unknowns=scope.unknowns | further)
    given = [Condition(renamed(g, CLAIMED_X, CHOSEN_X), relation) for g, relation in summing.given]
    given += for_each_coordinate(summing.given, width)

    terms = read_squares(entry.get("squares", []), scope, given, f"{where}.squares")
    terms += read_ideal(entry.get("ideal", []), scope, given, f"{where}.ideal")
    return multiply(weight, combine((scale, sum_over_tuples(p, width, summing)) for scale, p in terms))


def sum_over_tuples(p: Polynomial, width: int, summing: Summing) -> Polynomial:
    """The sum of p over all ways to give its `width` coordinates distinct indices.

    Of m indices, a monomial in j of the coordinates leaves (m - j) ... (m - width + 1) choices for the others.
    """
    name, least = summing.dimensions
    indices = constant(least) if name is None else as_polynomial(DIMENSION_N)
    if summing.over_others:
        indices = subtract(indices, constant(1))
    parts: list[Weighted] = []
    for exponents, cofactor in split_by_exponents(p).items():
        total = distinct_sum(exponents)
        if summing.over_others:
            total = with_chosen_powers(total, -1)
        for taken in range(len(exponents), width):
            total = multiply(total, subtract(indices, constant(taken)))
        parts.append((1, multiply(total, cofactor)))
    return combine(parts)


def with_chosen_powers(p: Polynomial, direction: int) -> Polynomial:
    """p with p_j + direction * x^j in the place of each p_j."""
    x = as_polynomial(CHOSEN_X)
    indices = {v: index_of(v) for v in variables_in(p) if kind_of(v) == POWER_SUM}
    return replaced(p, {v: combine([(1, power_sum(j)), (direction, power(x, j))]) for v, j in indices.items()})


def is_zero_at_all_points(p: Polynomial, summing: Summing) -> bool:
    """Whether p is written as 0 or, in one fixed dimension, becomes 0 by Newton's identities."""
    name, count = summing.dimensions
    if name is not None:
        return p == {}
    if summing.over_others:
        p, count = with_chosen_powers(p, 1), count - 1  # now in x, and the power sums of the other coordinates
    cofactors = split_by_exponents(renamed(p, CHOSEN_X, CLAIMED_X)).values()
    return all(in_first_power_sums(cofactor, count) == {} for cofactor in cofactors)
