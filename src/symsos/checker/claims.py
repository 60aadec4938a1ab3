"""What a certificate claims: a statement and its constraints, each as a polynomial with its relation to zero."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from symsos.checker.constants import check_names_against_constants
from symsos.checker.divisors import cleared
from symsos.checker.documents import is_integer, items
from symsos.checker.errors import require
from symsos.checker.expressions import is_name, parse
from symsos.checker.field_reading import read_field
from symsos.checker.matrices import read_matrix
from symsos.checker.polynomials import Polynomial, subtract
from symsos.checker.power_sums import symmetric_function
from symsos.checker.scopes import Scope
from symsos.checker.variables import COORDINATE, first_variables

BOUNDED = "bounded below"  # the relation of a statement that is only an expression
SYMMETRIC_NAME = re.compile("x|[xpeh][0-9]+")  # of a coordinate or a symmetric polynomial


class Condition(NamedTuple):
    """Says that the polynomial has this relation to zero."""

    polynomial: Polynomial
    relation: str  # ">=", ">", "=" or BOUNDED


class Claim(NamedTuple):
    """Says that the statement holds at every real point where the constraints hold and no divisor is zero."""

    statement: Condition
    given: list[Condition]
    divisors: list[Polynomial]  # the conditions are polynomials in the variables and in the reciprocals of these

    def cleared_statement(self) -> Polynomial:
        """A polynomial without reciprocals that has the statement's sign, wherever no divisor is zero."""
        return cleared(self.statement.polynomial, self.statement.relation, self.divisors)

    def cleared_constraints(self) -> list[Condition]:
        """Conditions without reciprocals that say what the constraints say, wherever no divisor is zero."""
        return [Condition(cleared(g, relation, self.divisors), relation) for g, relation in self.given]


def read_scope(claim: dict[str, Any], field: Any) -> Scope:
    """The names that the JSON of a claim, and of a field or None, define."""
    vector = items(claim.get("vector", []), "claim.vector")
    names = items(claim.get("variables", []), "claim.variables") + vector
    constants = {} if field is None else read_field(field)
    require(all(is_name(name) for name in names), "claim.variables must be names")
    require(len({*constants, *names}) == len(constants) + len(names), "a name has two meanings")
    check_names_against_constants([*names, *filter(is_name, constants)], constants)
    if "dimension" not in claim:
        return Scope(names, vector, None, constants, {}).with_unknowns(names, first_variables(COORDINATE, len(names)))
    dimension = claim["dimension"]
    require(is_integer(dimension) and dimension > 0, "claim.dimension must be a positive integer")
    require(not vector, "a matrix takes no dimension")
    require(
        not any(map(SYMMETRIC_NAME.fullmatch, constants)), "the generator has a name that a dimension gives a meaning"
    )
    return Scope(names, vector, dimension, constants, {name: symmetric_function(name) for name in names})


def read_claim(statement: Any, given: Any, scope: Scope, prefix: str) -> Claim:
    """The claim from the text of its statement and the list of its constraints. `prefix` starts each message."""
    divisors: list[Polynomial] = []
    names = scope.constants | {name: p for name, p in scope.unknowns.items() if name not in scope.vector}

    def read_scalar(text: str, where: str) -> Polynomial:
        return parse(text, names, where, divisors)

    def read_quadratic_form(text: str, where: str) -> Polynomial:
        return read_matrix(text, names, [scope.unknowns[y] for y in scope.vector], where)

    read_side = read_quadratic_form if scope.vector else read_scalar
    links = read_chain(statement, read_side, f"{prefix}statement")
    require(len(links) == 1 and links[0].relation != "=", f"{prefix}statement must be one inequality")
    constraints = []
    for text in items(given, f"{prefix}given"):
        constraints += read_chain(text, read_scalar, f"{prefix}given")
    require(all(g.relation != BOUNDED for g in constraints), f"{prefix}given must hold relations")
    return Claim(links[0], constraints, divisors)


def read_chain(text: Any, read_side: Callable[[str, str], Polynomial], where: str) -> list[Condition]:
    """One condition for each link of a chain such as "a <= b < c". An expression alone gives one, with BOUNDED."""
    require(isinstance(text, str), f"{where} must be a string")
    parts = re.split("(<=|>=|<|>|=)", text)  # sides and relations, in turn
    sides = [read_side(side, where) for side in parts[::2]]
    if len(sides) == 1:
        return [Condition(sides[0], BOUNDED)]
    links = []
    for left, relation, right in zip(sides, parts[1::2], sides[1:]):
        if relation == "<=":
            links.append(Condition(subtract(right, left), ">="))
        elif relation == "<":
            links.append(Condition(subtract(right, left), ">"))
        else:
            links.append(Condition(subtract(left, right), relation))
    return links


def numbered_constraint(number: Any, given: list[Condition], where: str) -> Condition:
    """The constraint to which a proof refers by this JSON value."""
    require(is_integer(number) and 0 <= number < len(given), f"{where} must number the constraints from 0")
    return given[int(number)]
