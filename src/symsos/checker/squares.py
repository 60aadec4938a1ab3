"""The keys "squares" and "ideal": polynomials that are nonnegative, or zero, wherever the constraints hold."""

from fractions import Fraction
from typing import Any

from symsos.checker.claims import Condition, numbered_constraint
from symsos.checker.documents import items, members
from symsos.checker.errors import require
from symsos.checker.fields import Algebraic
from symsos.checker.polynomials import Polynomial, Weighted, add_product, combine, constant, multiply, without_zeros
from symsos.checker.rationals import bits_in, common_denominator
from symsos.checker.scalars import Scalar, Triangle
from symsos.checker.scopes import Scope
from symsos.checker.semidefinite import read_semidefinite
from symsos.checker.work import GLANCE, STEP, spend, work_of_digits


def read_squares(blocks: Any, scope: Scope, given: list[Condition], where: str) -> list[Weighted]:
    """The worth of each block in a list. Each is nonnegative wherever the constraints hold."""
    return [read_block(block, scope, given, f"{where}[{k}]") for k, block in enumerate(items(blocks, where))]


def read_block(data: Any, scope: Scope, given: list[Condition], where: str) -> Weighted:
    """The worth of one block: a sum of squares, times some of the constraints."""
    block = members(data, where, ["basis", "gram"], ["form", "given"])
    if "form" in block:
        form = read_semidefinite(block["form"], scope, f"{where}.form")
        basis = scope.vectors(block["basis"], f"{where}.basis", len(form))
    else:
        form = [[1]]
        basis = [[p] for p in scope.polynomials(block["basis"], f"{where}.basis")]
    gram = read_semidefinite(block["gram"], scope, f"{where}.gram", len(basis))
    weight, value = gram_sum(gram, basis, [[constant(x) for x in row] for row in form])
    for number in items(block.get("given", []), f"{where}.given"):
        value = multiply(value, numbered_constraint(number, given, where).polynomial)
    return weight, value


def gram_sum(gram: Triangle, basis: list[list[Polynomial]], form: Triangle) -> Weighted:
    """The sum of gram[k][l] * basis[k][i] * form[i][j] * basis[l][j] over all k, l, i and j.

    `gram` holds numbers and `form` polynomials. At a point where both are semidefinite the sum is nonnegative, as it
    is a value of the quadratic form of their Kronecker product.

    Both are symmetric, so the terms with l > k add up to those with l < k, which are counted twice instead.
    The denominator of `gram` is kept apart as the weight, since integers multiply far faster than fractions.
    """
    denominator = common_denominator(x for row in gram for x in row if not isinstance(x, Algebraic))
    length = denominator.bit_length()
    components = [[vector[j] for vector in basis] for j in range(len(form))]
    # For each entry of the triangle `form` but its zeros, the polynomial that it multiplies.
    cofactors: dict[tuple[int, int], Polynomial] = {
        (i, j): {} for i, row in enumerate(form) for j, entry in enumerate(row) if entry != {}
    }
    for k, row in enumerate(gram):
        bits = sum([bits_in(x) for x in row if not isinstance(x, Algebraic)])
        spend(len(row) * (STEP + GLANCE * len(form) + length // 8) + 2 * work_of_digits(length, bits))
        weights = [times_multiple_of_denominator(x, 2 * denominator) for x in row[:k]]
        weights.append(times_multiple_of_denominator(row[k], denominator))
        partner = [combine(zip(weights, component)) for component in components]  # the sum of weights[l] * basis[l]
        for (i, j), cofactor in cofactors.items():
            add_product(cofactor, basis[k][i], partner[j])
            if i != j:
                add_product(cofactor, basis[k][j], partner[i])
    if form == [[constant(1)]]:  # the usual case, which needs no more products
        return Fraction(1, denominator), without_zeros(cofactors[0, 0])
    total = combine((1, multiply(form[i][j], cofactor)) for (i, j), cofactor in cofactors.items())
    return Fraction(1, denominator), total


def times_multiple_of_denominator(x: Scalar, multiple: int) -> Scalar:
    """x * multiple. If x is rational, its denominator must divide `multiple`, and the result is an int."""
    if isinstance(x, Algebraic):
        return x * multiple
    return x.numerator * (multiple // x.denominator)


def read_ideal(entries: Any, scope: Scope, given: list[Condition], where: str) -> list[Weighted]:
    """The worth of each entry in a list: any polynomial times an equation. Each is zero where the constraints hold."""
    terms: list[Weighted] = []
    for data in items(entries, where):
        entry = members(data, where, ["given", "times"])
        equation = numbered_constraint(entry["given"], given, where)
        require(equation.relation == "=", f"{where} uses an inequality as an equation")
        terms.append((1, multiply(equation.polynomial, scope.polynomial(entry["times"], where))))
    return terms
