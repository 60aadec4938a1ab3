"""From relations between expressions to a goal in polynomials.

Divisors are cleared, and a matrix S becomes y^T S y. The verifier takes both steps itself when it reads the claim,
so unlike the other transforms they need no way back.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from flint import fmpq

from symsos import verifier
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import PowerSums
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.problems.goal import Aim, Goal
from symsos.problems.proofs import Claim
from symsos.problems.question import Question
from symsos.syntax.divisors import Divisors
from symsos.syntax.expressions import (
    Expression,
    Literal,
    Table,
    divisions_in,
    expand,
    has_functions,
    names_in,
    radicands_in,
    to_text,
)
from symsos.syntax.names import row_names
from symsos.syntax.relations import Link, quadratic_form
from symsos.syntax.sources import Sources
from symsos.transforms.auxiliaries import clauses_of

LARGEST_DIMENSION = 10**100


def normal_form(sources: Sources, names: list[str], aim: Aim, dimension: int | None) -> Question:
    """`sources.statement` is one relation, or one expression to bound. Raises InputError."""
    (sides, relations), links, expressions = sources.statement, sources.constraints, sources.expressions
    statement = str(sources.statement.links[0]) if relations else to_text(sides[0])
    radicands = frozenset[int]().union(*map(radicands_in, expressions))
    clauses = partial(clauses_of, names, sources.statement.links[0].difference if relations else sides[0], links)
    if any(map(has_functions, expressions)):
        if dimension is not None or any(isinstance(side, Table) for side in sides):
            raise InputError("roots, abs, min and max cannot stand beside a matrix or a dimension")
        zero, read = Polynomial.constant(0, len(names)), clauses()
        claim = Claim(names, statement, radicands, list(map(str, links)))
        return Question(claim, Goal(aim, zero, zero**0), sources.symbols, {}, clauses=lambda: read, has_roots=True)
    vector = _vector_for(sides, relations, names, dimension)
    meanings = {} if dimension is None else _in_power_sums(names, expressions, sides, dimension)
    divisors = Divisors.of_polynomials(meanings) if meanings else Divisors([*names, *vector], expressions)
    forms = [quadratic_form(side, vector) for side in sides]
    difference = Link(forms[0], relations[0], forms[1]).difference if relations else forms[0]
    numerator, denominator = divisors.fraction(difference)
    if vector:
        denominator = divisors.fraction(quadratic_form(Literal(fmpq(1)), vector))[0]
    constraints = [
        Fact(divisors.fraction(link.difference, link.relation == "=")[0], link.normal_relation) for link in links
    ]
    nonzero = divisors.numerators()
    if not all(nonzero):
        raise InputError("division by zero: a divisor is 0 wherever it is defined")
    return Question(
        Claim(names, statement, radicands, list(map(str, links)), dimension, vector),
        Goal(aim, numerator, denominator, constraints, nonzero, len(vector), dimension),
        sources.symbols,
        {name: meanings[name] for name in names if name in meanings and name != "x"},
        divisors.fraction(difference, any_power=True)[0] if aim is Aim.POSITIVE else None,
        clauses=None if vector or dimension else clauses,
    )


def _vector_for(
    sides: Sequence[Expression], relations: Sequence[str], names: Sequence[str], dimension: object
) -> list[str]:
    """Names for the rows of a matrix statement, once that is checked; none for any other statement."""
    tables = [side.rows for side in sides if isinstance(side, Table)]
    if not tables:
        return []
    if dimension is not None or any(map(divisions_in, sides)) or any(relation in ("<", ">") for relation in relations):
        raise InputError("a matrix must have polynomial entries, a relation >= or <= if any, and no dimension")
    if len(tables[0]) != len(tables[-1]):
        raise InputError("the two matrices differ in size")
    values = dict(zip(names, Polynomial.variables(len(names))))
    for rows in tables:
        for j, i in combinations(range(len(rows)), 2):
            if expand(rows[i][j], values, len(names)) != expand(rows[j][i], values, len(names)):
                raise InputError(
                    f"the matrix is not symmetric: entries ({j + 1}, {i + 1}) and ({i + 1}, {j + 1}) differ"
                )
    return row_names(len(tables[0]), names)


def _in_power_sums(
    names: Sequence[str], expressions: Sequence[Expression], sides: Sequence[Expression], dimension: int
) -> dict[str, Polynomial]:
    """Gives the names their meaning in the ring of a coordinate x and the power sums."""
    if not 0 < dimension < LARGEST_DIMENSION:
        raise InputError(f"dimension must be a positive whole number, not {dimension!r}")
    if any(map(divisions_in, expressions)):
        raise InputError("with a number as the dimension, only constants may divide; multiply out the denominators")
    if any("x" in names_in(side) for side in sides):
        raise InputError(
            "with a dimension, x stands for each coordinate, so in a bound only constraints can speak of it"
        )
    return power_sum_meanings(names)


def power_sum_meanings(names: Sequence[str]) -> dict[str, Polynomial]:
    """What x and these names stand for, in the ring of a coordinate x and the power sums. Raises InputError."""
    for name in names:
        try:
            verifier.symmetric_function(name)
        except verifier.Invalid as error:
            raise InputError(f"cannot use {name}: {error}") from None
    highest = max((int(name[1:]) for name in names if name != "x"), default=1)
    # Power sums past the dimension are kept, as the verifier keeps them, until an identity is averaged.
    sums, (x, *p) = PowerSums(highest, highest), Polynomial.variables(highest + 1)
    functions = {"p": sums.power_sum, "e": sums.elementary, "h": sums.complete}
    values = {name: functions[name[0]](int(name[1:])).substitute(p, highest + 1) for name in names if name != "x"}
    return values | {"x": x}
