"""The key "width": an identity that holds once it is averaged over all permutations of the N coordinates.

It is written in the first few coordinates, x1 to x<width>, and in the power sums of all N.
"""

from typing import Any

from symsos.checker.claims import Condition
from symsos.checker.documents import is_integer
from symsos.checker.errors import require
from symsos.checker.limits import MAX_NAMED_COORDINATES, MAX_POWER_SUM
from symsos.checker.polynomials import Polynomial, degree, pay_for_terms
from symsos.checker.power_sums import average_in_power_sums
from symsos.checker.scopes import Scope
from symsos.checker.symmetry import Averaging, SignedPermutation, check_generators
from symsos.checker.variables import COORDINATE, POWER_SUM, Variable, first_variables, variable
from symsos.checker.work import GLANCE, NEW_TERM, spend


def averaging_by_width(f: Polynomial, width: Any, scope: Scope, given: list[Condition], where: str) -> Averaging:
    """Averaging over all permutations, which must fix f and preserve the constraints.

    With a dimension they do: f holds no coordinate, and a constraint on one coordinate is claimed of each.
    """
    n = len(scope.variables) if scope.dimension is None else scope.dimension
    require(n > 0, f"{where}.width needs variables")
    # The formula for an average is false for a monomial in more than n coordinates.
    fits = is_integer(width) and 0 <= width <= min(n, MAX_NAMED_COORDINATES)
    require(fits, f"{where}.width must be at most the number of coordinates")
    if scope.dimension is None:
        check_generators(cycle_and_swap(n), f, given, f"{where}.symmetry")
    else:
        given = for_each_coordinate(given, max(width, 1))

    def average(p: Polynomial) -> Polynomial:
        return average_in_power_sums(p, n)

    return Averaging(scope_of_width(scope, width), given, rewrite=average, summarise=average)


def scope_of_width(scope: Scope, width: int) -> Scope:
    """The scope in which polynomials are written in x1 to x<width> and in p1, p2, ..."""
    meanings = {f"x{i + 1}": variable(COORDINATE, i) for i in range(width)}
    meanings |= {f"p{j}": variable(POWER_SUM, j) for j in range(1, MAX_POWER_SUM + 1)}
    return scope.with_unknowns(list(meanings), list(meanings.values()))


def cycle_and_swap(n: int) -> list[SignedPermutation]:
    """Generators of all permutations of n coordinates: each to the next, and the swap of the first two."""
    if n == 1:
        return []
    coordinates = first_variables(COORDINATE, n)
    first, second, *rest = coordinates
    signs = dict.fromkeys(coordinates, 1)
    cycle = SignedPermutation(dict(zip(coordinates, [second, *rest, first])), signs)
    swap = SignedPermutation(dict(zip(coordinates, [second, first, *rest])), signs)
    return [cycle, swap]


def for_each_coordinate(given: list[Condition], count: int) -> list[Condition]:
    """All constraints with x as the first coordinate, then all with x as the second, and so on for so many."""
    x = variable(COORDINATE, 0)
    result = []
    for coordinate in first_variables(COORDINATE, count):
        result += [Condition(renamed(g, x, coordinate), relation) for g, relation in given]
    return result


def renamed(p: Polynomial, old: Variable, new: Variable) -> Polynomial:
    """p with one variable in the place of another. No other variable in p may be the new one."""
    pay_for_terms(p)
    spend(len(p) * (NEW_TERM + GLANCE * degree(p)))
    result = {}
    for monomial, c in p.items():
        factors = [new if v == old else v for v in monomial]
        result[tuple(sorted(factors))] = c
    return result
