import logging
from fractions import Fraction

import pytest

from symsos import solve_sdp
from symsos.api import sdp as sdp_api
from symsos.runtime import deadline
from symsos.runtime.sizes import TooLarge
from symsos.search.sdp_bounds import enclose_optimum

LARGEST_EIGENVALUE = [[1, 2], [2, 3]], [[[1, 0], [0, 1]]], [1]  # it is 2 + sqrt(5)


def too_large(*_):
    raise TooLarge("this step needs about 99 GB")


def test_progress_hands_over_each_improvement_as_it_was(monkeypatch):
    reports, returned = [], []

    def listening(reduction, options, *_, **__):
        returned.append(enclose_optimum(reduction, options, reports.append))
        return returned[0]

    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")
    monkeypatch.setattr(sdp_api, "enclose_optimum", listening)
    solve_sdp(*LARGEST_EIGENVALUE)
    with deadline.limit(0):
        first, second, last = (report() for report in reports)
    assert first.lower < second.lower == last.lower < last.upper
    assert (first.upper, second.upper, last) == (None, None, returned[0])
    for sides in (first, second):
        (y,) = sides.y
        assert (y.trace(), y[0, 0] + 4 * y[0, 1] + 3 * y[1, 1]) == (1, sides.lower)


@pytest.mark.parametrize(
    ("place", "side"), [("symsos.sdp.exact.optimum.run_stage", "Y"), ("symsos.sdp.duality.run_stage", "x")]
)
def test_a_step_that_is_too_large_keeps_the_bound_that_was_found(place, side, patch_solver):
    patch_solver(place, too_large)
    result = solve_sdp(*LARGEST_EIGENVALUE)
    assert result.status == "proved"
    assert result.lower < Fraction(424, 100)
    assert result.reason.endswith(f"for {side}, this step needs about 99 GB")


def test_each_attempt_is_logged_with_its_size_and_outcome(caplog):
    with caplog.at_level(logging.INFO, "symsos"):
        assert solve_sdp([[1]], [[[1]]], [-1]).status == "infeasible"
    failed, found = (message for message in caplog.messages if "(1 equations, blocks up to 1)" in message)
    assert failed.startswith("a matrix Y") and failed.endswith("s: the equations have no semidefinite solution")
    assert found.startswith("a ray x") and found.endswith("s: found")
