from fractions import Fraction

import pytest
import sympy
from planted import planted
from support import MOTZKIN, S3_MINIMUM, S3_QUARTIC, document_of, poly

from symsos import lower_bound, prove
from symsos.algebra.system import System
from symsos.groups.detection import detect
from symsos.groups.products import Products
from symsos.relaxations.bases.newton_polytope import half_polytope
from symsos.relaxations.gram import GramSpace
from symsos.relaxations.levels import ladder
from symsos.relaxations.multipliers import MultiplierKind
from symsos.relaxations.relaxation import SosRelaxation

ROBINSON = "x^6 + y^6 + z^6 - x^4*(y^2 + z^2) - y^4*(x^2 + z^2) - z^4*(x^2 + y^2) + 3*x^2*y^2*z^2"


@pytest.mark.parametrize("solver", ["auto", "scs"])
def test_the_s3_quartic(solver):
    result = lower_bound(S3_QUARTIC, solver=solver)
    assert (result.status, result.group_order, result.blocks, result.reason) == ("proved", 6, (4, 3), None)
    assert 0 < Fraction(S3_MINIMUM) - result.bound < Fraction(22, 10**10)
    assert 0 < Fraction(result.upper) - Fraction(S3_MINIMUM) < Fraction(1, 10**9)
    assert sorted(round(float(Fraction(x)), 3) for x in result.point.values()) == [-1.102, -1.102, 0.988]
    assert "at 2 more points" in str(result)


def test_one_equation_for_each_invariant():
    system = System(poly(S3_QUARTIC), unit=poly("1"))
    relaxation = SosRelaxation(
        system, GramSpace(Products(system, detect([system.polynomial])), next(ladder(system))), MultiplierKind.NONE
    )
    assert len(relaxation.program.rows) == 1 + 1 + 2 + 3 + 4


@pytest.mark.parametrize("digits", [3, 30, 50])
def test_any_gap(digits):
    bound = lower_bound(S3_QUARTIC, gap=f"1e-{digits}").bound
    t = sympy.Symbol("t")
    minimal = sympy.Poly([65536, 393216, 1056768, 1011712, -421376, -437152, 166419], t)
    assert minimal.eval(bound) * minimal.eval(bound + Fraction(22, 10 ** (digits + 1))) < 0


@pytest.mark.parametrize(
    ("polynomial", "minimal"),
    [
        (
            S3_QUARTIC,
            "65536*alpha^6 + 393216*alpha^5 + 1056768*alpha^4 + 1011712*alpha^3"
            " - 421376*alpha^2 - 437152*alpha + 166419",
        ),
        ("x^4 + y^4 + z^4 + x + y + z", "256*alpha^3 + 729"),
        ("x^2 - sqrt(2)*x + sqrt(3)", "4*alpha^2 + 4*alpha - 11"),
        ("x^2 + x", "4*alpha + 1"),
    ],
)
def test_exact_optima(polynomial, minimal):
    result = lower_bound(polynomial, exact=True)
    assert result.optimum["minimal_polynomial"] == minimal
    low, high = map(Fraction, result.optimum["interval"])
    assert low < result.bound < high


@pytest.mark.parametrize("far", ["10^6", "10^12"])
def test_a_minimiser_that_cancellation_hides(far):
    result = lower_bound(f"(x - {far})^2 + (y - x + {far} - 1/3)^2 + (y - 1/3)^4")
    assert (result.bound, result.reason) == (0, None)
    assert Fraction(result.upper) < Fraction(1, 10**9)


def test_a_variable_may_be_called_alpha():
    assert lower_bound("alpha^4 + alpha", exact=True).optimum["generator"] == "alpha1"


@pytest.mark.parametrize(
    ("polynomial", "minimum"),
    [
        ("7/3", "7/3"),
        ("0", "0"),
        ("x^2*y^2", "0"),
        ("x^2 + x*y + y^2 + x + 9", "26/3"),
        ("x^2 + (x*y - 1)^2", "0"),
        ("10^12*(x - 1/1000)^2 + (y - 1000)^4/10^12 + 5", "5"),
        ("10^400*x^2 + y^2 - y", "-1/4"),
        ("x^4 + y^4 + z^4 - 4*x*y*z", "-1"),
        ("(x^2 - 2)^2 + 1/7", "1/7"),
    ],
)
def test_a_rational_optimum_is_returned_itself(polynomial, minimum):
    assert lower_bound(polynomial).bound == Fraction(minimum)


@pytest.mark.parametrize("scale", ["1", "1000", "1/977"])
@pytest.mark.parametrize("order", ["x y z", "z x y"])
def test_order_and_scale_do_not_matter(scale, order):
    x = f"({scale}*x)"
    assert prove(f"{scale}*({x}^4 + y^4 + z^4 - 4*{x}*y*z + 1)", variables=order).status == "proved"


@pytest.mark.parametrize(
    "statement",
    [
        "(x^3 - 2)^2 + (y^2 - x)^2*(x + y)^2",
        "(x^2 - sqrt(2)*y)^2 + (x - sqrt(5))^4",
        "(x^2 - 2)^2 + 1/10^40",
        "2*x*y <= x^2 + y^2",
    ],
)
def test_singular_and_nearly_singular(statement):
    assert prove(statement, level=0).status == "proved"


def test_scheiderers_form_needs_a_number_field():
    result = prove("x^4 + y^4 + z^4 + x*y^3 + x*z^3 + y*z^3 + 2*x^2*z^2 - 3*x^2*y*z - 4*x*y^2*z", level=0)
    assert result.status == "proved"
    assert "field" in document_of(result)


# Seeds 9, 76, 89 and 188 have rational zeros beside irrational ones, which makes false faces look likely.
@pytest.mark.parametrize("seed", [*range(20), 76, 89, 188])
def test_planted_zeros(seed):
    assert prove(planted(seed)[1], level=0).status == "proved"


def test_the_newton_polytope():
    assert half_polytope(poly(MOTZKIN).terms, 3) == [(2, 1, 0), (1, 2, 0), (1, 1, 1), (0, 0, 3)]
    assert len(half_polytope(poly("(x*y*z)^100 + 1").terms, 3)) == 51


@pytest.mark.parametrize("solve", [prove, lower_bound])
@pytest.mark.parametrize("polynomial", [MOTZKIN, ROBINSON, "1 + x^2*y^2 + y^2*z^2 + z^2*x^2 - 4*x*y*z"])
def test_no_sum_of_squares(solve, polynomial):
    assert solve(polynomial, level=0).status == "not-sos"


@pytest.mark.parametrize(
    "polynomial",
    [
        "-1",
        "1 + x",
        MOTZKIN + " - x^2*y^2*z^2/100",
        "(x^2 - 2)^2 - 1/10^40",
        "10^22*(3*x - y)^2 - x^2",
        "(x - y)^4 + x + 10^9",
    ],
)
def test_counterexamples(polynomial):
    result = prove(polynomial)
    assert result.status == "disproved"
    assert sympy.sympify(polynomial).subs({name: sympy.Rational(x) for name, x in result.point.items()}) < 0


@pytest.mark.parametrize(
    "polynomial",
    [
        "x",
        "x + x*y + x*y^2",
        "(x + y + z)^2 + x",
        "(y - x^2 - x)^2 - x",
        "(y^2 - x^3 - x^2)^2 - x",
        "x^4*y^2 - x^3*y + y^4",
    ],
)
def test_unbounded(polynomial):
    assert lower_bound(polynomial).status == "unbounded"


def test_same_input_same_certificate():
    assert lower_bound(S3_QUARTIC).certificate.to_json() == lower_bound(S3_QUARTIC).certificate.to_json()


def test_the_time_limit_keeps_the_best_so_far(patch_solver):
    from symsos.runtime import deadline
    from symsos.sdp.numeric.frames import Estimate

    def out_of_time(*_, **__):
        raise deadline.OutOfTime

    patch_solver(Estimate, "next_frame", out_of_time)
    result = lower_bound(S3_QUARTIC, gap="1e-40")
    assert result.status == "proved"
    assert "time limit" in result.reason
    assert 0 < Fraction(S3_MINIMUM) - result.bound < Fraction(1, 10**6)


def test_no_time_at_all():
    result = prove(S3_QUARTIC + " + 3", time_limit="1e-9")
    assert (result.status, result.certificate) == ("unknown", None)
    assert "time limit" in result.reason
