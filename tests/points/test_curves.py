import numpy as np
import pytest
from flint import fmpq
from scipy.optimize import linprog
from support import poly

from symsos.algebra.system import Fact, System
from symsos.points.curves import _exposing_weights, falling_curve
from symsos.points.escapes import escape, negative_point
from symsos.points.explorer import Explorer


def at(curve, t):
    return [x([fmpq(t), fmpq(1, t)]) for x in curve]


@pytest.mark.parametrize(
    "text", ["x^3 + y^2", "x^4 + y^4 - 3*x^2*y^2", "(y - x^2)^2 - x", "(x*y - 1)^2 - x", "(x^2 - y^3)^2 - y"]
)
def test_the_polynomial_falls_along_the_curve(text):
    polynomial = poly(text, "x y")
    curve = falling_curve(polynomial)
    assert polynomial(at(curve, 10**12)) < 1000 * polynomial(at(curve, 10**6)) < 0


@pytest.mark.parametrize("text", ["-3", "x^2 + y^2 - x", "(x*y - 1)^2 + x^2 - 5"])
def test_a_bounded_polynomial_has_no_curve(text):
    assert falling_curve(poly(text, "x y")) is None


def test_the_perceptron_exposes_the_vertices_that_a_linear_program_does():
    exponents = np.array([[4, 0, 0], [0, 4, 0], [2, 2, 0], [1, 1, 0], [3, 3, -1], [0, 0, 0], [1, 0, 1]])
    for term, exponent in enumerate(exponents):
        positive = np.vstack([exponent - np.delete(exponents, term, axis=0), exponent, [0, 0, 1]])
        is_vertex = linprog(np.zeros(3), -positive, -np.ones(len(positive)), bounds=(None, None)).success
        weights = _exposing_weights(exponents, term)
        assert (weights is not None) == is_vertex
        assert weights is None or (positive @ weights > 0).all()


def test_an_escape_keeps_to_the_constraints():
    system = System(poly("100 - x", "x y"), [Fact(poly("y - x^2", "x y"))])
    curve = escape(Explorer(system))
    sample = negative_point(system, curve)
    assert system.is_feasible_at(at(curve, 10**9)) and system.is_feasible_at(sample.point)
    assert system.polynomial(at(curve, 10**9)) < -(10**6)
    assert sample.value == system.polynomial(sample.point) < 0
