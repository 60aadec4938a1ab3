"""The exact simplex method against HiGHS, and the proofs of derived bounds as identities."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import linprog

from symsos.algebra.polynomials import Polynomial
from symsos.algebra.system import Fact
from symsos.search.logic.farkas import singly, solve_exactly
from symsos.search.logic.intervals import Intervals, unit_monomial
from symsos.search.logic.knowledge import Known
from symsos.search.logic.proposals import proposal

X, Y, Z = Polynomial.variables(3)
small = st.integers(-3, 3)
relations = st.sampled_from([">=", ">=", ">", "="])
rows = st.tuples(st.tuples(small, small, small).filter(any), small, relations)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(rows, min_size=1, max_size=8))
def test_feasibility_agrees_with_highs(system):
    facts = [Fact(X * a + Y * b + Z * c + d, relation) for (a, b, c), d, relation in system]
    weak = list(system)
    weak += [(-np.array(row), -d, relation) for row, d, relation in system if relation == "="]
    matrix = [[*-np.array(row), 1 if relation == ">" else 0] for row, _, relation in weak]
    slack = linprog([0, 0, 0, -1], matrix, [d for _, d, _ in weak], bounds=[(None, None)] * 3 + [(None, 1)])
    found = solve_exactly(singly(map(Known, facts)))
    assert isinstance(found, dict) == (slack.status == 0 and -slack.fun > 1e-9)
    if (proposed := proposal(facts)) is not None:
        assert isinstance(proposed, dict) == isinstance(found, dict)
    if isinstance(found, dict):
        point = [found.get(unit_monomial(k, 3), X.constant_term) for k in range(3)]
        assert all(fact.admits(fact.polynomial(point)) for fact in facts)


@settings(max_examples=100, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.sampled_from([X, Y, X, Y, X * Y, X * X, X * X * Y, Y**3]), small, small, relations)))
def test_each_derived_bound_has_an_identity(bounds):
    intervals = Intervals([Known(Fact(m * a + b, relation)) for m, a, b, relation in bounds if a], 3)
    intervals.propagate()
    for step in (step for end in intervals.ends.values() for step in end.known.steps()):
        total = Polynomial.sum((fact.polynomial * cofactor for fact, cofactor in step.ideal), 3)
        for summand in step.summands:
            term = (summand.square or X**0) ** 2 * summand.weight
            for fact in summand.given:
                term *= fact.polynomial
            assert summand.weight > 0
            total += term
        assert not total
