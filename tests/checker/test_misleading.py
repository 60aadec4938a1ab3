"""Certificates whose words, or whose passing a pin, could make a reader believe what is false."""

from pathlib import Path

import pytest
from forged_derivations import derivation, have, term
from forged_solutions import ZERO, equation, solution, squares

from symsos.verifier import Invalid, Unreadable, load_record, verify

FILES = Path(__file__).parent / "misleading-files"


def stored(name):
    return (FILES / f"{name}.json").read_text()


@pytest.mark.parametrize(
    ("name", "clause"),
    [
        ("guard", ", so only where x != 0"),
        ("guard-leak", ", so only where x >= 0"),
        ("vacuous", ", so only where (sqrt(4) - 2) != 0"),
        ("pi-variable", ", pi being a variable"),
        ("prog-abs-redefined", ", abs being the program's own name"),
        ("each-coordinate", ", x being each coordinate, where all coordinates meet the constraints"),
        ("margin-order", "(2+p2)/(1+p2) > 0 for all real points"),
        ("nested-and", "x>0 and y>0 and z>0 for all real x, y, z"),
    ],
)
def test_the_words_spell_out_what_could_mislead(name, clause):
    assert clause in verify(stored(name))


def test_a_claim_that_is_plainly_defined_nowhere_says_so():
    assert verify(derivation("sqrt(-1 - x^2) >= 0")).endswith(", so only where -1 - x^2 >= 0")


@pytest.mark.parametrize(("name", "message"), [("generator-p2", "the generator"), ("divide-by-zero", "by zero")])
def test_what_cannot_be_spelled_out_is_refused(name, message):
    with pytest.raises(Invalid, match=message):
        verify(stored(name))


@pytest.mark.parametrize(
    ("text", "claim", "given", "condition"),
    [
        (stored("guard"), "x > 0", ["x = 0 or 1/x > 5"], "x != 0"),
        (stored("guard-leak"), "(x >= 0 implies sqrt(x) >= 0) and x >= 0", [], "x >= 0"),
        (derivation("sqrt(x) >= 0 and x >= 0"), "x >= 0 and sqrt(x) >= 0", [], "x >= 0"),
        (derivation("x != 0", given=["not (x != 0 and 1/x < 5)"]), "x != 0", ["x != 0 implies 1/x >= 5"], "x != 0"),
        (derivation("x != 0", given=["ite(x = 0, 1, 1/x) > 0"]), "x != 0", ["ite(x = 0, 1, 1/x) > 0"], "x != 0"),
        (derivation("0 <= x <= x + 0*sqrt(x)"), "0 <= x <= x + 0*sqrt(x)", [], "x >= 0"),
        # The same literals and side conditions, but the root has moved to where a true part guards it.
        (derivation("x + 0*sqrt(x) >= 0 or false"), "x >= 0 and 0*sqrt(x) = 0", [], "x >= 0"),
        # Terms of both signs, or a variable that may be zero, show nothing.
        (
            derivation("x - y >= 0 and sqrt(x - y) >= 0", given=["x > 0", "y > 0"]),
            None,
            ["x > 0", "y > 0"],
            "x - y >= 0",
        ),
        (derivation("x^2 + y != 0 and 0/(x^2 + y) = 0", given=["y >= 0"]), None, ["y >= 0"], "(x^2 + y) != 0"),
    ],
)
def test_a_pin_refuses_a_proof_that_drops_guarded_points(text, claim, given, condition):
    claim = claim or verify(text).removeprefix("proved: ").partition(" for all")[0]
    with pytest.raises(Invalid) as refusal:
        verify(text, claim=claim, given=given)
    assert f"assumes {condition}," in str(refusal.value)
    assert verify(text, claim=claim, given=[*given, condition])


def test_infeasible_cannot_rest_on_a_guarded_part_of_the_statement():
    text = derivation("x = 0 or 1/x > 5", given=["x = 0"], status="infeasible")
    with pytest.raises(Invalid, match="assumes x != 0"):
        verify(text, "infeasible", "x = 0 or 1/x > 5", ["x = 0"])


@pytest.mark.parametrize(
    ("statement", "given", "steps"),
    [
        ("x = 0 or 0/x = 0", [], []),
        ("x > 0 implies sqrt(x) >= 0 and x >= 0", [], []),
        ("sqrt(x*y + y^2) >= 0 and 0/(1 + x^2) = 0 and x >= 0", ["x >= 0", "y > 0"], []),
        ("sqrt(x - y) >= 0 and y <= x", ["x >= y + 1"], [have("x - y >= 0", term("x >= y + 1"), term())]),
    ],
)
def test_side_conditions_that_are_forced_plain_or_derived_pass(statement, given, steps):
    assert "so only" not in verify(derivation(statement, *steps, given=given), claim=statement, given=given)


@pytest.mark.parametrize(
    ("name", "claim", "other"),
    [
        ("pin-nested-or", "x > 0 or (x < 0 or x = 0)", "x > 0 or (x < 0 and x = 0)"),
        ("pin-root-power", "x^2 + 3 >= 2^(3/2)*x", "x^2 + 3 >= 2^(5/2)*x"),
        ("pin-root-power", "x^2 + 3 >= 4*sqrt(1/2)*x", "x^2 + 3 >= 4*sqrt(1/3)*x"),
        ("pin-sqrt4", "x^2 + 1 >= sqrt(4)*x", "x^2 + 1 >= sqrt(5)*x"),
        ("pin-sqrt4", "x^2 + 1 >= -cbrt(-8)*x", "x^2 + 1 >= cbrt(-8)*x"),
        ("pin-sqrt4", "x^2 + 1 >= sqrt(sqrt(3^2 + 7))*x", "x^2 + 1 >= sqrt(-4)*x"),
        ("pin-sqrt4", "x^2 + 1 >= x/cos(pi/3)", "x^2 + 1 >= x/cos(pi/4)"),
        ("pin-sqrt4", "x^2 + 1 >= (8^(1/3))^2*x/2", "x^2 + 1 >= 8**(1/3)**2*x/2"),
        ("pin-sqrt4", "not (x^2 + 1 < 2*x)", "not (x^2 + 1 <= 2*x)"),
        ("pin-sqrt4", "x^2 + 1 >= 4^(1/2)*x", "x^4^(1/2) + 1 >= 2*x"),
    ],
)
def test_another_spelling_passes_and_another_claim_does_not(name, claim, other):
    assert verify(stored(name), claim=claim) == verify(stored(name))
    with pytest.raises((Invalid, Unreadable)):
        verify(stored(name), claim=other)


def test_two_lines_are_not_joined_into_a_call_or_a_chain():
    record = load_record((FILES / "two-lines.toml").read_text(), "two-lines.toml")
    with pytest.raises(Unreadable, match="a space before its bracket"):
        verify(stored("two-lines"), program=record, bound=-1)
    chain = derivation("x >= 1 - y", given=["x >= 1 - y >= 0"])
    with pytest.raises(Unreadable, match="could continue a chain"):
        verify(chain, claim="x >= 1 - y", given=["x >= 1\n-y >= 0"])


@pytest.mark.parametrize(
    ("where", "call"),
    [
        (["Lie(f) = x*diff(f, x)"], "Lie(V)"),
        (["Lie(f) = x*diff(f, x)", "Twice(g) = Lie(Lie(g))"], "Twice(V)"),
        (["Lie(y) = x*diff(y, x)"], "Lie(V)"),
        (["D(f, u) = u*diff(f, u)"], "D(V, x)"),
        (["Slope(t) = diff(V, t)"], "x*Slope(x)"),
        (["D(f, u) = u*diff(f, u)", "Lie(g) = D(g, x)"], "Lie(V)"),
    ],
)
def test_a_lyapunov_function_for_an_unstable_flow_fails_its_record(where, call):
    """With V = x^2 the derivative along x' = x is positive, but it is 0 if diff comes before the call."""
    forged = solution({"V(x): 2": "x^2"}, [f"{call} <= 0"], [ZERO], where=where)
    assert "before its arguments are put in" in verify(forged)
    record = {"variables": "x, y", "unknowns": ["V(x): 2"], "where": where, "require": [f"{call} <= 0"]}
    with pytest.raises((Invalid, Unreadable), match=r"do not add up|could be put in before|needs a variable"):
        verify(forged, program=record)


def test_a_records_operator_sees_its_argument():
    honest = solution({"V(x): 2": "x^2"}, ["-x*diff(V, x) <= 0"], [{"proofs": [squares("x", "x")]}])
    record = {"variables": "x, y", "unknowns": "V(x): 2", "where": "Lie(f) = -x*diff(f, x)", "require": "Lie(V) <= 0"}
    assert verify(honest, program=record)


def test_a_records_own_cosine_is_not_worked_out():
    record = {"variables": "x, y", "unknowns": "U", "where": "cos(u) = 5", "require": "U = cos(0)"}
    with pytest.raises(Invalid, match="do not add up"):
        verify(equation("U = 1", {"U": "1"}), program=record)
