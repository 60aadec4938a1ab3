"""The rule for programs with unknowns. Each forgery has one fault, which the message names."""

import hashlib
import json
import random
import re
import time

import pytest
import sympy
from forged_solutions import EQUAL, ROOT_TWO, ZERO, equation, solution, squares

from symsos import verifier
from symsos.verifier import Invalid, verify

IDENTITY = [["1"], ["0", "1"]]
MATRIX = {"F: psd 2": [["1"], ["2", "5"]]}
REDUCIBLE = {"minimal_polynomial": "alpha^2 - 1", "interval": ["0", "2"]}  # alpha is 1


def with_values(text, values):
    document = json.loads(text)
    document["claim"]["values"] = values
    return json.dumps(document)


def matrix_proof(*roots, vector=("p", "q")):
    return {"vector": list(vector), "proofs": [squares(*roots)]}


def test_the_words():
    text = solution(
        {"U": "3", "V(x, y): 2..4": "x^2 + y^2", "W(x): 3": "0", "F: psd 2": [["1"], ["1/2", "1"]]},
        [{"statement": "U >= G(x, 1) + y*diff(V, x) - x^3 - 2*x*y - 2*x + x^2", "given": ["0 <= g"]}, "V(y, -x) = V"],
        [{"proofs": [{"squares": [*squares("1", given=[0])["squares"], {"basis": ["1"], "gram": [["1/2"]]}]}]}, EQUAL],
        where=["g = 1 - x^2", "G(u, y) = u*V + F(u, y) - u/2"],
        minimize="U + F[1,2] + integrate(W, x, 0, 1)",
        bound="7/2",
    )
    program = {key: value for key, value in json.loads(text)["claim"].items() if key not in ("values", "bound")}
    digest = hashlib.sha256(json.dumps(program, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
    assert verify(text) == (
        "proved: the values of U, V, W, F meet all 2 requirements, and U + F[1,2] + integrate(W, x, 0, 1) <= 7/2, "
        f"for the program {digest}"
    )
    assert (verifier.VERSION, verifier.LATEST_VERSION) == (1, 2)


def test_the_words_for_one_requirement_over_a_field():
    words = verify(equation("U = sqrt(2)", {"U": "alpha"}, field=ROOT_TWO, maximize="U", bound="alpha"))
    assert words.startswith("proved: the values of U meet the requirement, and U >= alpha, for the program ")
    assert words.endswith("where alpha is the root of alpha^2 - 2 between 1 and 2")


VALID = {
    "substitution is simultaneous": equation("V(y, x) = y - 2*x", {"V(x, y): 1": "x - 2*y"}),
    "arguments follow the declaration": equation("V(1, 0) = -2", {"V(y, x): 1": "x - 2*y"}),
    "entries": equation("F[1,2] + F[2, 1] + F[2,2] = 9", MATRIX),
    "a matrix as a kernel": equation("F(x, y + 1) = 1 + 2*x + (2 + 5*x)*(y + 1)", MATRIX),
    "a parameter that is a variable": equation("H(y, x) + H = y^2 + x^2", where=["A = x", "H(x, y) = A^2"]),
    "a local parameter": equation("H(x, y) = y - x", where=["G(a, b) = a - b", "H(a, b) = G(b, a)"]),
    "a bound variable": equation("G(x) = x/2", where=["G(u) = integrate(u*x, x, 0, 1)"]),
    "a derivative by a parameter": equation("G(x) = 2*x^2", where=["G(u) = diff(u^2*x, u)"]),
    "an end that holds the variable": equation("integrate(x, x, 0, x + y) = (x + y)^2/2"),
    "an unknown that divides": equation("x/U = 2*x", {"U": "1/2"}),
    "a parameter with the generator's name": equation("G(x) = x", where=["G(alpha) = alpha"], field=ROOT_TWO),
    "no variables": equation("U = 0", variables=[]),
    "a chain": solution({"U": "1"}, ["0 <= U = 1 >= 1 - x^2"], [{"proofs": [squares("1"), {}, {}, squares("x")]}]),
    "links of the constraints": solution(
        {"U": "1"}, [{"statement": "U >= x", "given": ["0 < x < 1"]}], [{"proofs": [squares("1", given=[1])]}]
    ),
    "a matrix with commas and brackets": solution(
        MATRIX, ["[[F[1,1], F(0, 0)*x], [x, x^2*F[1,1]]] >= 0"], [matrix_proof("p + x*q")]
    ),
    "a scalar on the greater side": solution({"U": "1"}, ["[ [0, 1], [1, 0] ] <= U"], [matrix_proof("p - q")]),
    "two matrices": solution({"U": "1"}, ["[[U]] <= [[2]]"], [matrix_proof("p", vector="p")]),
    "a symmetry that moves the vector": solution(
        {"U": "1"},
        ["[[U, 0], [0, U]] >= 0"],
        [{"vector": ["p", "q"], "proofs": [squares("p", "p") | {"symmetry": [["x", "y", "q", "p"]]}]}],
    ),
}


@pytest.mark.parametrize("name", VALID)
def test_valid(name):
    assert verify(VALID[name]).startswith("proved: the values of ")


FORGERIES = {
    "version 1": (solution({"U": "0"}, version=1), "needs version 2"),
    "another status": (solution({"U": "0"}, status="infeasible"), "cannot be infeasible"),
    "a dimension": (solution({"U": "0"}, dimension=2), "unknown key 'dimension'"),
    "a changed value": (solution({"U": "-1"}, ["U >= 0"], [ZERO]), "do not add up"),
    "too high a degree": (equation("V = x^3", {"V(x): 2": "x^3"}), "not from 0 to 2"),
    "too low a degree": (equation("V(0) = 1", {"V(x): 1..2": "x + 1"}), "not from 1 to 2"),
    "another variable": (equation("V = y", {"V(x): 2": "y"}), "not its own"),
    "a variable in a number": (equation("U = x", {"U": "x"}), "values.U: unexpected 'x'"),
    "an unknown in a value": (solution({"U": "0", "V(x): 1": "U"}), "values.V: unexpected 'U'"),
    "an indefinite matrix": (equation("F[1,2] = 2", {"F: psd 2": [["1"], ["2", "1"]]}), "not positive semidefinite"),
    "a matrix of another size": (solution({"F: psd 3": IDENTITY}), "must have 3 entries"),
    "a missing value": (with_values(solution({"U": "0"}), {}), "exactly the unknowns"),
    "a value for a variable": (with_values(equation("x = U"), {"U": "0", "x": "0"}), "exactly the unknowns"),
    "a requirement without its object": (solution({"U": "0"}, ["U >= 0", "U >= 1"], [ZERO]), "must have 2 entries"),
    "a dropped requirement": (solution({"U": "0"}, ["U >= 0"], [ZERO, ZERO]), "must have 1 entries"),
    "a link without its proof": (solution({"U": "0"}, ["0 >= U >= 1"], [ZERO]), "proofs must have 2 entries"),
    "half of an equation": (solution({"U": "1"}, ["U = 0"], [{"proofs": [squares("1")]}]), "must have 2 entries"),
    "one half twice": (solution({"U": "1"}, ["U = 0"], [{"proofs": [squares("1")] * 2}]), "proofs[1]: proof: the sq"),
    "a strict statement": (solution({"U": "0"}, ["U > 0"], [ZERO]), "must be a chain"),
    "no relation": (solution({"U": "0"}, ["U"], [ZERO]), "must be a chain"),
    "a constraint without a relation": (
        solution({"U": "0"}, [{"statement": "x >= 0", "given": ["x"]}], [{"proofs": [squares("1", given=[0])]}]),
        "must hold relations",
    ),
    "the constraint of another requirement": (
        solution(
            {"U": "0"},
            [{"statement": "x >= 0", "given": ["x >= 0"]}, "x >= 0"],
            [{"proofs": [squares("1", given=[0])]}] * 2,
        ),
        "requirements[1].proofs[0]: proof.squares[0] must number",
    ),
    "a better minimum": (solution({"U": "1"}, minimize="U", bound="0.999"), "does not meet the bound"),
    "a better maximum": (solution({"U": "1"}, maximize="U", bound="1.001"), "does not meet the bound"),
    "an objective that varies": (solution({"V(x): 1": "x"}, minimize="V", bound="0"), "not a constant"),
    "two objectives": (solution({"U": "0"}, minimize="U", maximize="U - 1", bound="0"), "two objectives"),
    "no bound": (solution({"U": "0"}, minimize="U"), "exactly with an objective"),
    "no objective": (solution({"U": "0"}, bound="0"), "exactly with an objective"),
    "an unknown that hides a variable": (equation("x = 0", {"x": "0"}), "x has two meanings"),
    "a definition that hides a variable": (equation("x = 0", where=["x = 0"]), "x has two meanings"),
    "a definition that hides an unknown": (equation("U = 1", where=["U = 1"]), "U has two meanings"),
    "a second definition": (equation("g = 1", where=["g = 0", "g = 1"]), "g has two meanings"),
    "a second declaration": (solution({"V(x): 1": "x", "V(x): 2": "x"}), "V has two meanings"),
    "an unknown with the generator's name": (solution({"alpha": "0"}, field=ROOT_TWO), "alpha has two meanings"),
    "a reserved unknown": (solution({"sqrt(x): 1": "x"}), "sqrt has two meanings"),
    "a reserved variable": (solution({"U": "0"}, variables=["diff"]), "diff has two meanings"),
    "the generator in the text": (equation("U = alpha", {"U": "alpha"}, field=ROOT_TWO), "unexpected 'alpha'"),
    "a parameter that hides an unknown": (equation("G(1) = 1", where=["G(U) = U"]), "parameter U"),
    "a parameter that hides a definition": (equation("G(1) = 1", where=["G(g) = g", "g = 0"]), "parameter g"),
    "a repeated parameter": (equation("G(0, 1) = 1", where=["G(u, u) = u"]), "distinct names"),
    "a repeated variable": (equation("V(0, 1) = 1", {"V(x, x): 1": "x"}), "distinct names"),
    "a parameter outside its definition": (equation("G(u) = u", where=["G(u) = u"]), "unexpected 'u'"),
    "a parameter that is captured": (equation("H(1) = 1", where=["G(u) = u", "H(w) = G"]), "G needs arguments"),
    "an argument that is captured": (equation("G(x) = 1/3", where=["G(u) = integrate(u*x, x, 0, 1)"]), "do not add"),
    "a later definition": (equation("a = 0", where=["a = b", "b = 0"]), "unexpected 'b'"),
    "a definition of itself": (equation("U = 0", where=["G(u) = G(u)"]), "unexpected 'G'"),
    "too few arguments": (equation("V(0) = 0", {"V(x, y): 1": "x"}), "2 in all"),
    "a call of a number": (equation("U(1) = 0"), "unexpected '('"),
    "a bare matrix": (equation("F = 0", MATRIX), "F needs arguments"),
    "the index 0": (equation("F[0,0] = 5", MATRIX), "from 1 to 2"),
    "too high an index": (equation("F[1,3] = 0", MATRIX), "from 1 to 2"),
    "a derivative by an unknown": (equation("diff(U, U) = 0"), "needs a variable or a parameter"),
    "a divisor that varies": (equation("x/x = 1"), "must be a constant"),
    "a divisor that is zero": (equation("0/U = 0"), "division by zero"),
    "a divisor that is zero at the root": (equation("0/U = 0", {"U": "alpha - 1"}, field=REDUCIBLE), "by zero"),
    "a bound that holds at another root": (
        solution({"U": "alpha"}, minimize="U", bound="0", field=REDUCIBLE),
        "does not meet the bound",
    ),
    "a vector that captures a variable": (
        solution({"U": "0"}, ["[[y^2]] >= 0"], [matrix_proof("y^2", vector="y")]),
        "new names",
    ),
    "a vector with an unknown's name": (solution({"U": "1"}, ["[[U]] >= 0"], [matrix_proof("U", vector="U")]), "new"),
    "a vector that repeats a name": (
        solution({"U": "1"}, ["[[U, 0], [0, -U]] >= 0"], [matrix_proof(vector="pp")]),
        "new names",
    ),
    "a vector in the text": (solution({"U": "0"}, ["[[p^2]] >= 0"], [matrix_proof("p^2", vector="p")]), "ted 'p'"),
    "too short a vector": (
        solution({"U": "1"}, ["[[U, 0], [0, -U]] >= 0"], [matrix_proof("p", vector="p")]),
        "vector must have 2 entries",
    ),
    "no vector": (solution({"U": "0"}, ["[[U]] >= 0"], [ZERO]), "lacks the key 'vector'"),
    "a vector for a scalar": (solution({"U": "0"}, ["U >= 0"], [matrix_proof()]), "unknown key 'vector'"),
    "a matrix the wrong way round": (solution({"U": "1"}, ["[[U]] <= 0"], [matrix_proof("p", vector="p")]), "add up"),
    "a skew matrix": (solution({"U": "1"}, ["[[0, U], [-U, 0]] >= 0"], [matrix_proof()]), "not symmetric"),
    "a long row": (solution({"U": "1"}, ["[[0, 0], [0, 0, U]] >= 0"], [matrix_proof()]), "of one size"),
    "two sizes": (solution({"U": "1"}, ["[[0, 0], [0, 0]] >= [[U]]"], [matrix_proof()]), "of one size"),
    "a strict matrix": (solution({"U": "0"}, ["[[U]] > 0"], [matrix_proof(vector="p")]), "one >= or <="),
    "a chain of matrices": (solution({"U": "0"}, ["[[U]] >= 0 >= 1"], [matrix_proof(vector="p")]), "one >= or <="),
    "an equation after a matrix": (solution({"U": "0"}, ["0 >= [[U]] = 1"], [matrix_proof(vector="p")]), "ted '='"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_forged(name):
    text, message = FORGERIES[name]
    with pytest.raises(Invalid, match=re.escape(message)):
        verify(text)


@pytest.mark.parametrize(
    "declaration",
    ["V(x)", "V(): 1", "V(z): 1", "V: 2", "V:", "V(x): 3..2", "V(x): -1", "F(x): psd 1", "F: psd 0", "2U", ""],
)
def test_a_malformed_declaration(declaration):
    with pytest.raises(Invalid, match=r"claim\.unknowns"):
        verify(solution({declaration: "0"}))


def places_in(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places_in(node[key])


@pytest.mark.parametrize("name", VALID)
def test_damage_never_crashes(name):
    document = json.loads(VALID[name])
    for node, key in list(places_in(document)):
        original = node[key]
        cut = [original[:k] for k in range(len(original))] if isinstance(original, str) else []
        for node[key] in [None, 1, True, "x", [], [[]], {}, *cut]:
            try:
                verify(json.dumps(document))
            except (Invalid, verifier.Unreadable):
                continue
        node[key] = original


@pytest.mark.parametrize("seed", range(12))
def test_calculus_agrees_with_sympy(seed):
    rng = random.Random(seed)
    x, y = sympy.symbols("x y")

    def polynomial(highest):
        monomials = [x**i * y**j for i in range(highest + 1) for j in range(highest + 1 - i)]
        return sum(sympy.Rational(rng.randint(-9, 9), rng.randint(1, 5)) * m for m in rng.sample(monomials, 3))

    v, a, b = polynomial(5), polynomial(2), polynomial(2)
    antiderivative = sympy.integrate(v, x)
    expected = {
        "diff(V, x)": v.diff(x),
        "diff(diff(V*V, y), x)": (v * v).diff(y, x),
        "V(a, b)": v.subs({x: a, y: b}, simultaneous=True),
        "G(a, b)": a * v.diff(y).subs(y, b),
        "integrate(V, x, a, b)": antiderivative.subs(x, b) - antiderivative.subs(x, a),
        "integrate(integrate(V, y, 0, x), x, -1, 2)": sympy.integrate(v, (y, 0, x), (x, -1, 2)),
        "F(a, b)": 1 + 2 * a + 2 * b + 5 * a * b,
    }
    values, where = {"V(x, y): 5": str(v), **MATRIX}, [f"a = {a}", f"b = {b}", "G(u, y) = u*diff(V, y)"]
    for text, value in expected.items():
        assert verify(equation(f"{text} = {sympy.expand(value)}", values, where=where))
        with pytest.raises(Invalid, match="do not add up"):
            verify(equation(f"{text} = {sympy.expand(value + x / 10**9)}", values, where=where))


def squarings(first):
    return [f"a0 = {first}", *[f"a{k + 1} = a{k}*a{k}" for k in range(60)]]


HUGE = {
    "digits that double": squarings("3"),
    "terms that multiply": squarings("x + y + 1"),
    "a degree that doubles": squarings("x"),
    "calls of calls": ["G0(u) = u^2 + 1", *[f"G{k + 1}(u) = G{k}(G{k}(u))" for k in range(9)]],
    "a substitution": ["G(u) = u^2000", "a = G(x + y + 1)"],
    "a power": ["a = (x + y + 1)^999"],
    "divisions": ["a = 3^99999", "b = 1" + "/a" * 999],
    "a repeated call": ["G(x) = (x + y + 1)^40", "a = 0" + " + G(y + 1)" * 999],
}


@pytest.mark.parametrize("name", HUGE)
@pytest.mark.slow
def test_a_short_file_cannot_ask_for_much(name):
    start = time.process_time()
    with pytest.raises(Invalid, match=r"too much work|above the limit"):
        verify(solution({"U": "0"}, where=HUGE[name]))
    assert time.process_time() - start < 20


@pytest.mark.parametrize(("opening", "closing"), [("V(", ")"), ("F(0, ", ")"), ("diff(", ", x)")])
def test_calls_may_be_nested_up_to_the_limit(opening, closing):
    def nested(depth):
        return equation(f"{opening * depth}0{closing * depth} = 0", {"V(x): 1": "x", "F: psd 1": [["0"]]})

    assert verify(nested(100))
    with pytest.raises(Invalid, match="nested"):
        verify(nested(101))


def test_thousands_of_unknowns():
    names = [f"a{k}" for k in range(3000)]
    text = solution(
        dict.fromkeys(names, "1"),
        [f"{name} >= 0" for name in names],
        [{"proofs": [squares("1")]}] * len(names),
        minimize=" + ".join(names),
        bound="3000",
    )
    start = time.process_time()
    words = verify(text)
    assert time.process_time() - start < 5
    assert "a0, a1, a2, ..., a2999 meet all 3000 requirements, and a0 + a1" in words
    assert " ... <= 3000, for the program" in words
    assert len(words) < 400


def test_spaces_cannot_push_part_of_the_words_out_of_sight():
    gap = " " * 500
    words = verify(solution({"U": "50"}, minimize=f"U{gap}- 1", bound=f"0{gap}+ 100"))
    assert ", and U - 1 <= 0 + 100, for the program " in words


def test_a_long_objective_is_not_cut_inside_a_token():
    words = verify(solution({"U": "1"}, minimize="U/1" + "0" * 300, bound="0.1"))
    assert ", and U/ ... <= 0.1, for the program " in words
