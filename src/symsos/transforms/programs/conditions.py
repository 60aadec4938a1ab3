"""From a stated program to its conditions. The verifier takes the same step itself, with the values put in."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations_with_replacement

from symsos.algebra.fields import Number
from symsos.algebra.polynomials import Monomial, Polynomial
from symsos.algebra.system import Fact
from symsos.errors import InputError
from symsos.problems.sos_program import Condition, SosProgram
from symsos.syntax.expressions import Table
from symsos.syntax.programs.coefficients import Coefficients
from symsos.syntax.programs.evaluation import Evaluator, Terms
from symsos.syntax.programs.reading import entry, located
from symsos.syntax.programs.statement import Requirement, StatedProgram
from symsos.syntax.programs.unknowns import UnknownMatrix
from symsos.syntax.relations import Link

VECTOR_DEGREE = 2  # what y^T S y adds to the degree of S


def with_assumed_signs(program: StatedProgram, evaluator: Evaluator) -> StatedProgram:
    """The sign that a variable's SymPy symbol assumes becomes a constraint of each requirement in that variable."""
    signs = {k: links for k, name in enumerate(program.variables) if (links := program.symbols.sign_constraints(name))}
    if not signs:
        return program
    requirements = []
    for requirement in program.requirements:
        conditions = _conditions_of(requirement, 0, len(program.variables), evaluator)
        used = sorted({k for condition in conditions for k in used_variables(condition)} & signs.keys())
        given = dict.fromkeys([*requirement.given, *(link for k in used for link in signs[k])])
        requirements.append(replace(requirement, given=list(given)))
    return replace(program, requirements=requirements)


def sos_program(program: StatedProgram, coefficients: Coefficients, evaluator: Evaluator) -> SosProgram:
    """An objective that is to be maximised changes its sign. Raises InputError."""
    count, conditions = len(program.variables), list[Condition]()
    for position, requirement in enumerate(program.requirements):
        conditions += _conditions_of(requirement, position, count, evaluator)
    matrices = [unknown for unknown in program.unknowns if isinstance(unknown, UnknownMatrix)]
    conditions += [_semidefinite(matrix, coefficients, count) for matrix in matrices]
    with located("the objective"):
        return SosProgram(count, coefficients.numbers, conditions, _objective(program, evaluator))


def used_variables(condition: Condition) -> list[int]:
    polynomials = [*condition.parts.values(), *(constraint.polynomial for constraint in condition.constraints)]
    return sorted({k for polynomial in polynomials for k in polynomial.used_variables()})


def _objective(program: StatedProgram, evaluator: Evaluator) -> dict[int, Number]:
    if program.objective is None:
        return {}
    objective = {}
    for number, terms in evaluator.parts(program.objective.expression).items():
        for monomial, c in terms.items():
            if any(monomial):
                name = next(name for name, exponent in zip(program.variables, monomial) if exponent)
                raise InputError(f"it depends on the variable {name}; substitute a value for that, or integrate")
            objective[number] = -c if program.objective.sense == "maximize" else c
    return objective


def _conditions_of(requirement: Requirement, position: int, count: int, evaluator: Evaluator) -> list[Condition]:
    """One for each link of the statement."""
    size = max((len(side.rows) for side in requirement.statement.sides if isinstance(side, Table)), default=0)
    conditions, embedding = [], Polynomial.variables(count + size)[:count]
    with located(f"requirement {requirement.number}"):
        polynomials = [evaluator.polynomial(link.difference, "a constraint") for link in requirement.given]
        constraints = [
            Fact(polynomial.substitute(embedding, count + size), link.normal_relation)
            for polynomial, link in zip(polynomials, requirement.given)
        ]
        for link in requirement.statement.links:
            terms = _quadratic_form(link, size, evaluator) if size else evaluator.parts(link.difference)
            parts = {number: Polynomial.of(part, count + size) for number, part in terms.items()}
            degree = _identity_degree(requirement, max((p.degree for p in parts.values()), default=0), size)
            conditions.append(Condition(position, count + size, parts, constraints, degree, size, link.relation == "="))
    return conditions


def _identity_degree(requirement: Requirement, own_degree: int, matrix_size: int) -> int:
    """Without constraints no square reaches an odd top degree, so those terms must cancel."""
    if requirement.degree is not None:
        return requirement.degree + VECTOR_DEGREE if matrix_size else requirement.degree
    return own_degree + own_degree % 2 if requirement.given else own_degree - own_degree % 2


def _quadratic_form(link: Link, size: int, evaluator: Evaluator) -> Mapping[int, Terms]:
    form: dict[int, Terms] = defaultdict(dict)
    for i, j, row_monomial in _places(size):
        for side in (side for side in (link.left, link.right) if isinstance(side, Table)):
            if evaluator.parts(side.rows[i][j]) != evaluator.parts(side.rows[j][i]):
                raise InputError(
                    f"the matrix is not symmetric: entries ({i + 1}, {j + 1}) and ({j + 1}, {i + 1}) differ"
                )
        difference = Link(entry(link.left, i, j), link.relation, entry(link.right, i, j)).difference
        for number, terms in evaluator.parts(difference).items():
            form[number] |= {monomial + row_monomial: c if i == j else 2 * c for monomial, c in terms.items()}
    return form


def _semidefinite(matrix: UnknownMatrix, coefficients: Coefficients, count: int) -> Condition:
    total, origin = count + matrix.size, (0,) * count
    parts = {
        coefficients.entry(matrix.name, i, j): Polynomial.of({origin + row_monomial: 1 if i == j else 2}, total)
        for i, j, row_monomial in _places(matrix.size)
    }
    return Condition(None, total, parts, (), VECTOR_DEGREE, matrix.size)


def _places(size: int) -> Iterator[tuple[int, int, Monomial]]:
    """Each entry of the upper triangle, with the exponents of y_i * y_j."""
    for i, j in combinations_with_replacement(range(size), 2):
        yield i, j, tuple([i, j].count(k) for k in range(size))
