"""Exports of proofs by clauses, and of counterexamples."""

import re
import shutil
import subprocess
from functools import cache
from importlib.resources import files

import pytest
import sympy
from forged_derivations import ROOT_TWO, derivation, have, lemma, model, square, term
from support import ROOT, forge

from symsos import Certificate, InputError, prove
from symsos.certificates.reading import decode_formulas
from symsos.certificates.writing import encode
from symsos.problems.proofs import Claim

needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed (Debian: coq)")
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex (Debian: texlive-latex-base)")

ALLOWED_AXIOMS = {
    "ClassicalDedekindReals.sig_forall_dec",
    "ClassicalDedekindReals.sig_not_dec",
    "FunctionalExtensionality.functional_extensionality_dep",
    "Classical_Prop.classic",
}
MEANS = "(x + y)/2 >= sqrt(x*y)"
NESTED_ROOT = {"sqrt(3 + 2*sqrt(2))": "1 + alpha"}
FOUND = {
    "means": (MEANS, ["x >= 0", "y >= 0"]),
    "triangle": ("abs(x + y) <= abs(x) + abs(y)", []),
    "pieces": ("max(x, y, 1) >= min(y, x)", []),
}
WRITTEN_OUT = {
    "spellings": derivation("-2*x/sqrt(x + y)/(1 + 1) >= -x/(y + x)^(1/2) + abs(x - y)^3 - abs(-y + x)^3"),
    "higher roots": derivation("cbrt(x - y)^3 >= x - y and (0 + y)^(1/4)*y^(3/4) = y and y^(1/4) >= 0"),
    "keywords": derivation("abs(fun) >= fun and min(Rabs, R, fun) <= R", variables="fun Rabs R"),
    "logic": derivation(
        "x*y != 0 or not (y > 0) or false",
        have("x*y > 0", term("x > 0", "y > 0")),
        given=["x >= 0 implies 0 < x < 1", "true", "not 2*x < 0"],
    ),
    "cases": derivation(
        "x^2 > 0 implies (x > 0 or x < 0)",
        have("x^2 = 0", ideal={"x = 0": "x"}),
        {"learn": ["x != 0"]},
    ),
    "one formula twice": derivation("(y > 0 and x > 0) or x = y", given=["y = x or (x > 0 and y > 0)"]),
    "equation": derivation("x = y", given=["x >= y", "2*y >= 2*x"]),
    "infeasible": derivation(
        "1/y", have("0 > 0", term("x > 0"), term("-x >= 0")), given=["x > 0", "x <= 0"], status="infeasible"
    ),
    "root two": derivation(
        "sqrt(8)*x/sqrt(2) > (alpha - 1)*abs(y) - abs(y)",
        have(
            "2*x + (2 - alpha)*abs(y) > 0",
            term("(1 + alpha)*x > 0", weight="2*alpha - 2"),
            term("abs(y) >= 0", weight="2 - alpha"),
        ),
        given=["x > 0"],
        field=ROOT_TWO | {"square_roots": {"2": "alpha", "8": "2*alpha"}},
    ),
    "a lemma with !=": derivation(
        "x^2*(x - y)^2 >= 0",
        {"use": 0, "at": ["-x", "x - y"]},
        lemmas=[lemma("a b", "a^2*b^2 >= 0", square("b", 0), "a != 0")],
        given=["x != 0"],
    ),
    "point": forge("x/y >= 2", {"point": ["-1/2", "3"]}, status="disproved", given=["x < 0 < y"]),
    "irrational point": forge(
        "x^3 <= 2*y", {"point": ["alpha", "1"]}, status="disproved", given=["x^2 = 2"], field=ROOT_TWO
    ),
    "model with roots": model("sqrt(x) + sqrt(y) >= 1/sqrt(sqrt(y) - 1) + 2 + sqrt(x - 2)", 2, 3),
    "model with pieces": model("max(x, sqrt(x^2), y) < abs(y) or min(x, y) != y", 2, -1, given=["abs(x - 2) = 0"]),
}  # fmt: skip
NAMES = [*FOUND, *WRITTEN_OUT]
REFUTED = [name for name in NAMES if "point" in name or "model" in name]


@cache
def certificate(name):
    if name in FOUND:
        return prove(FOUND[name][0], given=FOUND[name][1]).certificate
    if name in WRITTEN_OUT:
        return Certificate(WRITTEN_OUT[name])
    return Certificate.load(ROOT / "certificates" / f"{name}.json")


@cache
def exported(name, to):
    return certificate(name).export(to)


def coq(text, folder):
    (folder / "Export.v").write_text(text)
    return subprocess.run(["coqc", "Export.v"], cwd=folder, capture_output=True, text=True)


@needs_coq
@pytest.mark.slow
def test_coq_compiles_them_with_no_axiom_but_the_reals_and_excluded_middle(tmp_path):
    """In one file, since the general lemmas take longer than these proofs."""
    start = re.compile("^(Module Lemma1|Theorem claim)", re.MULTILINE)
    texts = [exported(name, "coq") for name in NAMES]
    preludes = [text[: start.search(text).start()] for text in texts]
    prelude = max(preludes, key=len)
    assert all(set(own.splitlines()) <= set(prelude.splitlines()) for own in preludes)
    modules = [f"Module M{k}.\n{text[len(own) :]}End M{k}.\n" for k, (text, own) in enumerate(zip(texts, preludes))]
    claims = ", ".join(f"M{k}.claim" for k in range(len(texts)))
    run = coq(f"{prelude}{''.join(modules)}Definition all := ({claims}).\nPrint Assumptions all.\n", tmp_path)
    assert run.returncode == 0, run.stderr
    assert set() < set(re.findall(r"^\w+\.[\w.]+", run.stdout, re.MULTILINE)) <= ALLOWED_AXIOMS
    assert not re.search(r"\b(lra|nra|psatz|nsatz|auto|Admitted|Axiom)\b", "".join(modules))


def theorem(name, to):
    pattern = r"Theorem claim : (.*?)\.\nProof" if to == "coq" else r"theorem claim : (.*?) := by"
    return " ".join(re.findall(pattern, exported(name, to), re.DOTALL)[-1].split())


RADICANDS = ("a ^ 2 + 8 * b * c", "b ^ 2 + 8 * c * a", "c ^ 2 + 8 * a * b")
THEOREMS = {
    "imo-2001-2": "forall a b c : R, a > 0 -> b > 0 -> c > 0 -> "
    + "".join(f"{p} >= 0 -> (sqrt ({p})) <> 0 -> " for p in RADICANDS)
    + "a / (sqrt (a ^ 2 + 8 * b * c)) + b / (sqrt (b ^ 2 + 8 * c * a)) + c / (sqrt (c ^ 2 + 8 * a * b)) >= 1",
    "means": "forall x y : R, x >= 0 -> y >= 0 -> x * y >= 0 -> (x + y) / 2 >= (sqrt (x * y))",
    "triangle": "forall x y : R, (Rabs (x + y)) <= (Rabs x) + (Rabs y)",
    "higher roots": r"forall x y : R, 0 + y >= 0 -> y >= 0 -> ((odd_root 3 (x - y)) ^ 3 >= x - y /\ "
    r"(even_root 4 (0 + y)) * (even_root 4 y) ^ 3 = y /\ (even_root 4 y) >= 0)",
    "pieces": "forall x y : R, (Rmax x (Rmax y 1)) >= (Rmin y x)",
    "logic": r"forall x y : R, (x >= 0 -> (0 < x /\ x < 1)) -> True -> (~ (2 * x < 0)) -> "
    r"(x * y <> 0 \/ (~ (y > 0)) \/ False)",
    "infeasible": "forall x y : R, x > 0 -> x <= 0 -> y <> 0 -> False",
    "point": "~ (forall x y : R, x < 0 -> 0 < y -> y <> 0 -> x / y >= 2)",
    "irrational point": "~ (forall x y : R, x ^ 2 = 2 -> x ^ 3 <= 2 * y)",
}  # fmt: skip


LEAN_AS_COQ = {
    "∀": "forall", "ℝ": "R", "→": "->", "≥": ">=", "≤": "<=", "≠": "<>", "∧": "/\\", "\N{LOGICAL OR}": "\\/", "¬": "~",
    "Real.sqrt": "sqrt", "min": "Rmin", "max": "Rmax",
}  # fmt: skip


def untyped(lean):
    """A literal without a type is marked, so that it fails."""
    text = re.sub(r"(?<![\w('])[0-9]", r"untyped\g<0>", lean)
    return re.sub(r"\(([0-9]+) : ℝ\)", r"\1", re.sub(r"(\^|_root) \(([0-9]+) : ℕ\)", r"\1 \2", text))


@pytest.mark.parametrize("name", THEOREMS)
def test_the_theorem_is_the_claim_with_its_domain(name):
    assert theorem(name, "coq") == THEOREMS[name]
    lean = untyped(theorem(name, "lean")).replace("(|", "(Rabs ").replace("|)", ")")
    for old, new in LEAN_AS_COQ.items():
        lean = lean.replace(old, new)
    assert lean == THEOREMS[name]


@pytest.mark.parametrize("name", NAMES)
def test_what_lean_asks_of_ring_is_an_identity(name):
    text = exported(name, "lean")
    claims = re.findall(r"have e'\d+ : (.*?) := by ring\n", text, re.DOTALL)
    assert len(claims) == len(re.findall(r"have e'", text)) > 0
    for claim in claims:
        plain = re.sub(r"Real\.sqrt (\d+)", r"root\1", untyped(" ".join(claim.split()))).replace("'", "_")
        assert "untyped" not in plain
        symbols = {name: sympy.Symbol(name) for name in re.findall(r"[A-Za-z]\w*", plain)}
        left, right = (sympy.parse_expr(side.replace("^", "**"), symbols) for side in plain.split("="))
        assert sympy.expand(left - right) == 0


@pytest.mark.parametrize("name", NAMES)
def test_lean_uses_only_lemmas_that_it_has(name):
    text = exported(name, "lean")
    used = set(re.findall(r"\(([a-z_]{4,}) ", text.split("theorem claim")[-1].split(":= by", 1)[1]))
    assert used and used <= set(re.findall(r"^(?:theorem|noncomputable def) (\w+)", text, re.MULTILINE))
    assert not re.search(r"\b(sorry|axiom|nlinarith|positivity|polyrith|native_decide)\b", text)


@pytest.mark.parametrize("part", ["signs", "roots", "logic"])
def test_each_lean_lemma_has_a_twin_that_coq_checks(part):
    folder = files("symsos.exports.assistants")
    lean = set(re.findall(r"^theorem (\w+)", folder.joinpath(f"{part}.lean").read_text("utf-8"), re.MULTILINE))
    twins = set(re.findall(r"Lemma (\w+)", folder.joinpath(f"{part}.v").read_text()))
    assert lean - {"if_negative", "if_zero", "if_positive"} == twins


@needs_latex
def test_latex_fits_the_page_of_an_article(tmp_path):
    texts = [exported(name, "latex") for name in [*NAMES, "imo-2001-2"] if name not in REFUTED]
    texts.append(prove("abs(x) + cos(pi/5) >= x").certificate.export("latex"))
    assert r"\cos(\frac{\pi }{5})" in texts[-1]
    head = r"\documentclass{article}\usepackage{amsmath}\begin{document}"
    (tmp_path / "all.tex").write_text("\n".join([head, *texts, r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-2000:]
    assert re.findall("Overfull.*", (tmp_path / "all.log").read_text()) == []


def test_latex_states_the_claim_and_gives_each_fact_a_reason():
    assert r"assume $x\,y \ge 0$." + "\n" + r"Then $\frac{x + y}{2} \ge \sqrt{x\,y}$." in exported("means", "latex")
    assert exported("equation", "latex").split("\n\n")[-4:-1] == [
        r"(1) $x - y \ge 0$, by hypothesis.",
        r"(2) $x - y = 0$, from (1) by hypothesis.",
        "This is a contradiction, from (2) by the supposition.",
    ]


@pytest.mark.parametrize("name", ["means", "triangle", "a lemma with !="])
def test_what_is_read_and_written_again_proves_the_same_claim(name):
    original = certificate(name)
    claim, proof = decode_formulas(original.to_json())
    written = Claim(claim.variables, str(claim.statement), given=list(map(str, claim.given)))
    assert Certificate(encode(written, proof)).claim == original.claim


@pytest.mark.parametrize("name", ["means", "logic", "model with roots"])
def test_what_needs_one_identity_says_so(name):
    case = certificate(name)
    for attempt in (case.to_sympy, lambda: case.export("terms"), lambda: case.export("sympy")):
        with pytest.raises(InputError, match=r"identity.*coq"):
            attempt()
    assert case._repr_latex_() is None and case.status in case._repr_html_()


@pytest.mark.parametrize("to", ["coq", "lean"])
def test_what_cannot_be_exported_says_why(to):
    cases = {
        "root of order 4": model("x^(1/4) > 1", 1, 0),
        "no constants but": model("x > sqrt(3 + 2*sqrt(2))", 1, 0, field=ROOT_TWO | {"constants": NESTED_ROOT}),
        "SMT-LIB's ite": derivation("ite(x > 0, x, y) = x", given=["x > 0"]),
        "names to formulas": derivation("x > 0", {"let": "p", "means": "x > 0"}, given=["x > 0"]),
    }
    for cause, text in cases.items():
        with pytest.raises(InputError, match=cause):
            Certificate(text).export(to)
        assert Certificate(text)._repr_html_()
