"""What the caller is told about a claim with formulas, and which expected claims it passes for."""

import hashlib
import json

import pytest
from forged_derivations import ROOT_TWO, derivation, document, have, model, square, term

from symsos.verifier import Invalid, Unreadable, verify

GIVEN = ["0 <= y <= 1", "x > 1 or y = 0"]
LOWER = derivation("sqrt(x) + 1 >= 1", given=GIVEN)
UPPER = derivation(
    "-abs(x) < alpha", have("-abs(x) < alpha", term("abs(x) >= 0"), term(weight="alpha")), field=ROOT_TWO
)
LOGIC = derivation("x > 0 and y > 0 implies x != 0")


@pytest.mark.parametrize(
    ("text", "claim", "given"),
    [
        (LOWER, "sqrt(x) + 1 >= 1", GIVEN),
        (LOWER, "0 <=\tx^(1/2)", ["2*y = 0 or 1 < x", "1 - y >= 0", "not y < 0"]),
        (LOWER, "sqrt(2*x - x) >= -1/2", GIVEN),
        (UPPER, "-abs(x) < sqrt(2)", []),
        (UPPER, "-abs(x) < 1.42", []),
        (LOGIC, "x != 0 or not (y > 0 and x > 0)", []),
    ],
)
def test_the_same_claim_or_a_weaker_one_is_expected(text, claim, given):
    assert verify(text, claim=claim, given=given) == verify(text)


@pytest.mark.parametrize(
    ("text", "claim", "given", "message"),
    [
        (LOWER, "sqrt(x) >= 1/2", GIVEN, "statement"),
        (LOWER, "sqrt(x) > 0", GIVEN, "statement"),
        (LOWER, "sqrt(x) <= 0", GIVEN, "statement"),
        (LOWER, "cbrt(x) >= 0", GIVEN, "statement"),
        (LOWER, "sqrt(x) >= -y", GIVEN, "statement"),
        (LOWER, "sqrt(x)", GIVEN, "statement"),
        (LOWER, "sqrt(x) >= 0", GIVEN[:1], "constraints"),
        (LOWER, "sqrt(x) >= 0", [GIVEN[0], "x > 1", "y = 0"], "constraints"),
        (LOWER, "sqrt(x) >= 0", [*GIVEN, "x < 9"], "constraints"),
        (LOWER, "sqrt(z) >= 0", GIVEN, "uses z"),
        (UPPER, "-abs(x) < 1.41", [], "statement"),
        (UPPER, "-abs(x) < alpha", [], "uses alpha"),
        (LOGIC, "x > 0 or y > 0 implies x != 0", [], "statement"),
        (derivation("x + 0*sqrt(x) >= 0"), "x >= 0", [], "radicands and divisors"),
        (derivation("x + 0/x != 0"), "x != 0", [], "radicands and divisors"),
        (derivation("y*(1/y) = 1"), "y*div(1, y) = 1", [], "statement"),
        (derivation("x = 0", given=["x = 0"]), "x + 1 = 0", ["x = 0"], "statement"),
        (derivation("x != 0", given=["x > 0"]), "x + 1 != 0", ["x > 0"], "statement"),
        (model("x > 0", 0, 0), "x > 0", [], "not proved"),
    ],
)
def test_another_claim_is_expected(text, claim, given, message):
    with pytest.raises(Invalid, match=message):
        verify(text, claim=claim, given=given)


def test_a_counterexample_is_pinned_to_its_own_statement():
    text = model("abs(x) >= 1", 0, 0)
    assert verify(text, "disproved", "1 <= abs(x)") == "disproved: abs(x) >= 1 is false at x = 0, y = 0"
    with pytest.raises(Invalid, match="statement"):
        verify(text, "disproved", "abs(x) >= 0")


def test_other_expectations():
    with pytest.raises(Unreadable, match="the expected statement"):
        verify(LOGIC, claim="x > 0 and")
    with pytest.raises(Invalid, match="dimension"):
        verify(LOGIC, claim="x > 0", dimension=2)


@pytest.mark.parametrize(
    ("statement", "ending"),
    [
        ("abs(cbrt(x)) >= 0 and sqrt(3) >= 0", ""),
        ("sqrt(x) >= 0", ", wherever no even root has a negative radicand"),
        ("0*sqrt(-1) > 0", ", wherever no even root has a negative radicand, so only where -1 >= 0"),
        ("abs(1/x) >= 0", ", wherever no divisor is zero"),
        ("sqrt(1/x) >= 0", ", wherever no even root has a negative radicand and no divisor is zero"),
        ("abs(div(1, 1/x)) >= 0", ", wherever no divisor after / is zero, whatever div gives for a divisor of zero"),
    ],
)
def test_the_words_say_where_the_claim_is_defined(statement, ending):
    assert verify(derivation(statement, given=["y > 0"])) == f"proved: {statement} for all real x, y with y > 0{ending}"


def test_a_long_claim_is_shown_by_its_digest():
    text = derivation("sqrt(x) >= 0", given=[f"y > {k}*alpha" for k in range(300)], field=ROOT_TWO)
    claim = json.dumps(json.loads(text)["claim"], sort_keys=True, separators=(",", ":"))
    assert verify(text) == (
        f"proved: the claim {hashlib.sha256(claim.encode()).hexdigest()} holds for all real points, in terms of alpha, "
        "wherever no even root has a negative radicand, where alpha is the root of alpha^2 - 2 between 1 and 2"
    )


@pytest.mark.parametrize(
    ("statement", "given", "condition"),
    [
        ("sqrt(-1)", "x > 0", "no even root has a negative radicand, here or in sqrt(-1), so only where -1 >= 0"),
        ("x^(1/4) > 0", "x < 0", "no even root has a negative radicand, here or in x^(1/4) > 0"),
        ("1/x", "x = 0", "no divisor is zero, here or in 1/x"),
        ("y", "sqrt(x) < 0", "no even root has a negative radicand"),
    ],
)
def test_infeasible_hides_no_condition_in_its_statement(statement, given, condition):
    words = verify(derivation(statement, given=[given], status="infeasible"))
    assert words == f"infeasible: there is no real point with {given}, wherever {condition}"


def test_nor_does_an_ordinary_proof_of_infeasible():
    proof = {"ideal": [{"given": 1, "times": "-1"}]}
    words = verify(document("1/x", proof, "infeasible", given=["x = 0", "1 = 0"], version=1))
    assert words.endswith("wherever no divisor is zero, here or in 1/x")


@pytest.mark.parametrize("first", ["x > 0 or y > 0", "x <= 0 implies y > 0"])
def test_a_constraint_does_not_run_into_the_next(first):
    words = verify(derivation("x", given=[first, "x < 0", "y < 0"], status="infeasible"))
    assert words == f"infeasible: there is no real point with ({first}), x < 0, y < 0"


def test_a_variable_named_not_does_not_pass_for_logic():
    statement, given = "not -x >= 0", ["not -x >= 1"]
    assert verify(model(statement, "-1/2", 0, given=given), "disproved", statement, given)
    proof = {"squares": square("1")["squares"] + square("1", 0)["squares"]}
    forged = document(statement, proof, "proved", given=given, variables="not x", version=1)
    for claim, constraints in [(statement, given), ("(not) >= x", given), (" not\t-x >= 0", ["(not) - x >= 1"])]:
        with pytest.raises(Invalid, match="as a variable"):
            verify(forged, claim=claim, given=constraints)
    words = verify(forged, claim="(not) >= x", given=["(not) - x >= 1"])
    assert words == "proved: (not) -x >= 0 for all real not, x with (not) -x >= 1"
