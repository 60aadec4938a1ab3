"""Conjunctions, quantifiers and other text that could be read as another statement than the one that was meant."""

import json

import pytest
from support import forge

from symsos import Certificate, Group, InputError, lower_bound, prove
from symsos.syntax.sources import read_sources


def constraints(text, **options):
    read = read_sources("0", [text], **options)
    return sorted(map(str, [*read.constraints, *read.conditions]))


@pytest.mark.parametrize(
    "separator",
    [
        *(" and ", " AND ", " And ", ",", ", ", ", and ", "; ", " && ", "&", " /\\ ", "/\\", " ∧ ", ",\n"),
        *(r" \land ", r" \wedge ", r"\text{ and }", r" \quad\mbox{and}\quad ", r" \& "),
    ],
)
def test_every_spelling_of_and(separator):
    assert constraints(f"x >= 0{separator}y >= 1") == ["x >= 0", "y >= 1"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("(x >= 0) & (y >= 1)", "x >= 0, y >= 1"),
        ("And(x >= 0, y >= 1)", "x >= 0, y >= 1"),
        ("{x >= 0, (y + 1)^2 >= 1}", "x >= 0, (y + 1)^2 >= 1"),
        ("a, b, c > 0", "a > 0, b > 0, c > 0"),
        ("a, b and c > 0", "a > 0, b > 0, c > 0"),
        ("0 < a, b, c", "0 < a, 0 < b, 0 < c"),
        ("0 <= a, b, c <= 1", "0 <= a, 0 <= b, 0 <= c, a <= 1, b <= 1, c <= 1"),
        ("a, b > 0, a + b = 1", "a > 0, b > 0, a + b = 1"),
        ("x > 1, a, b > 0", "x > 1, a > 0, b > 0"),
        ("0 <= a, a <= 1", "0 <= a, a <= 1"),
        ("0 <= a and b <= 1", "0 <= a, b <= 1"),
        ("a + b > c, b + c > a", "a + b > c, b + c > a"),
        ("x >= 0, 5 >= x", "x >= 0, 5 >= x"),
        ("0 <= 2 x y <= 1", "0 <= 2*x*y, 2*x*y <= 1"),
        (r"1/\alpha > 1/\sqrt{2}", "1/alpha > 1/sqrt(2)"),
    ],
)
def test_lists_of_constraints(text, meant):
    assert constraints(text) == sorted(meant.split(", "))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0 <= a, b <= 1", '"0 <= a <= 1 and 0 <= b <= 1" or "0 <= a and b <= 1"'),
        ("c >= a, b >= 0", '"c >= a >= 0 and c >= b >= 0" or "c >= a and b >= 0"'),
        ("x >= y, a, b > 0", "ambiguous"),
        ("x >= 0,5", "the number 0.5, or 0 and then 5"),
        ("x >= 0,5*y", "the number 0.5, or 0 and then 5"),
        ("x >= 0, 5", "5 has no relation"),
        ("x >= 0, y", "y has no relation"),
        ("x && y > 0", "x has no relation"),
        ("a, b = c, d", "in pairs"),
        ("a > 0 b > 0", "start another relation"),
        ("x >= 0\n-y >= 1", "start another relation"),
        ("0 <= x et y <= 1", "start another relation"),
        (r"0 <= x \quad y <= 1", "start another relation"),
        ("a > 0, b > 0 or c > 0", "tightly like and, or loosely"),
        ("a > 0 implies b > 0; c > 0", "tightly like and, or loosely"),
        ("x >= 2 if y >= 0", "if A then B"),
        ("x >= 2 then y >= 0", "if A then B"),
        ("a != b != c", "compare the ends"),
        ("a > 0 iff b > 0 iff c > 0", "write brackets"),
        ("a > 0 or b > 0 xor c > 0", "write brackets"),
        ("x = 0 or 1", "1 has no relation"),
        ("not a, b > 0", "a has no relation"),
        ("(x > 0 or y > 0", "expected )"),
        ("x >= 0 when y >= 0", "a word or a variable"),
        ("x in Z", "a word or a variable"),
        ("x >= 0 for all x", "of its own"),
    ],
)
def test_constraints_that_are_refused(text, message):
    with pytest.raises(InputError) as error:
        constraints(text)
    assert message in str(error.value)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        *((f"x <= 0 {word} x >= 2", "x <= 0 or x >= 2") for word in ("or", "OR", "||", "∨", "\\/", r"\lor")),
        *((f"{word} (x >= 2)", "not (x >= 2)") for word in ("not", "Not", "¬", "!", r"\neg")),
        *((f"x >= 2 {word} y >= 0", "x >= 2 implies y >= 0") for word in ("implies", "->", "=>", "⇒")),
        *((f"x {sign} 0", "x != 0") for sign in ("!=", "≠", "<>", r"\neq")),
        ("if x > 0, y > 0, then z > 0", "(x > 0 and y > 0) implies z > 0"),
        ("not a > 0 and b > 0 or c > 0 implies d > 0", "((not (a > 0) and b > 0) or c > 0) implies d > 0"),
        ("a > 0 implies b > 0 implies c > 0", "a > 0 implies (b > 0 implies c > 0)"),
        ("a, b > 0 or (a + 1)*b < 0", "(a > 0 and b > 0) or (a + 1)*b < 0"),
        ("not 0 < x < 1", "not (0 < x and x < 1)"),
        ("Or(x > 0, And(y > 0, Not(z > 0)))", "x > 0 or (y > 0 and not (z > 0))"),
        ("x > 0 xor y > 0", "not ((x > 0 implies y > 0) and (y > 0 implies x > 0))"),
        ("False", "false"),
    ],
)
def test_logic(text, meant):
    assert constraints(text) == [meant]


def test_a_conjunction_is_no_product_of_listed_variables():
    assert constraints("a > 0 and d > n", variables=["a", "n", "d"]) == ["a > 0", "d > n"]
    assert prove("x + y >= 100", given="x >= 0 and y >= 1").status == "disproved"


def test_words_of_logic_are_variables_only_if_listed():
    with pytest.raises(InputError, match="word of logic"):
        prove("and^2 + or^2")
    result = prove("and^2 + or^2", variables="and, or")
    assert result.claim == "and^2 + or^2 >= 0 for all real and, or"
    assert json.loads(result.certificate.export("terms"))["variables"] == ["and", "or"]


@pytest.mark.parametrize(
    ("template", "given"),
    [
        *((f"{{}}{ending}", []) for ending in (" for all x", ", for all real x and y.", " for every x, y in R")),
        *((f"{{}}{ending}", []) for ending in (" ∀ x, y ∈ ℝ", r" \quad \forall x \in \mathbb{{R}}")),
        (r"{} \text{{ for all }} x", []),
        *((f"{start}{{}}", []) for start in ("forall x y : R, ", "∀ x y : ℝ, ", "for all x, y: ")),
        ("{} for all x, y > 0", ["x > 0", "y > 0"]),
        ("{} for x >= 1", ["x >= 1"]),
        ("{} for all positive real numbers x, y", ["x > 0", "y > 0"]),
        ("{} for all real x, y with x + y = 1, x >= y", ["x + y = 1", "x >= y"]),
    ],
)
def test_for_all(template, given):
    read = read_sources(template.format("x^2 + y >= 2x"))
    assert (list(map(str, read.statement.links)), list(map(str, read.constraints))) == (["x^2 + y >= 2*x"], given)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("n^2 >= n for all integers n", "cannot read integers"),
        ("n^2 >= n for all n in Z", "all variables are real"),
        ("x >= 1 for some x", "cannot read some"),
        ("exists x, x > 0", "only quantifier"),
        ("x^3 >= 0 where x >= 0", "a word or a variable"),
        ("x^2 < oo", "infinity"),
        ("x//2y", "ambiguous"),
        ("2^3!", "ambiguous"),
        ("3!!", "ambiguous"),
        ("x!", "factorial"),
        (r"\frac123 x", "one digit"),
        (r"\sqrt23", "one digit"),
        ("√[3]{2}", "a higher root or a product"),
        (r"\sqrt [3]23", "one digit"),
        ("x⁺1", "character"),
        ("𝐱 - x", "two styles"),
        (r"ε - \epsilon", "two styles"),
    ],
)
def test_statements_that_are_refused(text, message):
    with pytest.raises(InputError, match=message):
        prove(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("x^4//2", "x^4/2"),
        ("3//4^2", "3/4^2"),
        ("2^3//4", "2^3/4"),
        ("x/3//4", "x/(3/4)"),
        ("3//4x", "3/4*x"),
        ("x^3/3! + 2!^2", "x^3/6 + 2^2"),
        (r"\phi - \varphi_1 - \varphi", "phi - phi_1 - varphi"),
        ("ϵ - ε + θ*ϑ", "epsilon - varepsilon + theta*vartheta"),
        (r"\[Phi] - \[CurlyPhi]", "phi - varphi"),
        (r"\varphi + φ + phi + 𝜑", "phi + phi + phi + phi"),
    ],
)
def test_reads_as_meant(text, meant):
    assert read_sources(f"{text} >= 0").statement.links[0].__str__() == f"{meant} >= 0"


def test_two_shapes_of_a_letter_are_two_variables_everywhere():
    assert prove(r"\phi >= 0", given=r"\varphi >= 0").status == "disproved"
    result = prove(r"\phi^2 + \varphi^2", variables=r"\varphi, \phi", symmetry=r"(\phi \varphi)")
    assert (result.claim, result.group_order) == ("phi^2 + varphi^2 >= 0 for all real varphi, phi", 2)


def test_definitions_are_written_out_before_sums():
    assert prove("cyc(d) >= 3*a^2", where="d = a^2", variables="a,b,c").status == "disproved"
    read = read_sources("t^n + ab + sa", where=["n = 2, s = a + b", "ab = 7", "t = cyc(s*a)"], variables=["a", "b"])
    assert str(read.statement.sides) == str(read_sources("((a + b)*a + (b + a)*b)^2 + 7 + (a + b)*a").statement.sides)


@pytest.mark.parametrize(("text", "where"), [("sx + x", "s = x + 1"), ("s1", "s_1 = x"), ("s_1", "s1 = x")])
def test_a_name_that_may_use_a_definition(text, where):
    with pytest.raises(InputError, match="ambiguous"):
        prove(text, where=where)


def test_definitions_that_are_too_deep():
    with pytest.raises(InputError, match="too deeply"):
        prove("d400", where=["d0 = x", *(f"d{k + 1} = 1 - 2*d{k}" for k in range(400))])


def test_with_a_dimension_e1_is_always_a_variable():
    with pytest.raises(InputError, match="2\\*e1"):
        prove("p2 + 2e1 >= 0", dimension=3)
    assert lower_bound("p2 + 2e+1", dimension=3, given="x >= 0 for all x").bound == 20


def test_generators_as_matrices_and_by_position():
    assert Group("[[0,-1],[1,-1]]", "x y").generators == ("x->-y, y->x - y",)
    assert Group("(1,3)", "a b c").generators == ("a->c, c->a",)
    for generator, variables, message in (("(1 4)", "a b c", "from 1 to 3"), ("(1 2)", "x0 x1 x2", "ambiguous")):
        with pytest.raises(InputError, match=message):
            Group(generator, variables)


@pytest.mark.parametrize("name", ["sqrt", "sumcyc", "Sqrt", "cyc", "and", "e1", "Matrix", "sin"])
@pytest.mark.parametrize("to", ["terms", "sympy", "latex", "coq", "lean"])
def test_whatever_verifies_also_exports(name, to):
    proof = {"squares": [{"basis": [f"{name} - 1"], "gram": [["1"]]}]}
    assert name in Certificate(forge(f"{name}^2 + 1 >= 2*{name}", proof, variables=name)).export(to).replace(
        "e_{1}", "e1"
    )
