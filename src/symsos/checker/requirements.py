"""One requirement of a program. With the values put in, it says that some polynomials are nonnegative on a set."""

import re
from typing import Any, NamedTuple

from symsos.checker.claims import BOUNDED, Claim, Condition, read_chain
from symsos.checker.documents import items, members
from symsos.checker.errors import located, require
from symsos.checker.expressions import is_name
from symsos.checker.matrices import quadratic_form
from symsos.checker.notation import Notation
from symsos.checker.polynomials import Polynomial, as_polynomial, combine, multiply, power, subtract
from symsos.checker.proved import check_proved
from symsos.checker.scopes import Scope
from symsos.checker.variables import COORDINATE, first_variables, variable


class Requirement(NamedTuple):
    """Says that each goal is nonnegative wherever the constraints hold."""

    goals: list[Polynomial]
    given: list[Condition]
    size: int  # of the vector y, whose coordinates follow the claim's; 0 unless the statement is about matrices


def read_requirement(data: Any, notation: Notation, where: str) -> Requirement:
    """The requirement from its JSON."""
    entry = members(data, where, ["statement"], ["given"])
    given = []
    for text in items(entry.get("given", []), f"{where}.given"):
        given += read_chain(text, notation.polynomial, f"{where}.given")
    require(all(g.relation != BOUNDED for g in given), f"{where}.given must hold relations")
    statement, where = entry["statement"], f"{where}.statement"
    require(isinstance(statement, str), f"{where} must be a string")
    if re.search(r"\[ *\[", statement):
        goal, size = read_matrix_inequality(statement, notation, where)
        return Requirement([goal], given, size)
    goals = []
    for f, relation in read_chain(statement, notation.polynomial, where):
        require(relation in (">=", "="), f"{where} must be a chain of >=, <= and =")
        goals.append(f)
        if relation == "=":
            goals.append(subtract({}, f))
    return Requirement(goals, given, 0)


def read_matrix_inequality(text: str, notation: Notation, where: str) -> tuple[Polynomial, int]:
    """y^T (greater - lesser) y, and the size of y. One side may be a scalar, for its multiple of the identity."""
    sides = re.split("<=|>=", text)
    require(len(sides) == 2, f"{where} must be one >= or <= between matrices")
    greater, lesser = reversed(sides) if "<=" in text else sides
    matrices = {side: notation.matrix(side, where) for side in sides if side.lstrip(" ").startswith("[")}
    lengths = {len(matrix) for matrix in matrices.values()}
    lengths |= {len(row) for matrix in matrices.values() for row in matrix}
    require(len(lengths) == 1, f"{where} must compare square matrices of one size")
    [size] = lengths
    y = [as_polynomial(variable(COORDINATE, len(notation.variables) + k)) for k in range(size)]

    def form_of(side: str) -> Polynomial:
        if side in matrices:
            return quadratic_form(matrices[side], y, where)
        return multiply(notation.polynomial(side, where), combine((1, power(p, 2)) for p in y))

    return subtract(form_of(greater), form_of(lesser)), size


def check_requirement(requirement: Requirement, data: Any, scope: Scope, taken: set[str], where: str) -> None:
    """The JSON holds a proof for each goal. The names in `taken` are not new."""
    goals, given, size = requirement
    entry = members(data, where, ["proofs", "vector"] if size > 0 else ["proofs"])
    if size > 0:
        scope = scope_with_vector(scope, items(entry["vector"], f"{where}.vector", size), taken, where)
    proofs = items(entry["proofs"], f"{where}.proofs", len(goals))
    for k, (f, proof) in enumerate(zip(goals, proofs, strict=True)):
        with located(f"{where}.proofs[{k}]"):
            check_proved(Claim(Condition(f, ">="), given, divisors=[]), proof, scope)


def scope_with_vector(scope: Scope, vector: list[Any], taken: set[str], where: str) -> Scope:
    """The scope of the claim's variables followed by those of the vector, whose names must be new."""
    are_new = all(is_name(y) and y not in taken for y in vector) and len(set(vector)) == len(vector)
    require(are_new, f"{where}.vector must hold new names")
    names = scope.variables + vector
    return scope._replace(variables=names, vector=vector).with_unknowns(names, first_variables(COORDINATE, len(names)))
