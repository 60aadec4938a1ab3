"""A goal says what its statement says."""

from itertools import product

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from support import poly

from symsos.algebra.system import Fact
from symsos.api.problem_input import read_problem
from symsos.problems.goal import Aim
from symsos.problems.propositions import Gate, multiplied_out


def test_a_statement_that_divides_has_a_goal_for_identities_and_one_for_derivations():
    cleared, named = read_problem("x + 1/x >= 2", given="x > 0").goals
    assert cleared.numerator == poly("x^3 - 2*x^2 + x", "x") and cleared.denominator == poly("x^2", "x")
    assert named.numerator == poly("x + t - 2", "x t")
    assert (named.base_count, named.relations[1].equation(1)) == (1, Fact(poly("x*t - 1", "x t"), "="))


def test_a_polynomial_statement_has_one_goal():
    [goal] = read_problem("x/2 < y^2").goals
    assert (goal.aim, goal.numerator, goal.has_logic) == (Aim.POSITIVE, poly("y^2 - x/2", "x y"), False)


def test_an_inequality_stays_the_target_beside_logic():
    [goal] = read_problem("x^2 >= y", given=["y != 1", "y <= 0"]).goals
    assert (goal.numerator, goal.denial) == (poly("x^2 - y", "x y"), None)
    assert (goal.constraints, goal.conditions) == ([Fact(poly("-y", "x y"))], [Fact(poly("y - 1", "x y"), "!=")])


def test_a_formula_is_denied_and_the_aim_is_a_contradiction():
    [goal] = read_problem("x > 0 or x^2 = 1").goals
    assert goal.numerator == poly("-1", "x")
    assert multiplied_out(goal.denial) == [[Fact(poly("-x", "x"))], [Fact(poly("x^2 - 1", "x"), "!=")]]


@pytest.mark.parametrize(
    ("text", "value"), [("abs(x - y)", lambda x, y: abs(x - y)), ("min(x, y)", min), ("max(x, y)", max)]
)
def test_the_clauses_of_a_piece_admit_its_value_and_no_other(text, value):
    [goal] = read_problem(f"{text} >= 0").goals
    for x, y, t in product(map(fmpq, range(-2, 3)), repeat=3):
        holds = all(any(fact.holds_at([x, y, t]) for fact in clause) for clause in goal.clauses)
        assert holds == (t == value(x, y))


facts = st.builds(
    Fact, st.sampled_from(["x", "y", "x - y"]).map(lambda text: poly(text, "x y")), st.sampled_from([">", "="])
)
propositions = st.recursive(
    facts,
    lambda parts: (
        st.builds(Gate, st.just("not"), st.tuples(parts))
        | st.builds(Gate, st.sampled_from(["and", "or"]), st.lists(parts, max_size=3).map(tuple))
    ),
    max_leaves=8,
)


def truth(proposition, point):
    if isinstance(proposition, Fact):
        return proposition.holds_at(point)
    parts = [truth(part, point) for part in proposition.parts]
    return {"and": all(parts), "or": any(parts), "not": not any(parts)}[proposition.kind]


@given(propositions)
def test_a_proposition_that_is_multiplied_out_holds_at_the_same_points(proposition):
    clauses = multiplied_out(proposition)
    for point in product(map(fmpq, (-1, 0, 1)), repeat=2):
        assert all(any(fact.holds_at(point) for fact in clause) for clause in clauses) == truth(proposition, point)
