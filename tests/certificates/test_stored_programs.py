"""The manual's programs: their certificates are pinned to their records, and forgeries of them are rejected."""

import json
import tomllib

import pytest
from program_support import STORED, on

from symsos import Certificate, InvalidCertificate, solve, verifier, verify

pytestmark = pytest.mark.usefixtures("in_this_process")

# For each a bound that it meets, and one that is past the truth: there are kissing configurations of 12, 24 and 240.
BOUNDS = {
    "attraction": ("2.3044", "2.3045"),
    "lorenz": ("19683", "19682.999"),
    "delsarte-8": ("240", "239.999"),
    "three-point-3": ("12.9", "12"),
    "three-point-4": ("24.6", "24"),
}


@pytest.mark.parametrize("name", BOUNDS)
def test_a_certificate_is_pinned_to_its_record(name, cli):
    pinned = ("verify", STORED / f"{name}.json", "--program", STORED / f"{name}.toml")
    assert cli(*pinned, "--bound", BOUNDS[name][0])[0] == 0


@pytest.mark.parametrize("name", ["attraction", "lorenz", "delsarte-8"])
def test_a_bound_past_the_truth_or_another_record_is_rejected(name, cli):
    assert (
        cli("verify", STORED / f"{name}.json", "--program", STORED / f"{name}.toml", "--bound", BOUNDS[name][1])[0] == 1
    )
    assert cli("verify", STORED / f"{name}.json", "--program", STORED / "three-point-3.toml")[0] == 1


def test_the_three_point_bound_is_found_again(cli):
    result = json.loads(cli("solve", "--file", STORED / "three-point-3.toml", "--json")[1])
    numerator, denominator = map(int, result["bound"].split("/"))
    assert 12 < numerator / denominator < 13 and result["group_order"] == 6


def forged(name, change):
    document = json.loads((STORED / f"{name}.json").read_text())
    change(document["claim"], document["proof"]["requirements"])
    return json.dumps(document)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("delsarte-8", lambda claim, _: claim["values"].update(a6="27"), "do not add up"),
        ("lorenz", lambda claim, _: claim["values"].update(V=claim["values"]["V"] + " + z"), "do not add up"),
        ("lorenz", lambda claim, _: claim.update(unknowns=["U", "V(x, y, z): 3"]), "degree"),
        ("lorenz", lambda claim, _: claim.update(bound="19682"), "does not meet the bound"),
        ("attraction", lambda claim, _: claim.update(bound="2.31"), "does not meet the bound"),
        ("attraction", lambda claim, _: claim.update(bound="2.31", values={"rho": "2.31"}), "do not add up"),
        ("delsarte-8", lambda _, proofs: proofs.pop(), "proof.requirements"),
    ],
)
def test_a_forgery_is_rejected(name, change, message):
    with pytest.raises(InvalidCertificate, match=message):
        Certificate(forged(name, change))


def test_a_dropped_requirement_makes_another_program():
    def drop(claim, proofs):
        del claim["require"][-1], proofs[-1]

    weaker = Certificate(forged("delsarte-8", drop))
    assert weaker.claim[-64:] != Certificate.load(STORED / "delsarte-8.json").claim[-64:]
    with pytest.raises(InvalidCertificate):
        verify(weaker, program=tomllib.loads((STORED / "delsarte-8.toml").read_text()))


def test_a_record_outside_the_grammar_is_pinned_as_the_certificate_spells_it():
    record = {"variables": "x, y", "unknowns": ["s", "t"], "require": ["s, t >= 1", on("t >= 2x", "x² ≤ 1")]}
    certificate = solve(**record, minimize="t").certificate
    with pytest.raises(verifier.Unreadable, match="outside the verifier's grammar"):
        verifier.verify(certificate.to_json(), program=record | {"minimize": "t"})
    assert "t <= 2" in verify(certificate, program=record | {"minimize": "t"}, bound=2)
    spelled = json.loads(certificate.to_json())["claim"]
    del spelled["values"], spelled["bound"]
    assert "t <= 2" in verifier.verify(certificate.to_json(), program=spelled, bound=2)
