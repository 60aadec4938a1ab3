from itertools import islice

from flint import fmpq
from support import poly

from symsos.algebra.fields import ONE
from symsos.algebra.system import Fact, System
from symsos.groups.detection import detect
from symsos.groups.group import SignedGroup
from symsos.groups.products import Products
from symsos.relaxations.bases.equations import ModuloEquations
from symsos.relaxations.bases.monomials import AllMonomials
from symsos.relaxations.bases.newton_polytope import NewtonPolytope
from symsos.relaxations.bases.symmetric import SymmetryAdapted
from symsos.relaxations.builder import Builder
from symsos.relaxations.gram import GramSpace
from symsos.relaxations.levels import ladder
from symsos.relaxations.sos_identity import SosIdentity
from symsos.sdp.exact.feasibility import Effort
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.solve import minimise


def test_two_identities_share_an_unknown():
    """The greatest t with x^2 + 2x + 4 >= t everywhere, and y >= t - 1 for y >= 1, is 2."""
    builder = Builder()
    t, identities = builder.unknown(), []
    for text, given in (("x^2 + 2*x + 4", []), ("x + 1", [Fact(poly("x - 1", "x"))])):
        system = System(poly(text, "x"), given, poly("1", "x"))
        space = GramSpace(Products(system, SignedGroup(1)), next(ladder(system)))
        identities.append((system, SosIdentity(builder, space, system, [(t, system.unit)])))
    *_, best = minimise(builder.program([(t, -ONE)]), StoppingRule(fmpq(1, 10**6)), Effort())
    assert t.value_in(best.solution) == 2
    for system, identity in identities:
        constraints = [c.polynomial for c in system.constraints]
        assert not identity.proof(best.solution).residual(system.polynomial - 2, constraints)


def test_entries_of_a_matrix_are_variables_too():
    builder = Builder()
    builder.gram_matrix(1)
    matrix = builder.gram_matrix(2)
    builder.equation([(matrix.entry(0, 0), ONE)], fmpq(4))
    builder.equation([(matrix.entry(1, 1), ONE)], fmpq(9))
    *_, best = minimise(builder.program([(matrix.entry(0, 1), ONE)]), StoppingRule(fmpq(1, 10**6)), Effort())
    assert matrix.value_in(best.solution).full().rows() == [[4, -6], [-6, 9]]


def test_basis_rules_wrap_each_other():
    """Of the 10 monomials of degree up to 3, Motzkin's polynomial needs 1, xy, x^2 y and x y^2."""
    system = System(poly("x^4*y^2 + x^2*y^4 - 3*x^2*y^2 + 1", "x y"))
    products = Products(system, detect([system.polynomial]))
    [weight] = islice(products.up_to(6, 0), 1)
    monomials = AllMonomials(system, vector_degree=1)
    newton = NewtonPolytope(monomials, system, [(0, 0)])
    assert (monomials.cost(weight, 6), len(monomials.bases(weight, 6)[0])) == (10, 10)
    assert (newton.cost(weight, 6), newton.bases(weight, 6)) == (4, [[(0, 0), (1, 1), (2, 1), (1, 2)]])
    assert [len(basis.vectors) for basis in SymmetryAdapted(newton, products).bases(weight, 6)] == [1, 1, 1]


def test_a_basis_modulo_a_circle_has_the_trigonometric_polynomials_dimension():
    system = System(poly("x^6 + y", "x y"), [Fact(poly("x^2 + y^2 - 1", "x y"), "=")])
    products, monomials = Products(system, SignedGroup(2)), AllMonomials(system, vector_degree=1)
    [basis] = ModuloEquations(SymmetryAdapted(monomials, products), monomials).bases(next(products.up_to(6, 0)), 6)
    assert len(basis.vectors) == 2 * 3 + 1
