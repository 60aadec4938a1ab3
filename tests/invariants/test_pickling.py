import copy
import pickle
import subprocess
import sys

import pytest

import symsos
from symsos.algebra.fields import QQ

FIFTH = "x->cos(2*pi/5)*x - sin(2*pi/5)*y, y->sin(2*pi/5)*x + cos(2*pi/5)*y"
GROUPS = [("symmetric", "x y z"), ("cyclic", "x y z"), ("signs", "x y"), ("x->-y, y->x - y", "x y z"), (FIFTH, "x y")]


def copies(value):
    return [pickle.loads(pickle.dumps(value)), copy.deepcopy(value), copy.copy(value)]


@pytest.mark.parametrize(("symmetry", "variables"), GROUPS)
def test_copies_work_the_same_before_and_after_use(symmetry, variables):
    group = symsos.Group(symmetry, variables)
    assert {(repr(each), each.order) for each in copies(group)} == {(repr(group), group.order)}
    for original in (symsos.molien(group, degree=3), symsos.invariant_theory(group, degree=2)):
        unused = copies(original)[0]
        expected = original.to_dict(matrices=True)
        for each in (unused, *copies(original)):
            assert (each.to_dict(matrices=True), str(each)) == (expected, str(original))


def test_rational_copies_keep_the_fast_arithmetic():
    assert copies(symsos.Group("cyclic", "x y z"))[0]._group.forms[0].field is QQ


def test_a_used_theory_goes_on_in_a_new_process():
    theory = symsos.invariant_theory("symmetric", "x y", primary=["x + y", "x^2 + y^2"])
    assert symsos.prove("x^4 + y^4", symmetry=theory, form="invariants").status == "proved"
    script = "import pickle, sys; theory = pickle.load(sys.stdin.buffer); print(theory.rewrite('x*y'))"
    output = subprocess.check_output([sys.executable, "-c", script], input=pickle.dumps(theory))
    assert output.decode().strip() == theory.rewrite("x*y")
