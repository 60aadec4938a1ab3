"""Methods that the driver reaches only on hard cases, each called alone."""

import pytest

from symsos import Certificate
from symsos.api.option_input import read_options
from symsos.api.problem_input import read_problem
from symsos.certificates.writing import encode
from symsos.problems.circuits import Circuit
from symsos.problems.derivations import Derivation, Model
from symsos.search.logic.conjunctions import Decider
from symsos.search.logic.knowledge import Known
from symsos.search.logic.learning import Learner
from symsos.search.logic.small_values import SmallValues
from symsos.search.logic.squares import SumsOfSquares


def verified_proof(problem, refute):
    statement, [goal] = problem
    circuit = Circuit.of(goal)
    learner = Learner(circuit, [], seed=0)
    for case in learner.cases():
        literals = {Known(circuit.facts[literal]): literal for literal in case}
        refutation = refute(list(literals))
        learner.exclude([literals[known] for known in refutation.assumptions], refutation)
    derivation = Derivation([*goal.definitions, *learner.refutation.steps()])
    assert Certificate(encode(statement.claim, derivation)).status == "proved"
    return derivation


def test_symmetric_cases_share_a_lemma():
    problem = read_problem("x >= 1 or y >= 1 implies x^4 + y^4 + 2 >= 4*x*y")
    squares = SumsOfSquares(*problem.goals, Circuit.of(*problem.goals), read_options(time_limit=20))
    derivation = verified_proof(problem, lambda knowns: squares.by_symmetry(knowns) or squares.refute(knowns))
    uses = [step.lemma for step in derivation.steps if hasattr(step, "lemma")]
    assert (len(uses), len(set(uses))) == (2, 1)


@pytest.mark.parametrize(
    ("statement", "options", "depth"),
    [
        ("0 <= x, y, z <= 1 implies x*y + y*z + z*x - 3*x*y*z < 1.01", {"eliminates": False}, 30),
        ("x > 0 implies x^5 - 5*x + 4.001 > 0", {"eliminates": False}, 30),
        ("x^2 = 2 implies x^4 + x^3 - 2*x = 4", {}, 30),
        ("x^2 + y^2 <= 1 implies x*y <= 1/2", {"multiplies": True}, 0),
    ],
)
def test_proofs_of_one_method(statement, options, depth):
    problem = read_problem(statement)
    verified_proof(problem, lambda knowns: Decider(len(problem.statement.variables), **options).decide(knowns, depth))


def test_small_values():
    problem = read_problem("a*x + b*y != 7 or a*y - b*x != 3 or a*b*x <= 1")
    point = SmallValues(Circuit.of(*problem.goals), 2).search()
    assert Certificate(encode(problem.statement.claim, Model(point))).status == "disproved"
