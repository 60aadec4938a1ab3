import json
import math
import shutil
import subprocess
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy
import theta
from support import S3_MINIMUM, S3_QUARTIC, forge

from symsos import InputError, InvalidCertificate, lower_bound, prove, solve_sdp, verify
from symsos.verifier import Invalid
from symsos.verifier import verify as verify_text

needs_csdp = pytest.mark.skipif(not shutil.which("csdp"), reason="CSDP is not installed (Debian: coinor-csdp)")

# The example of the SDPA manual. Its optimum is -41.9.
EXAMPLE = """"Example: mDim = 3, nBLOCK = 1, {2}"
* another comment
   3  =  mDIM
   1  =  nBLOCK
   (2)  = bLOCKsTRUCT
{48, -8,
 20}
0 1 1 1 -11
0 1 2 2 2.3e+01
1 1 1 1 +10
1 1 2 1 4.
2 1 2 2 -8
3 1 1 2 -0.8D1
3 1 2 2 -2
"""


@pytest.fixture
def solve(tmp_path):
    def solve(text, **options):
        (tmp_path / "p.dat-s").write_text(text)
        return solve_sdp(tmp_path / "p.dat-s", **options)

    return solve


def encloses(result, value, width=1e-8):
    return result.lower <= value + 1e-14 and value - 1e-14 <= result.upper and result.upper - result.lower < width


@pytest.mark.parametrize("symmetry", ["auto", "1->2, 2->-1", [[[0, 1], [-1, 0]]]], ids=range(3))
def test_the_papers_first_example(symmetry):
    """Minimise X11 + X22: a linear program in one variable."""
    result = solve_sdp(-np.eye(2), symmetry=symmetry)
    assert encloses(result, 0)
    assert result.blocks == ((1,) if symmetry == "auto" else (2,))  # a quarter turn alone has complex type


@pytest.mark.parametrize("symmetry", ["auto", "(2 3)"])
def test_the_papers_second_example(symmetry):
    """Minimise c1 + c2 where X12 = X13."""
    result = solve_sdp(
        sympy.diag(0, -1, -1), [scipy.sparse.csr_array([[0, 1, -1], [1, 0, 0], [-1, 0, 0]])], [0], symmetry=symmetry
    )
    assert encloses(result, 0)
    assert result.blocks == ((1, 1, 1) if symmetry == "auto" else (2, 1))  # the first row can change its sign, too


@pytest.mark.parametrize(
    ("name", "value", "order"),
    [
        ("5-cycle", math.sqrt(5), 10),
        ("Petersen", 4, 120),
        ("Paley 101", math.sqrt(101), 5050),
        ("Kneser K(10,3)", 36, math.factorial(10)),
        ("words of length 8", Fraction(128, 5), 2**8 * math.factorial(9)),
    ],
)
def test_lovasz_theta(solve, name, value, order):
    result = solve(theta.GRAPHS[name]())
    assert encloses(result, value)
    assert (result.group_order, result.reason) == (order, None)


def test_exact_optima(solve):
    result = solve(theta.paley(5), exact=True)
    assert result.optimum == {"minimal_polynomial": "alpha^2 - 5", "interval": ["2", "3"]}
    assert result.lower**2 < 5 < result.upper**2
    result = solve(EXAMPLE, exact=True)
    assert result.lower == result.upper == Fraction(-419, 10)


@pytest.mark.parametrize("symmetry", ["none", "cyclic", "(1 2 3 4 5)"])
def test_a_smaller_group_gives_the_same(solve, symmetry):
    assert encloses(solve(theta.paley(5), symmetry=symmetry), math.sqrt(5))


def test_a_representation_that_permutes_no_constraints():
    turn, form = [[0, -1], [1, -1]], np.array([[2, 1], [1, 2]])
    result = solve_sdp(form, [form], [3], symmetry=turn)
    assert (result.group_order, encloses(result, 3)) == (3, True)
    mixed = solve_sdp(np.ones((2, 2)), [np.diag([1, 0]), np.diag([1, 2])], [1, 3], symmetry="(1 2)")
    assert (mixed.blocks, encloses(mixed, 4)) == ((1, 1), True)
    with pytest.raises(InputError, match="feasible set"):
        solve_sdp(np.ones((2, 2)), [np.diag([1, 0])], [1], symmetry="(1 2)")
    with pytest.raises(InputError, match="objective"):
        solve_sdp(np.diag([1, 2]), [np.eye(2)], [1], symmetry="(1 2)")


def test_blocks_are_permuted_and_signs_found(solve):
    entries = [
        "0 1 1 2 1",
        "0 2 1 2 -1",
        "0 3 1 1 1",
        "0 3 2 2 1",
        *(f"1 {b} {i} {i} 1" for b in (1, 2, 3) for i in (1, 2)),
    ]
    result = solve("\n".join(["1", "3", "2 2 -2", "6", *entries]))
    assert (result.group_order, encloses(result, 6)) == (16, True)


@pytest.mark.parametrize("seed", range(4))
def test_random_programs_agree_with_and_without_symmetry(seed):
    rng, swap = np.random.default_rng(seed), np.eye(6, dtype=int)[[1, 0, 3, 2, 4, 5]] * [1, 1, 1, 1, -1, 1]
    a, b = (m + m.T for m in rng.integers(-3, 4, size=(2, 6, 6)))
    program = a + swap @ a @ swap.T, [np.eye(6, dtype=int), b, swap @ b @ swap.T], [6, int(b.trace()), int(b.trace())]
    reduced, plain = solve_sdp(*program), solve_sdp(*program, symmetry="none")
    assert reduced.group_order >= 2
    assert max(reduced.lower, plain.lower) <= min(reduced.upper, plain.upper) < reduced.lower + Fraction(1, 10**7)


def test_infeasible_on_either_side():
    assert "no semidefinite Y" in solve_sdp(np.eye(2), [np.eye(2)], [-1]).certificate.claim
    assert "no x" in solve_sdp(np.eye(2), [np.diag([1, -1])], [0]).certificate.claim
    assert solve_sdp(np.eye(2), [np.diag([1, 0]), np.diag([2, 0])], [1, 1]).status == "infeasible"


def test_one_side_only():
    """x is infeasible, but only weakly: no ray shows it."""
    result = solve_sdp([[0, 1], [1, 0]], [[[1, 0], [0, 0]]], [0], time_limit=5)
    assert (result.status, result.lower, result.upper) == ("proved", 0, None)
    assert "only the lower bound" in result.reason


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("   3  =", "   x  =", "line 3: expected the number of constraints"),
        ("(2)", "(0)", "line 5: no block may be empty"),
        ("(2)", "(2, 2)", "line 5: expected 1 number"),
        ("(2)", "(-2)", "line 11: block 1 is diagonal"),
        (" 20}\n", "", "line 7: expected 3 numbers for the costs"),
        ("2 1 2 2 -8", "4 1 2 2 -8", "line 12: the matrix must be a whole number from 0 to 3"),
        ("2 1 2 2 -8", "2 1 3 2 -8", "line 12: the row must be"),
        ("2 1 2 2 -8", "2 1 2 2", "line 12: an entry has 5 numbers"),
        ("2 1 2 2 -8", "2 1 2 2 -8,5", "line 12: an entry has 5 numbers"),
        ("2 1 2 2 -8", "2 1 2 2 nan", "line 12: expected a value"),
        ("2 1 2 2 -8", "1 1 1 2 5", "line 12: entry \\(1, 2\\) of matrix 1, block 1, was given before"),
    ],
)
def test_malformed_files(solve, old, new, message):
    with pytest.raises(InputError, match=message):
        solve(EXAMPLE.replace(old, new))


@pytest.mark.parametrize(
    ("path", "value", "check"),
    [
        (("claim", "lower"), "-41", "y does not reach"),
        (("claim", "upper"), "-42", "x does not reach"),
        (("proof", "x", 0), "-9", "slack"),
        (("proof", "y", 0, 0, 0), "99", "equations"),
        (("proof", "y", 0, 1, 1), "-1", "semidefinite"),
        (("claim", "program", "costs", 0), "47", "equations"),
        (("claim", "program", "matrices", 0, 0), [0, 0, 1, "1"], "malformed"),
        (("claim", "program", "matrices", 0, 0), [-1, 0, 0, "1"], "malformed"),
        (("status",), "infeasible", "no bound"),
        (("status",), "disproved", "needs"),
        (("proof",), {}, "needs"),
    ],
    ids=range(11),
)
def test_forgeries_are_rejected(solve, path, value, check):
    document = holder = json.loads(solve(EXAMPLE).certificate.to_json())
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    with pytest.raises(Invalid, match=check):
        verify_text(json.dumps(document))


def test_the_digest_pins_the_program(solve):
    certificate = solve(EXAMPLE).certificate
    assert verify(certificate, claim=certificate.claim.split()[-1])
    with pytest.raises(InvalidCertificate, match="not the expected"):
        verify(solve(EXAMPLE.replace("48", "49")).certificate, claim=certificate.claim.split()[-1])


def test_pinning_what_is_proved_about_a_program():
    def certificate(status, cost, proof, **bounds):
        program = {"sizes": [1], "costs": [cost], "matrices": [[[0, 0, 0, "3"]], [[0, 0, 0, "1"]]]}
        document = {"format": "symsos-certificate", "version": 1, "status": status, "proof": proof}
        text = json.dumps(document | {"claim": {"program": program, **bounds}})
        return text, verify_text(text).split()[-1]

    text, digest = certificate("proved", "1", {"x": ["4"], "y": [[["1"]]]}, lower="2", upper="4")
    for claim in ["2 <= D <= 4", "-1/2 <= D", "D <= 4.5"]:
        assert verify_text(text, claim=claim.replace("D", digest))
    for claim in ["2.1 <= D <= 4", "2 <= D <= 3.9", "no x D"]:
        with pytest.raises(Invalid):
            verify_text(text, claim=claim.replace("D", digest))
    text, digest = certificate("proved", "1", {"x": ["4"]}, upper="4")
    with pytest.raises(Invalid, match="lower bound"):
        verify_text(text, claim=f"-9 <= {digest}")
    text, digest = certificate("infeasible", "-1", {"x": ["1"]})
    assert verify_text(text, "infeasible", f"no Y {digest}")
    with pytest.raises(Invalid, match="does not show no x"):
        verify_text(text, "infeasible", f"no x {digest}")


@needs_csdp
@pytest.mark.parametrize(
    ("command", "optimum"),
    [
        (["sdp", "theta.dat-s"], math.sqrt(13)),
        (["bound", S3_QUARTIC], float(S3_MINIMUM)),
        (["prove", S3_QUARTIC + " + 3"], 0),
        (["prove", "(x^2 - 2)^2 + (x*y - 1)^2"], 0),
    ],
    ids=range(4),
)
def test_the_round_trip_through_csdp(cli, tmp_path, monkeypatch, command, optimum):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "theta.dat-s").write_text(theta.paley(13))
    assert cli(*command, "--reduced", "reduced.dat-s")[0] == 0
    output = subprocess.run(["csdp", "reduced.dat-s", "solution.txt"], capture_output=True, text=True).stdout
    assert float(output.split("Primal objective value:")[1].split()[0]) == pytest.approx(optimum, abs=1e-6)
    result = json.loads(cli(*command, "--solution", "solution.txt", "--json", "-o", "c.json")[1])
    assert cli("verify", "c.json", "--status", "proved")[0] == 0
    for side in {"sdp": ["lower", "upper"], "bound": ["bound"], "prove": []}[command[0]]:
        assert float(Fraction(result[side])) == pytest.approx(optimum, abs=1e-6)
    code, _, errors = cli("bound", "x^6 + x", "--solution", "solution.txt")
    assert (code, "no solution of this reduced program" in errors) == (2, True)


def test_the_papers_sos_matrix():
    result = prove("[[x^2 - 2*x + 2, x], [x, x^2]]", symmetry="none")
    assert (result.status, result.blocks) == ("proved", (3,))
    assert result.certificate.claim == "[[x^2 - 2*x + 2, x], [x, x^2]] >= 0 for all real x, in the semidefinite order"
    terms = json.loads(result.certificate.export("terms"))
    total = sum(sympy.sympify(f"{t['weight']}*({t['square']})^2") for t in terms["squares"])
    assert sympy.expand(total - sympy.sympify("(row1 + x*row2)^2 + (x*row1 - row1)^2")) == 0


def test_symmetries_act_on_variables_and_rows_together():
    x, y = sympy.symbols("x y")
    matrix = sympy.Matrix([[x**2 + 1, x + y], [x + y, y**2 + 1]]) + sympy.eye(2) * (x**2 + y**2)
    assert prove(matrix, symmetry="(x y)(row1 row2)").group_order == 2
    assert prove(matrix).group_order == 8


@pytest.mark.parametrize(
    ("matrix", "given", "least"),
    [
        ("[[x^2 + 1, 2*x], [2*x, x^2 + 1]] ", [], 0),
        ("[[2, x], [x, 2]]", ["x^2 <= 1"], 1),
        ("[[2, 1], [1, 1]]", [], (3 - math.sqrt(5)) / 2),
    ],
)
def test_the_least_eigenvalue(matrix, given, least):
    result = lower_bound(matrix, given=given)
    assert (float(result.bound), result.reason) == (pytest.approx(least, abs=1e-9), None)


def test_chois_matrix_needs_a_denominator():
    choi = "[[x^2 + 2*y^2, -x*y, -x*z], [-x*y, y^2 + 2*z^2, -y*z], [-x*z, -y*z, z^2 + 2*x^2]]"
    assert (prove(choi, level=0).status, prove(choi).status) == ("not-sos", "proved")


def test_matrices_that_are_not_semidefinite_or_not_symmetric():
    assert prove("[[1, x], [x, 1]]").status == "disproved"
    with pytest.raises(InputError, match="not symmetric"):
        prove("[[1, x], [y, 1]]")


@pytest.mark.parametrize(
    ("statement", "status", "proof", "check"),
    [
        ("[[0, x], [-x, 0]] >= 0", "proved", {}, "not symmetric"),
        ("[[1, 0], [0, 1]] > 0", "disproved", {"point": ["0", "0", "0"]}, "cannot be"),
        ("[[-1, 0], [0, 1]]", "unbounded", {"curve": ["0", "t", "0"]}, "does not fall"),
        ("[[a^2, 0], [0, 0]] >= 0", "proved", {}, "unexpected 'a'"),
        ("[[-x^2/(x^2 + 1), 0], [0, 1]]", "unbounded", {"curve": ["t", "1", "0"]}, "divi"),
    ],
    ids=range(5),
)
def test_forged_matrix_certificates(statement, status, proof, check):
    with pytest.raises(Invalid, match=check):
        verify_text(forge(statement, proof, status, "x", vector=["a", "b"]))
