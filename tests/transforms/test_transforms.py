"""Each transform on its own: what it makes of a problem, and that the verifier accepts what it lifts."""

import pytest
from flint import fmpq
from support import poly, square

from symsos import Certificate
from symsos.algebra.fields import ZERO
from symsos.api.problem_input import read_problem
from symsos.certificates.writing import encode
from symsos.problems.proofs import Point, SumOfSquares
from symsos.transforms.factors import CancelFactors
from symsos.transforms.homogenise import Homogenise
from symsos.transforms.power_sums import ToPowerSums
from symsos.transforms.strict_constraints import MultiplyByStrict
from symsos.transforms.symmetry import DetectSymmetry
from symsos.transforms.transform import Composition


def is_accepted(statement, proof):
    return Certificate(encode(statement.claim, proof)).status == "proved"


def test_factors_are_cancelled_where_their_sign_is_known():
    statement, (goal, *_) = read_problem("x + 1/x >= 2", given="x > 0")
    assert CancelFactors.apply(goal) is None
    sign = SumOfSquares([], [square("1", "x", given=(0,))])
    step = CancelFactors.apply(goal, lambda factor, _: (factor, sign))
    assert (step.goal.numerator, step.goal.denominator) == (poly("(x - 1)^2", "x"), poly("x", "x"))
    assert is_accepted(statement, step.lift_proof(SumOfSquares([], [square("x - 1", "x")]), ZERO))


def test_lifts_run_backwards_and_keep_the_formats_order():
    statement, (goal, *_) = read_problem("x^3/x^2 >= 0", given="x^3 > 0", symmetry="none")
    chain = Composition.of(goal, [CancelFactors.apply, Homogenise.apply, MultiplyByStrict.apply])
    assert (len(chain.steps), chain.goal.numerator) == (2, poly("x^4", "x"))
    assert is_accepted(statement, chain.lift_proof(SumOfSquares([], [square("x^2", "x")]), ZERO))


def test_an_equation_makes_a_problem_homogeneous():
    statement, (goal, *_) = read_problem("x^2 + y^2 >= 2", given="x + y = 2", symmetry="none")
    step = Homogenise.apply(goal)
    assert step.goal.numerator == poly("(x - y)^2/2", "x y")
    assert is_accepted(statement, step.lift_proof(SumOfSquares([], [square("x - y", "x y", fmpq(1, 2))]), ZERO))
    assert [step.lift_point(Point([fmpq(k), fmpq(1)])) for k in (1, 2)] == [Point([1, 1]), None]


@pytest.mark.parametrize("given", ["x + y = 0", "x^2 + y = 1", "x + y >= 2"])
def test_other_constraints_do_not(given):
    assert Homogenise.apply(read_problem("x^2 + y^2 >= 2", given=given, symmetry="none").goals[0]) is None


def test_a_large_symmetric_problem_goes_into_power_sums():
    text = " + ".join(f"x{i}^4 - x{i}" for i in range(20))
    goal = read_problem(text, wants_bound=True, given=[f"x{i} >= 0" for i in range(20)]).goals[0]
    chain = Composition.of(goal, [DetectSymmetry.apply, ToPowerSums.apply])
    assert (chain.goal.dimension, len(chain.goal.constraints)) == (20, 1)
    assert chain.goal.numerator == poly("p4 - p1", "x p1 p2 p3 p4")
    point = Point([fmpq(2), fmpq(1, 2)], [3, 17])
    assert goal.quotient_at(chain.lift_point(point)) == chain.goal.quotient_at(point) == fmpq(553, 16)
    lopsided = read_problem(f"{text} + x0", wants_bound=True).goals[0]
    assert Composition.of(lopsided, [DetectSymmetry.apply, ToPowerSums.apply]).goal.dimension is None
