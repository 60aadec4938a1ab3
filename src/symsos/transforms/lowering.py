"""From a statement to goals in polynomials.

The verifier takes the same steps when it reads the claim, so unlike a transform they need no way back. It has two
readings: for an identity it clears the divisors, and for a derivation it names them, as it names roots and pieces.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import cast

from flint import fmpq

from symsos import verifier
from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.symmetric.power_sums import is_about_x
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.problems.families import Family
from symsos.problems.goal import Aim, Goal
from symsos.problems.propositions import Gate
from symsos.problems.statement import Objective, Statement, is_constraint, power_sum_meanings
from symsos.syntax.divisors import Divisors
from symsos.syntax.expressions import Expression, Literal, Table, expand
from symsos.syntax.relations import Link, quadratic_form
from symsos.transforms.auxiliaries import FormulaLifting

_ZERO_DIVISOR = "division by zero: a divisor is 0 wherever it is defined"


def lower(statement: Statement) -> list[Goal]:
    """Read the statement in each way that a certificate allows. Raises InputError.

    A proof of any one goal proves the statement, and a point that refutes one refutes it.
    """
    if statement.has_logic or statement.has_functions:
        return [_with_auxiliaries(statement)]
    if statement.is_family:
        return [_in_many_dimensions(statement)]
    cleared = _with_divisors_cleared(statement)
    return [cleared, _with_auxiliaries(statement)] if statement.divides and not statement.vector else [cleared]


def _target(statement: Statement) -> tuple[Aim, Expression] | None:
    """What is asked of which expression, unless the conclusion is a formula. A matrix S becomes y^T S y."""
    if isinstance(statement.conclusion, Objective):
        return Aim.BOUND, quadratic_form(statement.conclusion.minimand, statement.vector)
    if (inequality := statement.inequality) is None:
        return None
    left, right = (quadratic_form(side, statement.vector) for side in inequality.sides)
    return Aim(inequality.normal_relation), Link(left, inequality.relation, right).difference


def _with_auxiliaries(statement: Statement) -> Goal:
    lifting = FormulaLifting(statement.variables, statement.expressions)
    one, conclusion = Polynomial.constant(1, lifting.count), statement.conclusion
    target, denial = _target(statement), None
    aim, numerator = (target[0], lifting.value(target[1])) if target else (Aim.NONNEGATIVE, -one)
    if target is None and not isinstance(conclusion, Objective):
        denial = Gate("not", (lifting.proposition(conclusion),))
    hypotheses = [(is_constraint(formula), lifting.proposition(formula)) for formula in statement.hypotheses]
    return Goal(
        aim,
        numerator,
        one,
        constraints=[cast(Fact, fact) for is_plain, fact in hypotheses if is_plain],
        conditions=[proposition for is_plain, proposition in hypotheses if not is_plain],
        denial=denial,
        definitions=lifting.lets,
        auxiliary_count=lifting.count - len(statement.variables),
    )


def _with_divisors_cleared(statement: Statement) -> Goal:
    target, vector = _target(statement), statement.vector
    assert target is not None
    _check_matrices(statement)
    if statement.dimensions is None:
        dimension, divisors = None, Divisors(statement.coordinates, statement.expressions)
    else:
        dimension, divisors = (
            statement.dimensions.least,
            Divisors.of_polynomials(power_sum_meanings(statement.variables)),
        )
    aim, difference = target
    numerator, denominator = divisors.fraction(difference)
    if vector:
        denominator = divisors.fraction(quadratic_form(Literal(fmpq(1)), vector))[0]
    constraints = _cleared(cast(Sequence[Link], statement.hypotheses), divisors)
    if not all(nonzero := divisors.numerators()):
        raise InputError(_ZERO_DIVISOR)
    equality = divisors.fraction(difference, any_power=True)[0] if aim is Aim.POSITIVE else None
    return Goal(aim, numerator, denominator, constraints, nonzero, len(vector), dimension, equality=equality)


def _cleared(given: Sequence[Link], divisors: Divisors) -> list[Fact]:
    return [
        Fact(divisors.fraction(link.difference, any_power=link.relation == "=")[0], link.normal_relation)
        for link in given
    ]


def _check_matrices(statement: Statement) -> None:
    tables, count = (
        [side.rows for side in statement.conclusion.sides if isinstance(side, Table)],
        len(statement.variables),
    )
    if len(set(map(len, tables))) > 1:
        raise InputError("the two matrices differ in size")
    for rows in tables:
        values = dict(zip(statement.variables, Polynomial.variables(count)))
        for j, i in combinations(range(len(rows)), 2):
            if expand(rows[i][j], values, count) != expand(rows[j][i], values, count):
                raise InputError(
                    f"the matrix is not symmetric: entries ({j + 1}, {i + 1}) and ({i + 1}, {j + 1}) differ"
                )


def _in_many_dimensions(statement: Statement) -> Goal:
    assert statement.inequality is not None and statement.dimensions is not None
    given = cast(Sequence[Link], statement.hypotheses)
    goal = family_goal(statement.inequality, given, statement.variables, statement.dimensions)
    family = Family.of(goal)
    if any(map(is_about_x, goal.divisors)):
        raise InputError("with a dimension, a divisor cannot hold x; multiply it out")
    if not all(goal.divisors) or (family.name is None and family.is_undefined_at(family.least)):
        raise InputError(_ZERO_DIVISOR)
    return goal


def family_goal(
    inequality: Link,
    given: Sequence[Link],
    names: Sequence[str],
    dimensions: verifier.Dimensions,
    constants: Mapping[str, Number] | None = None,
) -> Goal:
    """Read one inequality and its constraints in a coordinate, the power sums and the dimension."""
    meanings = power_sum_meanings(names)
    count = meanings["x"].variable_count + 1
    *variables, dimension = Polynomial.variables(count)
    values = {other: Polynomial.constant(value, count) for other, value in (constants or {}).items()}
    values |= {other: p.substitute(variables, count) for other, p in meanings.items()}
    sides = [side for link in (inequality, *given) for side in link.sides]
    divisors = Divisors.of_polynomials(values | ({dimensions.name: dimension} if dimensions.name else {}), sides)
    for side in sides:
        divisors.expanded(side)  # numbers the divisors as they are written, which decides their powers
    numerator, denominator = divisors.fraction(inequality.difference)
    aim, constraints = Aim(inequality.normal_relation), _cleared(given, divisors)
    return Goal(aim, numerator, denominator, constraints, divisors.numerators(), dimensions=dimensions)
