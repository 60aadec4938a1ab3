"""Sparse problems without symmetry: time against the number of variables, beside ncpol2sdpa in floating point.

python benchmarks/sparse.py [PLOT.svg]

The peer needs `pip install ncpol2sdpa chompack`, and the plot matplotlib. PEER_PYTHON names the Python that has the
peer, if it is another one. Its time includes building its chordal relaxation of order 2, and solving it through CVXPY.
"""

import json
import os
import sys
import time

import families
from harness import measure, print_header, print_row, run

SIZES, PEER_SECONDS = (10, 30, 100, 300, 1000), 30


def peer(polynomial):
    """Its bound and its seconds, or why there are none."""
    finished = run([os.environ.get("PEER_PYTHON", sys.executable), __file__, "--peer"], polynomial, PEER_SECONDS)
    try:
        return json.loads(finished.output.splitlines()[-1])
    except (ValueError, IndexError):
        return f"over {PEER_SECONDS} s" if finished.timed_out else "failed or missing", None


def run_peer():
    import cvxpy  # noqa: F401
    import sympy
    from ncpol2sdpa import SdpRelaxation, generate_variables

    terms = json.load(sys.stdin)
    x = generate_variables("x", 1 + max(i for _, powers in terms for i, _ in powers))
    objective = sympy.Add(*(c * sympy.Mul(*(x[i] ** e for i, e in powers)) for c, powers in terms))
    start, relaxation = time.process_time(), SdpRelaxation(x)
    relaxation.get_relaxation(2, objective=objective, chordal_extension=True)
    relaxation.solve(solver="cvxpy")
    print(json.dumps([float(relaxation.primal), time.process_time() - start]))


def terms_of(text):
    """The polynomial multiplied out, as JSON for the peer."""
    from symsos.api.problem_input import read_problem

    goal = read_problem(text, wants_bound=True, symmetry="none").goals[0]
    return json.dumps([[float(c), powers] for powers, c in goal.numerator.sparse_terms.items()])


def row(name, polynomial, given=(), has_peer=False):
    """Our seconds and the peer's."""
    result = measure("lower_bound", polynomial=polynomial, given=given, seconds=120)
    value, theirs = peer(terms_of(polynomial)) if has_peer else (None, None)
    ours = result["cpu"] if result["status"] == "proved" and not result["reason"] else None
    bound = result.get("bound") or result["status"]
    shown = f"{value:.6f}" if theirs else value
    cells = max(result["blocks"] or [0]), ours, round(result["megabytes"])
    print_row(name, bound, *cells, shown, theirs)
    return ours, theirs


def plot(path, curves):
    import matplotlib.pyplot as pyplot

    pyplot.rcParams["svg.fonttype"] = "none"
    figure, axes = pyplot.subplots(figsize=(6, 3.6), layout="constrained")
    for number, (name, times) in enumerate(curves.items()):
        for side, (tool, style) in enumerate([("symsos, exact", "o-"), ("ncpol2sdpa, floats", "s--")]):
            if points := [(n, pair[side]) for n, pair in times.items() if pair[side]]:
                axes.loglog(*zip(*points), style, color=f"C{number}", label=f"{name}: {tool}")
    axes.set(xlabel="variables", ylabel="CPU seconds", title="The minimum of a sparse quartic")
    axes.legend(fontsize="small")
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main():
    os.environ["SYMSOS_IN_PROCESS"] = "1"  # so that the CPU time and the memory are those of one process
    print_header("problem", "bound", "largest block", "CPU s", "MB", "peer's value", "peer's s")
    curves = {}
    for name, family in [("Rosenbrock", families.rosenbrock), ("Wood", families.wood)]:
        curves[name], has_peer = {}, True
        for n in SIZES:
            curves[name][n] = row(f"{name}, {n}", family(n), has_peer=has_peer)
            has_peer = curves[name][n][1] is not None
    row("Broyden tridiagonal, 500", families.tridiagonal(500))
    row("Powell singular, 100", families.singular(100))
    row("Wood in balls, 500", families.wood(500), families.balls(500))
    if sys.argv[1:]:
        plot(sys.argv[1], curves)


if __name__ == "__main__":
    run_peer() if sys.argv[1:] == ["--peer"] else main()
