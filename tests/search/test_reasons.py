"""A reason says what happened, and nothing that did not."""

from fractions import Fraction

import numpy as np
import pytest
from support import S3_QUARTIC

from symsos import lower_bound, prove, solve_sdp
from symsos.sdp.numeric import frames
from symsos.sdp.numeric.floats import LeastNorm


def test_a_level_without_a_bound_says_nothing_of_unboundedness():
    options = {"polynomial": "x^2*y + x*y^2 - 3*x*y", "given": "x, y >= 0"}
    result = lower_bound(**options, level=0)
    assert (result.status, result.upper) == ("unknown", "-1")
    assert result.reason.startswith("level 0")
    assert "no lower bound" not in result.reason
    assert lower_bound(**options).bound == -1


def test_a_level_that_does_not_exist():
    assert "no level 500" in prove("p2 >= 0", dimension=3, level=500).reason


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("1/x >= 5", "x = 0"),
        ("1/x > 5", "x = 0"),
        ("x^2/y^2 >= 0", "y^2 <= 0"),
        ("1/x + 1/y >= 7*x*y/(x*y)", "x*y = 0"),
        ("y^2 >= 0", "x = 1 and y/(x - 1) >= 0"),
    ],
)
def test_a_statement_that_is_defined_nowhere_says_so(statement, given):
    result = prove(statement, given=given)
    assert result.status == "proved"
    assert result.reason.startswith("it is defined nowhere")
    assert result.reason in str(result)


def test_a_bound_that_is_defined_nowhere_says_so():
    assert "defined nowhere" in lower_bound("1/x", given="x = 0").reason
    assert lower_bound("1/x", given="x^2 <= -1").status == "infeasible"


@pytest.mark.parametrize("given", ["x > 0", "x^2 = 2, x >= 0", "x*(x - 3) = 0", "x >= 2, x <= 2"])
def test_a_statement_that_is_defined_somewhere_has_no_such_note(given):
    result = prove("x + 1/x >= 2", given=given)
    assert (result.status, result.reason) == ("proved", None)


@pytest.mark.parametrize("error", [np.linalg.LinAlgError, FloatingPointError, OverflowError])
@pytest.mark.parametrize("place", [(frames.Estimate, "correction"), (LeastNorm, "solve"), (np.linalg, "lstsq")])
def test_a_numerical_failure_never_ends_the_run(place, error, patch_solver):
    def fail(*_, **__):
        raise error("injected")

    patch_solver(*place, fail)
    result = lower_bound(S3_QUARTIC, level=0)
    assert result.bound is None or result.bound < -2.11
    assert result.bound or "injected" in result.reason or "ill-conditioned" in result.reason
    program = solve_sdp([[1, 2], [2, 3]], [np.eye(2)], [1])
    assert program.certificate or program.reason


def test_a_numerical_failure_keeps_the_bound_that_was_found(patch_solver):
    def fail(*_):
        raise np.linalg.LinAlgError("injected")

    patch_solver("symsos.sdp.exact.optimum._tolerance", fail)
    result = solve_sdp([[1, 2], [2, 3]], [np.eye(2)], [1])
    assert result.lower <= 4.24 and result.upper >= 4.23
    assert "injected" in result.reason


def test_bounds_are_short_decimals():
    rng = np.random.default_rng(0)
    objective, *constraints = (a + a.T for a in rng.integers(-9, 9, (3, 4, 4)))
    result = solve_sdp(objective, [np.eye(4), *constraints], [Fraction(10**20 + 1, 3**42), 0, 0])
    assert 0 < result.upper - result.lower < 1e-7
    assert all(len(word) < 16 for word in result.claim.split(",")[0].split())


def test_a_long_exact_bound_is_rounded_outwards_for_people():
    least = Fraction(10**30, 3**62)
    result = lower_bound(f"x^2 + {least}")
    assert (result.bound, str(result).split()[5:7]) == (least, ["2.621091652880636", "for"])


def test_an_enormous_point_is_mentioned():
    # Minimise x1 with x1 * x2 >= 1: the infimum 0 is only approached.
    program = [[0, -1], [-1, 0]], [[[1, 0], [0, 0]], [[0, 0], [0, 1]]], [1, 0]
    result = solve_sdp(*program, gap="1e-20")
    assert result.lower == 0 < result.upper < 1e-19
    assert "the point x behind the upper bound is enormous, with entries near 10^" in result.reason
    assert solve_sdp(*program, gap="1e-3").reason is None
