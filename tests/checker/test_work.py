"""The meter: short files that ask for much are refused, honest ones are far inside, and the effort lifts the limit."""

import json
import os
import random
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from greedy import FOLDERS, greedy_case
from support import ROOT, forge

import symsos
from symsos import verifier
from symsos.verifier import Invalid, Unreadable, verify

GREEDY_FILES = sorted((ROOT / "tests" / "checker" / "greedy-files").glob("*.json"))
HONEST = forge("(x + y + 1)^31 >= 0", {"point": ["-1", "-1"]}, "disproved")
TOO_MUCH = "too much work: the limit .* --effort"


def work_of(text):
    with verifier.metered(0, "unlimited") as meter:
        verifier.verify_document(text, verifier.Expected(None, None, (), None, None, None))
    return meter.spent


def allow(monkeypatch, base, per_character=0):
    monkeypatch.setattr(verifier, "BASE_WORK", base)
    monkeypatch.setattr(verifier, "WORK_PER_CHARACTER", per_character)


def command(script, *arguments, **streams):
    """Runs the shell script, in which "$@" is the verifier with these arguments."""
    words = ["sh", "-c", script, "sh", sys.executable, "-I", "-S", verifier.__file__, *map(str, arguments)]
    return subprocess.run(words, **(streams or {"stdout": subprocess.PIPE}), stderr=subprocess.PIPE, text=True)


@pytest.fixture
def honest_file(tmp_path):
    path = tmp_path / "honest.json"
    path.write_text(HONEST)
    return path


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
@pytest.mark.parametrize("path", GREEDY_FILES, ids=lambda path: path.stem)
def test_a_greedy_file_is_refused_within_600_megabytes(path):
    ended = command('ulimit -v 600000; "$@"', path, "--json")
    [result] = json.loads(ended.stdout)["certificates"]
    assert (ended.returncode, result["verdict"]) == (1, "invalid")
    assert "too much work" in result["message"]


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_running_out_of_memory_is_a_verdict_and_the_next_file_is_checked(tmp_path, honest_file):
    path = tmp_path / "large.json"
    path.write_text(forge("x^1900*(a + b + c + d + y + 1)^30 >= 0", {}, variables="a b c d x y"))
    ended = command('ulimit -v 120000; "$@"', path, honest_file, "--json", "--effort", "unlimited")
    first, second = json.loads(ended.stdout)["certificates"]
    assert (ended.returncode, first["verdict"], second["verdict"]) == (1, "invalid", "valid")
    assert "memory" in first["message"]


def test_running_out_of_stack_is_a_verdict():
    text = forge("(" * 199 + "1" + ")" * 199 + " >= 1", {})

    def from_depth(depth):
        return verify(text) if depth == 0 else from_depth(depth - 1)

    assert from_depth(0)
    with pytest.raises(Invalid, match="recursion limit"):
        from_depth(sys.getrecursionlimit() - 400)


def test_stored_certificates_use_a_small_share_of_their_allowance():
    paths = [path for folder in [*FOLDERS, ROOT / "certificates"] for path in folder.rglob("*.json")]
    texts = [text for path in paths if '"symsos-certificate"' in (text := path.read_text(encoding="utf-8"))]
    assert len(texts) > 60
    for text in texts:
        assert 20 * work_of(text) < verifier.BASE_WORK + verifier.WORK_PER_CHARACTER * len(text)


@pytest.mark.parametrize(
    "text",
    [
        forge("(x + 2)^999 >= 0", {"point": ["-12746", "0"]}, "disproved"),
        forge("(x + y + 1)^99 >= 0", {"point": ["-5385", "358"]}, "disproved"),
        forge("x^2000 + 1 >= 2*x^1000", {"squares": [{"basis": ["x^1000 - 1"], "gram": [["1"]]}]}),
        forge("10^99999*x^2 >= 0", {"squares": [{"basis": ["x"], "gram": [["10^99999"]]}]}),
        forge("e32 >= 0", {"point": [["-1/2", 39], ["1", 1]]}, "disproved", "e32", dimension=40),
    ],
    ids=range(5),
)
def test_short_certificates_with_a_long_check_are_valid(text):
    assert verify(text)


def test_the_count_does_not_depend_on_earlier_checks():
    text = forge("e9 >= 0", {"point": [["-1", 9]]}, "disproved", "e9", dimension=9)
    first = work_of(text)
    verifier.symmetric_function("e9")
    assert work_of(text) == first


def test_the_allowance_is_a_base_and_so_much_for_each_character(monkeypatch):
    needed = work_of(HONEST)
    allow(monkeypatch, needed - 7 * len(HONEST), 7)
    assert verify(HONEST)
    allow(monkeypatch, needed - 7 * len(HONEST) - 1, 7)
    with pytest.raises(Invalid, match=TOO_MUCH):
        verify(HONEST)
    assert verify(HONEST + " ")


def test_pins_are_metered_and_bring_their_own_allowance(monkeypatch):
    text = forge("x^2 >= 0", {"squares": [{"basis": ["x"], "gram": [["1"]]}]})
    allow(monkeypatch, work_of(text), 2000)
    assert verify(text, claim="x^2" + " + x - x" * 999 + " >= 0")
    with pytest.raises(Invalid, match=TOO_MUCH):
        verify(text, claim="x^2 + 0*(x + y + 1)^99 >= 0")


def test_the_effort_raises_or_lifts_the_limit(monkeypatch, honest_file, capsys):
    allow(monkeypatch, work_of(HONEST) // 3 + 1)
    for effort, code in [(2, 1), (3, 0), ("unlimited", 0)]:
        assert verifier.main([str(honest_file), "--effort", str(effort)]) == code
    assert "--effort" in capsys.readouterr().out
    assert verify(HONEST, effort=3) == symsos.verify(honest_file, effort=3)
    with pytest.raises(symsos.InvalidCertificate, match=TOO_MUCH):
        symsos.verify(honest_file)


def test_the_prover_needs_no_effort_and_a_stored_certificate_can_be_given_it(monkeypatch, honest_file):
    allow(monkeypatch, 1)
    assert symsos.prove("x^2 + 1 >= 2*x").status == "proved"
    assert symsos.verify(symsos.Certificate.load(honest_file, effort="unlimited"), status="disproved")
    with pytest.raises(symsos.InvalidCertificate, match=TOO_MUCH):
        symsos.Certificate.load(honest_file)
    with pytest.raises(symsos.InvalidCertificate, match=TOO_MUCH):
        symsos.Certificate(HONEST, effort=1)


@pytest.mark.parametrize("effort", [0, -1, True, 1.5, "much"])
def test_an_effort_must_be_positive_and_whole(effort, honest_file):
    with pytest.raises(symsos.InputError, match="effort"):
        symsos.verify(honest_file, effort=effort)
    with pytest.raises(SystemExit, match="2"):
        verifier.main([str(honest_file), "--effort", str(effort)])


def test_random_greedy_certificates_get_a_verdict_in_steps_that_the_work_bounds(monkeypatch):
    """Python's own count of calls stands for the time, so a loop that does not pay shows on any machine."""
    allow(monkeypatch, 500_000)
    refused = 0
    for seed in range(500):
        text, pins = greedy_case(seed)
        left = 500_000 // 4 + 20 * len(text)

        def count(*_, seed=seed):
            nonlocal left
            left -= 1
            assert left > 0, f"seed {seed} does work that it does not pay for"

        sys.setprofile(count)
        try:
            verify(text, **pins)
        except (Invalid, Unreadable) as error:
            refused += "too much work" in str(error)
        finally:
            sys.setprofile(None)
    assert 100 < refused < 400


@pytest.mark.parametrize("seed", range(30))
def test_signs_by_intervals_are_those_by_sturm_and_tarski(seed, monkeypatch):
    rng, t = random.Random(seed), sympy.Symbol("t")
    factor = t ** rng.choice([1, 2, 5]) - rng.choice([Fraction(3, 2), Fraction(7, 4)])
    modulus = sympy.Poly(factor ** rng.choice([1, 2, 3]) * (t**2 - 9), t)
    near = sympy.Rational(str(sympy.Poly(factor, t).real_roots()[-1].evalf(rng.choice([3, 40, 200]))))

    def coefficients(p):
        return [Fraction(c.p, c.q) for c in sympy.Poly(p, t).all_coeffs()[::-1]]

    field = verifier.Field(coefficients(modulus), 1, 2)
    numbers = [coefficients(p) for p in (factor, t - near, near - t, t**3 - rng.randint(1, 5))]
    signs = [field.sign_at_root(p) for p in numbers]
    monkeypatch.setattr(verifier, "SIGN_PRECISIONS", ())
    assert signs == [field.sign_at_root(p) for p in numbers]
    assert signs[0] == 0


@pytest.mark.parametrize("text", ["x + 1", "x - y/3 + 2/7", "x^2 + x*y - x + 5", "x - x", "2*x"])
@pytest.mark.parametrize("exponent", [0, 1, 3, 4, 9])
def test_a_power_is_a_repeated_product(text, exponent):
    assert verify(forge(f"({text})^{exponent} >= 1{f'*({text})' * exponent}", {}))


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
@pytest.mark.parametrize("option", [[], ["--json"], ["--version"]])
def test_an_output_that_cannot_be_written_is_a_plain_error(honest_file, redirection, option):
    ended = command(f'"$@" {redirection}', honest_file, *option)
    assert ended.returncode == 2
    assert ended.stderr.startswith("error: cannot write to standard output: ")
    assert ended.stderr.count("\n") == 1


def test_a_broken_pipe_ends_silently(honest_file):
    reading, writing = os.pipe()
    os.close(reading)
    ended = command('"$@"', honest_file, stdout=writing)
    os.close(writing)
    assert (ended.returncode, ended.stderr) == (141, "")


def test_the_version_names_the_formats():
    assert command('"$@"', "--version").stdout == "reads symsos-certificate versions 1 to 2\n"
