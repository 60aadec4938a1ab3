import re
import shutil
import subprocess
from functools import cache
from importlib.resources import files

import pytest
import sympy
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st
from support import MOTZKIN, ROOT, S3_QUARTIC, forge

from symsos import Certificate, InputError, lower_bound, prove
from symsos.algebra.matrices import Matrix, ldl
from symsos.exports.short_squares import rational_ldl, short_squares

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed (Debian: coq)")

ORTHANT = ["a >= 0", "b >= 0", "c >= 0"]
AXIOMS_OF_THE_REALS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
}
STORED = ["s3-quartic", "s3-quartic-invariants", "d4-robinson", "choi-lam-times-sphere", "sos-matrix"]
PROBLEMS = {
    "motzkin": (MOTZKIN + " >= 0", []),
    "schur": ("a*(a - b)*(a - c) + b*(b - a)*(b - c) + c*(c - a)*(c - b) >= 0", ORTHANT),
    "equation": ("x*y + y*z + z*x <= 1/3", ["x + y + z = 1"]),
    "root two": ("x + y <= sqrt(2)", ["x^2 + y^2 <= 1"]),
    "two spellings of a root": ("x^2 - sqrt(8)*x + 2 >= (sqrt(2) - 2)*y^2", []),
    "fractions": ("a/(b + c) + b/(c + a) + c/(a + b) >= 3/2", ["a > 0", "b > 0", "c > 0"]),
    "nested fractions": ("1/(1 + 1/x)^2 >= 0", []),
    "strict": ("x^2 + 1 > x", ["0 < x < 9"]),
    "strict without a margin": ("x^3 > y^3", ["x > y"]),
    "strict fractions": ("1/x + 1/y > 1/(x + y)", ["x > 0", "y > 0"]),
    "strictly infeasible": ("x >= 5", ["x > y", "y > x"]),
    "infeasible": ("x >= 5", ["x^2 + y^2 <= 1", "x + y >= 2"]),
    "keywords": ("fun^2 + R^2 + claim^2 >= 2*fun*R", []),
}
ONE = {"basis": ["1"], "gram": [["1"]]}
WRITTEN_OUT = {
    "even power": forge(
        "x >= 0",
        {"multiplier": {"squares": [ONE | {"given": [0]}], "even_power": 4}},
        variables="x",
        given=["x^3 >= 0"],
    ),
    "witness on an equation": forge(
        "y >= 0",
        {
            "multiplier": {"squares": [{"basis": ["x"], "gram": [["1"]]}], "witness": ["1/2", "1/2"]},
            "squares": [{"basis": ["x"], "gram": [["1"]], "given": [1]}],
            "ideal": [{"given": 0, "times": "-x^2"}],
        },
        given=["x = y", "x >= 0"],
    ),
    "times a strict constraint": forge(
        "y >= 0", {"times": [0], "squares": [ONE | {"given": [1]}]}, given=["x > 0", "x*y >= 0"]
    ),
}
NAMES = [*STORED, *PROBLEMS, *WRITTEN_OUT]


@cache
def certificate(name):
    if name in STORED:
        return Certificate.load(ROOT / "certificates" / f"{name}.json")
    if name in WRITTEN_OUT:
        return Certificate(WRITTEN_OUT[name])
    return prove(PROBLEMS[name][0], given=PROBLEMS[name][1]).certificate


def coq(text, folder):
    (folder / "Export.v").write_text(text + "\nPrint Assumptions claim.\n")
    return subprocess.run(["coqc", "Export.v"], cwd=folder, capture_output=True, text=True)


@needs_coq
@pytest.mark.parametrize("name", NAMES)
@pytest.mark.slow
def test_coq_compiles_it_with_no_axiom_but_the_reals(name, tmp_path):
    text = certificate(name).export("coq")
    run = coq(text, tmp_path)
    assert run.returncode == 0, run.stderr
    assert set() < set(re.findall(r"^\w+\.[\w.]+", run.stdout, re.MULTILINE)) <= AXIOMS_OF_THE_REALS
    assert not re.search(r"\b(lra|nra|psatz|nsatz|lia|auto|Admitted|Axiom)\b", text)


@needs_coq
@pytest.mark.slow
def test_coq_rejects_a_raised_bound(tmp_path):
    text = prove(S3_QUARTIC + " >= -2113/1000").certificate.export("coq")
    assert coq(text, tmp_path).returncode == 0
    head, theorem = text.split("Theorem claim")
    # In the theorem alone, and then in every step too, which leaves only the sum of squares to object.
    for raised in (head + "Theorem claim" + theorem.replace("2113", "2112"), text.replace("2113", "2112")):
        assert raised != text and coq(raised, tmp_path).returncode == 1


@needs_coq
@pytest.mark.slow
def test_coq_names_every_library_that_it_uses(tmp_path):
    """Rocq 9's Reals exports less than Coq 8's. The file .glob lists where each name came from."""
    text = certificate("witness on an equation").export("coq")
    assert coq(text, tmp_path).returncode == 0
    used = re.findall(r"^R\S+ Coq\.(\w+)\.(\w+) ", (tmp_path / "Export.glob").read_text(), re.MULTILINE)
    outside = {library for folder, library in used if folder not in ("Init", "Reals")}
    required = " ".join(re.findall(r"^Require (.*)\.$", text, re.MULTILINE)).split()
    # BinNums holds only the types of BinPos, BinNat and BinInt, which export it.
    assert {"BinNat", "Zbool"} <= outside - {"BinNums"} <= set(required)


def test_lean_divides_no_polynomials():
    text = certificate("witness on an equation").export("lean")
    polynomials = " ".join(re.findall(r"refine ⟨\((.*?) : Polynomial ℝ\)", text, re.DOTALL))
    half = "Polynomial.C ((1 : ℝ) / (2 : ℝ))"
    assert half in polynomials and "/" not in polynomials.replace(half, "")


@pytest.mark.parametrize("name", NAMES)
def test_lean_exponents_are_typed(name):
    text = certificate(name).export("lean")
    assert "^ (2 : ℕ)" in text and not re.search(r"\^ *[0-9]", text)


def test_lean_may_evaluate_high_powers_of_numerals():
    text = prove("x^2 + 1 >= 2^300*x/2^299").certificate.export("lean")
    threshold = int(re.search(r"^set_option exponentiation.threshold (\d+)$", text, re.MULTILINE)[1])
    assert threshold >= max(map(int, re.findall(r"\((\d+) : ℕ\)", text))) == 300


def plain(lean):
    """Lean's arithmetic in our own syntax. A literal that is not typed as a real is left to fail."""
    text = re.sub(r"\(([0-9]+) : ℝ\)", r"\1", " ".join(lean.split()))
    text = re.sub(r"\^ \(([0-9]+) : ℕ\)", r"^ \1", text)
    text = re.sub(r"Real\.sqrt ([0-9]+)", r"sqrt(\1)", text).replace("⁻¹", "^(-1)")
    return re.sub("[«»]", "", text).replace("'", "_q")


def in_sympy(text):
    """The texts are our own exports of the problems above."""
    names = {name: sympy.Symbol(name) for name in re.findall(r"[A-Za-z]\w*", text) if name != "sqrt"}
    return sympy.parse_expr(text.replace("^", "**"), names)


def relations(texts):
    chains = [re.split("([<>]=?|=)", text.replace("≥", ">=").replace("≤", "<=")) for text in texts]
    return [(in_sympy(c[k - 1]), c[k], in_sympy(c[k + 1])) for c in chains for k in range(1, len(c), 2)]


@pytest.mark.parametrize("name", sorted(PROBLEMS.keys() - {"infeasible", "strictly infeasible"}))
def test_the_theorems_are_the_statement(name):
    statement, constraints = PROBLEMS[name]
    lean = re.search(r"theorem claim : ∀ .*? : ℝ,(.*?):= by", certificate(name).export("lean"), re.DOTALL)[1]
    assert not re.search(r"(?<![\w(])[0-9]", lean), "every literal is typed"
    stated = re.search(r"Theorem claim : forall .*? : R,(.*?)\.\nProof", certificate(name).export("coq"), re.DOTALL)[1]
    stated = re.sub(r"sqrt ([0-9]+)", r"sqrt(\1)", " ".join(stated.split())).replace("'", "")
    for parts in (plain(lean).split("→"), stated.split("->")):
        weak = [part for part in parts if "≠" not in part and "<>" not in part]
        assert relations(weak) == relations([*constraints, statement])
        assert (len(parts) > len(weak)) == ("fractions" in name)


@pytest.mark.parametrize("name", NAMES)
def test_what_lean_asks_of_ring_is_an_identity(name):
    body = certificate(name).export("lean").split("theorem reciprocal")[1]
    claims = re.findall(r"(?:have identity :|theorem equation'[^\n]*:\n)(.*?):= by\s+ring\n", body, re.DOTALL)
    assert len(claims) == len(re.findall(r":= by\s+ring\n", body)) > 0
    for claim in claims:
        left, right = map(in_sympy, plain(claim).split("="))
        assert sympy.expand(left - right) == 0 or sympy.cancel(left - right) == 0


@pytest.mark.parametrize("name", NAMES)
def test_lean_uses_only_lemmas_that_it_has(name):
    text = certificate(name).export("lean")
    proof = text.split("theorem claim")[1].split(":= by", 1)[1]
    used = set(re.findall(r"\(([a-z]+_\w+|cancel|weaken|reciprocal|[a-z]{3,}'\d+) ", proof))
    assert used and used <= set(re.findall(r"^theorem ([\w']+)", text, re.MULTILINE))
    assert not re.search(r"\b(sorry|axiom|nlinarith|positivity|polyrith|native_decide)\b", text)


@pytest.mark.parametrize("part", ["prelude", "segment"])
def test_each_lean_lemma_has_a_twin_that_coq_checks(part):
    folder = files("symsos.exports.assistants")
    lean = set(re.findall(r"^theorem (\w+)", folder.joinpath(f"{part}.lean").read_text("utf-8"), re.MULTILINE))
    assert lean - {"multiple_nonneg"} <= set(re.findall(r"Lemma (\w+)", folder.joinpath(f"{part}.v").read_text()))


@pytest.mark.parametrize("to", ["coq", "lean"])
def test_what_cannot_be_exported_says_why(to):
    cases = {
        "degree 6": Certificate.load(ROOT / "certificates" / "s3-quartic-exact.json"),
        "unbounded": lower_bound("x").certificate,
        "dimension": lower_bound("p2 + p1", dimension=9).certificate,
    }
    for cause, case in cases.items():
        with pytest.raises(InputError, match=cause):
            case.export(to)


@given(st.lists(st.integers(-(10**12), 10**12), min_size=49, max_size=49), st.integers(0, 30))
def test_short_squares_add_up_to_the_matrix(entries, digits):
    factor = Matrix.from_entries(7, 7, [fmpq(x, 3 ** (k % 7)) for k, x in enumerate(entries)])
    matrix = factor.T @ factor + Matrix.identity(7) * fmpq(1, 10**digits)
    total = Matrix.zeros(7, 7)
    for weight, row in short_squares(matrix):
        assert weight > 0
        total += Matrix.of([row]).T @ Matrix.of([row]) * weight
    assert total == matrix


@given(st.lists(st.sampled_from([0, 0, 0, 1, -1, 7, -(10**20)]), min_size=42, max_size=42), st.integers(0, 7))
def test_the_quick_elimination_is_the_plain_one(entries, most_rank):
    scaled = [fmpq(x, 1 + k % 5) for k, x in enumerate(entries)]
    factor = Matrix.from_entries(most_rank, 6, scaled[: 6 * most_rank])
    matrix = factor.T @ factor
    assert rational_ldl(matrix.rows()) == ldl(matrix)


def test_short_squares_of_a_large_matrix_are_short():
    matrix = Matrix.of([[fmpq(10**9 * (i == j) + 7 ** (i * j % 9)) for j in range(30)] for i in range(30)])
    assert max(x.height_bits() for weight, row in short_squares(matrix) for x in (weight, *row)) < 64
