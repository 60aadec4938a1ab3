import copy
import json

import pytest
from flint import fmpq
from support import MOTZKIN, S3_MINIMUM, S3_QUARTIC, finite_group, forge, poly, random_invariant_squares, text_of

from symsos import verifier
from symsos.algebra.fields import QQ, join_all
from symsos.algebra.polynomials import Polynomial
from symsos.algebra.printing import Printer
from symsos.certificates.pi_form import write_pi_form
from symsos.certificates.reading import decode
from symsos.exports.formulas import Formula, as_latex, as_text
from symsos.exports.pi_form import pi_form_lines
from symsos.groups.group import SignedGroup
from symsos.invariants.theory import Theory
from symsos.relaxations.pi_identity import PiRelaxation
from symsos.sdp.exact.feasibility import Effort
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.presolve import Infeasible, independent_rows
from symsos.sdp.solve import feasible_point, minimise
from symsos.syntax.parser import parse_rational

C4_SEXTIC = "(x^3 + (x^2+y^2)*y)^2 + (y^3 - (x^2+y^2)*x)^2"
ROBINSON = "x^6 + y^6 - x^4*y^2 - y^4*x^2 - x^4 - y^4 - x^2 - y^2 + 3*x^2*y^2 + 1"


def relax(text, generators, variables, free_bound=False, zeros=()):
    theory = Theory.for_one_problem(finite_group(generators, variables))
    return PiRelaxation(poly(text, variables), theory, free_bound, zeros)


def solved(relaxation):
    return relaxation.proof(feasible_point(relaxation.program, Effort()))


def certified(proof, f, variables):
    """The certificate of f >= 0, once it is verified, read back and multiplied out."""
    printer = Printer(variables.split(), join_all([f.field, *proof.fields()]))
    field = printer.field_object() and printer.field_object() | {"square_roots": {str(printer.field.radicand): "alpha"}}
    text = forge(f"{printer.polynomial(f)} >= 0", write_pi_form(proof, printer), variables=variables, field=field)
    verifier.verify(text, "proved")
    document = json.loads(text)
    assert decode(text).proof == proof
    assert Polynomial.sum((block.expanded() for block in proof.squares()), f.variable_count) == f
    return document


def test_the_s3_quartic():
    relaxation = relax(S3_QUARTIC, "symmetric", "x y z", free_bound=True)
    program = relaxation.program
    assert relaxation.sizes == program.sizes == [4, 3]
    assert program.starts[-1] - len(independent_rows(program)) == 5  # for each value of the bound
    *_, best = minimise(program, StoppingRule(fmpq(1, 10**9)), Effort())
    [bound] = best.solution.free
    assert 0 < parse_rational(S3_MINIMUM) - bound < fmpq(3, 10**9)
    certified(relaxation.proof(best.solution), poly(S3_QUARTIC) - bound, "x y z")


def test_the_d4_bound_is_attained():
    relaxation = relax(f"{ROBINSON} + 3825/4096", ["x->-y, y->x", "(x y)"], "x y")
    assert sorted(relaxation.sizes) == [1, 1, 2, 3]
    document = certified(solved(relaxation), poly(f"{ROBINSON} + 3825/4096", "x y"), "x y")
    assert len(document["proof"]["invariants"]["modules"]) == 2


@pytest.mark.parametrize(
    ("generators", "variables", "half_degree"),
    [
        ([], "x y", 2),
        ("signs", "x y z", 3),
        ("x->-x, y->-y, z->-z", "x y z", 2),
        ("x->-y, y->x", "x y", 4),
        ("cyclic", "a b c d e", 2),
        ("dihedral", "a b c d e", 2),
        (["symmetric", "signs"], "a b c d", 3),
        (["a->-b, b->a, c->-d, d->c", "a->-c, b->d, c->a, d->-b"], "a b c d", 2),
        (["x->y, y->-x-y", "(x y)"], "x y", 3),
        ("x->y, y->y-x", "x y", 3),
        ("x->(x-sqrt(3)*y)/2, y->(sqrt(3)*x+y)/2", "x y", 3),
        (["x->(x-y)/sqrt(2), y->(x+y)/sqrt(2)", "y->-y"], "x y", 4),
    ],
)
def test_every_invariant_sum_of_squares_is_found_over_the_ground_field(generators, variables, half_degree):
    group = finite_group(generators, variables)
    f = random_invariant_squares(group, half_degree)
    proof = solved(PiRelaxation(f, Theory(group), False))
    assert group.field is not QQ or set(proof.fields()) == {QQ}
    certified(proof, f, variables)


def test_one_theory_serves_many_polynomials():
    theory = Theory(finite_group("cyclic", "x y z"))
    for f in map(poly, ["x^2 + y^2 + z^2 - x*y - y*z - z*x", "(x^2*y + y^2*z + z^2*x - sqrt(2))^2", "3", "0"]):
        certified(solved(PiRelaxation(f, theory, False)), f, "x y z")


def test_a_group_too_large_to_list():
    variables = " ".join(f"x{k}" for k in range(9))
    f = f"9*({' + '.join(f'x{k}^4' for k in range(9))}) - ({' + '.join(f'x{k}^2' for k in range(9))})^2"
    document = certified(solved(relax(f, ["alternating", "signs"], variables)), poly(f, variables), variables)
    assert len(document["proof"]["invariants"]["primary"]) == 2


def test_no_variables():
    relaxation = PiRelaxation(Polynomial.constant(5, 0), Theory(SignedGroup(0)), True)
    *_, best = minimise(relaxation.program, StoppingRule(fmpq(1, 100)), Effort())
    assert 4 < best.solution.free[0] <= 5
    certified(relaxation.proof(best.solution), Polynomial.constant(5 - best.solution.free[0], 0), "")


def test_zeros_and_the_newton_polytope_shrink_the_blocks():
    f = "x^4*y^2 + x^2*y^4 + x^2 + y^2 - 4*x^2*y^2"
    plain, at_zero = (relax(f, "symmetric", "x y", zeros=zeros) for zeros in ([], [[fmpq(1), fmpq(1)]]))
    assert plain.program.sizes == at_zero.sizes == [3, 2]
    assert at_zero.program.sizes == [2, 2]
    certified(solved(at_zero), poly(f, "x y"), "x y")


@pytest.mark.parametrize("f", [MOTZKIN, "x^3 + y^3", "-1"])
def test_what_is_no_sum_of_squares_is_infeasible(f):
    with pytest.raises(Infeasible):
        solved(relax(f, "(x y)", "x y z"))


@pytest.fixture(scope="module")
def c4_certificate():
    return certified(solved(relax(C4_SEXTIC, "x->-y, y->x", "x y")), poly(C4_SEXTIC, "x y"), "x y")


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (("primary", 0), "not the inner product"),
        (("secondary", 1), "not the inner product"),
        (("modules", 0, "pi", 3, 0), "not the inner product"),
        (("modules", 0, "equivariants", 1, 0), "not the inner product"),
        (("modules", 0, "form", 1, 1), "not positive semidefinite"),
        (("modules", 0, "gram", 0, 0), "not positive semidefinite"),
        (("modules", 0, "basis", 0, 1), "do not add up"),
    ],
)
def test_a_changed_entry_is_rejected(c4_certificate, path, message):
    document = copy.deepcopy(c4_certificate)
    holder = document["proof"]["invariants"]
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] += " - 100"
    with pytest.raises(verifier.Invalid, match=message):
        verifier.verify(json.dumps(document))


@pytest.mark.parametrize(
    ("module", "message"),
    [
        ({"equivariants": [["x"]], "form": [["1"]], "pi": [["theta1"]]}, "not the inner product"),
        ({"equivariants": [["x", "y"]], "form": [["0"], ["1/2", "0"]], "pi": [["theta1"]]}, "semidefinite"),
    ],
)
def test_a_false_claim_whose_identity_holds_is_rejected(module, message):
    invariants = {"primary": ["x*y"], "secondary": ["1"], "modules": [module | {"basis": [["1"]], "gram": [["1"]]}]}
    with pytest.raises(verifier.Invalid, match=message):
        verifier.verify(forge("x*y >= 0", {"invariants": invariants}))


def test_printing():
    f = poly("x^6 - 2*x^4 + 2*x^2", "x")
    proof = solved(relax(text_of(f, "x"), "signs", "x"))
    text, typeset = (
        as_text(pi_form_lines(proof, Printer(["x"]), f)),
        as_latex(pi_form_lines(proof, Printer(["input"]), f), ["input"]),
    )
    assert "F = <S1, Pi1> + <S2, Pi2>" in text and "  theta1 = x^2\n" in text and "Pi2 = theta1\n" in text
    assert r"\langle S_{1}, \Pi_{1}\rangle" in typeset and r"\theta_{1} = \mathit{input}^{2}" in typeset
    terms = (block.sos_matrix()[0][0] * block.pi[0][0] for block in proof.blocks)
    assert Polynomial.sum(terms, 2).substitute([*proof.primary, *proof.secondary], 1) == f


def test_latex_keeps_names_inert():
    names = ["alpha", "input_b_2", "x10"]
    expected = r"\tfrac{1}{2}\,\sqrt{3}\,\alpha^{12}-\mathit{input\_b\_2}\,x_{10}\,\alpha_{1}"
    formula = Formula("F", "1/2*sqrt(3)*alpha^12-input_b_2*x10*alpha1", in_variables=True)
    assert as_latex([formula], names).replace(" ", "").splitlines()[1] == f"&F={expected}"
