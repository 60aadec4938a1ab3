import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, forge

from symsos import InputError, lower_bound, prove, verifier
from symsos.api.problem_input import read_problem


def understood(text, variables=None):
    return read_problem(text, variables=variables, symmetry="none")


@pytest.mark.parametrize(
    ("text", "claim"),
    [
        ("x**2 + 2x + 4 x y z + (x+1)(x-1)", "x^2 + 2*x + 4*x*y*z + (x + 1)*(x - 1) >= 0"),
        (
            "x_1 + x[2] + x_{3} + x₄ + x_(5,6) + x[7, 8] + Subscript[x, 9]",
            "x_1 + x_2 + x_3 + x_4 + x_5_6 + x_7_8 + x_9 >= 0",
        ),
        (r"α² + \beta\lambda + λ + \[Gamma] + Δ1", "alpha^2 + beta*lambda + lambda + gamma + Delta1 >= 0"),
        ("x¹⁰ − 2·x⋅y × 3 ≥ ½y²", "x^10 - 2*x*y*3 >= (1/2)*y^2"),
        ("\ufeff𝑥\u00a0+\u200b√2 ⩽ 1e−3", "x + sqrt(2) <= 1/1000"),
        ("x^2 +\r\n  y^2\n - 1\n", "x^2 + y^2 - 1 >= 0"),
        ("sqrt(2)*x**2/3 + Rational(1, 2)", "sqrt(2)*x^2/3 + 1/2 >= 0"),  # SymPy
        ("x_0^2+(3/4)*x_0*x_1", "x_0^2 + 3/4*x_0*x_1 >= 0"),  # Macaulay2
        ("2^(1/2)*x[1]^2+.5*\\\nx[2];", "sqrt(2)^1*x_1^2 + (1/2)*x_2 >= 0"),  # Maple
        ("(3 x y)/4 + Sqrt[2] x + 1.5*^-3", "3*x*y/4 + sqrt(2)*x + 3/2000 >= 0"),  # Mathematica
        ("3//4x₁²x₂ - (1//2)*x₁", "3/4*x_1^2*x_2 - 1/2*x_1 >= 0"),  # Julia
        (r"$x^{10} + \frac{1}{2} \cdot \left(y + \sqrt{3}\right)^2 \ge \frac34$", "x^10 + 1/2*(y + sqrt(3))^2 >= 3/4"),
        ("2[x + 1]^2 + {y}", "2*(x + 1)^2 + y >= 0"),
        ("Matrix([[x, 1], [1, y]])", "[[x, 1], [1, y]] >= 0"),
        ("{{x, 1}, {1, y}}", "[[x, 1], [1, y]] >= 0"),
        ("speed^2 + dx*dy", "speed^2 + dx*dy >= 0"),
    ],
)
def test_reads_as_meant(text, claim):
    (pasted, (goal, *_)), (plain, (meant, *_)) = understood(text), understood(claim)
    assert (pasted.coordinates, goal.numerator) == (plain.coordinates, meant.numerator)
    assert understood(pasted.claim.statement).goals[0].numerator == meant.numerator


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("4abc^2 + ab", "4*a*b*c^2 + a*b"),
        ("cyc(a^2 b)", "a^2*b + b^2*c + c^2*a"),
        (r"\sum_{cyc} a(a - b) + 1", "a*(a - b) + b*(b - c) + c*(c - a) + 1"),
        (r"\sum_{\text{sym}} a^2", "2*(a^2 + b^2 + c^2)"),
        ("(Σ_cyc a)^2 - sum_sym(ab)", "a^2 + b^2 + c^2"),
    ],
)
def test_with_listed_variables(text, plain):
    assert understood(text, "a,b,c").goals[0].numerator == understood(plain, "a,b,c").goals[0].numerator


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("x^4 + y^4 + z^4 - 4xyz", "write x\\*y\\*z"),
        ("x^2 + 2xy", "write x\\*y"),
        ("ab + bc + ca", "write a\\*b"),
        ("x2y + 1", "between its parts"),
        ("x1^2 + x_1", "spell them alike"),
        ("pi*x^2", "3.14"),
        ("1/2x", "write \\* or brackets"),
        ("x^2 + 0,5", "with a point"),
        (" 2\nx  + y", "lines of their own"),
        (r"2\frac{1}{2} x", "add to it or multiply"),
        ("2½", "operator is missing"),
        (r"\sqrt[0]{2}", "index of a root"),
        (r"\sin x", "not a polynomial"),
        (r"\log x", "cannot read"),
        ("Sin[x]", "not a polynomial"),
        ("x + х", "Latin or Greek"),
        ("x ≠ y ≠ 0", "join the parts by"),
        ("cyc(a^2)", "--variables"),
        ("(x + 1]", "does not match"),
        ("[[x, 1], [1]]", "square"),
    ],
)
def test_the_message_points_at_the_place_and_says_what_to_write(text, advice):
    with pytest.raises(InputError, match=advice) as error:
        understood(text)
    assert str(error.value).endswith("^")


def test_what_follows_a_sum_must_be_clear():
    with pytest.raises(InputError, match="inside the sum or outside"):
        understood("cyc(a - b)^2", "a,b,c")


def test_names_are_spelled_alike_everywhere():
    result = prove("α[1]² + α[2]²", variables="α[1], α[2]", symmetry=["(α[1] α[2])", "α[1] → −α[1]"])
    assert result.group_order == 8


@pytest.mark.slow
def test_a_long_polynomial():
    rng = random.Random(0)
    text = " + ".join(f"{k + 1}*x^{k % 50}*y^{k // 50 % 50}*z^{k // 2500}" for k in rng.sample(range(20_000), 20_000))
    assert len(understood(text).goals[0].numerator) == 20_000


@pytest.mark.parametrize(
    "statement",
    [
        "(x + y + 1)^100000",
        "(x + y + 1)^1900",
        "(10^999)^999999",
        "(" * 100_000 + "x",
        "9" * 300_000,
        "x^1000*x^1000*x",
    ],
    ids=range(6),
)
def test_the_verifier_refuses_what_is_past_its_limits(statement):
    with pytest.raises(verifier.Invalid, match=r"limit|too large|more than"):
        verifier.verify(forge(f"{statement} >= 0", {}))


PIECES = [
    "x",
    "y",
    "2",
    "0",
    "10",
    "1e3",
    ".",
    "+",
    "-",
    "*",
    "/",
    "^",
    "**",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    " ",
    "\n",
]
PIECES += [
    "sqrt",
    "√",
    "\\frac",
    "cyc",
    "sum_sym ",
    "²",
    "⁻",
    "₁",
    "_",
    "α",
    "\\",
    ">=",
    "<",
    "=",
    "//",
    "½",
    "Matrix",
    "Rational",
]
PIECES += [
    " in ",
    "∈ ℝ",
    "∀",
    ":",
    ";",
    "max ",
    "Rabs ",
    "np.",
    "diff(",
    "integrate(",
    "|",
    "...",
    "\\over ",
    "f",
    "oo",
]
soup = st.lists(st.sampled_from(PIECES), max_size=9).map("".join)


@settings(max_examples=1500)
@given(soup, st.sampled_from([None, "x,y"]))
def test_any_text_is_refused_or_read_as_the_verifier_reads_it(text, variables):
    try:
        statement, (goal, *_) = understood(text, variables)
    except InputError:
        return
    if statement.has_logic or statement.has_functions:
        document = {"variables": list(statement.claim.variables)}
        quantities = verifier.Quantities()
        vocabulary = verifier.Vocabulary(verifier.read_scope(document, None), quantities)
        assert not verifier.read_formula_claim(statement.claim.statement, [], vocabulary, "").is_expression
    elif goal.numerator.field.degree == 1 and not statement.claim.radicands and not statement.claim.constants:
        scope = verifier.read_scope(
            {"variables": list(statement.claim.variables), "vector": list(statement.claim.vector)}, None
        )
        claim = verifier.read_claim(statement.claim.statement, [], scope, "")
        coordinates = verifier.first_variables(verifier.COORDINATE, len(statement.coordinates))
        theirs = {tuple(map(m.count, coordinates)): str(c) for m, c in claim.cleared_statement().items()}
        assert theirs == {m: str(c) for m, c in goal.numerator.terms.items()}


@settings(max_examples=300)
@given(soup, st.sampled_from(["statement", "basis", "gram"]))
def test_any_text_in_a_certificate_gets_a_verdict(text, place):
    document = json.loads((ROOT / "certificates" / "d4-robinson.json").read_text())
    block = document["proof"]["squares"][0]
    {"statement": document["claim"], "basis": block, "gram": block}[place][place] = {
        "statement": text,
        "basis": [text],
        "gram": [[text]],
    }[place]
    with pytest.raises((verifier.Invalid, verifier.Unreadable)):
        verifier.verify(json.dumps(document))


def test_certificates_in_any_encoding(cli, tmp_path):
    text = lower_bound("x^2 + x").certificate.to_json().replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
        (tmp_path / "c.json").write_bytes(text.encode(encoding))
        assert cli("verify", tmp_path / "c.json")[0] == cli("export", tmp_path / "c.json", "--to", "terms")[0] == 0
