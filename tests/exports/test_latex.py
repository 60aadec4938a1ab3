import re
import shutil
import subprocess
from itertools import product

import pytest
from support import ROOT, S3_QUARTIC, forge

from symsos import Certificate, invariant_theory, lower_bound, prove
from symsos.exports import flatten, latex
from symsos.exports.formulas import FieldGenerator, Formula, as_display, as_latex

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="no pdflatex (Debian: texlive-latex-base)")

STORED = [
    "s3-quartic",
    "s3-quartic-exact",
    "s3-quartic-invariants",
    "choi-lam-times-sphere",
    "sos-matrix",
    "sottile-20",
]
LONG = "1234567" * 40
NAMES = ["x1", "x_1", "x_1_2", "phi", "varphi", "Omega_2", "x_max", "W" * 70, "a__b", "end", "F"]


def sum_of_squares(names):
    squares = [{"basis": [name], "gram": [["1"]]} for name in names]
    statement = " + ".join(f"{name}^2" for name in names) + " >= 0"
    return Certificate(forge(statement, {"squares": squares}, variables=" ".join(names)))


def awkward_formulas():
    def matrix(height, width, entry):
        return Formula("Q1", [[entry] * width] * height, in_variables=True)

    terms = ["M*W*m*w", "1/3*omega^12", "sqrt(2)*x_max^2", "Omega_2*varphi", "88888888", "(1 + sqrt(5))*x_1_2"]
    lines = [Formula("F", " - ".join([term] * 40), in_variables=True) for term in terms]
    lines += [Formula("F", "*".join(["W", "m"] * 40)), Formula("F", f"{LONG}/7{LONG}*x + {LONG} - sqrt({LONG})*x^2")]
    lines += [matrix(2, width, entry) for width in range(2, 22, 3) for entry in ("1", "-1234/5678", "W*M")]
    lines += [matrix(20, 1, "1/2"), matrix(60, 1, "x"), matrix(2, 2, LONG), Formula("F", " + ".join([LONG] * 60))]
    lines += [FieldGenerator("alpha", f"{LONG}*alpha^3 - 2", f"({LONG}/3, {LONG})"), "many words of our own " * 12]
    return as_display(lines, [*NAMES, "M", "W", "m", "w", "omega", "x"])


@pytest.fixture(scope="module")
def exports():
    certificates = [Certificate.load(ROOT / "certificates" / f"{name}.json") for name in STORED]
    results = [
        lower_bound(S3_QUARTIC),
        lower_bound(S3_QUARTIC, form="invariants"),
        lower_bound("x^8 + y^8 + z^8 + x*y*z + x + y + z", form="invariants"),
        prove("x + y <= sqrt(2)", given="x^2 + y^2 <= 1"),
        prove("a/(b + c) + b/(c + a) + c/(a + b) >= 3/2", given=["a > 0", "b > 0", "c > 0"]),
        prove("x^3 > y^3", given="x > y"),
    ]
    certificates += [sum_of_squares(NAMES), *(result.certificate for result in results)]
    return [awkward_formulas(), *(certificate.export("latex") for certificate in certificates)]


@needs_latex
@pytest.mark.parametrize("size", ["10pt", "11pt"])
@pytest.mark.slow
def test_exports_fit_the_page_of_an_article(exports, size, tmp_path):
    head = rf"\documentclass[{size}]{{article}}\usepackage{{amsmath}}\begin{{document}}"
    (tmp_path / "all.tex").write_text("\n".join([head, *(f"Next:\n{text}\n" for text in exports), r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-draftmode", "all.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout[-2000:]
    assert re.findall("Overfull.*", (tmp_path / "all.log").read_text()) == []


def joined(text):
    """The rows of one formula as if it had never been broken."""
    for mark, meaning in ((r"\backslash", ""), (r"\cdot ", r"\,"), (r"\qquad", ""), ("\\\\\n&", ""), (" ", "")):
        text = text.replace(mark, meaning)
    return text


def test_breaking_lines_loses_nothing():
    text = f"3*({' - '.join(f'{k}*y' for k in range(99))})^2 + {'*'.join('xy' * 50)} + {LONG}/7*x"
    typeset = as_latex([Formula("F", text, in_variables=True)], "xy")
    expected = text.replace("*", r"\,").replace("^2", "^{2}").replace(f"{LONG}/7", f"({LONG}/7)").replace(" ", "")
    assert f"F={expected}\\text" in joined(typeset)
    assert typeset.count("\n") > 10 and "a backslash continues a number" in typeset


def test_a_wide_matrix_is_listed_by_its_entries():
    rows = [["1" * 40, "2", "0"], ["2", "3" * 40, "0"], ["0", "0", "4"]]
    typeset = as_latex([Formula("Q1", rows)], [])
    assert "3 by 3 symmetric matrix" in typeset
    entries = re.findall(r"\(Q_\{1\}\)_\{(\d,\d)\} = (\d+)", typeset)
    assert entries == [("1,1", "1" * 40), ("1,2", "2"), ("2,2", "3" * 40), ("3,3", "4")]


def spelled(names):
    rows = as_latex([Formula("F", name, in_variables=True) for name in names], names).splitlines()[1:-1]
    return [row.removeprefix("&F = ").removesuffix(r" \\") for row in rows]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("x_1 y2 x_1_2 x_i x_max", r"x_{1} y_{2} x_{1,2} x_{i} x_{\mathit{max}}"),
        ("phi varphi epsilon varepsilon Omega_2 x_mu", r"\phi \varphi \epsilon \varepsilon \Omega_{2} x_{\mu}"),
        ("x_1 x1 mu1 mu_1", r"\mathtt{x\_1} x_{1} \mu_{1} \mathit{mu}_{1}"),
        ("omicron Alpha def x_end F", r"\mathit{omicron} \mathit{Alpha} \mathit{def} x_{\mathit{end}} \mathtt{F}"),
    ],
)
def test_names(names, expected):
    assert spelled(names.split()) == expected.split()


def test_no_two_variables_print_alike():
    endings = ["".join(parts) for size in range(4) for parts in product(["_", "1", "0", "mu"], repeat=size)]
    names = [stem + ending for stem in ("x", "phi", "varphi", "ab") for ending in endings]
    assert len(set(spelled(names))) == len(names)


def test_a_subscripted_variable_needs_no_brackets():
    assert r"&F = \alpha ^{2} + x_{1}^{2}" + "\n" in sum_of_squares(["alpha", "x_1"]).export("latex")


def test_a_notebook_gets_the_claim_instead_of_a_huge_identity(monkeypatch):
    certificate = sum_of_squares(["x", "y"])
    monkeypatch.setattr(latex, "_LONGEST_IN_NOTEBOOK", 20)
    assert certificate._repr_latex_() is None and "proved" in certificate._repr_html_()


def test_a_notebook_writes_out_no_average_that_would_be_too_long(monkeypatch):
    certificate = Certificate.load(ROOT / "tests" / "checker" / "version-1" / "width-without-dimension.json")
    monkeypatch.setattr(flatten.Averager, "squares", lambda *_: pytest.fail("an average was written out"))
    assert certificate._repr_latex_() is None and "proved" in certificate._repr_html_()


def test_a_notebook_shows_a_short_average_over_a_large_group():
    names = [f"x{k}" for k in range(1, 21)]
    statement = " + ".join(f"{name}^2" for name in names) + " >= 0"
    proof = {"width": 1, "squares": [{"basis": ["x1"], "gram": [["20"]]}]}
    assert Certificate(forge(statement, proof, variables=" ".join(names)))._repr_latex_().count("x_{20}^{2}") == 2


def test_notebooks_get_only_what_mathjax_knows():
    known = "begin end left right text mathit mathtt mathsf tfrac sqrt qquad cdot backslash langle rangle"
    shown = [
        lower_bound(S3_QUARTIC, form="invariants").certificate,
        invariant_theory("(x_1 x2 x3 x4 x5)", degree=1, variables="x_1 x2 x3 x4 x5"),
    ]
    for text in (value._repr_latex_() for value in shown):
        assert re.fullmatch(r"\$\$\\begin\{aligned\}[^$]*\\end\{aligned\}\$\$", text)
        assert set(re.findall(r"\\([A-Za-z]+)", text)) <= {*known.split(), "theta", "eta", "Pi"}
        assert not re.search(r"\\text\{[^}]*\\", text)
