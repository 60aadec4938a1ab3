import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import S3_QUARTIC, finite_group, poly
from sympy.combinatorics import Permutation, PermutationGroup

from symsos import Group, InputError, lower_bound
from symsos.algebra.polynomials import Polynomial
from symsos.groups.detection import detect
from symsos.groups.group import SignedGroup

ALL_SIGNED = [
    SignedGroup.element([i + 3 * s for i, s in zip(order, signs)])
    for order in itertools.permutations(range(3))
    for signs in itertools.product((0, 1), repeat=3)
]
terms = st.dictionaries(st.tuples(*[st.integers(0, 3)] * 3), st.sampled_from([1, -1, 2]), max_size=3)


@given(terms, st.sampled_from(ALL_SIGNED))
def test_detection_agrees_with_trying_everything(coefficients, element):
    cycle = SignedGroup(3, [element])
    polynomial = Polynomial.sum(cycle.orbit(Polynomial.of(coefficients, 3), cycle.apply), 3)
    fixing = [g for g in ALL_SIGNED if cycle.apply(g, polynomial) == polynomial]
    group = detect([polynomial])
    assert group.order == len(fixing)
    assert set(group.generators) <= set(fixing)


def test_large_groups_are_not_listed():
    names = [f"x{i}" for i in range(40)]
    assert detect([poly("+".join(f"{x}^4" for x in names), names)]).order == 2**40 * math.factorial(40)


def test_a_term_with_many_odd_exponents():
    names = [f"x{i}" for i in range(24)]
    polynomial = poly("*".join(names) + " + " + "+".join(f"{k + 1}*{x}^2" for k, x in enumerate(names)), names)
    assert detect([polynomial]).order == 2**23


@given(st.lists(st.permutations(range(7)), min_size=1, max_size=2))
def test_order_agrees_with_sympy(permutations):
    group = SignedGroup(7, [SignedGroup.element(p) for p in permutations])
    assert group.order == PermutationGroup(*map(Permutation, permutations)).order()


@pytest.mark.parametrize(
    ("symmetry", "order"),
    [
        ("symmetric", 720),
        ("alternating", 360),
        ("cyclic", 6),
        ("dihedral", 12),
        ("signs", 64),
        (["symmetric", "signs"], 46080),
        ("(a b)(c, d, f)", 6),
        (["a->b - a, b->-a", "(a b)"], 6),
        ("a->2*b, b->a/2", 2),
        ([], 1),
    ],
)
def test_notations(symmetry, order):
    assert Group(symmetry, "a b c d f g").order == order


def test_matrices_as_generators():
    group = Group([[0, -1], [1, -1]], "x y")
    assert (group.order, group.generators) == (3, ("x->-y, y->x - y",))
    assert lower_bound("x^2 - x*y + y^2", symmetry=group).group_order == 3


@pytest.mark.parametrize(
    ("symmetry", "cause"),
    [
        ("x->y", '"x->y" is singular'),
        ("x->2*x", '"x->2\\*x" has infinite order: it has an eigenvalue'),
        ("x->x + y", "infinite order: it is not diagonalisable"),
        (["x->-x", "x->y - x"], "the group is infinite: the product of"),
        (["x->(3*x + 4*y)/5, y->(4*x - 3*y)/5", "x->-x"], "the group is infinite"),
        ("x->-x", '"x->-x" does not fix the polynomial: it changes the coefficient of x\\*y\\*z from -4 to 4'),
        ("x->x^2", "not a linear form"),
        ("x->x + 1", "not a linear form"),
        ("x->y, x->z", "two images"),
        ("(x w)", "not among the variables"),
        ("(x y)(y z)", "twice"),
        ("symetric", "cannot read"),
        (["none", "(x y)"], "cannot stand beside"),
        ([[1, 0], [0, 1]], "3 x 3 matrix"),
    ],
)
def test_bad_generators(symmetry, cause):
    with pytest.raises(InputError, match=cause):
        lower_bound(S3_QUARTIC, symmetry=symmetry)


def test_stabiliser():
    group = finite_group("symmetric", "a b c d f")
    fixing, orbit = group.stabiliser(frozenset({0, 1}), lambda g, pair: frozenset(g[i] for i in pair))
    assert (SignedGroup(5, fixing.generators).order, len(orbit)) == (12, 10)
