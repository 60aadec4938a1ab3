"""From relations to a family: a statement about every dimension, or about each coordinate."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import is_about_x
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.problems.families import Family
from symsos.problems.goal import Aim
from symsos.problems.proofs import Claim
from symsos.problems.question import Question
from symsos.syntax.divisors import Divisors
from symsos.syntax.expressions import Table, radicands_in
from symsos.syntax.relations import Chain, Link
from symsos.syntax.sources import Sources
from symsos.transforms.normal_form import power_sum_meanings


def family_form(sources: Sources, names: list[str], aim: Aim, name: str | None, least: int) -> Question:
    """The question for each dimension from `least` on or, if that has no `name`, for one. Raises InputError."""
    if aim is Aim.BOUND:
        raise InputError("a bound needs a number as its dimension; for every dimension, state the bound and prove it")
    if any(isinstance(side, Table) for side in sources.statement.sides):
        raise InputError("a matrix takes no dimension")
    names = [other for other in names if other != name]
    family = family_of(sources.statement, sources.constraints, names, name, least)
    if any(map(is_about_x, family.divisors)):
        raise InputError("with a dimension, a divisor cannot hold x; multiply it out")
    if not all(family.divisors) or (name is None and family.is_undefined_at(least)):
        raise InputError("division by zero: a divisor is 0 wherever it is defined")
    claim = Claim(
        variables=names,
        statement=str(sources.statement.links[0]),
        radicands=frozenset[int]().union(*map(radicands_in, sources.expressions)),
        given=list(map(str, sources.constraints)),
        dimension=least if name is None else None,
        dimensions=None if name is None else f"{name} >= {least}",
    )
    named = {other: meaning for other, meaning in power_sum_meanings(names).items() if other != "x"}
    return Question(claim, family.goal_at(least), sources.symbols, named, family=family)


def family_of(
    statement: Chain,
    given: Sequence[Link],
    names: Sequence[str],
    name: str | None,
    least: int,
    constants: Mapping[str, Number] | None = None,
) -> Family:
    """The polynomials that the verifier reads from one inequality and its constraints."""
    meanings = power_sum_meanings(names)
    count = meanings["x"].variable_count + 1
    *variables, dimension = Polynomial.variables(count)
    values = {other: Polynomial.constant(value, count) for other, value in (constants or {}).items()}
    values |= {other: p.substitute(variables, count) for other, p in meanings.items()}
    sides = [*statement.sides, *(side for link in given for side in (link.left, link.right))]
    divisors = Divisors.of_polynomials(values if name is None else values | {name: dimension}, sides)
    for side in sides:
        divisors.expanded(side)  # numbers the divisors as they are written, which decides their powers
    [inequality] = statement.links
    numerator, _ = divisors.fraction(inequality.difference)
    constraints = [
        Fact(divisors.fraction(link.difference, link.relation == "=")[0], link.normal_relation) for link in given
    ]
    return Family(Aim(inequality.normal_relation), numerator, constraints, divisors.numerators(), name, least)
