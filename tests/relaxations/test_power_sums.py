import json
import random
from fractions import Fraction

import pytest
import sympy
from families import complete_graph, ring, symmetric, symmetric_expanded, wreath
from support import document_of, forge

from symsos import InputError, InvalidCertificate, lower_bound, prove, verify
from symsos.algebra.symmetric.partitions import partitions
from symsos.runtime import sizes as limits
from symsos.sdp.numeric import oracle_choice as choice
from symsos.sdp.numeric import real_blocks
from symsos.transforms import power_sums as detection
from symsos.verifier import Invalid
from symsos.verifier import verify as verify_text


def least_value(degree):
    """Of t^degree + t."""
    return -(1 - 1 / degree) * degree ** (-1 / (degree - 1))


def expanded(n):
    return [f"p{j} = " + " + ".join(f"x{i}^{j}" for i in range(n)) for j in range(1, 7)]


@pytest.mark.parametrize(("degree", "n"), [(4, 1), (4, 20), (4, 1000), (4, 10**6), (4, 10**30), (8, 1000)])
def test_the_minimum_is_n_times_that_of_one_coordinate(degree, n):
    result = lower_bound(symmetric(degree, n), dimension=n)
    assert float(result.bound) == pytest.approx(n * least_value(degree), rel=1e-9, abs=1e-9)
    assert [count for _, count in result.multiplicities] == [n]
    assert len(result.certificate.to_json()) < 50_000


@pytest.mark.parametrize("n", range(2, 9))
def test_agrees_with_the_expanded_polynomial(n):
    rng, degree = random.Random(n), 6 if n <= 4 else 4
    monomials = ["*".join(f"p{j}" for j in parts) for d in range(1, degree + 1) for parts in partitions(d)]
    text = f"40*p{degree} + 40*p2^{degree // 2} + " + " + ".join(
        f"{rng.randint(-9, 9)}/{n ** m.count('*')}*{m}" for m in monomials
    )
    plain = lower_bound(text, where=expanded(n), symmetry="none", level=0)
    assert lower_bound(text, dimension=n, level=0).bound == pytest.approx(plain.bound, rel=2e-9, abs=2e-9)


@pytest.mark.parametrize(
    ("statement", "given", "n"),
    [
        ("999*e1^2 >= 2000*e2", [], 1000),
        ("e4", [], 3),
        ("p1*p3 >= p2^2", ["x >= 0"], 1000),
        ("e1^3 + 9*e3 >= 4*e1*e2", ["x >= 0"], 3),
        ("p2*p6 >= p4^2", [], 1000),
        ("p1^2 <= 100", ["p2 = 1"], 100),
        ("p2 <= p1", ["0 <= x <= 1"], 50),
        ("p4 > -1", [], 7),
    ],
)
def test_classical_inequalities(statement, given, n):
    assert prove(statement, given=given, dimension=n).status == "proved"


@pytest.mark.parametrize(
    ("polynomial", "given", "n", "minimum"),
    [
        ("p4", ["p2 = 1"], 1000, "1/1000"),
        ("-p4", ["p2 = 1"], 1000, "-1"),
        ("-e3", ["x >= 0", "p1 = 1"], 10, "-3/25"),
        ("(p1 - 3)^2 + p2", ["x^2 = x"], 5, "3"),
        ("p4 - 2*p2", [], 1000, "-1000"),
    ],
)
def test_bounds_under_symmetric_constraints(polynomial, given, n, minimum):
    result = lower_bound(polynomial, given=given, dimension=n, time_limit=20)
    assert float(result.bound) == pytest.approx(float(Fraction(minimum)), rel=2e-9, abs=2e-9)
    assert result.bound <= Fraction(minimum)


def test_even_polynomials_use_the_signed_group():
    assert max(lower_bound("p4 - p2", dimension=99).blocks) < max(lower_bound("p4 - p1", dimension=99).blocks)


def test_refutations_have_multiplicities():
    result = prove("p2^2 >= 2*p4", dimension=10**6)
    assert result.status == "disproved"
    assert sum(count for _, count in result.multiplicities) == 10**6
    assert Fraction(result.point["p2"]) ** 2 < 2 * Fraction(result.point["p4"])
    assert lower_bound("p2^2 - 2*p4", dimension=500).status == "unbounded"
    assert prove("p1", given=["p2 <= 1", "p1 >= 11"], dimension=100).status == "infeasible"


def test_an_expanded_polynomial_takes_the_same_path():
    result = lower_bound(symmetric_expanded(4, 30))
    assert "width" in document_of(result)["proof"]
    assert float(result.bound) == pytest.approx(30 * least_value(4), rel=1e-9)
    assert len(result.point) == 30


def test_that_path_exports_like_any_other(patch_solver):
    patch_solver(detection, "_FEW_MONOMIALS", 0)
    names = "abcdfg"
    statement = "({})*({}) >= ({})^2".format(*(" + ".join(f"{v}^{j}" for v in names) for j in (1, 3, 2)))
    result = prove(statement, given=[f"{v} >= 0" for v in names])
    assert "width" in document_of(result)["proof"]
    terms = json.loads(result.certificate.export("terms"))
    total = sum(
        sympy.sympify(f"{t['weight']}*({t['square']})^2" + "".join(f"*{names[k]}" for k in t["given"]))
        for t in terms["squares"]
    )
    assert sympy.expand(total - sympy.sympify(terms["polynomial"])) == 0


def block(root, given=()):
    return {"basis": [root], "gram": [["1"]], "given": list(given)}


@pytest.mark.parametrize(
    ("text", "check"),
    [
        # At N = 2 the recursion would average (x1 + x2 + x3)^2 to a polynomial with negative values.
        (
            forge(
                "3*p1^2 - 3/2*p2 >= 0", {"width": 3, "squares": [block("x1 + x2 + x3")]}, variables="p1 p2", dimension=2
            ),
            "at most the number",
        ),
        (
            forge(
                "3*p1^2 - 3/2*p2 >= 0", {"width": 2, "squares": [block("x1 + x2 + x3")]}, variables="p1 p2", dimension=2
            ),
            "unexpected 'x3'",
        ),
        (forge("x - p1/2 >= 0", {"width": 0}, variables="x p1", dimension=2), "only constraints"),
        (forge("x - y >= 0", {"width": 0}), "does not fix"),
        (forge("x + y >= 0", {"width": 0, "squares": [block("1", [0])] * 2}, given=["x >= 0"]), "does not preserve"),
        (forge("p1 >= 0", {"symmetry": [["-p1"]]}, variables="p1", dimension=2), "width"),
        (
            forge("p1^2 <= 2*p2", {"point": [["1", 3]]}, "disproved", variables="p1 p2", dimension=2),
            "as many coordinates",
        ),
        (
            forge("p2 >= 0", {"point": [["0", 3], ["1", -1]]}, "disproved", variables="p2", dimension=2),
            "positive integers",
        ),
        (
            forge(
                "p1 >= 0",
                {"point": [["1", 1], ["-2", 1]]},
                "disproved",
                variables="x p1",
                dimension=2,
                given=["x >= 0"],
            ),
            "breaks",
        ),
        (forge("p2 >= 0", {"width": 0}, variables="p2", dimension=True), "positive integer"),
        (
            forge(
                "-1 >= 0",
                {"width": 1, "multiplier": {"squares": [block("1")], "witness": [["0", 2]]}},
                variables="p2",
                dimension=2,
                given=["p2 >= 0"],
            ),
            "affine",
        ),
    ],
    ids=range(11),
)
def test_forgeries_are_rejected(text, check):
    with pytest.raises(Invalid, match=check):
        verify_text(text)


def test_the_dimension_is_part_of_the_expected_claim():
    certificate = prove("p1^2 <= 5*p2", dimension=5).certificate
    assert verify(certificate, claim="p1^2 <= 5*p2", dimension=5)
    for dimension in (None, 6):
        with pytest.raises(InvalidCertificate, match="dimension is not the expected"):
            verify(certificate, claim="p1^2 <= 5*p2", dimension=dimension)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"polynomial": "y^2"}, "cannot use y"),
        ({"polynomial": "x^2"}, "only constraints"),
        ({"polynomial": "1/p2"}, "divide"),
        ({"polynomial": "p2", "symmetry": "none"}, "cannot be chosen"),
        ({"polynomial": "p2", "dimension": 0}, "positive"),
    ],
)
def test_bad_input(keywords, cause):
    with pytest.raises(InputError, match=cause):
        lower_bound(**{"dimension": 5} | keywords)


@pytest.mark.parametrize(
    ("text", "order"), [(wreath(3, 3), 6**4), (complete_graph(5), 120), (ring(7), 14)], ids=range(3)
)
def test_other_large_groups(text, order):
    result = lower_bound(text, level=0)
    assert (result.status, result.group_order, result.reason) == ("proved", order, None)
    assert Fraction(result.upper) >= result.bound


def test_the_oracle_works_on_real_blocks_of_a_rational_certificate(monkeypatch):
    monkeypatch.setenv("SYMSOS_IN_PROCESS", "1")
    seen, solve = [], real_blocks.interior_point
    monkeypatch.setattr(
        real_blocks, "interior_point", lambda task, *rest: seen.append(task.layout.sizes) or solve(task, *rest)
    )
    result = lower_bound(ring(11), level=0)
    assert (result.blocks[0], max(seen[0])) == (35, 8)
    assert "field" not in document_of(result)


def test_many_equations_go_to_scs(patch_solver):
    patch_solver(choice, "memory_bytes", lambda: 1000)
    assert prove("x^4 + y^4 + x*y + x + 9").status == "proved"


def test_too_large_is_refused_with_its_sizes(patch_solver):
    patch_solver(limits, "memory_bytes", lambda: 2**34)
    result = lower_bound(" + ".join(f"{i + 1}*x{i}^6 + x{i}" for i in range(25)), sparsity="none")
    assert result.status == "unknown"
    assert "3276" in result.reason
    assert "--dimension" in result.reason
