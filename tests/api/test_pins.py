"""Whatever is proved or disproved can be pinned with its own text, and with no text that says something else."""

import json
import random

import pytest

import symsos
from symsos import InputError, InputWarning, InvalidCertificate, verifier

pytestmark = pytest.mark.usefixtures("in_this_process")

# Each is nonnegative wherever it has a value. The first list keeps to the verifier's grammar.
PLAIN = [
    *(
        "x^2",
        "(x - y)^2",
        "y^2/sqrt(4)",
        "2^(3/2)*x^2",
        "sqrt(1/2)*y^2",
        "cbrt(8)",
        "cos(pi/3)",
        "8^(2/3)",
        "0.25",
        "2^(1/3)",
    ),
    *("abs(x)", "sqrt(x^2 + 1)", "1/(1 + y^2)", "max(x, 0)", "sqrt(9)*abs(y)", "1/x^2", "(x^2)^(1/2)", "sqrt(2 + 2)"),
]
PASTED = ["2x²", "|x - y|", r"\frac{y^2}{3}", "x^-2", "np.abs(y)", "max 0 x", "1e-3", "(y^2)^0.5", "pow(x, 4)", "½"]
SHAPES = ["{0}", "{0}", "({0})", "{0} or ({1} or x > 5)", "({0} and {1}) and {0}", "not not {0}", "y > 1 implies {0}"]
GIVEN = [[], [], ["x > 0"], ["x > 0 and y > 0"], ["0 < x < 1", "y >= x"], ["x > 1 or (y > 1 or y < 0)"]]


def statement(rng, terms):
    def relation():
        total = " + ".join(rng.sample(terms, rng.randint(1, 2)))
        return rng.choice([f"{total} >= 0", f"0 <= {total}", f"{total} > -1", f"{total} >= 1000"])

    return rng.choice(SHAPES).format(relation(), relation())


@pytest.mark.parametrize("seed", range(80))
def test_a_random_statement_is_pinned_by_its_own_text(seed):
    rng, is_plain = random.Random(seed), seed % 2 == 0
    text, given = statement(rng, PLAIN if is_plain else PLAIN + PASTED), rng.choice(GIVEN)
    try:
        result = symsos.prove(text, given=given, time_limit=20)
    except InputError as error:
        assert "does not force" in str(error) and ("1/x^2" in text or "x^-2" in text), text
        return
    words = f"{result.status}: {result.claim}"
    assert symsos.verify(result.certificate, status=result.status, claim=text, given=given) == words
    if is_plain:
        assert verifier.verify(result.certificate.to_json(), result.status, text, given) == words
    for claim, constraints in [(f"({text}) and x*y > 7", given), (text, [*given, "x*y > 7"])]:
        with pytest.raises(InvalidCertificate):
            symsos.verify(result.certificate, status=result.status, claim=claim, given=constraints)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x^2", {}),
        ("x*y > 0 for all positive x, y", {}),
        ("[1 + x^2, x; x, 1] >= 0", {}),
        ("t >= 1", {"given": "[[t, 1], [1, t]] >= 0"}),
        ("n*sum(x^2) >= sum(x)^2", {"dimension": "n"}),
        ("cyc(d) >= 0", {"where": "d = ab^2 a", "variables": "a, b, c"}),
        ("x > 0 iff x^3 > 0", {}),
    ],
)
def test_each_kind_of_statement_is_pinned_by_its_own_text(text, options):
    result = symsos.prove(text, **options)
    assert symsos.verify(result.certificate, claim=text, **options) == f"proved: {result.claim}"


def test_a_definition_is_never_read_as_the_certificates_variable():
    certificate = symsos.prove("s >= 0", given="s >= 1").certificate
    with pytest.raises(InvalidCertificate):
        symsos.verify(certificate, claim="s >= 0", given="s >= 1", where="s = x - 1")


def test_a_doubtful_pin_passes_with_its_warning():
    certificate = symsos.prove("a^2*(x^1)^2/4 >= 0").certificate
    with pytest.warns(InputWarning, match="a power and then a division"):
        assert symsos.verify(certificate, claim="(a x^1/2)² >= 0")


def test_a_program_is_pinned_by_its_own_record(cli, tmp_path):
    record = {
        "unknowns": ["V(x): 2..2", "a, b"],
        "where": ["Lie(f) = -x*diff(f, x)", "D(f, u) = diff(f, u)"],
        "require": ["V ≥ x²", "Lie(Lie(V)) <= a x^2 for all x with x >= 0", "a, b >= D(D(V, x), x)"],
        "minimize": "a + b",
        "sparsity": "none",
    }
    result = symsos.solve(**record)
    assert 0 <= result.bound - 6 < 1e-6
    result.certificate.save(tmp_path / "c.json")
    for require, code in [(record["require"], 0), (["V ≥ 2x²", *record["require"][1:]], 1)]:
        (tmp_path / "p.json").write_text(json.dumps(record | {"require": require}))
        assert cli("verify", tmp_path / "c.json", "--program", tmp_path / "p.json")[0] == code
