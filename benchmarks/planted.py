"""Proves random sums of few squares with planted real zeros, whose Gram matrices are all singular.

python benchmarks/planted.py [COUNT]
"""

import itertools
import random
import statistics
import sys

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx

import symsos


def planted(seed, most_variables=4, most_degree=8):
    """A description and the polynomial. Its squares vanish at rational points or at points over Q(sqrt k)."""
    rng = random.Random(seed)
    n, half = rng.randint(2, most_variables), rng.randint(2, most_degree // 2)
    is_form = n > 2 and rng.random() < 0.5
    radicand = rng.choice([0, 0, 2, 3, 5])
    symmetry = rng.choice(["none", "none", "none", "swap", "cycle", "sign"])
    ring = fmpq_mpoly_ctx.get(("x", n), "deglex")
    x = ring.gens()
    moves = {"none": [x], "swap": [x, [x[1], x[0], *x[2:]]], "sign": [x, [-x[0], *x[1:]]]}
    moves["cycle"] = [[*x[k:], *x[:k]] for k in range(n)]
    exponents = [e for e in itertools.product(range(half + 1), repeat=n) if half * is_form <= sum(e) <= half]
    monomials = [ring.from_dict({e: 1}) for e in exponents]
    vanishing = []
    for _ in range(rng.randint(1, 3)):
        point = [(fmpq(rng.randint(-3, 3), rng.randint(1, 2)), rng.randint(-1, 1) * bool(radicand)) for _ in range(n)]
        more = [row for move in moves[symmetry] for row in _values(monomials, move, point, radicand)]
        if fmpq_mat(vanishing + more).rank() <= len(monomials) - 2:
            vanishing += more
    basis = _kernel(vanishing, monomials)
    roots = [
        sum(rng.choice([-3, -2, -1, 1, 2, 3]) * b for b in rng.sample(basis, min(len(basis), 6)))
        for _ in range(rng.randint(1, 4))
    ]
    polynomial = sum(root.compose(*move) ** 2 for root in roots for move in moves[symmetry])
    zeros = f"sqrt({radicand})" if radicand else "rational"
    return f"{n} variables, degree {2 * half}, {len(roots)} squares, {zeros} zeros, symmetry {symmetry}", polynomial


def _values(monomials, move, point, radicand):
    """The rational and the irrational parts of the moved monomials at a point with coordinates a + b*sqrt(k)."""
    (root,) = fmpq_mpoly_ctx.get(("r",), "lex").gens()
    values = [m.compose(*move).compose(*(a + b * root for a, b in point)) % (root**2 - radicand) for m in monomials]
    return [[value[(k,)] for value in values] for k in (0, 1)]


def _kernel(rows, monomials):
    """A basis with short integer coefficients of the combinations that the rows kill."""
    n = len(monomials)
    columns = fmpq_mat(rows or [[0] * n]).numer_denom()[0].transpose().tolist()
    lattice = fmpq_mat([[int(i == j) for j in range(n)] + [c * 10**30 for c in columns[i]] for i in range(n)])
    reduced = lattice.numer_denom()[0].lll().tolist()
    return [sum(c * m for c, m in zip(row, monomials)) for row in reduced if not any(row[n:])]


def main():
    count, times = int(sys.argv[1]) if len(sys.argv) > 1 else 200, []
    for seed in range(count):
        description, polynomial = planted(seed)
        result = symsos.prove(polynomial, level=0, time_limit=60)
        times += [result.seconds] * (result.status == "proved")
        print(f"{seed:4} {result.status:8} {result.seconds:6.2f} s  {description}", flush=True)
    print(f"{len(times)} of {count} proved; median {statistics.median(times):.2f} s, longest {max(times):.1f} s")


if __name__ == "__main__":
    main()
