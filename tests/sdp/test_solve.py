import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

from symsos.algebra.fields import ONE, ZERO, square_root
from symsos.algebra.matrices import Matrix, ldl
from symsos.sdp.duality import separating_multipliers
from symsos.sdp.exact.feasibility import Effort, presolved
from symsos.sdp.exact.optimum import StoppingRule
from symsos.sdp.numeric import floats
from symsos.sdp.numeric.cvxpy_oracle import CvxpyOracle
from symsos.sdp.numeric.frames import Estimate, Frame
from symsos.sdp.numeric.interior_point import interior_point
from symsos.sdp.numeric.oracle import Tolerance
from symsos.sdp.presolve import Infeasible, Unbounded
from symsos.sdp.program import Program, dot, lower_triangles, triangle
from symsos.sdp.solve import feasible_point, minimise


def program(sizes, rows, right, objective=None, free=0):
    exact = [{v: ONE * c for v, c in row.items() if c} for row in [*rows, objective or {}]]
    return Program(sizes, exact[:-1], [ONE * b for b in right], exact[-1], free)


def random_program(seed, sizes=(4, 3, 1, 1), count=7, deficiency=0):
    """Feasible by construction, with a positive definite cost. A deficiency hides a face."""
    rng = np.random.default_rng(seed)
    points, exposing = [], []
    for n in sizes:
        factor = Matrix.of_integers(rng.integers(-3, 4, size=(max(n - deficiency, 0), n)))
        points.append(factor.T @ factor + Matrix.identity(n) * (not deficiency))
        exposing.append(points[-1].kernel().T @ points[-1].kernel())
    weights = [1 if i == j else 2 for n in sizes for i in range(n) for j in range(i + 1)]
    rows = [rng.integers(-3, 4, size=sum(map(triangle, sizes))).tolist() for _ in range(count)]
    rows.append([w * s + r for w, s, r in zip(weights, lower_triangles(exposing), rows[0])])
    rows = [dict(enumerate(row)) for row in rows]
    cost = {v: 1 for v, w in enumerate(weights) if w == 1}
    return program(sizes, rows, [dot(row, lower_triangles(points)) for row in rows], cost)


def check(problem, solution):
    assert not any(problem.residual([*lower_triangles(b.full() for b in solution.blocks), *solution.free]))
    for block in solution.blocks:
        pivots = [weight for weight, _ in ldl(block.gram)]
        assert len(pivots) == block.gram.height
        assert all(weight > 0 for weight in pivots)


@settings(max_examples=20)
@given(st.integers(0, 10**6), st.integers(0, 2))
def test_solutions_are_exact(seed, deficiency):
    problem = random_program(seed, deficiency=deficiency)
    *_, last = minimise(problem, StoppingRule(fmpq(1, 10**12)), Effort())
    check(problem, last.solution)
    assert last.within_gap


@pytest.mark.parametrize("solver", ["SCS", "CLARABEL"])
@pytest.mark.parametrize("seed", range(3))
def test_the_oracles_agree(solver, seed):
    frame = Frame.first(presolved(random_program(seed))[0])
    task = floats.FloatProgram(frame.floats.layout, frame.floats.matrix, frame.floats.right, frame.cost)
    ours, theirs = (
        Estimate(frame, oracle(task, None, Tolerance(1e-9))) for oracle in (interior_point, CvxpyOracle(solver))
    )
    assert float(ours.enclosure[0]) == pytest.approx(float(theirs.enclosure[0]), rel=1e-6)
    assert CvxpyOracle(solver)(frame.floats).status == interior_point(frame.floats).status


def test_sparse_and_dense_equations_agree(monkeypatch):
    problem = program([12, 3, 1, 1], [{v: v % 3 + 1, (7 * v + 3) % 86: -1} for v in range(0, 86, 2)], [1] * 43)
    dense = Frame.first(problem).floats
    monkeypatch.setattr(floats, "_DENSE_WORK", 0)
    sparse = Frame.first(problem).floats
    assert not isinstance(sparse.matrix, np.ndarray)
    rng = np.random.default_rng(0)
    factors, y = [rng.normal(size=shape) for shape in dense.layout.shapes], rng.normal(size=(2, 43))
    a, b = dense.scaled(factors), sparse.scaled(factors)
    assert np.allclose(a.gram(), b.gram())
    assert np.allclose(a.apply(a.adjoint(y)), b.apply(b.adjoint(y)))


@pytest.mark.parametrize("size", [3, 4, 5])
def test_a_face_of_several_layers(size):
    # X00 = 0 and X[k, k] = X[k - 1, last] force one row to zero at a time; a shear hides that from presolve.
    shear = Matrix.of_integers(np.tri(size, dtype=int).T + np.eye(size, k=-1, dtype=int) * 2)

    def entry(i, j):
        product = shear.take_rows([i]).T @ shear.take_rows([j])
        weights = [fmpq(1, 2) if a == b else ONE for a in range(size) for b in range(a + 1)]
        return np.array([w * x for w, x in zip(weights, lower_triangles([product + product.T]))])

    last = size - 1
    rows = [entry(0, 0), entry(last, last), *(entry(k, k) - entry(k - 1, last) for k in range(1, last))]
    problem = program([size], [dict(enumerate(row)) for row in rows], [0, 1] + [0] * (last - 1))
    solution = feasible_point(problem, Effort())
    check(problem, solution)
    assert solution.blocks[0].gram.height == 1


def test_an_irrational_optimum():
    problem = program([2], [{0: 1}, {2: 2}], [1, 2 * 2], {1: 1})
    *_, last = minimise(problem, StoppingRule(fmpq(1, 10**9), exact=True), Effort())
    assert last.optimal
    assert last.solution.value == -square_root(fmpq(2))
    check(problem, last.solution)


def test_free_variables():
    problem = program([2], [{0: 1, 3: 1}, {1: 1}, {2: 1, 4: 1}, {3: 1, 4: -1}], [0, 1, 0, 0], {3: -1}, free=3)
    *_, last = minimise(problem, StoppingRule(fmpq(1, 10**9)), Effort())
    assert (last.solution.value, last.solution.free) == (1, [-1, -1, 0])


def test_infeasible_and_unbounded():
    problem = program([2], [{0: 1}, {1: 1}, {2: 1}], [1, 2, 1])
    with pytest.raises(Infeasible):
        feasible_point(problem, Effort())
    a, b, c = separating_multipliers(problem, Effort())
    assert a + 2 * b + c < ZERO <= min(a, c, 4 * a * c - b * b)
    with pytest.raises(Unbounded):
        list(minimise(program([2], [{0: 1, 2: -1}], [1], {1: 1}), StoppingRule(), Effort()))
