import json
import re
import runpy
import tomllib
from fractions import Fraction

import pytest
import sympy
from support import ROOT, S3_QUARTIC, document_of, forge

from symsos import Certificate, InputError, lower_bound, prove
from symsos.api.certificate import EXPORT_FORMATS
from symsos.exports import flatten, formats

FOLDER = ROOT / "certificates"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_stored_certificates_verify(path):
    assert Certificate.load(path).status == ("not-sos" if path.stem == "choi-lam" else "proved")


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.toml")), ids=lambda path: path.stem)
@pytest.mark.slow
def test_each_command_makes_its_claim(path, cli):
    _, output, _ = cli(tomllib.loads(path.read_text())["task"], "--file", path, "--json")
    result = json.loads(output)
    assert result["claim"] == Certificate.load(path.with_suffix(".json")).claim
    from_the_paper = {
        "d4-robinson": {"bound": "-3825/4096", "blocks": [3, 2, 1, 1], "group_order": 8},
        "even-sextic-10": {"blocks": [10] * 10 + [1] * 120},
        "even-octic-10": {"blocks": [55] + [10] * 45 + [1] * 210},
        "sottile-quartic": {"group_order": 48},
        "choi-lam-times-sphere": {"group_order": 96},
    }.get(path.stem, {})
    assert {key: result[key] for key in from_the_paper} == from_the_paper


def test_no_more_digits_than_the_paper():
    def digits(document):
        grams = [block["gram"] for block in document["proof"]["squares"]]
        entries = [(x, 1 if i == j else 2) for gram in grams for i, row in enumerate(gram) for j, x in enumerate(row)]
        return sum(count * len(re.findall(r"\d", x)) for x, count in entries)

    printed = json.loads((FOLDER / "s3-quartic-as-printed.json").read_text())
    assert digits(document_of(prove(S3_QUARTIC + " >= -2113/1000"))) <= digits(printed)


def check_terms(certificate):
    terms = json.loads(certificate.export("terms"))
    weights = [sympy.sympify(term["weight"]) for term in terms["squares"]]
    total = sum(w * sympy.sympify(term["square"]) ** 2 for w, term in zip(weights, terms["squares"]))
    assert min(weights) > 0
    assert sympy.expand(sympy.sympify(terms["polynomial"]) - sympy.sympify(terms["bound"]) - total) == 0
    return terms


@pytest.mark.parametrize("name", ["s3-quartic", "s3-quartic-as-printed", "d4-robinson", "choi-lam-times-sphere"])
def test_export_to_terms(name):
    assert check_terms(Certificate.load(FOLDER / f"{name}.json"))["squares"]


def test_export_without_listing_orbits(monkeypatch):
    monkeypatch.setattr(flatten, "_LONGEST_ORBIT", 1)
    terms = check_terms(lower_bound("x^4 + y^4 + z^4 + x*y*z").certificate)
    assert Fraction(terms["bound"]) == Fraction(-1, 256)


@pytest.mark.parametrize("polynomial", [S3_QUARTIC, "x^4 + x", "lambda^2 + sqrt(2)*lambda + S^2", "3"])
def test_export_to_sympy(polynomial, tmp_path, capsys):
    script = lower_bound(polynomial, exact=polynomial != S3_QUARTIC).certificate.export("sympy")
    (tmp_path / "right.py").write_text(script)
    runpy.run_path(tmp_path / "right.py")
    assert capsys.readouterr().out.startswith("verified:")
    (tmp_path / "wrong.py").write_text(script.replace("\nsquares = [", "\nbound += 1\nsquares = ["))
    with pytest.raises(SystemExit, match="false"):
        runpy.run_path(tmp_path / "wrong.py")


def test_a_refutation_has_no_identity():
    with pytest.raises(InputError, match="not-sos"):
        Certificate.load(FOLDER / "choi-lam.json").export("terms")


def test_each_format_that_is_offered_has_an_exporter():
    assert tuple(formats.EXPORTERS) == EXPORT_FORMATS


def test_a_margin_is_scaled_by_a_constant_denominator():
    # Clearing 1/(2/x) multiplies by 4, so this statement less its margin becomes x^2.
    proof = {"margin": "1", "squares": [{"basis": ["x"], "gram": [["1"]]}]}
    assert check_terms(Certificate(forge("(1/(2/x))^2 + 1 > 0", proof)))["bound"] == "4"


def test_power_sums_that_are_too_long_to_write_out_are_refused():
    variables = " ".join(f"x{k}" for k in range(1, 31))
    proof = {"width": 0, "squares": [{"basis": ["1", "p1^20"], "gram": [["1"], ["0", "0"]]}]}
    certificate = Certificate(forge("1 >= 0", proof, variables=variables))
    assert certificate._repr_latex_() is None
    with pytest.raises(InputError, match="would expand to more than"):
        certificate.export("terms")
