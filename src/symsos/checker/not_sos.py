"""The status "not-sos": a linear functional that is negative on f, but on no square that f could hold."""

from collections import Counter
from itertools import combinations
from typing import Any

from symsos.checker.claims import BOUNDED, Claim
from symsos.checker.documents import items, members
from symsos.checker.errors import require
from symsos.checker.limits import MAX_BASIS
from symsos.checker.polynomials import Monomial, monomial_product
from symsos.checker.scalars import Scalar, sign, sum_of_products
from symsos.checker.scopes import Scope
from symsos.checker.semidefinite import is_psd
from symsos.checker.variables import index_of
from symsos.checker.work import GLANCE, spend


def check_not_sos(claim: Claim, data: Any, scope: Scope) -> None:
    """The statement's polynomial is no sum of squares. If it has no relation, no added constant makes it one."""
    require(not claim.divisors, "the statement cannot be not-sos")
    require(not claim.given and scope.dimension is None, "not-sos takes neither constraints nor a dimension")
    f, relation = claim.statement
    functional = read_functional(members(data, "proof", ["functional"])["functional"], scope)
    support = set(f)
    if relation == BOUNDED:
        require(functional.get((), 0) == 0, "the functional must vanish on constants")
        support.add(())
    value = sum_of_products((c, functional.get(monomial, 0)) for monomial, c in f.items())
    require(sign(value) < 0, "the functional is not negative on the polynomial")
    basis = possible_monomials(support)
    moments = [[functional.get(monomial_product(a, b), 0) for b in basis[: k + 1]] for k, a in enumerate(basis)]
    require(is_psd(moments), "the functional is negative on some square")


def read_functional(entries: Any, scope: Scope) -> dict[Monomial, Scalar]:
    """The values of the functional, from a list of pairs [monomial, value]. It is zero on all other monomials."""
    where = "proof.functional"
    functional: dict[Monomial, Scalar] = {}
    for entry in items(entries, where):
        text, value = items(entry, f"an entry of {where}", 2)
        term = scope.polynomial(text, where)
        require(list(term.values()) == [1], f"{where} must list distinct monomials")
        [monomial] = term
        require(monomial not in functional, f"{where} must list distinct monomials")
        functional[monomial] = scope.number(value, where)
    return functional


def possible_monomials(support: set[Monomial]) -> list[Monomial]:
    """A list that holds every monomial of q_1, q_2, ..., if q_1^2 + q_2^2 + ... has no terms outside `support`."""
    return without_lone_squares(within_half_the_exponents(support), support)


def within_half_the_exponents(support: set[Monomial]) -> list[Monomial]:
    """The monomials whose squares are within the greatest degree in `support`, and its range of each exponent.

    No others can occur, since the extreme terms of squares are squares, and cannot cancel.
    """
    if not support:
        return []
    highest = max(map(len, support)) // 2
    candidates: list[Monomial] = [()]
    for v in sorted({v for monomial in support for v in monomial}, key=index_of):
        spend(GLANCE * len(support) * (2 + highest))
        exponents = [monomial.count(v) for monomial in support]
        allowed = range((min(exponents) + 1) // 2, max(exponents) // 2 + 1)
        spend(GLANCE * len(candidates) * len(allowed))
        candidates = [monomial_product(m, (v,) * e) for m in candidates for e in allowed if len(m) + e <= highest]
        require(len(candidates) <= MAX_BASIS, f"more than {MAX_BASIS} monomials could occur in the squares")
    return candidates


def without_lone_squares(candidates: list[Monomial], support: set[Monomial]) -> list[Monomial]:
    """Drops, while there is one, a candidate whose square is not in `support` and is no product of two others.

    Its diagonal entry in a Gram matrix is the coefficient of that square, which is zero. So its whole row is zero.
    """
    kept = list(candidates)
    squares = {m: monomial_product(m, m) for m in kept}
    ways = Counter(monomial_product(a, b) for a, b in combinations(kept, 2))  # to be a product of two that are kept
    while True:
        lone = [m for m in kept if squares[m] not in support and ways[squares[m]] == 0]
        if not lone:
            return kept
        for m in lone:
            kept.remove(m)
            ways.subtract(monomial_product(m, other) for other in kept)
