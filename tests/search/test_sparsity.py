import json
import logging
import math
from fractions import Fraction

import families
import pytest

from symsos import InputError, lower_bound, prove, solve
from symsos.cli.main import main


@pytest.mark.parametrize(
    ("polynomial", "minimum"),
    [(families.rosenbrock(40), 1), (families.singular(100), 0)],
    ids=["rosenbrock", "singular"],
)
def test_a_rational_minimum_is_proved_exactly_with_small_blocks(polynomial, minimum):
    result = lower_bound(polynomial, time_limit=60)
    assert (result.bound, result.upper, result.reason, result.level) == (minimum, str(minimum), None, 0)
    assert max(result.blocks) <= 3


def test_an_irrational_minimiser_is_met_within_the_gap():
    result = lower_bound(families.tridiagonal(12), time_limit=60)
    assert -Fraction(1, 10**9) <= result.bound <= 0
    assert result.reason is None


def test_wide_constraints_leave_the_cliques_small():
    result = lower_bound(
        " + ".join(f"x{i}^4 - 4*x{i}" for i in range(1, 41)), given=families.balls(40, 10), time_limit=60
    )
    expected = 40 * (0.01 - 4 * 0.1**0.5)  # by convexity, the coordinates in a ball are equal
    assert float(result.bound) == pytest.approx(expected, rel=1e-8)
    assert max(result.blocks) <= 3


def test_equations_have_sparse_cofactors():
    weights = [(-1) ** k * k for k in range(1, 40)]
    chain = " + ".join(f"({w})*x{k}*x{k + 1}" for k, w in enumerate(weights, 1))
    result = lower_bound(chain + " + x1^4 + x1", given=[f"x{k}^2 = 1" for k in range(1, 41)], time_limit=60)
    assert float(result.bound) == pytest.approx(-sum(map(abs, weights)), rel=1e-8)
    assert result.reason is None


def test_a_group_leaves_one_block_for_each_orbit_of_cliques():
    star = " + ".join(f"(x{i}^2 - y)^2 + (x{i} - 1)^2 + (z{i}^2 - x{i})^2 + (z{i} - 1)^2" for i in range(1, 17))
    result = prove(star, time_limit=60)
    assert (result.status, result.group_order) == ("proved", math.factorial(16))
    assert len(result.blocks) < 10


def test_false_and_unbounded_problems_are_refuted():
    assert prove(families.wood(40) + " >= 1.001", time_limit=60).status == "disproved"
    assert lower_bound(families.wood(40) + " - x40^6", time_limit=60).status == "unbounded"


def test_a_program_with_unknowns_is_solved_with_small_blocks():
    names = [f"x{i}" for i in range(1, 41)]
    result = solve(variables=names, unknowns="t", require=[families.wood(40) + " >= t", "t >= 1/2"], time_limit=60)
    assert Fraction(1, 2) <= Fraction(result.values["t"]) <= 1
    assert max(result.blocks) <= 3


def test_none_turns_sparsity_off(tmp_path, capsys, patch_solver):
    patch_solver("symsos.relaxations.sparse_shapes._WORTH_SPARSITY", 0)  # so that the dense run can be small
    record = tmp_path / "problem.json"
    record.write_text(json.dumps({"polynomial": families.tridiagonal(7) + " + 1"}))
    largest = {}
    for choice in ("auto", "none"):
        assert main(["prove", "--file", str(record), "--sparsity", choice, "--json"]) == 0
        largest[choice] = max(json.loads(capsys.readouterr().out)["blocks"])
    assert largest["auto"] <= 10
    assert largest["none"] == 36
    with pytest.raises(InputError, match="sparsity must be auto or none"):
        prove("x^2", sparsity="chordal")


def test_small_problems_have_no_sparse_attempts(caplog, monkeypatch):
    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")
    with caplog.at_level(logging.INFO, "symsos"):
        assert lower_bound(families.rosenbrock(3)).bound == 1
    assert "level 0" in caplog.text
    assert "clique" not in caplog.text
