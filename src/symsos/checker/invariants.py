"""The key "invariants": a sum of squares that is written in named polynomials theta1, ... and eta1, ...

Each module has a matrix Pi in those names, which must expand to the Gram matrix of some vectors under a semidefinite
form. So Pi is semidefinite at every real point. Nothing needs to be invariant for that.
"""

from typing import Any

from symsos.checker.documents import items, members
from symsos.checker.errors import require
from symsos.checker.polynomials import Polynomial, Weighted, combine, multiply, substitute
from symsos.checker.scalars import Triangle, entry_at
from symsos.checker.scopes import Scope
from symsos.checker.semidefinite import read_semidefinite
from symsos.checker.squares import gram_sum
from symsos.checker.variables import INVARIANT, Variable, first_variables
from symsos.checker.work import GLANCE, spend


def read_invariants(data: Any, scope: Scope) -> Polynomial:
    """The sum of the modules, expanded in the claim's variables. It is nonnegative at every real point."""
    where = "proof.invariants"
    proof = members(data, where, ["primary", "secondary", "modules"])
    primary = scope.polynomials(proof["primary"], f"{where}.primary")
    secondary = scope.polynomials(proof["secondary"], f"{where}.secondary")
    names = [f"theta{k + 1}" for k in range(len(primary))] + [f"eta{k + 1}" for k in range(len(secondary))]
    invariants = first_variables(INVARIANT, len(names))
    definitions = dict(zip(invariants, primary + secondary))
    in_invariants = scope.with_unknowns(names, invariants)
    terms = []
    for k, module in enumerate(items(proof["modules"], f"{where}.modules")):
        terms.append(read_module(module, scope, in_invariants, definitions, f"{where}.modules[{k}]"))
    return substitute(combine(terms), definitions)


def read_module(
    data: Any, scope: Scope, in_invariants: Scope, definitions: dict[Variable, Polynomial], where: str
) -> Weighted:
    """The worth <S, Pi> of one module, as a polynomial in the invariants, which have these definitions."""
    module = members(data, where, ["equivariants", "form", "pi", "basis", "gram"])
    form = read_semidefinite(module["form"], scope, f"{where}.form")
    equivariants = scope.vectors(module["equivariants"], f"{where}.equivariants", len(form))
    rows = items(module["pi"], f"{where}.pi", len(equivariants))
    pi = [in_invariants.polynomials(row, f"{where}.pi", i + 1) for i, row in enumerate(rows)]
    for j in range(len(pi)):
        for i in range(j, len(pi)):
            product = inner_product(equivariants[i], equivariants[j], form)
            require(substitute(pi[i][j], definitions) == product, f"{where}.pi[{i}][{j}] is not the inner product")
    basis = in_invariants.vectors(module["basis"], f"{where}.basis", len(pi))
    gram = read_semidefinite(module["gram"], scope, f"{where}.gram", len(basis))
    return gram_sum(gram, basis, pi)


def inner_product(a: list[Polynomial], b: list[Polynomial], form: Triangle) -> Polynomial:
    """The sum of a[i] * form[i][j] * b[j] over all i and j, for a matrix of numbers."""
    spend(2 * GLANCE * len(form) ** 2)
    parts = []
    for i in range(len(form)):
        for j in range(len(form)):
            weight = entry_at(form, i, j)
            if weight != 0:
                parts.append((weight, multiply(a[i], b[j])))
    return combine(parts)
