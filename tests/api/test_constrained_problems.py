import json
from fractions import Fraction

import pytest
import sympy
from support import MOTZKIN, document_of

from symsos import InputError, lower_bound, prove, verify

ORTHANT = ["a >= 0", "b >= 0", "c >= 0"]
POSITIVE = ["a > 0", "b > 0", "c > 0"]
NESBITT = "a/(b + c) + b/(c + a) + c/(a + b)"
SCHUR = "a*(a - b)*(a - c) + b*(b - c)*(b - a) + c*(c - a)*(c - b)"

TRUE = {
    "Schur": (SCHUR, ORTHANT, "auto"),
    "Motzkin": (MOTZKIN, [], "auto"),
    "Horn's copositive matrix": (
        "(a + b + c + d + f)^2 >= 4*(a*b + b*c + c*d + d*f + f*a)",
        [*ORTHANT, "d >= 0", "f >= 0"],
        "auto",
    ),
    "a linear equation hides homogeneity": ("a*b + b*c + c*a - 2*a*b*c <= 7/27", [*ORTHANT, "a + b + c = 1"], "auto"),
    "a cubic one does": ("a^3 + b^3 + c^3 >= 3", [*ORTHANT, "a*b*c = 1"], "auto"),
    "no homogeneity": ("a^2 + b^2 + c^2 >= a + b + c", [*ORTHANT, "a*b*c = 1"], "auto"),
    "a sign change swaps constraints": ("x^4 + y^4 - x*y <= 3", ["-1 <= x <= 1", "-2 <= 2*y <= 2"], "auto"),
    "the group permutes equations": ("x*y*z >= -1", ["x^2 = 1", "2 = 2*y^2", "z^2 = 1"], "auto"),
    "a cone needs an even power": ("z >= x", ["z^2 >= x^2 + y^2", "z >= 0"], "auto"),
    "a constraint that is not reduced": ("x", ["x^3 >= 0"], "auto"),
    "Stengle's example": ("1 - x^2", ["(1 - x^2)^3 >= 0"], "auto"),
    "an equation that is not reduced": ("x + y^2", ["x^2 = 0"], "auto"),
    "idle and repeated constraints": ("x^2*z", ["1 >= 0", "z >= 0", "2*z >= 0", "0 = 0"], "auto"),
    "a group of matrices": (
        "x^2 - x*y + y^2 <= 1",
        ["-1 <= x <= 1", "-1 <= y <= 1", "-2 <= 2*x - 2*y <= 2"],
        "x->-y, y->x - y",
    ),
    "irrational data": ("x + y <= sqrt(2)*sqrt(3)", ["x^2 + y^2 <= 3"], "auto"),
    "Nesbitt": (f"{NESBITT} >= 3/2", ORTHANT, "auto"),
    "nested fractions": ("3/(1/a + 1/b + 1/c) <= (a + b + c)/3", POSITIVE, "auto"),
    "a divisor of either sign": ("(x^2 + 1)/x*x^3 >= 0", [], "auto"),
    "a negative divisor": ("x^2/(1 - x) <= -4", ["x > 1"], "auto"),
    "strictness matters": ("a + b + c >= 3", [*POSITIVE, "1/a + 1/b + 1/c = 3"], "auto"),
    "strict": ("x^2 + x + 1 > 0", [], "auto"),
    "strict and rational": ("1/(1 + x^2) < 2", [], "auto"),
}


def check_terms(terms):
    point = {name: sympy.Rational(7 + k**3, 3 + k) for k, name in enumerate(terms["variables"])}
    if terms["field"]:
        low, high = map(sympy.Rational, terms["field"]["interval"])
        (point["alpha"],) = [
            r for r in sympy.real_roots(sympy.sympify(terms["field"]["minimal_polynomial"])) if low < r < high
        ]
    constraints = [sympy.sympify(text.rsplit(" ", 2)[0]) for text in terms["constraints"]]

    def total(rows):
        assert all(sympy.sympify(row["weight"]).subs(point) > 0 for row in rows)
        return sum(
            sympy.sympify(f"({row['weight']})*({row['square']})^2") * sympy.prod(constraints[k] for k in row["given"])
            for row in rows
        )

    assert all(terms["constraints"][row["given"]].endswith(" = 0") for row in terms["ideal"])
    ideal = sum(constraints[row["given"]] * sympy.sympify(row["times"]) for row in terms["ideal"])
    left = total(terms["multiplier"]) * sympy.sympify(f"{terms['polynomial']} - ({terms['bound']})")
    difference = left - total(terms["squares"]) - ideal
    assert abs(sympy.sympify(difference).subs(point).evalf(60, chop=True)) < 1e-40
    for factor in terms.get("factors", []):
        check_terms(factor)


@pytest.mark.parametrize("name", TRUE)
def test_true_statements(name):
    statement, given, symmetry = TRUE[name]
    result = prove(statement, given=given, symmetry=symmetry, time_limit=30)
    assert result.status == "proved"
    check_terms(json.loads(result.certificate.export("terms")))


def test_one_multiplier_for_each_orbit_of_constraints():
    result = prove(SCHUR, given=ORTHANT)
    assert result.group_order == 6
    products = {tuple(block.get("given", ())) for block in document_of(result)["proof"]["squares"]}
    assert len(products) == len(set(map(len, products)))


def test_the_group_is_that_of_the_whole_problem():
    assert prove("x^2 + y^2 + z^2", given=["x >= 0", "y >= 0"]).group_order == 4
    with pytest.raises(InputError, match="does not preserve the constraint x >= 0"):
        prove("x^2", given="x >= 0", symmetry="signs")


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("x^2 - 3*x*y + y^2 >= 0", ["x >= 0", "y >= 0"]),
        ("x >= y", ["x^2 + y^2 = 3", "x*y = 1"]),
        ("x^3 + y^3 <= 1", ["x^2 + y^2 = 3"]),
        (f"{NESBITT} >= 3/2", []),
        (f"{NESBITT} > 3/2", POSITIVE),
        ("10^22*((3*a - b)^2 + (a - c)^2) >= a^2 + b^2 + c^2", ORTHANT),
    ],
)
def test_counterexamples_meet_the_constraints_exactly(statement, given):
    result = prove(statement, given=given)
    assert result.status == "disproved"
    point = {name: sympy.sympify(x) for name, x in result.point.items()}
    assert not sympy.sympify(statement).subs(point)
    for text in given:
        left, relation, right = text.rpartition(" = ")
        assert (
            sympy.expand(sympy.sympify(f"{left} - ({right})").subs(point)) == 0
            if relation
            else sympy.sympify(text).subs(point)
        )


@pytest.mark.parametrize(
    ("polynomial", "given", "minimum"),
    [
        ("x", ["0 <= x <= 1"], "0"),
        ("x - y", ["x^2 = x", "y^2 = y"], "-1"),
        ("x^4*y^2 + x^2*y^4 - 3*x^2*y^2", [], "-1"),
        ("-a*b*c", [*ORTHANT, "a + b + c = 1"], "-1/27"),
        (NESBITT, POSITIVE, "3/2"),
        ("(x^2 + x + 1)/(x^2 + 1)", [], "1/2"),
    ],
)
def test_bounds_meet_their_points(polynomial, given, minimum):
    result = lower_bound(polynomial, given=given)
    assert (result.bound, Fraction(result.upper), result.reason) == (Fraction(minimum), Fraction(minimum), None)


def test_the_dual_solution_finds_one_vertex_among_many():
    """Problem 2.1.1 of Floudas and Pardalos, a concave program."""
    result = lower_bound(
        "42*a + 44*b + 45*c + 47*d + 47.5*e - 50*(a^2 + b^2 + c^2 + d^2 + e^2)",
        given=["20*a + 12*b + 11*c + 7*d + 4*e <= 40", *(f"0 <= {v} <= 1" for v in "abcde")],
    )
    assert (result.bound, result.reason, result.point) == (-17, None, dict(zip("abcde", "11010")))


@pytest.mark.slow
def test_the_newton_polytope_prunes_on_the_orthant():
    result = prove("(a^5 - a^2 + 3)*(b^5 - b^2 + 3)*(c^5 - c^2 + 3) >= (a + b + c)^3", given=ORTHANT)  # USAMO 2004
    assert (result.status, result.blocks[0]) == ("proved", 18)


def test_points_on_two_curved_equations():
    result = lower_bound("a*b*c + d", given=["a^2 + b^2 + c^2 + d^2 = 2", "a + b^2 + c*d = 1"])
    assert (result.status, result.reason) == ("proved", None)


def test_a_fixed_level_has_a_fixed_denominator():
    result = lower_bound("x^4*y^2 + x^2*y^4 - 3*x^2*y^2", level=1)
    assert (result.bound, result.level) == (-1, 1)


def test_an_exact_optimum_under_a_constraint():
    assert lower_bound("x + y", given="x^2 + y^2 = 1", exact=True).optimum["minimal_polynomial"] == "alpha^2 - 2"


@pytest.mark.parametrize("solve", [prove, lower_bound])
@pytest.mark.parametrize("given", [["x >= 2", "x <= 1"], ["x*y >= 1", "x^2 + y^2 <= 1"], ["x^2 = -1"], ["1 <= 0"]])
def test_infeasible(solve, given):
    assert solve("x", given=given).status == "infeasible"


@pytest.mark.parametrize(
    ("polynomial", "given"), [("x", ["y >= x^2"]), ("x - y", ["x >= 1", "y >= 0"]), ("-x", ["x*y = 1"])]
)
def test_unbounded_within_the_constraints(polynomial, given):
    assert lower_bound(polynomial, given=given).status == "unbounded"


def test_a_strict_statement_is_never_weakened():
    result = prove("(x^2 - 2)^2 + (y^3 - x)^2 > 0", time_limit=2)  # it fails only at irrational points
    assert (result.status, result.certificate) == ("unknown", None)
    assert "strict" in result.reason
    assert prove("x^2 + y^2 > 2*x*y", given=["x >= 1"]).status == "disproved"


def test_the_claim_says_where_it_holds():
    claim = prove("x + 1/x >= 2", given="x >= 0").certificate.claim
    assert claim == "x + 1/x >= 2 for all real x with x >= 0, wherever no divisor is zero"


def test_definitions_are_written_out():
    result = prove("e1^2 >= 3*e2", where=["e1 = a + b + c", "e2 = a*b + b*c + c*a"])
    assert result.certificate.claim.startswith("(a + b + c)^2 >= 3*(a*b + b*c + c*a) for all real a, b, c")
    with pytest.raises(InputError, match="cannot be defined"):
        prove("s", where=["s = s + 1"])


def test_a_short_identity_is_shown():
    text = str(prove("a^2 + b^2 + c^2 >= a*b + b*c + c*a", symmetry="symmetric"))
    assert "F = sum_G(1/4*(a - c)^2)" in text
    assert "the 6 elements" in text


def test_a_constraint_needs_a_relation():
    with pytest.raises(InputError, match="no relation"):
        prove("x", given="x - 1")


def test_divisors_inside_divisors():
    assert prove("1/(1 + 1/x)^2 >= 0").status == "proved"
    assert prove("1/(1 + 1/x) >= 0").status == "disproved"
    with pytest.raises(InputError, match="division by zero"):
        prove("1/(x/x - 1) >= 0")


@pytest.mark.parametrize(
    ("statement", "given"),
    [
        ("a + b + c > 0", POSITIVE),
        ("x > x^2", ["0 < x < 1"]),
        ("x^2 + (x*y - 1)^2 > 0", []),
        ("a/(a + b) + b/(b + c) + c/(c + a) > 1", POSITIVE),
        (NESBITT + " < 2", ["a + b > c", "b + c > a", "c + a > b"]),
    ],
)
def test_strict_statements_without_a_margin(statement, given):
    certificate = prove(statement, given=given).certificate
    assert verify(certificate, claim=statement, given=given)
    assert json.loads(certificate.export("terms"))["nonzero"]["constraints"][-1].endswith(" = 0")
    assert "not zero" in certificate.export("latex")
    exec(certificate.export("sympy"), {})


def test_strict_constraints_with_only_a_boundary_in_common():
    assert prove("y >= 1", given=["a > b", "b > c", "c > a"]).status == "infeasible"
    assert lower_bound("x", given=["x > 0", "x < 0"]).status == "infeasible"


@pytest.mark.parametrize(
    ("quotient", "given", "minimum"),
    [
        ("x + 1/x", ["x > 0"], 2),
        ("a/b + b/c + c/a", POSITIVE, 3),
        ("1/a + 4/b + 9/c", [*POSITIVE, "a + b + c = 1"], 36),
    ],
)
def test_quotients_whose_two_sides_vanish_together(quotient, given, minimum):
    result = lower_bound(quotient, given=given)
    assert (result.bound, result.upper) == (minimum, str(minimum))


@pytest.mark.parametrize("quotient", ["1/(x - 3)", "x^3/(1 + x^2)", "(x^2 + 1)/(x - y)", "[[x, 1], [1, x^2]]"])
def test_unbounded_quotients(quotient):
    assert lower_bound(quotient).status == "unbounded"
