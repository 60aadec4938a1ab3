"""In a program, diff and integrate see the arguments of a definition. Values are worked out by hand."""

from fractions import Fraction

import pytest

from symsos import InputError, solve, verifier

pytestmark = pytest.mark.usefixtures("in_this_process")


@pytest.mark.parametrize(("flow", "status"), [("x", "unknown"), ("-x", "proved")])
def test_only_a_stable_flow_has_a_lyapunov_function(flow, status):
    record = {"unknowns": "V(x): 2..2", "where": f"Lie(f) = {flow}*diff(f, x)", "require": ["V >= x^2", "Lie(V) <= 0"]}
    assert solve(**record).status == status


def test_a_derivative_by_a_parameter_that_its_operand_lacks_is_by_the_argument():
    record = {"unknowns": "V(x): 2", "where": "dV(t) = diff(V, t)", "require": ["V >= x^2", "x*dV(x) <= 0"]}
    assert solve(**record).status == "unknown"


@pytest.mark.parametrize(
    ("where", "call", "value"),
    [
        (["Mean(f) = integrate(f, x, 0, 1)"], "Mean(x^2)", Fraction(1, 3)),
        (["Mean(f) = integrate(f, x, 0, 1)", "Spread(g) = Mean(g^2) - Mean(g)^2"], "Spread(2*x)", Fraction(1, 3)),
        (["Lie(f) = x*diff(f, x)", "H(x) = Lie(Lie(x^3))"], "H(2)", 72),
        (["W(u, v) = diff(u^2*v, u)"], "W(3, 5)", 30),
        (["K(y) = integrate(x*y, x, 0, 1)"], "K(4)", 2),
        (["g = x^3", "Slope(f) = diff(f, x)", "S(x) = Slope(g)"], "S(2)", 12),
    ],
)
def test_the_prover_and_a_pin_read_a_call_alike(where, call, value):
    record = {"variables": "x, y", "unknowns": "t", "where": where, "require": f"t >= {call}", "minimize": "t"}
    result = solve(**record)
    assert result.bound == value and "before its arguments" not in result.claim
    assert verifier.verify(result.certificate.to_json(), program=record, bound=value)


@pytest.mark.parametrize(
    ("where", "call"),
    [
        ("Lie(y) = x*diff(y, x)", "Lie(V)"),
        ("W(u, v) = diff(u*v, u)", "W(x, x)"),
        ("P(y) = diff(x, y)", "P(x)"),
        ("P(y) = integrate(x, y, 0, 1)", "P(x)"),
        ("L(f, y) = V*diff(f, x)", "L(x, 1)"),
        ("h(u) = u*y^2; S(y, a) = h(y) + diff(a*x, x)", "S(2, 0)"),
    ],
)
def test_a_call_with_two_readings_is_refused(where, call):
    with pytest.raises(InputError, match="could be put in before"):
        solve(unknowns="V(x, y): 2", where=where, require=f"{call} <= 0")


@pytest.mark.parametrize("argument", ["g", "V", "t"])
def test_an_operator_differentiates_by_variables_only(argument):
    with pytest.raises(InputError, match=f"needs a variable as its second argument, not {argument}"):
        solve(unknowns="t, V(x, y): 2", where="g = x*y; D(u) = diff(y, u)", require=f"D({argument}) <= t")


@pytest.mark.parametrize(
    ("unknowns", "message"), [("a, b: psd 2", "one unknown or of several"), ("a, V", "cannot be called")]
)
def test_a_number_is_not_taken_for_a_matrix_or_a_polynomial(unknowns, message):
    with pytest.raises(InputError, match=message):
        solve(variables="x", unknowns=unknowns, require="V(x) >= a")
